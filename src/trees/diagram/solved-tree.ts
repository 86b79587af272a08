// A static tree with its diagrams: what every exact analysis starts from.
import type { FaultTree, Gate } from '../../papers/cut-sets/model.js';
import { walkStaticTree, type Structure } from '../../papers/cut-sets/structure.js';
import { Circuit, FALSE, TRUE, eventLiteral, negate } from '../bdd/circuit.js';
import { makeEvaluator, type Evaluator, type Values } from '../bdd/evaluate.js';
import { NodeLimitError, withinLimit } from '../bdd/node-table.js';
import { minimalSets, substitute, type EventFamily } from '../bdd/sets/minimal.js';
import type { Family } from '../bdd/sets/zdd.js';
import { solve, type Solution } from '../bdd/solve.js';
import { requireData } from '../laws/event-probabilities.js';
import {
  applyOverrides,
  evaluateKnownEvents,
  nodeLimit,
  type DiagramOptions,
  type EvaluationOptions,
} from '../options.js';

export interface SolvedTree {
  tree: FaultTree;
  /** The events beneath the top, without house events. */
  events: string[];
  solution: Solution;
  maxNodes: number;
  /** Gives the probability of each literal of the solution, from those of `events`. */
  evaluateLiterals: Evaluator;
  /** The top event's probability from those of `events`, in their order. It checks nothing and allocates nothing. */
  evaluate(probabilities: Values, complements?: ArrayLike<number>): number;
  /** The top event's probability, with the options of an evaluation. */
  probability: (options: EvaluationOptions) => number;
  /** The minimal sets of each diagram, found at the first call. */
  moduleSets: () => Family[];
  /** The minimal cut sets, found at the first call. */
  cutSets(): EventFamily;
}

/**
 * Builds the diagrams of a static tree. `analysis` names what was asked for, in the message that refuses a dynamic
 * tree. `transform` may replace the circuit, for instance by its dual.
 */
export function solveTree(
  tree: FaultTree,
  analysis: string,
  options: DiagramOptions = {},
  transform = (circuit: Circuit) => circuit,
): SolvedTree {
  const maxNodes = nodeLimit(options);
  const structure = walkStaticTree(tree, analysis);
  const circuit = transform(buildCircuit(tree, structure, [tree.top]));
  const solution = withinLimit(() => solve(circuit, maxNodes));
  if (!solution)
    throw new NodeLimitError(maxNodes, ' The function probabilityBounds gives guaranteed bounds at any size.');
  const evaluateLiterals = makeEvaluator(solution);
  let families: Family[] | undefined;
  let cutSets: EventFamily | undefined;
  const moduleSets = (): Family[] => (families ??= solution.diagrams.map((diagram) => minimalSets(diagram, maxNodes)));
  const events = listVariables(tree, structure);
  return {
    tree,
    events,
    solution,
    maxNodes,
    evaluateLiterals,
    evaluate: (probabilities, complements) => evaluateLiterals(probabilities, complements)[solution.roots[0]],
    probability(options) {
      const result = evaluateLiterals(evaluateKnownEvents(tree, events, options))[solution.roots[0]];
      if (Number.isNaN(result)) requireData(applyOverrides(tree, options), events);
      return result;
    },
    moduleSets,
    cutSets: () => (cutSets ??= substitute(solution, moduleSets(), maxNodes)),
  };
}

/** The events that can vary. A house event is a constant. */
export function listVariables(tree: FaultTree, structure: Structure): string[] {
  return structure.events.filter((name) => tree.events[name].kind !== 'house');
}

/** The circuit whose roots are the named gates or events. Its events are those of `listVariables`, in that order. */
export function buildCircuit(tree: FaultTree, structure: Structure, roots: readonly string[]): Circuit {
  const literals = new Map<string, number>();
  let count = 0;
  for (const name of structure.events) {
    const { kind, probability } = tree.events[name];
    literals.set(name, kind !== 'house' ? eventLiteral(count++) : probability === 1 ? TRUE : FALSE);
  }
  const literalOf = (name: string): number => literals.get(name)!;
  const circuit = new Circuit(count);
  for (const name of structure.gates) {
    const gate = tree.gates[name];
    literals.set(name, addGate(circuit, gate, gate.inputs.map(literalOf)));
  }
  circuit.roots = roots.map(literalOf);
  return circuit;
}

function addGate(circuit: Circuit, { type, k }: Gate, inputs: number[]): number {
  switch (type) {
    case 'or':
      return circuit.or(inputs);
    case 'not':
    case 'nor':
      return negate(circuit.or(inputs));
    case 'nand':
      return negate(circuit.and(inputs));
    case 'xor':
      return circuit.xor(inputs);
    case 'atLeast':
      return circuit.atLeast(k!, inputs);
    default: // and, inhibit and transfer
      return circuit.and(inputs);
  }
}
