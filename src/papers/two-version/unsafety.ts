// The unsafety of two versions behind a comparator, from sums of positive terms only.
import { checkInteger, checkKeys, checkNonNegative, checkPositive } from '../base/index.js';
import { markovChain, type MarkovChain, type Transition } from '../markov/chain.js';
import type { ChainOptions } from '../markov/rates.js';
import { stateProbabilities } from '../markov/solve.js';
import {
  TOLERANCE,
  checkSystem,
  twoVersionTruncation,
  type Model,
  type TruncationOptions,
  type TwoVersionSystem,
} from './model.js';
import {
  MAX_FAULTS,
  anyFaultStrikes,
  distributionUntil,
  remainingFaultDistribution,
  type RemainingFaults,
} from './pool.js';

/** The options of `twoVersionUnsafety`. */
export interface UnsafetyOptions extends TruncationOptions, ChainOptions {
  /** Hours of operation, or `Infinity` for the long run. */
  time: number;
  /** Leaves out the cases of more related faults than this, as the paper does. By default none is left out. */
  truncation?: number;
}

/** The probability that a wrong output has passed the comparator. */
export interface TwoVersionUnsafety {
  /** Through a physical fault, US_p. */
  physical: number;
  /** Through a related design fault, US_d. */
  design: number;
  /** Through either, US. */
  total: number;
}

/**
 * The probability that a wrong output has passed the comparator of two versions. Where `psi` is a number, and in the
 * long run, the whole distribution of faults is summed. Otherwise the error from leaving out its tail is held below
 * `tolerance`.
 *
 * @param system The related faults at release, their activation rate per hour, and how they are diagnosed and
 *   corrected.
 * @param options The time in hours, and the accuracy.
 * @example
 * const system = { faults: { Nu: 100, Du: 98, Dr: 0 }, c: 0.2, Ed: 0.9, Ec: 0.8, psi: 1e-3 };
 * twoVersionUnsafety(system, { time: 100 }).design; // → 5.974779526e-4
 */
export function twoVersionUnsafety(system: TwoVersionSystem, options: UnsafetyOptions): TwoVersionUnsafety {
  const keys = ['time', 'truncation', 'tolerance', 'maxFaults', 'maxOperations'] as const;
  const {
    time,
    truncation,
    tolerance = TOLERANCE,
    maxFaults,
  } = checkKeys('the options of twoVersionUnsafety', options, keys);
  if (time !== Infinity) checkNonNegative('time', time);
  checkPositive('tolerance', tolerance);
  const model = checkSystem(system);
  if (truncation !== undefined)
    model.faults = truncated(model.faults, checkInteger('truncation', truncation), maxFaults);
  const { faults, c, alpha, unsafeShare, psi, lambdaCP } = model;

  let design: number;
  if (time === 0 || c === 0) design = 0;
  else if (time === Infinity) design = anyFaultStrikes(faults, unsafeShare);
  // With ψ_k = k·ψ each fault is activated, and removed, whatever the others do.
  else if (typeof system.psi === 'number')
    design = anyFaultStrikes(faults, unsafeShare * occursWithin((c + alpha) * psi(1), time));
  else design = designForAnyRates(model, { ...options, tolerance });

  const physical = lambdaCP === 0 ? 0 : occursWithin(lambdaCP, time);
  return { physical, design, total: physical + design * (1 - physical) };
}

/** The probability that an event with this rate occurs within the time. */
function occursWithin(rate: number, time: number): number {
  return -Math.expm1(-rate * time);
}

/** q_0 to q_upTo, with the cases of more faults counted as harmless. */
function truncated(faults: RemainingFaults, upTo: number, maxFaults?: number): number[] {
  const rows = remainingFaultDistribution(faults, { upTo, maxFaults });
  return rows.map(({ k, probability }) => (k === 0 ? Math.min(1, probability + rows[upTo].beyond) : probability));
}

