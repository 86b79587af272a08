// Writing an event tree as nested forks over fault trees.
import {
  FaultbookError,
  checkKeys,
  checkNonNegative,
  checkObject,
  listed,
  quote,
  refuse,
} from '../../../papers/base/index.js';
import { faultTree } from '../../../papers/cut-sets/build.js';
import type { FaultTree, Gate } from '../../../papers/cut-sets/model.js';
import { walkStaticTree } from '../../../papers/cut-sets/structure.js';
import { freshName } from '../../../trees/fresh-name.js';
import { mapCalls, trampoline, type Recursion } from '../../../trees/recursion.js';
import type { EventTree, EventTreeBranch } from './model.js';

/** A fork of an event tree. Each side is the name of a sequence, or the next fork. */
export interface Fork {
  /** The name of the functional event that is asked about. */
  fork: string;
  /** What follows if it works: the top event of its fault tree does not occur. */
  success: string | Fork;
  /** What follows if it fails. */
  failure: string | Fork;
}

/** The options of `eventTree`. */
export interface EventTreeOptions {
  /** How often the initiating event occurs, in any unit. With it, each sequence gets a frequency in that unit. */
  frequency?: number;
}

/**
 * Builds an event tree: the sequences that may follow an initiating event, as safety functions work or fail.
 *
 * @param initiatingEvent The name of the event that starts every sequence.
 * @param functionalEvents Each safety function by name: the static fault tree of its failure, or the probability of
 *   that. An event with the same name in several fault trees is one shared event.
 * @param forks The first fork, with the others nested in it. Several paths may end in the same sequence.
 * @param options The frequency of the initiating event.
 * @example
 * const fire = eventTree('Fire', { Alarm: 0.1, Sprinkler: 0.2 }, {
 *   fork: 'Alarm',
 *   success: 'Safe',
 *   failure: { fork: 'Sprinkler', success: 'Damage', failure: 'Loss' },
 * });
 * sequenceProbabilities(fire)[2].probability; // → 0.02
 */
export function eventTree(
  initiatingEvent: string,
  functionalEvents: Record<string, FaultTree | number>,
  forks: Fork,
  options: EventTreeOptions = {},
): EventTree {
  if (typeof initiatingEvent !== 'string') refuse('initiatingEvent', initiatingEvent, 'a name');
  const { frequency } = checkKeys('the options of eventTree', options, ['frequency']);
  if (frequency !== undefined) checkNonNegative('frequency', frequency);
  const trees = new Map(
    Object.entries(checkObject('functionalEvents', functionalEvents)).map(([name, tree]) => [
      name,
      typeof tree === 'number' ? faultTree(name, { [name]: tree }) : tree,
    ]),
  );
  const { outcomes, ...logic } = joinFaultTrees(trees);

  const unused = new Set(trees.keys());
  const path = new Set<string>();
  function* readFork(step: string | Fork): Recursion<EventTreeBranch['end']> {
    if (typeof step === 'string') return step;
    if (typeof step !== 'object') refuse('Each success and failure', step, "a sequence's name or a fork");
    const { fork, success, failure } = checkKeys('a fork', step, ['fork', 'success', 'failure']);
    if (!trees.has(fork)) refuse('Each fork', fork, `one of the functional events (${listed([...trees.keys()])})`);
    if (path.has(fork)) throw new FaultbookError(`One path forks twice on ${quote(fork)}. Remove the second fork.`);
    path.add(fork);
    unused.delete(fork);
    const ends = yield* mapCalls([success, failure], readFork);
    path.delete(fork);
    const branches = ['success', 'failure'].map((state, i) => {
      return { state, conditions: [outcomes.get(fork)![i]], factors: [], end: ends[i] };
    });
    return { functionalEvent: fork, branches };
  }
  const end = trampoline(readFork(forks));
  if (unused.size > 0) throw new FaultbookError(`No fork uses ${listed([...unused])}. Add a fork, or leave it out.`);
  return {
    initiatingEvent,
    ...(frequency !== undefined && { frequency }),
    functionalEvents: [...trees.keys()].map((name) => ({ name })),
    start: { conditions: [], factors: [], end },
    ...logic,
  };
}

type Joined = Pick<EventTree, 'gates' | 'events' | 'parameters'> & {
  outcomes: Map<string, [success: string, failure: string]>;
};

/** Events and parameters are shared by name. Gates are not, since every tree may have a G1. */
function joinFaultTrees(trees: Map<string, FaultTree>): Joined {
  const structures = new Map([...trees].map(([name, tree]) => [name, walkStaticTree(tree, 'An event tree')]));
  const events = shareByName('Event', trees, (tree, owner) =>
    structures.get(owner)!.events.map((name) => [name, tree.events[name]]),
  );
  const parameters = shareByName('Parameter', trees, (tree) => Object.entries(tree.parameters ?? {}));
  const gates = new Map<string, Gate>();
  const addGate = (wanted: string, gate: Gate): string => {
    const name = freshName(wanted, (taken) => gates.has(taken) || events.has(taken));
    gates.set(name, gate);
    return name;
  };
  const outcomes: Joined['outcomes'] = new Map();
  for (const [owner, tree] of trees) {
    const newNames = new Map<string, string>();
    const rename = (name: string): string => newNames.get(name) ?? name;
    for (const name of structures.get(owner)!.gates) {
      if (events.has(name)) {
        throw new FaultbookError(
          `${quote(name)} is a gate in the fault tree of ${owner}, and an event in another. Rename one of them. ` +
            'If it is a member of a common-cause group, give every tree that group.',
        );
      }
      const gate = tree.gates[name];
      newNames.set(name, addGate(`${owner}.${name}`, { ...gate, inputs: gate.inputs.map(rename) }));
    }
    const failure = rename(tree.top);
    outcomes.set(owner, [addGate(`${owner} works`, { type: 'not', inputs: [failure] }), failure]);
  }
  return {
    outcomes,
    gates: Object.fromEntries(gates),
    events: Object.fromEntries(events),
    ...(parameters.size > 0 && { parameters: Object.fromEntries(parameters) }),
  };
}

function shareByName<T>(
  kind: string,
  trees: Map<string, FaultTree>,
  list: (tree: FaultTree, owner: string) => [string, T][],
): Map<string, T> {
  const shared = new Map<string, T>();
  const owners = new Map<string, string>();
  for (const [owner, tree] of trees) {
    for (const [name, value] of list(tree, owner)) {
      if (!shared.has(name)) {
        shared.set(name, value);
        owners.set(name, owner);
      } else if (writeData(shared.get(name)) !== writeData(value)) {
        throw new FaultbookError(
          `${kind} ${quote(name)} is ${quote(shared.get(name))} under ${owners.get(name)}, but ${quote(value)} under ` +
            `${owner}. Give both the same data, or rename one.`,
        );
      }
    }
  }
  return shared;
}

/** The same text for the same data, whatever its label and the order of its keys. */
function writeData(data: unknown): string {
  return JSON.stringify(data, (key, value: unknown) => {
    if (key === 'label') return undefined;
    if (typeof value !== 'object' || value === null || Array.isArray(value)) return value;
    return Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)));
  });
}
