import { checkKeys, checkNonNegative, refuse } from '../../papers/base/index.js';
import type { FaultTree } from '../../papers/cut-sets/model.js';
import { walkStaticTree } from '../../papers/cut-sets/structure.js';
import type { ProbabilityBounds } from '../bdd/bounds/combine.js';
import { narrowBounds, type Narrowed } from '../bdd/bounds/narrow.js';
import { foldCertainEvents } from '../certain-events.js';
import {
  EVALUATION_KEYS,
  evaluateEvents,
  evaluateKnownEvents,
  nodeLimit,
  type DiagramOptions,
  type EvaluationOptions,
} from '../options.js';
import { solveTree } from './solved-tree.js';
import { buildCircuit, listVariables } from './tree-circuit.js';

/** The options of `probabilityBounds`. */
export interface BoundsOptions extends EvaluationOptions, DiagramOptions {
  /** Stops once upper ≤ (1 + precision) × lower, so 0.01 asks for 1%. The default is 1e-13. */
  precision?: number;
  /** Is called with the current bounds each time that they narrow, on a tree that takes long. */
  onProgress?: (bounds: ProbabilityBounds) => void;
}

/** Lower than the limit for an exact answer, because without a precision the work on bounds grows to meet it. */
export const BOUNDS_MAX_NODES = 1_000_000;

/**
 * Guaranteed bounds on the probability of the top event, for a tree of any size. They close in until they are within
 * `precision` or the work reaches `maxNodes`, and more work never widens them.
 *
 * @param tree A static fault tree.
 * @param options The mission time in hours, values in place of the tree's own, the precision, and `maxNodes`, which is
 *   one million by default, or 8 million if a precision is given.
 * @example
 * const tree = faultTree(or(and('A', 'B'), 'C'), { A: 0.1, B: 0.1, C: 0.1 });
 * probabilityBounds(tree, { precision: 0.01 }); // → { lower: 0.109, upper: 0.109 }
 */
export function probabilityBounds(tree: FaultTree, options: BoundsOptions = {}): ProbabilityBounds {
  checkKeys('the options of probabilityBounds', options, [...EVALUATION_KEYS, 'maxNodes', 'precision', 'onProgress']);
  const { precision, onProgress } = options;
  if (precision !== undefined) checkNonNegative('precision', precision);
  if (onProgress !== undefined && typeof onProgress !== 'function') refuse('onProgress', onProgress, 'a function');
  const maxNodes = nodeLimit(options, precision === undefined ? BOUNDS_MAX_NODES : undefined);
  const structure = walkStaticTree(tree, 'Bounds');
  const values = evaluateEvents(tree, listVariables(tree, structure), options);
  const circuit = buildCircuit(tree, structure, [tree.top]);
  const { lower, upper } = narrowBounds(circuit, values, { maxNodes, precision, onProgress });
  return { lower, upper };
}

/** The probability of a static tree as closely as it can be had. Events that do not bear on it may lack data. */
export function narrowTree(original: FaultTree, options: BoundsOptions): Narrowed {
  const { time, precision, onProgress } = options;
  const tree = foldCertainEvents(original, options);
  const maxNodes = nodeLimit(options);
  const structure = walkStaticTree(tree, 'A decision diagram');
  const values = evaluateKnownEvents(tree, listVariables(tree, structure), { time });
  if (!values.includes(NaN))
    return narrowBounds(buildCircuit(tree, structure, [tree.top]), values, { maxNodes, precision, onProgress });
  // Only the exact diagram shows whether the top depends on the events that lack data.
  const probability = solveTree(tree, 'A decision diagram', options).probability({ time });
  return { lower: probability, upper: probability, exact: true, work: 0 };
}
