import { boundCircuit } from '../../bdd/index.js';
import type { ProbabilityBounds } from '../../bdd/index.js';
import { checkKeys } from '../../core/index.js';
import type { FaultTree } from '../model.js';
import { EVALUATION_KEYS, evaluateEvents, nodeLimit } from '../options.js';
import type { DiagramOptions, EvaluationOptions } from '../options.js';
import { walkStaticTree } from '../structure.js';
import { buildCircuit, listVariables } from './tree-circuit.js';

/** Lower than the limit for an exact answer, because the work on bounds always grows to meet it. */
const BOUNDS_MAX_NODES = 1_000_000;

/**
 * Guaranteed bounds on the probability of the top event, for a tree of any size. They tend to close in as `maxNodes`
 * grows, and both are the exact value once the whole decision diagram fits.
 *
 * @param tree A static fault tree.
 * @param options The mission time in hours, values in place of the tree's own, and `maxNodes`, which here is one
 *   million by default.
 * @example
 * const tree = faultTree(or(and('A', 'B'), 'C'), { A: 0.1, B: 0.1, C: 0.1 });
 * probabilityBounds(tree); // → { lower: 0.109, upper: 0.109 }
 */
export function probabilityBounds(
  tree: FaultTree,
  options: EvaluationOptions & DiagramOptions = {},
): ProbabilityBounds {
  checkKeys('the options of probabilityBounds', options, [...EVALUATION_KEYS, 'maxNodes']);
  const maxNodes = nodeLimit(options, BOUNDS_MAX_NODES);
  const structure = walkStaticTree(tree, 'Bounds');
  const values = evaluateEvents(tree, listVariables(tree, structure), options);
  return boundCircuit(buildCircuit(tree, structure, [tree.top]), values, maxNodes);
}
