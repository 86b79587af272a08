// The analyses that may need a Markov chain.
import type { FaultTree } from '../../../papers/cut-sets/model.js';
import { constantLaw } from '../../../trees/laws/parameters.js';
import { meanTimeToFailure } from '../../../trees/mean-time.js';
import { probability } from '../../../trees/probability.js';
import type { Settings } from './flags.js';
import type { Result } from './result.js';
import { warn } from './warn.js';

export function solveDynamic(tree: FaultTree, { time, maxNodes, maxStates, maxOperations }: Settings): number {
  return probability(tree, { time, maxNodes, maxStates, maxOperations });
}

/** An infinite mean time comes with the likely reasons. */
export function findMeanTime(tree: FaultTree, divides: Result['commonCauseDivides'], settings: Settings): number {
  const { maxNodes, maxStates, maxOperations } = settings;
  const mean = meanTimeToFailure(tree, { maxNodes, maxStates, maxOperations });
  if (mean < Infinity) return mean;
  const isConstant = (name: string): boolean =>
    tree.events[name].kind !== 'house' && constantLaw(tree, name)?.probability !== undefined;
  const reasons = [
    Object.keys(tree.events).some(isConstant) && 'An event with a constant probability fails at time 0 or never.',
    divides === 'rate' && 'Its common-cause groups divide the rate, so they are not the cause.',
    (divides === 'probability' || divides === 'both') &&
      'A common-cause group divides the probability, so none of its events ever becomes certain.',
    divides === 'probability' && settings.commonCauseDivides !== 'rate' && 'Try --common-cause-divides rate.',
  ].filter(Boolean);
  if (reasons.length > 0)
    warn(`${tree.top} may never occur, so its mean time to failure is infinite. ${reasons.join(' ')}`);
  return mean;
}
