// A dynamic tree as numbered nodes, each with everything that bears on when it fails.
import { reachable } from '../../papers/base/index.js';
import type { FaultTree, GateType } from '../../papers/cut-sets/model.js';
import { threshold, walkTree } from '../../papers/cut-sets/structure.js';

export interface Node {
  name: string;
  type: 'event' | Exclude<GateType, 'dependency'>;
  inputs: number[];
  /** How many inputs must fail, for a gate that only counts them. */
  k: number;
  /** For an event: what makes it fail through a dependency. */
  triggers: number[];
  /**
   * The gates that decide whether, or how fast, the node can fail: spare gates above it, and sequences that hold it
   * back.
   */
  controllingGates: number[];
}

/**
 * Events come first, and each gate comes after its inputs. Of two spare gates that want one spare, the earlier gets it.
 */
export interface Graph {
  nodes: Node[];
  top: number;
}

/** A part of the tree that is independent of the rest. It fails when `k` of its `inputs` have. */
export interface Module {
  inputs: number[];
  k: number;
}

/** The tree must have passed `walkDynamicTree`. */
export function buildGraph(tree: FaultTree): Graph {
  const { events, gates } = walkTree(tree);
  const dependencies = new Set(gates.filter((name) => tree.gates[name].type === 'dependency'));
  const names = [...events, ...gates.filter((name) => !dependencies.has(name))];
  const numbers = new Map(names.map((name, i) => [name, i]));
  const numbered = (inputs: string[]): number[] => inputs.flatMap((input) => numbers.get(input) ?? []);
  const nodes = names.map((name, i): Node => {
    if (i < events.length) return { name, type: 'event', inputs: [], k: 0, triggers: [], controllingGates: [] };
    const { type, inputs } = tree.gates[name];
    const k = threshold(tree.gates[name]);
    return { name, type: type as Node['type'], inputs: numbered(inputs), k, triggers: [], controllingGates: [] };
  });
  for (const name of dependencies) {
    const [trigger, ...dependents] = numbered(tree.gates[name].inputs);
    for (const event of dependents) nodes[event].triggers.push(trigger);
  }
  for (let i = nodes.length - 1; i >= events.length; i--) {
    const { type, inputs, controllingGates } = nodes[i];
    inputs.forEach((input, place) => {
      const own = type === 'spare' || (type === 'sequence' && place > 0) ? [i] : [];
      nodes[input].controllingGates = [...new Set([...nodes[input].controllingGates, ...controllingGates, ...own])];
    });
  }
  return { nodes, top: numbers.get(tree.top)! };
}

export function causesOf({ inputs, triggers, controllingGates }: Node): number[] {
  return [...inputs, ...triggers, ...controllingGates];
}

/** The `roots` and every node that can affect them. The walk stops at the `ends`. */
export function collectCauses(
  nodes: readonly Node[],
  roots: readonly number[],
  ends?: ReadonlySet<number>,
): Set<number> {
  return reachable(roots, (i) => (ends?.has(i) ? [] : causesOf(nodes[i])));
}
