import { FaultbookError, checkKeys, checkList, quote } from '../../core/index.js';
import type { FaultTree } from '../model.js';
import { staticStructureOf } from '../structure.js';
import { circuitOf, variablesOf } from './circuit.js';
import { evaluatorOf } from './evaluate.js';
import { EVALUATION_KEYS, nodeLimit, valuesOf } from './options.js';
import type { DiagramOptions, EvaluationOptions } from './options.js';
import { solve } from './solve.js';
import { withinLimit } from './store.js';

export interface GateProbabilityOptions extends EvaluationOptions, DiagramOptions {
  /** The gates that are wanted. The default is every gate beneath the top, and the top. */
  gates?: readonly string[];
}

/** The exact probability of each gate, by name. Shared events are accounted for, as gate-by-gate arithmetic does not. */
export function gateProbabilities(tree: FaultTree, options: GateProbabilityOptions = {}): Record<string, number> {
  checkKeys('the options of gateProbabilities', options, [...EVALUATION_KEYS, 'maxNodes', 'gates']);
  const structure = staticStructureOf(tree, 'The probability of each gate');
  const { gates = structure.gates.slice().reverse() } = options;
  const known = new Set(structure.gates);
  for (const name of checkList('gates', gates, 0)) {
    if (!known.has(name)) throw new FaultbookError(`${quote(name)}, in gates, is not a gate beneath ${tree.top}.`);
  }
  const values = valuesOf(tree, variablesOf(tree, structure), options);
  const maxNodes = nodeLimit(options);
  const found = new Map<string, number>();
  const together = (names: readonly string[]): true => {
    const solution = solve(circuitOf(tree, structure, names), maxNodes);
    const chances = evaluatorOf(solution)(values);
    names.forEach((name, i) => found.set(name, chances[solution.roots[i]]));
    return true;
  };
  // Gates that do not fit in one diagram may fit in several. The highest goes alone first, to end soon if it cannot.
  const inParts = (names: readonly string[]): void => {
    if (names.length > 1 && withinLimit(() => together(names))) return;
    together(names.slice(0, 1));
    const middle = 1 + (names.length >> 1);
    for (const part of [names.slice(1, middle), names.slice(middle)]) if (part.length > 0) inParts(part);
  };
  const wanted = new Set(gates);
  inParts(structure.gates.filter((name) => wanted.has(name)).reverse());
  return Object.fromEntries(gates.map((name) => [name, found.get(name)!]));
}
