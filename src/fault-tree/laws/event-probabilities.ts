import { checkNonNegative, checkProbability } from '../../numerics/checks.js';
import type { FaultTree } from '../model.js';

/** One year, in hours. */
export const DEFAULT_TIME = 8760;

/** The probability of each named event at `time`, in the order of `names`. */
export function eventProbabilities(tree: FaultTree, names: readonly string[], time = DEFAULT_TIME): Float64Array {
  checkNonNegative('time', time);
  return Float64Array.from(names, (name) => {
    const { probability, rate } = tree.events[name];
    return rate === undefined ? checkProbability(`The probability of ${name}`, probability) : -Math.expm1(-rate * time);
  });
}
