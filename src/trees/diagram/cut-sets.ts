// Minimal cut sets and path sets. With negation in a tree, a cut set is a smallest set of events that causes the top
// event when no other event occurs.
import { checkKeys } from '../../papers/base/index.js';
import type { FaultTree } from '../../papers/cut-sets/model.js';
import { buildDual } from '../bdd/circuit.js';
import {
  EVALUATION_KEYS,
  setLimit,
  type DiagramOptions,
  type EvaluationOptions,
  type ListOptions,
} from '../options.js';
import { FILTER_KEYS, makeCutSetFamily, type CutSetFamily, type CutSetFilters } from './family.js';
import { checkListable, sortedSets } from './listing.js';
import { solveTree } from './solved-tree.js';

/**
 * The minimal cut sets as one object that counts, ranks and filters them without listing them. It serves trees with far
 * too many to list.
 *
 * @param tree A static fault tree.
 * @param options Which sets to keep, the values of the events, and the limit on the decision diagram.
 * @example
 * const tree = faultTree(or(and('A', 'B'), 'C'), { A: 0.1, B: 0.1, C: 0.1 });
 * const family = cutSetFamily(tree);
 * family.count; // → 2n
 * family.mostProbable(1); // → [{ events: ['C'], probability: 0.1 }]
 */
export function cutSetFamily(tree: FaultTree, options: CutSetFilters & DiagramOptions = {}): CutSetFamily {
  checkKeys('the options of cutSetFamily', options, [...FILTER_KEYS, 'maxNodes']);
  return findCutSets(tree, options);
}

/**
 * The minimal cut sets: the smallest sets of events that cause the top event. They are sorted by size, and then by
 * name.
 *
 * @param tree A static fault tree.
 * @param options Which sets to keep, and limits.
 * @example
 * const tree = faultTree(or(and('A', 'B'), 'C'), { A: 0.1, B: 0.1, C: 0.1 });
 * minimalCutSets(tree); // → [['C'], ['A', 'B']]
 */
export function minimalCutSets(tree: FaultTree, options: CutSetFilters & ListOptions = {}): string[][] {
  checkKeys('the options of minimalCutSets', options, [...FILTER_KEYS, 'maxNodes', 'maxSets']);
  const maxSets = setLimit(options);
  const family = findCutSets(tree, options);
  const advice =
    'Filter them with maxOrder or minProbability, count and rank them with cutSetFamily, or raise the option maxSets.';
  checkListable(family, 'minimal cut sets', maxSets, advice);
  return sortedSets([...family]);
}

/**
 * The minimal path sets: the smallest sets of events that prevent the top event by not occurring, even if all others
 * do. They are sorted by size, and then by name.
 *
 * @param tree A static fault tree.
 * @param options The largest size to keep, and limits.
 * @example
 * const tree = faultTree(or(and('A', 'B'), 'C'), { A: 0.1, B: 0.1, C: 0.1 });
 * minimalPathSets(tree); // → [['A', 'C'], ['B', 'C']]
 */
export function minimalPathSets(
  tree: FaultTree,
  options: ListOptions & Pick<CutSetFilters, 'maxOrder'> = {},
): string[][] {
  checkKeys('the options of minimalPathSets', options, ['maxOrder', 'maxNodes', 'maxSets']);
  const maxSets = setLimit(options);
  const dual = solveTree(tree, 'Path sets', options, buildDual);
  const family = makeCutSetFamily(dual, dual.cutSets(), options);
  checkListable(family, 'minimal path sets', maxSets, 'Filter them with maxOrder, or raise the option maxSets.');
  return sortedSets([...family]);
}

/**
 * The rare-event approximation: the sum of the minimal cut sets' probabilities. It is never below the exact
 * probability, and is close to it when events are rare.
 *
 * @param tree A static fault tree.
 * @param options The mission time in hours, values in place of the tree's own, and the limit on the decision diagram.
 * @example
 * const tree = faultTree(or(and('A', 'B'), 'C'), { A: 0.1, B: 0.1, C: 0.1 });
 * rareEventBound(tree); // → 0.11
 */
export function rareEventBound(tree: FaultTree, options: EvaluationOptions & DiagramOptions = {}): number {
  checkKeys('the options of rareEventBound', options, [...EVALUATION_KEYS, 'maxNodes']);
  return findCutSets(tree, options).rareEventBound();
}

/**
 * The min-cut upper bound, 1 − Π(1 − P(cut set)). It lies between the exact probability and the rare-event
 * approximation.
 *
 * @param tree A static fault tree.
 * @param options The mission time in hours, values in place of the tree's own, and the limit on the decision diagram.
 * @example
 * const tree = faultTree(or(and('A', 'B'), 'C'), { A: 0.1, B: 0.1, C: 0.1 });
 * minCutUpperBound(tree); // → 0.109
 */
export function minCutUpperBound(tree: FaultTree, options: EvaluationOptions & DiagramOptions = {}): number {
  checkKeys('the options of minCutUpperBound', options, [...EVALUATION_KEYS, 'maxNodes']);
  return findCutSets(tree, options).minCutUpperBound();
}

function findCutSets(tree: FaultTree, options: CutSetFilters & DiagramOptions): CutSetFamily {
  const solved = solveTree(tree, 'Cut sets', options);
  return makeCutSetFamily(solved, solved.cutSets(), options);
}

/**
 * The events that cause the top event on their own: the minimal cut sets of one event.
 *
 * @param tree A static fault tree.
 * @param options The limit on the decision diagram.
 * @example
 * const tree = faultTree(or(and('A', 'B'), 'C'), { A: 0.1, B: 0.1, C: 0.1 });
 * singlePointsOfFailure(tree); // → ['C']
 */
export function singlePointsOfFailure(tree: FaultTree, options: DiagramOptions = {}): string[] {
  checkKeys('the options of singlePointsOfFailure', options, ['maxNodes']);
  return minimalCutSets(tree, { ...options, maxOrder: 1 }).flat();
}
