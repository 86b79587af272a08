import { FaultbookError, checkKeys, checkNonNegative, quote } from '../core/index.js';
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
  const { time = DEFAULT_TIME, probabilities = {} } = options;
  checkNonNegative('time', time);
  const { events, modules, evaluate } = solveDynamicTree(tree, options);
  const values = Array.from(evaluateEvents(tree, events, options), (value): [number, number] => [value, 1 - value]);
  const inChain = Object.keys(probabilities).find((name) => !events.includes(name));
  if (inChain !== undefined) {
    throw new FaultbookError(
      `${quote(inChain)}, in probabilities, is not in the static part of this dynamic tree. Change it in the tree itself.`,
    );
  }
  return evaluate([...values, ...modules.map((module) => module.at(time))])[0];
}
