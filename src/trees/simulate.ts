// Monte Carlo simulation of a tree. It evaluates the gates directly, and so is a check on the exact methods.
import {
  checkInteger,
  checkKeys,
  limitError,
  binomialInterval,
  checkConfidence,
  seededRandom,
  type Random,
} from '../papers/base/index.js';
import type { FaultTree, Gate } from '../papers/cut-sets/model.js';
import { walkTree } from '../papers/cut-sets/structure.js';
import { isDynamicTree } from './dynamic/rules.js';
import { makeHistorySimulator } from './dynamic/simulation.js';
import { DEFAULT_TIME, eventProbabilities } from './laws/event-probabilities.js';
import { EVALUATION_KEYS, applyOverrides, type EvaluationOptions } from './options.js';

/** The options of `simulate`. */
export interface SimulateOptions extends EvaluationOptions {
  /** The number of trials; 100,000 by default. With the same seed, a longer run continues a shorter one. */
  samples?: number;
  /** The seed of the random numbers. The default is 1. */
  seed?: number;
  /** The confidence level of the interval. The default is 0.95. */
  confidence?: number;
  /** The most trials that may be asked for. The default is 10^9. */
  maxSamples?: number;
}

/** The result of `simulate`. */
export interface Simulation {
  /** The number of trials. */
  samples: number;
  /** The trials in which the top event occurred. */
  failures: number;
  /** The share of trials in which the top event occurred. */
  estimate: number;
  /** The lower end of the exact (Clopper-Pearson) confidence interval. */
  lower: number;
  /** Its upper end, which is above 0 even if no failure was seen. */
  upper: number;
}

const WORD = 32;

/**
 * Estimates the probability of the top event by Monte Carlo simulation, with a confidence interval.
 *
 * @param tree A static or a dynamic fault tree.
 * @param options The mission time in hours, values in place of the tree's own, and the number of trials and their seed.
 * @example
 * const tree = faultTree(or(and('A', 'B'), 'C'), { A: 0.1, B: 0.1, C: 0.1 });
 * simulate(tree, { samples: 100000, seed: 1 }).estimate; // → 0.11
 */
export function simulate(tree: FaultTree, options: SimulateOptions = {}): Simulation {
  const {
    samples = 100_000,
    seed = 1,
    confidence = 0.95,
    time = DEFAULT_TIME,
    maxSamples = 1e9,
  } = checkKeys('the options of simulate', options, [
    ...EVALUATION_KEYS,
    'samples',
    'seed',
    'confidence',
    'maxSamples',
  ]);
  checkConfidence(confidence);
  const evaluated = applyOverrides(tree, options);
  if (checkInteger('samples', samples, 1) > checkInteger('maxSamples', maxSamples, 1)) {
    throw limitError(`${samples} samples are over the limit of ${maxSamples}.`, 'maxSamples');
  }
  const failures = (isDynamicTree(tree) ? dynamicFailures : staticFailures)(
    evaluated,
    samples,
    time,
    seededRandom(seed),
  );
  return { samples, failures, estimate: failures / samples, ...binomialInterval(failures, samples, confidence) };
}

function dynamicFailures(tree: FaultTree, samples: number, time: number, random: Random): number {
  const play = makeHistorySimulator(tree, time, random);
  let failures = 0;
  for (let done = 0; done < samples; done++) if (play()) failures++;
  return failures;
}

/** Runs 32 trials at a time: each event and gate has one word, whose bit i says whether it occurs in trial i. */
function staticFailures(tree: FaultTree, samples: number, time: number, random: Random): number {
  const { gates, events } = walkTree(tree);
  const slots = new Map([...events, ...gates].map((name, slot) => [name, slot]));
  const words = new Int32Array(slots.size);
  const steps = [
    ...Array.from(eventProbabilities(tree, events, time), (probability) => makeEventSampler(probability, random)),
    ...gates.map((name) => {
      const inputs = tree.gates[name].inputs.map((input) => slots.get(input)!);
      return makeGateEvaluator(tree.gates[name], inputs, words);
    }),
  ];
  const top = slots.get(tree.top)!;

  let failures = 0;
  for (let done = 0; done < samples; done += WORD) {
    for (let slot = 0; slot < steps.length; slot++) words[slot] = steps[slot]();
    const beyondTheEnd = Math.max(0, done + WORD - samples);
    for (let bits = words[top] << beyondTheEnd; bits !== 0; bits &= bits - 1) failures++;
  }
  return failures;
}

/** Gives an event's next word. It draws the geometric gap to the next occurrence, so that rare events cost little. */
function makeEventSampler(probability: number, random: Random): () => number {
  if (probability === 0 || probability === 1) return () => -probability;
  const logMiss = Math.log1p(-probability);
  const gap = (): number => Math.floor(Math.log1p(-random()) / logMiss);
  let next = gap();
  return () => {
    let word = 0;
    for (; next < WORD; next += 1 + gap()) word |= 1 << next;
    next -= WORD;
    return word;
  };
}

/** Gives a gate's word from those of its inputs. */
function makeGateEvaluator({ type, k = 0 }: Gate, inputs: number[], words: Int32Array): () => number {
  const all = (): number => inputs.reduce((word, input) => word & words[input], -1);
  const any = (): number => inputs.reduce((word, input) => word | words[input], 0);
  switch (type) {
    case 'or':
      return any;
    case 'not':
    case 'nor':
      return () => ~any();
    case 'nand':
      return () => ~all();
    case 'xor':
      return () => inputs.reduce((word, input) => word ^ words[input], 0);
    case 'atLeast': {
      // reached[j] marks the trials in which j or more of the inputs so far occur.
      const reached = new Int32Array(k + 1);
      return () => {
        reached.fill(0)[0] = -1;
        for (const input of inputs) for (let j = k; j > 0; j--) reached[j] |= reached[j - 1] & words[input];
        return reached[k];
      };
    }
    default:
      return all;
  }
}
