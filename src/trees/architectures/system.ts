// A Markov chain whose states carry fault trees: Q(t) = Σ q_i·P_i(t) (Dugan 1996, section 15.7).
// The chain follows the slow change of the configuration, and each tree says how one computation fails in it.
import {
  FaultbookError,
  checkChoice,
  checkInteger,
  checkKeys,
  checkList,
  checkNonNegative,
  checkObject,
  checkPositive,
  checkProbability,
  quote,
  refuse,
  crossings,
} from '../../papers/base/index.js';
import type { FaultTree } from '../../papers/cut-sets/model.js';
import { checkChain, checkState, markovChain, type MarkovChain, type Transition } from '../../papers/markov/chain.js';
import type { ChainOptions } from '../../papers/markov/rates.js';
import { stateProbabilities, steadyState } from '../../papers/markov/solve.js';
import { probability } from '../probability.js';
import type { DependabilityMeasure } from './trees.js';

/** A system whose configuration changes slowly, and whose computations can fail in each configuration. */
export interface ReconfigurableSystem {
  /** How the configuration changes, with rates per hour. */
  chain: MarkovChain;
  /** For every state, q_i: the tree by which a computation fails there, or that probability itself. */
  failure: Record<string, FaultTree | number>;
}

/** When to evaluate a reconfigurable system, and the limits on the work. */
export interface SystemOptions extends ChainOptions {
  /** Hours since the start, or `Infinity` for the long run. A tree with failure rates is read at the same time. */
  time: number;
  /** The most nodes in the decision diagram of a state's tree. The default is that of `probability`. */
  maxNodes?: number;
}

/** What one state adds to a system's failure probability. */
export interface StateFailure {
  /** The name of the state. */
  state: string;
  /** P_i(t), the probability of being in the state. */
  occupancy: number;
  /** q_i, the probability that a computation fails there. */
  failure: number;
  /** The product of `occupancy` and `failure`. */
  contribution: number;
}

/**
 * What each state adds to the probability that a computation fails. The contributions add up to `systemFailure`.
 *
 * @param system A Markov chain, with a fault tree or a probability for each state.
 * @param options The time in hours, and the limits on the work.
 * @example
 * const system = degradingSystem([{ state: 'up', hosts: 1, failure: 1e-3 }], { hostFailureRate: 1e-4 });
 * systemFailureByState(system, { time: 1000 })[0].occupancy; // → 0.904837
 */
export function systemFailureByState(system: ReconfigurableSystem, options: SystemOptions): StateFailure[] {
  const { chain, failure } = checkKeys('the system', system, ['chain', 'failure']);
  checkKeys('the options of systemFailure', options, ['time', 'maxNodes', 'maxOperations']);
  const { time, maxNodes, maxOperations } = options;
  const states = new Set(checkChain(chain).states);
  for (const state of Object.keys(checkObject('failure', failure))) checkState(state, states);
  const occupancies =
    time === Infinity ? steadyState(chain, { maxOperations }) : stateProbabilities(chain, { time, maxOperations });
  return chain.states.map((state) => {
    if (!Object.hasOwn(failure, state)) {
      throw new FaultbookError(`State ${quote(state)} has no entry in failure. Give it a fault tree or a probability.`);
    }
    const own = failure[state];
    const q =
      typeof own === 'object'
        ? probability(own, { time, maxNodes })
        : checkProbability(`The failure probability of state ${state}`, own);
    return { state, occupancy: occupancies[state], failure: q, contribution: q * occupancies[state] };
  });
}

/**
 * The probability that the computation at a given time fails, Dugan's Q(t). It is not the probability of some failure
 * by that time.
 *
 * @param system A Markov chain, with a fault tree or a probability for each state.
 * @param options The time in hours, and the limits on the work.
 * @example
 * const system = degradingSystem([{ state: 'up', hosts: 1, failure: 1e-3 }], { hostFailureRate: 1e-4 });
 * systemFailure(system, { time: 1000 }); // → 0.0960674
 */
export function systemFailure(system: ReconfigurableSystem, options: SystemOptions): number {
  return computationOutcome(system, options).failure;
}

/** The probabilities that a computation fails and that it succeeds. Each keeps its digits when the other is near 1. */
export interface ComputationOutcome {
  failure: number;
  success: number;
}

export function computationOutcome(system: ReconfigurableSystem, options: SystemOptions): ComputationOutcome {
  const rows = systemFailureByState(system, options);
  const failure = rows.reduce((sum, row) => sum + row.contribution, 0);
  return {
    failure: Math.min(failure, 1),
    success: rows.reduce((sum, row) => sum + row.occupancy * (1 - row.failure), 0),
  };
}

/**
 * Above 0 if `a` fails more often than `b`, and below 0 if less often. It is 0 where they agree to the solvers'
 * accuracy, so that rounding noise is never taken for a crossing. Late in a mission both failure probabilities round to
 * 1, so the probabilities of success are compared instead.
 */
