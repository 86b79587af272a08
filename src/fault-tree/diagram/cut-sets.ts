// Minimal cut sets and path sets. With negation in a tree, a cut set is a smallest set of events that causes the top
// event when no other event occurs.
import { buildDual } from '../../bdd/index.js';
import { checkKeys } from '../../core/index.js';
import type { FaultTree } from '../model.js';
import { EVALUATION_KEYS, setLimit } from '../options.js';
import type { DiagramOptions, EvaluationOptions, ListOptions } from '../options.js';
import { FILTER_KEYS, makeCutSetFamily } from './family.js';
import type { CutSetFamily, CutSetFilters } from './family.js';
import { checkListable } from './listable.js';
import { solveTree } from './solved-tree.js';
import { sortedSets } from './sort.js';

/** The minimal cut sets, however many, to be counted, filtered, ranked or walked through. Nothing is listed. */
export function cutSetFamily(tree: FaultTree, options: CutSetFilters & DiagramOptions = {}): CutSetFamily {
  checkKeys('the options of cutSetFamily', options, [...FILTER_KEYS, 'maxNodes']);
  return findCutSets(tree, options);
}

/** The smallest sets of events that cause the top event, sorted by size and then by name. */
export function minimalCutSets(tree: FaultTree, options: CutSetFilters & ListOptions = {}): string[][] {
  checkKeys('the options of minimalCutSets', options, [...FILTER_KEYS, 'maxNodes', 'maxSets']);
  const maxSets = setLimit(options);
  const family = findCutSets(tree, options);
  const advice =
    'Filter them with maxOrder or minProbability, count and rank them with cutSetFamily, or raise the option maxSets.';
  checkListable(family, 'minimal cut sets', maxSets, advice);
  return sortedSets([...family]);
}

/** The smallest sets of events whose absence prevents the top event though all others occur, sorted as cut sets are. */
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

/** The sum of the minimal cut sets' probabilities: never below the exact probability, and close when events are rare. */
export function rareEventBound(tree: FaultTree, options: EvaluationOptions & DiagramOptions = {}): number {
  checkKeys('the options of rareEventBound', options, [...EVALUATION_KEYS, 'maxNodes']);
  return findCutSets(tree, options).rareEventBound();
}

/** 1 − Π(1 − P(cut set)). It lies between the exact probability and the rare-event bound. */
export function minCutUpperBound(tree: FaultTree, options: EvaluationOptions & DiagramOptions = {}): number {
  checkKeys('the options of minCutUpperBound', options, [...EVALUATION_KEYS, 'maxNodes']);
  return findCutSets(tree, options).minCutUpperBound();
}

function findCutSets(tree: FaultTree, options: CutSetFilters & DiagramOptions): CutSetFamily {
  const solved = solveTree(tree, 'Cut sets', options);
  return makeCutSetFamily(solved, solved.cutSets(), options);
}
