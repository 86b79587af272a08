// The event-tree model: plain data that survives JSON, like a fault tree.
import { refuse } from '../../../papers/base/index.js';
import type { Expression } from '../../../papers/cut-sets/expression.js';
import type { FaultTree } from '../../../papers/cut-sets/model.js';

/** A stretch of an event tree, from the start or from a fork. It ends in a sequence or at the next fork. */
export interface EventTreeBranch {
  /** The state of the functional event that leads here, such as `success`. The first branch has none. */
  state?: string;
  /** Names of the gates or events that occur on this branch. */
  conditions: string[];
  /** Numbers that multiply the probability of this branch, such as split fractions. */
  factors: Expression[];
  /** The sequence (end state) that the branch ends in, or the fork: a functional event and a branch for each state. */
  end: string | { functionalEvent: string; branches: EventTreeBranch[] };
}

/** What may follow one initiating event, as plain data. It holds the gates and events of all its fault trees. */
export interface EventTree extends Pick<FaultTree, 'gates' | 'events' | 'parameters'> {
  /** The name of the event that starts every sequence. */
  initiatingEvent: string;
  /** How often the initiating event occurs, in any unit. */
  frequency?: Expression;
  /** The safety functions that the tree forks on, in the order of a drawing's columns. */
  functionalEvents: { name: string; label?: string }[];
  /** The branch that starts at the initiating event. */
  start: EventTreeBranch;
  /** The conditions of a file's `if` instructions, as they came out. The branches are right only while they do. */
  assumptions?: { condition: Expression; holds: boolean }[];
}

export function checkEventTree(tree: EventTree): EventTree {
  if (typeof tree?.initiatingEvent === 'string' && tree.start && tree.gates && tree.events) return tree;
  return refuse('tree', tree, 'an event tree, such as eventTree() makes or readOpenPsa gives in eventTrees');
}
