import { checkKeys } from '../core/index.js';
import { solveTree } from './diagram/solved-tree.js';
import { isDynamicTree } from './dynamic/rules.js';
import { LIMIT_KEYS, solveDynamicTree } from './dynamic/solved.js';
import type { DynamicOptions } from './dynamic/solved.js';
import { DEFAULT_TIME } from './laws/event-probabilities.js';
import type { FaultTree } from './model.js';
import { EVALUATION_KEYS, evaluateEvents } from './options.js';
import type { EvaluationOptions } from './options.js';

export interface ProbabilityOptions extends EvaluationOptions, DynamicOptions {}

/** The exact probability of the top event, of a static or a dynamic tree. */
export function probability(tree: FaultTree, options: ProbabilityOptions = {}): number {
  checkKeys('the options of probability', options, [...EVALUATION_KEYS, ...LIMIT_KEYS]);
  if (!isDynamicTree(tree)) {
    const { events, evaluate } = solveTree(tree, 'A decision diagram', options);
    return evaluate(evaluateEvents(tree, events, options));
  }
  const { time = DEFAULT_TIME } = options;
  const { tree: evaluated, events, modules, evaluate } = solveDynamicTree(tree, options);
  const values = evaluateEvents(evaluated, events, { time });
  const pairs = Array.from(values, (value, i): [number, number] => [value, values.complements[i]]);
  return evaluate([...pairs, ...modules.map((module) => module.at(time))])[0];
}
