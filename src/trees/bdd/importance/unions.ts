// The exact Fussell-Vesely measure needs, for each event, the union of the minimal cut sets that have it. That is a new
// diagram for each variable of a module. Across modules the unions are independent, so their probabilities multiply.
import { Bdd } from '../bdd.js';
import { TRUE } from '../circuit.js';
import { evaluateEdges } from '../evaluate.js';
import { NodeLimitError, withinLimit } from '../node-table.js';
import { UNIT, type Family } from '../sets/zdd.js';
import type { Solution } from '../solve.js';

/** Most steps here make no new node, so the limit on nodes is made to bound the steps too. */
const STEPS_PER_NODE = 8;

export interface Unions {
  nodes: Int32Array;
  /**
   * First "some set occurs", where that is needed. Then for each level "the rest of some set with
   * that variable occurs". The list stops short where the node limit was reached.
   */
  edges: number[];
}

/** `families` has the minimal sets of each diagram, and `maxNodes` is the limit for each. */
export function buildUnions(solution: Solution, families: readonly Family[], maxNodes: number): Unions[] {
  const wholes = needsWholeUnion(solution);
  return solution.diagrams.map(({ variables }, module) =>
    moduleUnions(families[module], variables.length, wholes[module], maxNodes),
  );
}

/**
 * For each module, whether the union of all its sets is needed. To the other events of its parent, a module occurs when one
 * of its cut sets does, which with negation is not the same thing. The top gate's module is alone in the last diagram.
 */
function needsWholeUnion({ diagrams }: Solution): boolean[] {
  const coherent = diagrams.every(({ monotone }) => monotone);
  return diagrams.map((_, module) => !coherent && module < diagrams.length - 2);
}

function moduleUnions(family: Family, levels: number, whole: boolean, maxNodes: number): Unions {
  const bdd = new Bdd(maxNodes);
  const { nodes, root } = family;
  const edges: number[] = [];
  let visits = 0;
  const either = (level: number, low: number, high: number): number => {
    if (bdd.steps + ++visits > STEPS_PER_NODE * maxNodes) throw new NodeLimitError(maxNodes);
    return bdd.node(level, low, bdd.or(low, high));
  };
  // For each edge of the family: "some set of it occurs", and "the rest of some set with the current variable occurs".
  const [some, rest] = [new Int32Array(nodes.length >> 1), new Int32Array(nodes.length >> 1)];
  some[UNIT] = TRUE;
  const firstUses = findFirstUses(family, whole);
  withinLimit(() => {
    for (let level = -1; level < levels; level++) {
      for (let at = 4; at < nodes.length; at += 4) {
        if (firstUses[at >> 1] === level) some[at >> 1] = either(nodes[at], some[nodes[at + 1]], some[nodes[at + 2]]);
        if (nodes[at] === level) rest[at >> 1] = some[nodes[at + 2]];
        else if (nodes[at] < level) rest[at >> 1] = either(nodes[at], rest[nodes[at + 1]], rest[nodes[at + 2]]);
      }
      edges.push(level < 0 ? some[root] : rest[root]);
    }
  });
  return { nodes: bdd.finish(edges), edges };
}

/**
 * For each edge, the first level that needs the union of its sets, or −1 if the whole does. The largest unions are needed
 * late or never, and would use up the limit before any variable had its turn.
 */
function findFirstUses({ nodes, root }: Family, whole: boolean): Float64Array {
  const first = new Float64Array(nodes.length >> 1).fill(Infinity);
  if (whole) first[root] = -1;
  for (let at = nodes.length - 4; at > 0; at -= 4) {
    first[nodes[at + 1]] = Math.min(first[nodes[at + 1]], first[at >> 1]);
    first[nodes[at + 2]] = Math.min(first[nodes[at + 2]], first[at >> 1], nodes[at]);
  }
  return first;
}

/** For each literal, the probability that the other events of some cut set with it all occur. NaN where a union is missing. */
export function restProbabilities(
  solution: Solution,
  unions: readonly Unions[],
  probabilityOf: Float64Array,
): Float64Array {
  const { diagrams } = solution;
  const occurs = probabilityOf.slice();
  const wholes = needsWholeUnion(solution);
  const found = diagrams.map(({ variables, outputs }, module) => {
    const { nodes, edges } = unions[module];
    const values = evaluateEdges({ nodes, variables }, occurs);
    if (wholes[module]) {
      occurs[outputs[0]] = edges.length > 0 ? values[edges[0]] : NaN;
      occurs[outputs[0] ^ 1] = edges.length > 0 ? values[edges[0] ^ 1] : NaN;
    }
    return edges.slice(1).map((edge) => values[edge]);
  });
  const rest = new Float64Array(probabilityOf.length);
  for (let module = diagrams.length - 1; module >= 0; module--) {
    const { variables, outputs } = diagrams[module];
    const outside = module === diagrams.length - 1 ? 1 : rest[outputs[0]];
    variables.forEach((literal, level) => (rest[literal] = outside * (found[module][level] ?? NaN)));
  }
  return rest;
}
