import { checkKeys, checkNonNegative, refuse } from '../../papers/base/index.js';
import type { BasicEvent, FaultTree } from '../../papers/cut-sets/model.js';
import { walkStaticTree, walkTree } from '../../papers/cut-sets/structure.js';
import { narrowBounds, type BoundsResult, type ProbabilityBounds } from '../bdd/bounds/narrow.js';
import { makeEvaluator } from '../bdd/evaluate.js';
import { withinLimit } from '../bdd/node-table.js';
import { solve } from '../bdd/solve.js';
import { isDynamicTree } from '../dynamic/rules.js';
import {
  EVALUATION_KEYS,
  applyOverrides,
  evaluateEvents,
  evaluateKnownEvents,
  nodeLimit,
  type DiagramOptions,
  type EvaluationOptions,
} from '../options.js';
import { buildCircuit, listVariables, solveTree } from './solved-tree.js';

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
export function narrowTree(original: FaultTree, options: BoundsOptions): BoundsResult {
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

/**
 * A static tree with the same probability at the `time` of the options. Each event that is then impossible or certain
 * is a house event in it. The `probabilities` and `parameters` of the options are already put in.
 *
 * Plant models switch whole subtrees on and off with such events. As constants, they leave a far smaller decision
 * diagram. That is right for one probability only: cut sets, importance and a compiled tree need the events.
 */
export function foldCertainEvents(original: FaultTree, options: EvaluationOptions): FaultTree {
  const tree = applyOverrides(original, options);
  if (Object.values(tree.events).every(isPlainlyUncertain)) return tree;
  const { events } = walkStaticTree(tree, 'A decision diagram');
  const values = evaluateKnownEvents(tree, events, { time: options.time });
  const folded = events.map((name, i): [string, BasicEvent] => {
    // A law may round to 1 while its complement is still above 0, and a negation needs that complement.
    const isConstant = values[i] === 0 || values.complements![i] === 0;
    return [name, isConstant ? { kind: 'house', probability: Number(values[i] > 0) } : tree.events[name]];
  });
  return { ...tree, events: Object.fromEntries(folded) };
}

function isPlainlyUncertain(event: BasicEvent): boolean {
  return typeof event?.probability === 'number' && event.probability > 0 && event.probability < 1;
}

/**
 * The exact probability of each tree's top, by name, from one set of diagrams, so that what the trees share is built
 * once. They must come from one model, in which a name means the same in all of them.
 * It leaves out dynamic trees and those that lack data, and is empty past `maxNodes`.
 */
export function solveTogether(trees: readonly FaultTree[], time: number, maxNodes: number): Map<string, number> {
  const members = trees.filter((tree) => !isDynamicTree(tree));
  if (members.length < 2) return new Map();
  const tops = members.map(({ top }) => top);
  const merge = <T>(records: (Record<string, T> | undefined)[]): Record<string, T> =>
    Object.fromEntries([...new Set(records)].flatMap((record) => Object.entries(record ?? {})));
  const merged: FaultTree = {
    top: tops[0],
    // A walk starts from the constraints too, and so reaches all the tops.
    constraints: tops,
    gates: merge(members.map(({ gates }) => gates)),
    events: merge(members.map(({ events }) => events)),
    parameters: merge(members.map(({ parameters }) => parameters)),
  };
  const model = foldCertainEvents(merged, { time });
  const structure = walkTree(model);
  const solution = withinLimit(() => solve(buildCircuit(model, structure, tops), maxNodes));
  if (!solution) return new Map();
  const probabilityOf = makeEvaluator(solution)(evaluateKnownEvents(model, listVariables(model, structure), { time }));
  const found = tops.map((top, i): [string, number] => [top, probabilityOf[solution.roots[i]]]);
  return new Map(found.filter(([, probability]) => !Number.isNaN(probability)));
}
