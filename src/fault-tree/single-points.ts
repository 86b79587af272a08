import { checkKeys } from '../core/index.js';
import { minimalCutSets } from './diagram/cut-sets.js';
import type { FaultTree } from './model.js';
import type { DiagramOptions } from './options.js';

/** The events that cause the top event on their own: the minimal cut sets of one event. */
export function singlePointsOfFailure(tree: FaultTree, options: DiagramOptions = {}): string[] {
  checkKeys('the options of singlePointsOfFailure', options, ['maxNodes']);
  return minimalCutSets(tree, { ...options, maxOrder: 1 }).flat();
}
