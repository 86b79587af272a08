// The exact Fussell-Vesely measure needs, for each event, the union of the minimal cut sets that have it. That is a new
// diagram for each variable of a module. Across modules the unions are independent, so their probabilities multiply.
import { Bdd } from '../bdd.js';
import { FALSE, TRUE } from '../circuit.js';
import { evaluateEdges } from '../evaluate.js';
import { fold } from '../sets/zdd.js';
import type { Family } from '../sets/zdd.js';
import type { Solution } from '../solve.js';
import { NodeLimitError, withinLimit } from '../store.js';

/** Most steps here make no new node, so the limit on nodes is made to bound the steps too. */
const STEPS_PER_NODE = 8;

export interface Unions {
  nodes: Int32Array;
  /**
   * First "some set occurs", then for each level "the rest of some set with that variable occurs". The list stops short
   * where the node limit was reached.
   */
  edges: number[];
}

export function unionsOf(family: Family, levels: number, maxNodes: number): Unions {
  const bdd = new Bdd(maxNodes);
  const { nodes, root } = family;
  const edges: number[] = [];
  let visits = 0;
  const either = (level: number, low: number, high: number): number => {
    if (bdd.steps + ++visits > STEPS_PER_NODE * maxNodes) throw new NodeLimitError(maxNodes);
    return bdd.node(level, low, bdd.or(low, high));
  };
  withinLimit(() => {
    const some = fold(family, FALSE, TRUE, either);
    edges.push(some[root]);
    const rest = new Int32Array(some.length);
    for (let level = 0; level < levels; level++) {
      for (let at = 4; at < nodes.length; at += 4) {
        if (nodes[at] === level) rest[at >> 1] = some[nodes[at + 2]];
        else if (nodes[at] < level) rest[at >> 1] = either(nodes[at], rest[nodes[at + 1]], rest[nodes[at + 2]]);
      }
      edges.push(rest[root]);
    }
  });
  return { nodes: bdd.finish(edges), edges };
}

/** By literal: the probability of the rest of some cut set that has it. NaN where a union is missing. */
export function restProbabilities(
  { diagrams }: Solution,
  unions: readonly Unions[],
  chances: Float64Array,
): Float64Array {
  // Here a module counts as occurring when one of its cut sets does, which with negation is not the same thing.
  const occurs = chances.slice();
  const coherent = diagrams.every(({ monotone }) => monotone);
  const found = diagrams.map(({ variables, outputs }, module) => {
    const { nodes, edges } = unions[module];
    const values = evaluateEdges({ nodes, variables }, occurs);
    if (!coherent && module < diagrams.length - 1) {
      occurs[outputs[0]] = edges.length > 0 ? values[edges[0]] : NaN;
      occurs[outputs[0] ^ 1] = edges.length > 0 ? values[edges[0] ^ 1] : NaN;
    }
    return edges.slice(1).map((edge) => values[edge]);
  });
  const rest = new Float64Array(chances.length);
  for (let module = diagrams.length - 1; module >= 0; module--) {
    const { variables, outputs } = diagrams[module];
    const outside = module === diagrams.length - 1 ? 1 : rest[outputs[0]];
    variables.forEach((literal, level) => (rest[literal] = outside * (found[module][level] ?? NaN)));
  }
  return rest;
}
