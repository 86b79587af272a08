// The probability of a union of minimal cut sets, term by term (Dugan, equation 15.3).
import { FaultbookError, checkInteger, checkKeys, choose } from '../papers/base/index.js';
import { walkCoherentTree } from '../papers/cut-sets/structure.js';
import type { FaultTree } from '../papers/cut-sets/model.js';
import { cutSetFamily } from './diagram/cut-sets.js';
import { eventProbabilities } from './laws/event-probabilities.js';
import { EVALUATION_KEYS, applyOverrides, type DiagramOptions, type EvaluationOptions } from './options.js';

/** One term of the inclusion-exclusion formula, with the sum up to it. */
export interface InclusionExclusionTerm {
  /** How many cut sets are taken at a time. */
  term: number;
  /** How many ways there are to take them. */
  intersections: number;
  /** The sum of the probabilities of those intersections. */
  sum: number;
  /** The sums so far, added and subtracted in turn. */
  partialSum: number;
  /** Whether the partial sum is an upper bound on the top event's probability, a lower bound, or the exact value. */
  bound: 'upper' | 'lower' | 'exact';
}

/** The options of `inclusionExclusion`. */
export interface InclusionExclusionOptions extends EvaluationOptions, DiagramOptions {
  /** Stops after this many terms; by default there is one for each minimal cut set. */
  terms?: number;
  /** How many intersections the terms may have in all; 2^20 by default, which is every term of 20 cut sets. */
  maxIntersections?: number;
}

/**
 * The terms of the inclusion-exclusion formula over the minimal cut sets. Their partial sums bound the probability from
 * above and from below in turn. It is for teaching: `probability` is much faster.
 *
 * @param tree A static fault tree without negation.
 * @param options The mission time in hours, values in place of the tree's own, and how many terms to compute.
 * @example
 * const tree = faultTree(or(and('A', 'B'), 'C'), { A: 0.1, B: 0.1, C: 0.1 });
 * inclusionExclusion(tree).map((term) => term.partialSum); // → [0.11, 0.109]
 */
export function inclusionExclusion(tree: FaultTree, options: InclusionExclusionOptions = {}): InclusionExclusionTerm[] {
  const {
    terms,
    maxIntersections = 2 ** 20,
    maxNodes,
  } = checkKeys('the options of inclusionExclusion', options, [
    ...EVALUATION_KEYS,
    'terms',
    'maxIntersections',
    'maxNodes',
  ]);
  checkInteger('maxIntersections', maxIntersections, 1);
  const { events } = walkCoherentTree(tree, 'Inclusion-exclusion over cut sets');
  const evaluated = applyOverrides(tree, options);
  const family = cutSetFamily(evaluated, { time: options.time, maxNodes });
  const count = Number(family.count);
  const last = Math.min(count, terms === undefined ? count : checkInteger('terms', terms, 1));
  for (let term = 1, work = count; term <= last; work += choose(count, ++term)) {
    if (work <= maxIntersections) continue;
    throw new FaultbookError(
      `With ${family.count} minimal cut sets, term ${term} of inclusion-exclusion passes the limit of ` +
        `${maxIntersections} intersections. Use probability, which is exact and quick, ` +
        `${term > 1 ? `set the option terms to ${term - 1}, ` : ''}or raise the option maxIntersections.`,
      { code: 'limit', option: 'maxIntersections' },
    );
  }
  const slots = new Map(events.map((name, slot) => [name, slot]));
  const cutSets = Array.from(family, (set) => set.map((name) => slots.get(name)!));
  let partialSum = 0;
  return intersectionSums(cutSets, eventProbabilities(evaluated, events, options.time), last).map((sum, i) => {
    partialSum += i % 2 === 0 ? sum : -sum;
    const bound = i + 1 === count ? 'exact' : i % 2 === 0 ? 'upper' : 'lower';
    return { term: i + 1, intersections: choose(count, i + 1), sum, partialSum, bound };
  });
}

/** For each size up to `last`, the total probability of the intersections of that many cut sets. */
function intersectionSums(cutSets: number[][], probabilities: Float64Array, last: number): number[] {
  const sums = Array<number>(last).fill(0);
  const lost = Array<number>(last).fill(0);
  // An event that several of the chosen cut sets hold counts once.
  const holders = new Int32Array(probabilities.length);
  const extend = (from: number, size: number, before: number): void => {
    for (let i = from; i < cutSets.length; i++) {
      let product = before;
      for (const event of cutSets[i]) if (holders[event]++ === 0) product *= probabilities[event];
      // Kahan's summation, since the sums may be far larger than the result to which they cancel.
      const [added, old] = [product + lost[size], sums[size]];
      sums[size] += added;
      lost[size] = added - (sums[size] - old);
      if (size + 1 < last) extend(i + 1, size + 1, product);
      for (const event of cutSets[i]) holders[event]--;
    }
  };
  extend(0, 0, 1);
  return sums;
}
