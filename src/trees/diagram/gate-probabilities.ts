import { FaultbookError, checkKeys, checkList, quote } from '../../papers/base/index.js';
import type { FaultTree } from '../../papers/cut-sets/model.js';
import { walkStaticTree, walkTree } from '../../papers/cut-sets/structure.js';
import { makeEvaluator } from '../bdd/evaluate.js';
import { withinLimit } from '../bdd/node-table.js';
import { solve } from '../bdd/solve.js';
import { requireData } from '../laws/event-probabilities.js';
import {
  EVALUATION_KEYS,
  applyOverrides,
  evaluateKnownEvents,
  nodeLimit,
  type DiagramOptions,
  type EvaluationOptions,
} from '../options.js';
import { buildCircuit, listVariables } from './solved-tree.js';

/** The options of `gateProbabilities`. */
export interface GateProbabilityOptions extends EvaluationOptions, DiagramOptions {
  /** The gates that are wanted. The default is every gate beneath the top, and the top. */
  gates?: readonly string[];
}

/**
 * The exact probability of each gate, by name. Unlike gate-by-gate arithmetic, it is right when gates share events.
 *
 * @param tree A static fault tree.
 * @param options The mission time in hours, values in place of the tree's own, and the gates that are wanted.
 * @example
 * const tree = faultTree(or(and('A', 'B'), 'C'), { A: 0.1, B: 0.1, C: 0.1 });
 * gateProbabilities(tree); // → { G1: 0.109, G2: 0.01 }
 */
export function gateProbabilities(tree: FaultTree, options: GateProbabilityOptions = {}): Record<string, number> {
  checkKeys('the options of gateProbabilities', options, [...EVALUATION_KEYS, 'maxNodes', 'gates']);
  const structure = walkStaticTree(tree, 'The probability of each gate');
  const { gates = structure.gates.slice().reverse() } = options;
  const known = new Set(structure.gates);
  for (const name of checkList('gates', gates, 0)) {
    if (!known.has(name))
      throw new FaultbookError(`${quote(name)}, in gates, is not a gate beneath ${tree.top}.`, { option: 'gates' });
  }
  const values = evaluateKnownEvents(tree, listVariables(tree, structure), options);
  const maxNodes = nodeLimit(options);
  const found = new Map<string, number>();
  const together = (names: readonly string[]): true => {
    const solution = solve(buildCircuit(tree, structure, names), maxNodes);
    const probabilityOf = makeEvaluator(solution)(values);
    names.forEach((name, i) => found.set(name, probabilityOf[solution.roots[i]]));
    return true;
  };
  // Gates that do not fit in one diagram may fit in several. The highest gate is tried alone first: it is the
  // likeliest not to fit, and then no work is wasted on the others.
  const inParts = (names: readonly string[]): void => {
    if (names.length > 1 && withinLimit(() => together(names))) return;
    together(names.slice(0, 1));
    const middle = 1 + (names.length >> 1);
    for (const part of [names.slice(1, middle), names.slice(middle)]) if (part.length > 0) inParts(part);
  };
  const wanted = new Set(gates);
  inParts(structure.gates.filter((name) => wanted.has(name)).reverse());
  const unknown = gates.find((name) => Number.isNaN(found.get(name)));
  if (unknown !== undefined) requireData(applyOverrides(tree, options), walkTree({ ...tree, top: unknown }).events);
  return Object.fromEntries(gates.map((name) => [name, found.get(name)!]));
}