/**
 * The first activation that changes anything is unsafe with probability 1 − r: that much is known for any number of
 * faults. The chain is solved only for as many faults as it takes to make the rest, what follows a removal, negligible.
 * With c = 1 or without correction nothing is ever removed, and this is equation 6 or 7.
 */
function designForAnyRates(model: Model, options: UnsafetyOptions & { tolerance: number }): number {
  const { time, tolerance, maxFaults = MAX_FAULTS, maxOperations } = options;
  const { faults, c, alpha, unsafeShare, psi } = model;
  const [first, later] = [[0], [0]];
  let [least, most] = [0, 0];
  const rows = distributionUntil(faults, maxFaults, ({ k, probability, beyond }) => {
    if (k > 0) {
      const activated = occursWithin((c + alpha) * psi(k), time);
      // After a removal, one fault fewer has less than the whole time: `most` bounds the unsafety for k − 1 faults.
      const afterRemoval = activated * (alpha / (c + alpha)) * most;
      most = activated * unsafeShare + afterRemoval;
      first.push(probability * activated * unsafeShare);
      later.push(probability * afterRemoval);
      least += first[k];
    }
    return beyond <= (tolerance / 2) * least;
  });
  let [n, outside, neglected] = [rows.length - 1, 0, 0];
  while (n > 0 && (neglected += later[n]) <= (tolerance / 2) * least) outside += first[n--];
  if (n === 0) return Math.min(1, outside);
  const chain = buildChain({ ...model, lambdaCP: 0 }, truncated(faults, n, maxFaults));
  return Math.min(1, outside + stateProbabilities(chain, { time, maxOperations }).unsafe);
}

function buildChain({ c, alpha, psi, lambdaCP }: Model, q: number[]): MarkovChain {
  const physical = lambdaCP > 0 ? ' + λ_{CP}' : '';
  const transitions: Transition[] = [];
  for (let k = q.length - 1; k > 0; k--) {
    transitions.push(
      { from: `${k}`, to: `${k - 1}`, rate: alpha * psi(k), label: `αψ_{${k}}` },
      { from: `${k}`, to: 'unsafe', rate: c * psi(k) + lambdaCP, label: `cψ_{${k}}${physical}` },
    );
  }
  if (physical) transitions.push({ from: '0', to: 'unsafe', rate: lambdaCP, label: 'λ_{CP}' });
  // The chain asks for a sum within 1e-12 of 1, which a user's list, or a very long one, may miss by rounding.
  const total = q.reduce((a, b) => a + b);
  return markovChain(transitions, { ...Object.fromEntries(q.map((start, k) => [k, start / total])), unsafe: 0 });
}

/**
 * The Markov chain of two versions behind a comparator. It is Carrasco's Figure 3a, or 3c where `lambdaCP` is 0. Its
 * states are `unsafe` and each number of related faults; the cases of more faults than `truncation` start in state 0.
 *
 * @param system The related faults at release, their activation rate per hour, and how they are diagnosed and
 *   corrected.
 * @param options How many states the chain has.
 * @example
 * const system = { faults: { Nu: 100, Du: 98, Dr: 0 }, c: 0.2, Ed: 0.9, Ec: 0.8, psi: 1e-3 };
 * stateProbabilities(twoVersionChain(system), { time: 100 }).unsafe; // → 5.97478e-4
 */
export function twoVersionChain(
  system: TwoVersionSystem,
  options: {
    /** The most related faults that get a state. The default is that of `twoVersionTruncation`. */
    truncation?: number;
    /** The limit on `truncation`; a million by default. */
    maxFaults?: number;
  } = {},
): MarkovChain {
  const { maxFaults } = checkKeys('the options of twoVersionChain', options, ['truncation', 'maxFaults']);
  const model = checkSystem(system);
  const upTo = checkInteger('truncation', options.truncation ?? twoVersionTruncation(system, { maxFaults }));
  return buildChain(model, truncated(model.faults, upTo, maxFaults));
}
