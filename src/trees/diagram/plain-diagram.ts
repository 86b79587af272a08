// One ordinary decision diagram of a whole tree, as objects, for code that walks a small one.
import type { FaultTree } from '../../papers/cut-sets/model.js';
import { walkStaticTree } from '../../papers/cut-sets/structure.js';
import { FALSE, TRUE } from '../bdd/circuit.js';
import { solveInEventOrder } from '../bdd/solve.js';
import { nodeLimit, type DiagramOptions } from '../options.js';
import { buildCircuit, listVariables } from './tree-circuit.js';

/** Whether the top event occurs, or the event to ask about next. Equal subdiagrams are the same object. */
export type PlainDiagram = boolean | { event: string; high: PlainDiagram; low: PlainDiagram };

export interface PlainDiagramOptions extends DiagramOptions {
  /** Events to ask about first. The others follow as a depth-first walk from the top meets them. */
  order?: readonly string[];
}

/** `high` is followed when the event occurs, `low` when it does not. The paths to `true` are disjoint products. */
export function plainDiagram(tree: FaultTree, analysis: string, options: PlainDiagramOptions = {}): PlainDiagram {
  const found = walkStaticTree(tree, analysis);
  const structure = { ...found, events: [...new Set([...(options.order ?? []), ...found.events])] };
  const events = listVariables(tree, structure);
  const circuit = buildCircuit(tree, structure, [tree.top]);
  const { nodes, edges } = solveInEventOrder(circuit, nodeLimit(options));
  const byEdge: PlainDiagram[] = [];
  byEdge[FALSE] = false;
  byEdge[TRUE] = true;
  for (let at = 4; at < nodes.length; at += 4) {
    for (const negated of [0, 1]) {
      const [low, high] = [byEdge[nodes[at + 1] ^ negated], byEdge[nodes[at + 2] ^ negated]];
      byEdge.push({ event: events[nodes[at]], high, low });
    }
  }
  return byEdge[edges[0]];
}
