// The minimal cut sets of a tree as one object, which answers questions without listing them.
import { FaultbookError, checkInteger, checkList, checkProbability } from '../../papers/base/index.js';
import { countSets, type SetCounts } from '../bdd/sets/count.js';
import { setsWith, setsWithinBudget, setsWithout } from '../bdd/sets/filters.js';
import { cheapestSets, everySet } from '../bdd/sets/list.js';
import type { EventFamily } from '../bdd/sets/minimal.js';
import { foldFamily, type Family } from '../bdd/sets/zdd.js';
import { requireData } from '../laws/event-probabilities.js';
import {
  EVALUATION_KEYS,
  applyOverrides,
  checkVariable,
  evaluateKnownEvents,
  type EvaluationOptions,
} from '../options.js';
import { LISTABLE_EVENTS, rankNames, setComparison } from './listing.js';
import type { SolvedTree } from './solved-tree.js';

/** Which cut sets to keep. A set must pass every filter that is given. */
export interface CutSetFilters extends EvaluationOptions {
  /** Keeps the sets of at most this many events. */
  maxOrder?: number;
  /** Keeps the sets that are at least this probable. */
  minProbability?: number;
  /** Keeps the sets that have all of these events. */
  containing?: readonly string[];
  /** Keeps the sets that have none of these events. */
  excluding?: readonly string[];
}

export const FILTER_KEYS = [...EVALUATION_KEYS, 'maxOrder', 'minProbability', 'containing', 'excluding'] as const;

/** A minimal cut set with its probability. */
export interface CutSet {
  /** The names of its events, sorted. */
  events: string[];
  /** The probability that all of them occur. */
  probability: number;
}

/** Minimal cut sets, held as a diagram. Iterating gives them one at a time, in no particular order. */
export interface CutSetFamily extends SetCounts, Iterable<string[]> {
  /** The `k` most probable sets, or all if there are fewer, the most probable first. */
  mostProbable(k: number): CutSet[];
  /** The `k` sets with the fewest events, or all if there are fewer, the smallest first. It needs no probabilities. */
  smallest(k: number): string[][];
  /** The sum of the sets' probabilities. It can pass 1. */
  rareEventBound(): number;
  /** 1 − Π(1 − P(set)), which would be the probability that some set occurs if the sets were independent. */
  minCutUpperBound(): number;
}

const MAX_LISTED = 1_000_000;
/** Above −ln of the smallest positive double. */
const HIGHEST_COST = 750;
/** Below this, a product of probabilities may have underflowed, so sets are compared by their costs. */
const TINY = 1e-300;
/** Lets a set whose probability equals the cut-off pass, whichever way its logarithms were rounded. */
const ROUNDING = 1e-12;

