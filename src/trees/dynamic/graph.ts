// A dynamic tree as numbered nodes, each with everything that bears on when it fails.
import { FaultbookError, reachable } from '../../papers/base/index.js';
import type { FaultTree, GateType } from '../../papers/cut-sets/model.js';
import { NEGATING, threshold, walkTree } from '../../papers/cut-sets/structure.js';
import { requireData } from '../laws/event-probabilities.js';
import { constantLaw } from '../laws/parameters.js';
import { isDynamicTree } from './rules.js';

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

// The gates and events of one module, with the numbers that its Markov chain needs.

/** A state's key is made by a call with one argument for each node, and the call stack holds only so many. */
const MAX_ELEMENTS = 50_000;

/** A gate or event of a module. */
export interface ModuleElement extends Node {
  parents: number[];
  rate: number;
  dormancy: number;
  /** The probability that the event has failed at time 0. */
  probability: number;
  /** Whether it lies anywhere beneath a spare gate. */
  canBeDormant: boolean;
  /** Whether it is a direct input of a spare gate. */
  isSpareInput: boolean;
}

/** The module's nodes, renumbered in the same order, and then one more for its output. */
export function buildElements(tree: FaultTree, { nodes }: Graph, module: Module): ModuleElement[] {
  const members = [...collectCauses(nodes, module.inputs)].sort((a, b) => a - b);
  if (members.length > MAX_ELEMENTS) {
    throw new FaultbookError(
      `One dynamic module has ${members.length} gates and events, and at most ${MAX_ELEMENTS} can be solved.`,
      { code: 'limit' },
    );
  }
  requireData(
    tree,
    members.flatMap((member) => (nodes[member].type === 'event' ? nodes[member].name : [])),
  );
  const numbers = new Map(members.map((member, i) => [member, i]));
  const output: Node = { name: '', type: 'atLeast', ...module, triggers: [], controllingGates: [] };
  const elements = [...members.map((member) => nodes[member]), output].map((node): ModuleElement => {
    const { name, type, k } = node;
    const law = type === 'event' ? constantLaw(tree, name) : { probability: 0 };
    if (!law || NEGATING.some((negating) => negating === type)) {
      const what = law ? `The ${type} gate ${name}` : `Event ${name}, which is repaired or has another law of time,`;
      const cause = isDynamicTree(tree)
        ? 'falls into one Markov chain with dynamic gates'
        : "cannot be part of a tree's Markov chain";
      throw new FaultbookError(
        `${what} ${cause}. Such a chain takes only constant rates without repair, constant probabilities, and ` +
          'gates without negation.',
        { code: 'unsupported' },
      );
    }
    const { rate = 0, probability = 0 } = law;
    const dormancy = type === 'event' ? (tree.events[name].dormancy ?? 1) : 1;
    const [inputs, triggers, controllingGates] = [node.inputs, node.triggers, node.controllingGates].map((list) =>
      list.map((i) => numbers.get(i)!),
    );
    const canBeDormant = node.controllingGates.some((controller) => nodes[controller].type === 'spare');
    return {
      name,
      type,
      k,
      inputs,
      triggers,
      controllingGates,
      parents: [],
      rate,
      dormancy,
      probability,
      canBeDormant,
      isSpareInput: false,
    };
  });
  elements.forEach(({ type, inputs }, i) => {
    for (const input of inputs) {
      elements[input].parents.push(i);
      elements[input].isSpareInput ||= type === 'spare';
    }
  });
  return elements;
}