export function compareOutcomes(a: ComputationOutcome, b: ComputationOutcome): number {
  const isLate = Math.max(a.success, b.success) < 1e-3;
  const [first, second, accuracy] = isLate ? [b.success, a.success, 1e-10] : [a.failure, b.failure, 1e-13];
  return Math.abs(first - second) > Math.max(1e-300, accuracy * Math.max(first, second)) ? first - second : 0;
}

/**
 * The times, in hours, at which the better of two systems becomes the worse.
 *
 * @param first One system.
 * @param second The system to compare it with.
 * @param options The span of time to search.
 * @example
 * const system = degradingSystem([{ state: 'up', hosts: 1, failure: 1e-3 }], { hostFailureRate: 1e-4 });
 * const other = degradingSystem([{ state: 'up', hosts: 1, failure: 0.01 }], { hostFailureRate: 0 });
 * crossoverTimes(system, other); // → [90.5]
 */
export function crossoverTimes(
  first: ReconfigurableSystem,
  second: ReconfigurableSystem,
  options: {
    /** The start of the search, in hours; 0.001 by default. */
    from?: number;
    /** The end of the search, in hours; a million by default. */
    to?: number;
  } = {},
): number[] {
  const { from = 1e-3, to = 1e6 } = checkKeys('the options of crossoverTimes', options, ['from', 'to']);
  if (checkPositive('to', to) <= checkPositive('from', from)) refuse('to', to, `after from, which is ${from}`);
  const gap = (time: number): number =>
    compareOutcomes(computationOutcome(first, { time }), computationOutcome(second, { time }));
  return [...crossings(gap, from, to)];
}

/** One way in which a system can run. */
export interface Configuration {
  /** The name of its state. */
  state: string;
  /** The hosts at work, each of which may fail for good. */
  hosts: number;
  /** The tree by which a computation fails, or that probability. */
  failure: FaultTree | number;
}

/** How the hardware of a system fails for good, and how it is repaired. */
export interface DegradationOptions {
  /** Permanent failures of one host per hour, λ. */
  hostFailureRate: number;
  /** The probability that a permanent failure is handled, c. The default is 1. */
  coverage?: number;
  /** Per hour, from each degraded configuration to the one before it, μ. The default is 0. A stopped system stays so. */
  repairRate?: number;
  /** For `reliability` (the default) the chain ends in `failed`; for `safety`, in `fail-safe` or `fail-unsafe`. */
  measure?: DependabilityMeasure;
}

export const DEGRADATION_KEYS = ['hostFailureRate', 'coverage', 'repairRate', 'measure'] as const;

/**
 * Makes a system that moves to its next configuration at each permanent fault that it handles. It stops after the last
 * one.
 *
 * @param configurations The ways in which the system can run, from the fullest down.
 * @param options The failure and repair rates per hour, the coverage and the measure.
 * @example
 * const system = degradingSystem([{ state: 'up', hosts: 1, failure: 1e-3 }], { hostFailureRate: 1e-4 });
 * system.chain.states; // → ['up', 'failed']
 */
export function degradingSystem(
  configurations: readonly Configuration[],
  options: DegradationOptions,
): ReconfigurableSystem {
  checkKeys('the options of degradingSystem', options, DEGRADATION_KEYS);
  const { hostFailureRate, coverage = 1, repairRate = 0, measure = 'reliability' } = options;
  checkNonNegative('hostFailureRate', hostFailureRate);
  checkProbability('coverage', coverage);
  checkNonNegative('repairRate', repairRate);
  const isSafety = checkChoice('measure', measure, ['reliability', 'safety']) === 'safety';
  const [stopped, uncovered] = isSafety ? ['fail-safe', 'fail-unsafe'] : ['failed', 'failed'];
  const failure = new Map<string, FaultTree | number>([
    [stopped, 0],
    [uncovered, 1],
  ]);
  for (const configuration of checkList('configurations', configurations)) {
    const { state, hosts } = checkKeys('a configuration', configuration, ['state', 'hosts', 'failure']);
    if (failure.has(state)) refuse('The state of a configuration', state, 'a name that no other state has');
    checkInteger(`The hosts of ${state}`, hosts, 1);
    failure.set(state, configuration.failure);
  }
  const transitions = configurations.flatMap(({ state: from, hosts }, i): Transition[] => {
    const next = configurations[i + 1]?.state ?? stopped;
    const [rate, label] = [hosts * hostFailureRate, hosts === 1 ? 'λ' : `${hosts}λ`];
    const repair =
      i > 0 && repairRate > 0 ? [{ from, to: configurations[i - 1].state, rate: repairRate, label: 'μ' }] : [];
    if (next === uncovered) return [{ from, to: next, rate, label }, ...repair];
    return [
      { from, to: next, rate: rate * coverage, label: `${label}c` },
      { from, to: uncovered, rate: rate * (1 - coverage), label: `${label}(1−c)` },
      ...repair,
    ];
  });
  return { chain: markovChain(transitions, configurations[0].state), failure: Object.fromEntries(failure) };
}
