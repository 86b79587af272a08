import { checkKeys } from '../papers/base/index.js';
import { gateOf, isDynamicGate, type BasicEvent, type FaultTree, type Gate } from '../papers/cut-sets/model.js';
import { walkTree } from '../papers/cut-sets/structure.js';
import { TEN_DIGITS, isWithin } from './bdd/bounds/narrow.js';
import { NodeLimitError } from './bdd/node-table.js';
import { SMALL } from './bdd/solve.js';
import { narrowTree } from './diagram/bounds.js';
import { solveTree, type SolvedTree } from './diagram/solved-tree.js';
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

// A sweep builds the same small tree again and again, with other probabilities. The diagrams of the last few such trees
// are kept. Each call compares the tree's gates with a private copy, so a tree that was changed never gets a stale result.

interface Shape extends Pick<SolvedTree, 'events' | 'evaluate'> {
  top: string;
  gates: (Gate & { name: string })[];
}

const shapes: Shape[] = [];
const MAX_SHAPES = 16;

/**
 * The probability of a small static tree whose events all have plain probabilities. For any other tree, or a malformed
 * one, it is `undefined`. Whether the diagram was kept or is built now makes no difference to the result.
 */
function smallTreeProbability(tree: FaultTree): number | undefined {
  if (!tree?.gates || !tree.events || tree.constraints) return undefined;
  const shape = shapes.find((known) => hasShape(tree, known)) ?? addShape(tree);
  if (!shape) return undefined;
  const probabilities: number[] = [];
  for (const name of shape.events) {
    if (!Object.hasOwn(tree.events, name) || Object.hasOwn(tree.gates, name)) return undefined;
    const event = tree.events[name];
    if (!isPlain(event)) return undefined;
    probabilities.push(event.probability as number);
  }
  return shape.evaluate(probabilities);
}

function isPlain(event: BasicEvent): boolean {
  for (const key in event) if (key !== 'probability' && key !== 'label') return false;
  return typeof event?.probability === 'number' && event.probability >= 0 && event.probability <= 1;
}

function hasShape(tree: FaultTree, { top, gates }: Shape): boolean {
  if (tree.top !== top) return false;
  return gates.every(({ name, type, k, inputs }) => {
    const gate = gateOf(tree, name);
    if (gate?.type !== type || gate.k !== k || !Array.isArray(gate.inputs)) return false;
    if (gate.inputs.length !== inputs.length || Object.hasOwn(tree.events, name)) return false;
    return inputs.every((input, i) => input === gate.inputs[i]);
  });
}

function addShape(tree: FaultTree): Shape | undefined {
  const all = Object.values(tree.events);
  if (all.length + Object.keys(tree.gates).length > SMALL || !all.every(isPlain)) return undefined;
  const gates = walkTree(tree).gates.map((name) => ({
    ...tree.gates[name],
    name,
    inputs: [...tree.gates[name].inputs],
  }));
  if (gates.length === 0 || gates.some(isDynamicGate)) return undefined;
  const { events, evaluate } = solveTree(tree, 'A decision diagram');
  if (shapes.unshift({ top: tree.top, gates, events, evaluate }) > MAX_SHAPES) shapes.pop();
  return shapes[0];
}
