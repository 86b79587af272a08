import { checkKeys } from '../papers/base/index.js';
import type { FaultTree } from '../papers/cut-sets/model.js';
import { minimalCutSets } from './diagram/cut-sets.js';
import type { DiagramOptions } from './options.js';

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
