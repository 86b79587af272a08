// From a circuit to the decision diagrams of its modules.
import { Bdd } from './bdd.js';
import { FALSE, TRUE } from './circuit.js';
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

export function solve(circuit: Circuit, maxNodes: number): Solution {
  return { diagrams: [solveWhole(circuit, maxNodes)], roots: circuit.roots, size: circuit.size };
}

/** One diagram over the events themselves, in their own order. */
export function solveWhole(circuit: Circuit, maxNodes: number): Diagram {
  const bdd = new Bdd(maxNodes);
  const variables: number[] = [];
  const built = [FALSE];
  const edgeOf = (literal: number): number => built[literal >> 1] ^ (literal & 1);
  for (let node = 1; node < circuit.size; node++) {
    const inputs = circuit.inputs[node].map(edgeOf).sort((a, b) => bdd.level(b) - bdd.level(a));
    if (!circuit.isGate(node)) built.push(bdd.variable(variables.push(2 * node) - 1));
    else if (circuit.isAnd(node)) built.push(inputs.reduce((all, input) => bdd.and(all, input)));
    else {
      const counts = [TRUE, ...new Array<number>(circuit.needed[node]).fill(FALSE)];
      for (const input of inputs) {
        for (let k = counts.length - 1; k > 0; k--) counts[k] = bdd.or(counts[k], bdd.and(input, counts[k - 1]));
      }
      built.push(counts[counts.length - 1]);
    }
  }
  const edges = circuit.roots.map(edgeOf);
  return { nodes: bdd.finish(edges), variables, outputs: circuit.roots, edges, monotone: false };
}
