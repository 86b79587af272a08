// From a circuit to the decision diagrams of its modules.
import { isolate, modulesOf } from './build/modules.js';
import { race } from './build/race.js';
import { simplify } from './build/rewrite.js';
import { TRUE, eventIndex } from './circuit.js';
import type { Circuit } from './circuit.js';

/** The finished diagram of one module. */
export interface Diagram {
  /** Laid out as in `Store`. */
  nodes: Int32Array;
  /** By level: the literal that is tested there, an event or an earlier module. It is false when no event occurs. */
  variables: number[];
  /** The literals that the diagram computes. The first is the module itself. */
  outputs: number[];
  /** The edge of each output. */
  edges: number[];
  /** Whether the first output is known never to turn false as a variable turns true. */
  monotone: boolean;
}

export interface Solution {
  /** Each after the modules that it tests. The last one computes the first root. */
  diagrams: Diagram[];
  roots: number[];
  /** The number of nodes of the circuit that the literals refer to. */
  size: number;
}

/** A circuit with no more nodes than this is solved sooner than it is rewritten. */
const SMALL = 48;

export function solve(circuit: Circuit, maxNodes: number): Solution {
  if (circuit.size <= SMALL)
    return { diagrams: [solveWhole(circuit, maxNodes)], roots: circuit.roots, size: circuit.size };
  const whole = isolate(simplify(circuit));
  const diagrams = modulesOf(whole).map(({ circuit, variables, outputs }) => {
    const diagram = solveWhole(circuit, maxNodes);
    return { ...diagram, variables: diagram.variables.map((literal) => variables[eventIndex(literal)]), outputs };
  });
  return { diagrams, roots: whole.roots, size: whole.size };
}

/** One diagram over the circuit's own events. */
export function solveWhole(circuit: Circuit, maxNodes: number): Diagram {
  const builder = race(circuit, maxNodes);
  const variables = builder.order.map((event) => 2 * event);
  return { ...builder.finish(), variables, outputs: circuit.roots, monotone: isMonotone(circuit) };
}

/** Whether every path from the first root to an event has an even number of negations. */
function isMonotone({ inputs, roots, size, eventCount }: Circuit): boolean {
  const reached = new Uint8Array(2 * size);
  reached[roots[0]] = 1;
  for (let literal = 2 * size - 1; literal > TRUE; literal--) {
    if (!reached[literal]) continue;
    if (literal & 1 && literal >> 1 <= eventCount) return false;
    for (const input of inputs[literal >> 1]) reached[input ^ (literal & 1)] = 1;
  }
  return true;
}