export function makeCutSetFamily(solved: SolvedTree, whole: EventFamily, filters: CutSetFilters): CutSetFamily {
  const values = evaluateKnownEvents(solved.tree, solved.events, filters);
  const names = whole.events.map((event) => solved.events[event]);
  const probabilities = whole.events.map((event) => values[event]);
  // An event's cost is −ln of its probability. An impossible event costs more than any set of possible ones.
  const costs = probabilities.map((p) => Math.min(HIGHEST_COST * names.length, -Math.log(p)));
  const isComplete = !probabilities.some(Number.isNaN);
  const requireProbabilities = ({ nodes }: Family): void => {
    if (isComplete) return;
    const levels = new Set(nodes.filter((_, i) => i > 0 && i % 4 === 0));
    requireData(
      applyOverrides(solved.tree, filters),
      names.filter((_, level) => levels.has(level)),
    );
  };

  let family = filterByEvents(whole, names, solved, filters);
  const { minProbability = 0 } = filters;
  if (checkProbability('minProbability', minProbability) > 0) {
    requireProbabilities(family);
    family = setsWithinBudget(family, costs, ROUNDING - Math.log(minProbability), solved.maxNodes);
  }

  const ranks = rankNames(names);
  const rankOf = names.map((name) => ranks.get(name)!);
  const inOrder = (levels: number[]): number[] => levels.sort((a, b) => rankOf[a] - rankOf[b]);
  const namesOf = (levels: number[]): string[] => inOrder(levels).map((level) => names[level]);
  // Multiplying in ascending order gives sets with the same factors the very same probability.
  const setProbability = (levels: number[]): number =>
    Float64Array.from(levels, (level) => probabilities[level])
      .sort()
      .reduce((product, p) => product * p, 1);

  const mostProbable = (k: number): CutSet[] => {
    requireProbabilities(family);
    const found = takeCheapest(family, costs, k).map((levels) => {
      const probability = setProbability(levels);
      const cost =
        probability < TINY
          ? Float64Array.from(levels, (level) => costs[level])
              .sort()
              .reduce((a, b) => a + b)
          : 0;
      return { events: namesOf(levels), probability, cost };
    });
    const compare = setComparison(ranks);
    return found
      .sort((a, b) => a.cost - b.cost || b.probability - a.probability || compare(a.events, b.events))
      .map(({ events, probability }) => ({ events, probability }));
  };
  const powerSum = (power: number): number => {
    requireProbabilities(family);
    const powers = probabilities.map((p) => p ** power);
    // If the sum has overflowed, a probability of 0 must not turn it into NaN.
    return foldFamily(family, 0, 1, (level, low, high) => (powers[level] > 0 ? low + powers[level] * high : low))[
      family.root
    ];
  };
  return Object.assign(countSets(family), {
    mostProbable,
    smallest: (k: number) =>
      takeCheapest(
        family,
        names.map(() => 1),
        k,
      )
        .map(namesOf)
        .sort(setComparison(ranks)),
    rareEventBound: () => powerSum(1),
    minCutUpperBound: () => unionOfIndependent(powerSum, mostProbable),
    *[Symbol.iterator]() {
      for (const levels of everySet(family)) yield namesOf(levels);
    },
  });
}

/** The `k` sets of the least cost, each as its levels. */
export function takeCheapest(family: Family, costs: readonly number[], k: number): number[][] {
  checkInteger('k, the number of cut sets,', k, 0, MAX_LISTED);
  const found: number[][] = [];
  let events = 0;
  for (const levels of cheapestSets(family, costs)) {
    if (found.length === k) break;
    if ((events += levels.length) > LISTABLE_EVENTS) {
      throw new FaultbookError(
        `These ${k} cut sets have over ${LISTABLE_EVENTS} events in all. Ask for ${found.length} or fewer.`,
        { code: 'limit' },
      );
    }
    found.push(levels);
  }
  return found;
}

/** Applies the filters that need no probabilities. */
function filterByEvents(family: Family, names: string[], solved: SolvedTree, filters: CutSetFilters): Family {
  const { maxOrder, containing = [], excluding = [] } = filters;
  const { tree, maxNodes } = solved;
  const levelsOf = (option: string, events: readonly string[]): number[] =>
    checkList(option, events, 0).map((name) => {
      checkVariable(tree, name, option);
      return names.indexOf(name);
    });
  for (const level of levelsOf('containing', containing)) family = setsWith(family, level, maxNodes);
  const unwanted = new Set(levelsOf('excluding', excluding));
  if (unwanted.size > 0) family = setsWithout(family, unwanted, maxNodes);
  if (maxOrder !== undefined) {
    family = setsWithinBudget(
      family,
      new Uint8Array(names.length).fill(1),
      checkInteger('maxOrder', maxOrder),
      maxNodes,
    );
  }
  return family;
}

/**
 * 1 − Π(1 − p) over all sets, from −Σ ln(1 − p) = Σ_j (Σ p^j) / j, where each inner sum is one pass over the diagram.
 * Sixty terms are enough for every p up to 1/2. The few sets above that have the rest of their series added one by one.
 */
function unionOfIndependent(powerSum: (power: number) => number, mostProbable: (k: number) => CutSet[]): number {
  const first = powerSum(1);
  if (first > 40) return 1; // to within exp(−40), which is below the last digit
  let [hazard, terms] = [first, 1];
  for (let term = first; terms < 60 && term > 1e-17 * hazard; hazard += term) term = powerSum(++terms) / terms;
  for (const { probability } of mostProbable(Math.floor(2 * first))) {
    if (probability <= 0.5) break;
    hazard -= Math.log1p(-probability);
    for (let power = 1; power <= terms; power++) hazard -= probability ** power / power;
  }
  return -Math.expm1(-hazard);
}
