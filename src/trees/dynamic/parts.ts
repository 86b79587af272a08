// The gates and events of one module, with the numbers that its Markov chain needs.
import { FaultbookError } from '../../papers/base/index.js';
import { NEGATING } from '../../papers/cut-sets/structure.js';
import type { FaultTree } from '../../papers/cut-sets/model.js';
import { requireData } from '../laws/event-probabilities.js';
import { constantLaw } from '../laws/parameters.js';
import { collectCauses, type Graph, type Module, type Node } from './graph.js';
import { isDynamicTree } from './rules.js';

/** A state's key is made by a call with one argument for each node, and the call stack holds only so many. */
const MAX_PARTS = 50_000;

/** A gate or event of a module. */
export interface Part extends Node {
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
export function buildParts(tree: FaultTree, { nodes }: Graph, module: Module): Part[] {
  const members = [...collectCauses(nodes, module.inputs)].sort((a, b) => a - b);
  if (members.length > MAX_PARTS) {
    throw new FaultbookError(
      `One dynamic module has ${members.length} gates and events, and at most ${MAX_PARTS} can be solved.`,
      { code: 'limit' },
    );
  }
  requireData(
    tree,
    members.flatMap((member) => (nodes[member].type === 'event' ? nodes[member].name : [])),
  );
  const numbers = new Map(members.map((member, i) => [member, i]));
  const output: Node = { name: '', type: 'atLeast', ...module, triggers: [], controllingGates: [] };
  const parts = [...members.map((member) => nodes[member]), output].map((node): Part => {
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
  parts.forEach(({ type, inputs }, i) => {
    for (const input of inputs) {
      parts[input].parents.push(i);
      parts[input].isSpareInput ||= type === 'spare';
    }
  });
  return parts;
}
