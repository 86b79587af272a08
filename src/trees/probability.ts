import { checkKeys } from '../papers/base/index.js';
import type { FaultTree } from '../papers/cut-sets/model.js';
import { TEN_DIGITS, isWithin } from './bdd/bounds/narrow.js';
import { NodeLimitError } from './bdd/store.js';
import { narrowTree } from './diagram/bounds.js';
import { smallTreeProbability } from './diagram/small-trees.js';
import { isDynamicTree } from './dynamic/rules.js';
import { LIMIT_KEYS, solveDynamicTree, type DynamicOptions } from './dynamic/solved.js';
import { DEFAULT_TIME } from './laws/event-probabilities.js';
import { EVALUATION_KEYS, evaluateEvents, nodeLimit, type EvaluationOptions } from './options.js';

/** The options of `probability`. */
export interface ProbabilityOptions extends EvaluationOptions, DynamicOptions {}

/**
 * The exact probability that the top event has occurred at the mission time. With repairable events it is the system's
 * unavailability. A static tree too large for a decision diagram is solved too, if its bounds agree to ten digits.
 *
 * @param tree A static or a dynamic fault tree.
 * @param options The mission time in hours, values in place of the tree's own, and limits.
 * @example
 * const tree = faultTree(or(and('A', 'B'), 'C'), { A: 0.1, B: 0.1, C: 0.1 });
 * probability(tree); // → 0.109
 * probability(tree, { probabilities: { C: 0 } }); // → 0.01
 */
export function probability(tree: FaultTree, options: ProbabilityOptions = {}): number {
  checkKeys('the options of probability', options, [...EVALUATION_KEYS, ...LIMIT_KEYS]);
  const quick = Object.keys(options).length === 0 ? smallTreeProbability(tree) : undefined;
  if (quick !== undefined) return quick;
  if (!isDynamicTree(tree)) return staticProbability(tree, options);
  const { time = DEFAULT_TIME } = options;
  const { tree: evaluated, events, modules, evaluate } = solveDynamicTree(tree, options);
  const values = evaluateEvents(evaluated, events, { time });
  const pairs = Array.from(values, (value, i): [number, number] => [value, values.complements[i]]);
  return evaluate([...pairs, ...modules.map((module) => module.at(time))])[0];
}

function staticProbability(tree: FaultTree, options: ProbabilityOptions): number {
  const { lower, upper } = narrowTree(tree, options);
  if (isWithin({ lower, upper }, TEN_DIGITS)) return lower + (upper - lower) / 2;
  throw new NodeLimitError(
    nodeLimit(options),
    ` The probability is between ${lower} and ${upper}. The function probabilityBounds gives such bounds at any size.`,
  );
}
