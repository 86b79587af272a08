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
