// From a circuit to the decision diagrams of its modules.
import { Builder } from './build/builder.js';
import { isolate, splitIntoModules } from './build/modules.js';
import { gateSequence, race } from './build/race.js';
import { simplify } from './build/rewrite.js';
import { isMonotone, type Circuit } from './circuit.js';

/** The finished diagram of one module. */
export interface Diagram {
  /** Laid out as in `NodeTable`. */
  nodes: Int32Array;
  /** For each level, the literal that is tested there: an event or an earlier module. It is false when no event occurs. */
  variables: number[];
  /** The literals that the diagram computes. The first is the module itself. */
  outputs: number[];
  /** The edge of each output. */
  edges: number[];
  /** Whether the first output is known never to turn false as a variable turns true. */
  monotone: boolean;
}

/** The diagrams of all the modules of a circuit. */
export interface Solution {
  /** Each after the modules that it tests. The last one computes the first root. */
  diagrams: Diagram[];
  roots: number[];
  /** The number of nodes of the circuit that the literals refer to. */
  size: number;
}

/** For a circuit of at most this many nodes, rewriting would take longer than it saves. */
export const SMALL = 48;

export function solve(circuit: Circuit, maxNodes: number): Solution {
  if (circuit.size <= SMALL)
    return { diagrams: [solveWhole(circuit, maxNodes)], roots: circuit.roots, size: circuit.size };
  const whole = isolate(simplify(circuit));
  const diagrams = Array.from(splitIntoModules(whole), ({ circuit, variables, outputs }) => ({
    ...solveWhole(circuit, maxNodes, variables),
    outputs,
  }));
  return { diagrams, roots: whole.roots, size: whole.size };
}

/** One diagram over the circuit's own events, or over the `literals` that they stand for. */
export function solveWhole(circuit: Circuit, maxNodes: number, literals?: readonly number[]): Diagram {
  return finishDiagram(race(circuit, maxNodes), circuit, literals);
}

/** The diagram of the builder that has won the race. */
export function finishDiagram(builder: Builder, circuit: Circuit, literals?: readonly number[]): Diagram {
  const variables = builder.order.map((event) => literals?.[event - 1] ?? 2 * event);
  return { ...builder.finish(), variables, outputs: circuit.roots, monotone: isMonotone(circuit) };
}

/** One diagram that tests the events in their own order: event i is at level i. */
export function solveInEventOrder(circuit: Circuit, maxNodes: number): Pick<Diagram, 'nodes' | 'edges'> {
  const order = Array.from({ length: circuit.eventCount }, (_, index) => index + 1);
  const builder = new Builder(circuit, gateSequence(circuit), order, maxNodes);
  builder.advance(Infinity);
  return builder.finish();
}
