import { checkKeys } from '../numerics/checks.js';
import { EVALUATION_KEYS, valuesOf } from './diagram/options.js';
import type { DiagramOptions, EvaluationOptions } from './diagram/options.js';
import { solveTree } from './diagram/solved-tree.js';
import type { FaultTree } from './model.js';

export interface ProbabilityOptions extends EvaluationOptions, DiagramOptions {}

/** The exact probability of the top event. */
export function probability(tree: FaultTree, options: ProbabilityOptions = {}): number {
  checkKeys('the options of probability', options, [...EVALUATION_KEYS, 'maxNodes']);
  const { events, evaluate } = solveTree(tree, 'A decision diagram', options);
  return evaluate(valuesOf(tree, events, options));
}
