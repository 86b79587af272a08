// Guaranteed bounds for a circuit whose diagram is too large. For each gate we keep a diagram of only its most probable
// ways to be true, and another of its most probable ways to be false. The first gives a lower bound on the gate's
// probability, and the second an upper bound.
import { Bdd } from './bdd.js';
import { atLeast } from './build/builder.js';
import { isolate, splitIntoModules } from './build/modules.js';
import { depthFirst, subtreeWeights } from './build/orders.js';
import { gateSequence } from './build/race.js';
import { simplify } from './build/rewrite.js';
import { FALSE, TRUE, countUses, eventLiteral, negate } from './circuit.js';
import type { Circuit } from './circuit.js';
import { evaluateEdges } from './evaluate.js';
import type { EventValues } from './evaluate.js';
import { solveWhole } from './solve.js';
import { withinLimit } from './store.js';

/** An interval that is sure to hold a probability. */
export interface ProbabilityBounds {
  /** The probability is at least this. */
  lower: number;
  /** The probability is at most this. */
  upper: number;
}

/** Before two diagrams are combined, each is pruned to this share of `maxNodes`. */
const KEPT = 1 / 400;

/** A Boolean function with a diagram of its own. `variables` gives, for each level, a literal of the whole circuit. */
interface Part {
  nodes: Int32Array;
  variables: number[];
  edge: number;
}

/**
 * Bounds on the probability of the circuit's first root. They are equal if each module fits within `maxNodes`.
 * `values` holds the probabilities of the circuit's events.
 */
export function boundCircuit(original: Circuit, values: EventValues, maxNodes: number): ProbabilityBounds {
  const whole = isolate(simplify(original));
  // Both arrays are indexed by literal. A diagram's probability is a sum of products of its variables' probabilities,
  // so putting in their bounds gives a bound on it.
  const lower = new Float64Array(2 * whole.size);
  values.forEach((p, event) => lower.set([p, values.complements[event]], eventLiteral(event)));
  const upper = lower.slice();
  for (const { circuit, variables, outputs } of splitIntoModules(whole)) {
    const parts = exactParts(circuit, variables, maxNodes) ?? approximateParts(circuit, variables, lower, maxNodes);
    parts.forEach((part, negated) => {
      const literal = outputs[0] ^ negated;
      lower[literal] = Math.min(1, evaluateEdges(part, lower)[part.edge]);
      upper[negate(literal)] = Math.min(1, evaluateEdges(part, upper)[negate(part.edge)]);
    });
  }
  return { lower: lower[whole.roots[0]], upper: upper[whole.roots[0]] };
}

/** The diagrams of the module and of its negation, or `undefined` if they pass the limit. */
function exactParts(circuit: Circuit, literals: readonly number[], maxNodes: number): Part[] | undefined {
  return withinLimit(() => {
    const { nodes, variables, edges } = solveWhole(circuit, maxNodes, literals);
    return [edges[0], negate(edges[0])].map((edge) => ({ nodes, variables, edge }));
  });
}

/** A function that implies the module, and one that implies its negation. */
function approximateParts(
  circuit: Circuit,
  literals: readonly number[],
  chances: Float64Array,
  maxNodes: number,
): Part[] {
  // Small inputs come first in the order. Pruning deep inside a large input then loses no path that a small one decides.
  const weights = subtreeWeights(circuit);
  const order = depthFirst(circuit, (node) => weights[node]);
  const variables = order.map((event) => literals[event - 1]);
  const buildPart = (make: (bdd: Bdd) => number): Part => {
    const bdd = new Bdd(maxNodes);
    const edges = [make(bdd)];
    return { nodes: bdd.finish(edges), variables, edge: edges[0] };
  };
  const combine = (operation: 'and' | 'or') => (f: Part, g: Part) => {
    // Keeps half as much after each failure. With nothing kept it cannot fail, so the loop ends.
    for (let most = Math.ceil(KEPT * maxNodes); ; most >>= 1) {
      const kept = (bdd: Bdd, part: Part): number => copyMostProbable(bdd, part, chances, most);
      const part = withinLimit(() => buildPart((bdd) => bdd[operation](kept(bdd, f), kept(bdd, g))));
      if (part) return part;
    }
  };
  const logic = { and: combine('and'), or: combine('or') };

  const parts = new Map<number, Part>();
  order.forEach((event, level) => {
    for (const negated of [0, 1])
      parts.set(
        2 * event + negated,
        buildPart((bdd) => bdd.variable(level) ^ negated),
      );
  });
  const uses = countUses(circuit);
  for (const gate of gateSequence(circuit)) {
    const [inputs, needed] = [circuit.inputs[gate], circuit.needed[gate]];
    for (const negated of [0, 1]) {
      const operands = inputs
        .map((input) => parts.get(input ^ negated)!)
        .sort((a, b) => a.nodes.length - b.nodes.length);
      parts.set(2 * gate + negated, atLeast(logic, negated ? inputs.length - needed + 1 : needed, operands));
    }
    for (const input of inputs)
      if (--uses[input >> 1] === 0) [input, negate(input)].forEach((done) => parts.delete(done));
  }
  return [circuit.roots[0], negate(circuit.roots[0])].map((root) => parts.get(root)!);
}

/** Copies into `bdd` the `most` edges of a part that carry the most probability. All others become FALSE. */
function copyMostProbable(bdd: Bdd, part: Part, chances: Float64Array, most: number): number {
  const { nodes, variables } = part;
  const values = evaluateEdges(part, chances);
  const carried = new Float64Array(values.length);
  carried[part.edge] = 1;
  for (let edge = carried.length - 1; edge > TRUE; edge--) {
    const at = (edge >> 1) << 2;
    carried[nodes[at + 1] ^ (edge & 1)] += carried[edge] * chances[negate(variables[nodes[at]])];
    carried[nodes[at + 2] ^ (edge & 1)] += carried[edge] * chances[variables[nodes[at]]];
    carried[edge] *= values[edge];
  }
  const threshold = carried.length > most ? carried.toSorted().at(-most - 1)! : 0;
  const copies = new Int32Array(values.length).fill(FALSE).fill(TRUE, TRUE, TRUE + 1);
  for (let edge = TRUE + 1; edge < copies.length; edge++) {
    if (carried[edge] <= threshold) continue;
    const at = (edge >> 1) << 2;
    copies[edge] = bdd.node(nodes[at], copies[nodes[at + 1] ^ (edge & 1)], copies[nodes[at + 2] ^ (edge & 1)]);
  }
  return copies[part.edge];
}
