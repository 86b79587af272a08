import type { FaultTree } from '../../../papers/cut-sets/model.js';
import { cutSetFamily } from '../../../trees/diagram/cut-sets.js';
import { makeCutSetFamily } from '../../../trees/diagram/family.js';
import type { SolvedTree } from '../../../trees/diagram/solved-tree.js';
import type { Settings } from './flags.js';
import type { Result } from './result.js';

export const LISTED = 10;

export function listCutSets(solved: SolvedTree, { time, mostProbable = LISTED }: Settings): Result['cutSets'] {
  const family = makeCutSetFamily(solved, solved.cutSets(), { time });
  return { count: family.count, byOrder: family.byOrder, mostProbable: family.mostProbable(mostProbable) };
}

/** For a tree that lacks probabilities. */
export function listSmallestCutSets(
  tree: FaultTree,
  { time, maxNodes, mostProbable = LISTED }: Settings,
): Result['cutSets'] {
  const family = cutSetFamily(tree, { time, maxNodes });
  const smallest = family.smallest(mostProbable).map((events) => ({ events, probability: null }));
  return { count: family.count, byOrder: family.byOrder, mostProbable: smallest, rankedBy: 'order' };
}
