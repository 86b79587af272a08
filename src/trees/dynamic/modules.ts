// Splits a dynamic tree into the smallest independent modules that hold its dynamic gates, and a static tree over
// them. A dependency alone needs no module: its event is the OR of its own failure and the trigger.
import { FaultbookError } from '../../papers/base/index.js';
import type { FaultTree, Gate } from '../../papers/cut-sets/model.js';
import { stronglyConnectedComponents } from '../../papers/markov/classes.js';
import { causesOf, collectCauses, type Graph, type Module, type Node } from './graph.js';
import { descendants } from './rules.js';

export interface Split {
  /** The static tree above the modules. The probabilities of its events are only placeholders. */
  rest: FaultTree;
  /** For each event of the rest, the module or the name of the tree's event that it stands for. */
  leaves: Map<string, Module | string>;
  /** The tree's events that are in the rest, and in or beneath a cycle of dependencies. */
  cyclic: string[];
}

/** The modules among a node's inputs, or the node itself as one. */
type Found = Map<number, { whole: boolean; modules: Module[] }>;

export function splitGraph(graph: Graph): Split {
  const { nodes, top } = graph;
  // A node can be among its own causes, so whether it is open must first be assumed. Each pass corrects the last.
  const assumedOpen = nodes.map((node) => isOrdered(node) || node.controllingGates.length > 0);
  let found: Found | undefined;
  while (!found) found = findModules(graph, assumedOpen);
  const rest: FaultTree = { top: `${top}`, gates: {}, events: {} };
  const leaves: Split['leaves'] = new Map();
  const addLeaf = (id: string, leaf: Module | string): string => {
    leaves.set(id, leaf);
    rest.events[id] = { probability: 0 };
    return id;
  };
  const wanted = new Set([top]);
  for (const i of wanted) {
    const { name, type, inputs, triggers, k } = nodes[i];
    const { whole = false, modules = [] } = found.get(i) ?? {};
    if (whole) addLeaf(`${i}`, modules[0]);
    else if (type !== 'event' && inputs.length === 0) rest.events[i] = { kind: 'house', probability: 0 };
    else {
      const others = [...inputs, ...triggers].filter(
        (input) => !modules.some((module) => module.inputs.includes(input)),
      );
      others.forEach((input) => wanted.add(input));
      const own = (type === 'event' ? [name] : modules).map((leaf, place) => addLeaf(`${i}.${place}`, leaf));
      const gate: Gate = { type: type === 'event' ? 'or' : type, inputs: [...own, ...others.map(String)] };
      rest.gates[i] = type === 'atLeast' ? { ...gate, k } : gate;
    }
  }
  const hasDependencies = nodes.some(({ triggers }) => triggers.length > 0);
  const cyclic = hasDependencies ? breakCycles(rest).flatMap((id) => leaves.get(id) ?? []) : [];
  return { rest, leaves, cyclic: cyclic.filter((leaf) => typeof leaf === 'string') };
}

function isOrdered({ type }: Node): boolean {
  return type === 'priorityAnd' || type === 'spare' || type === 'sequence';
}

/**
 * Walks depth first. A node is called open if it depends on an order of failures that is not yet enclosed in a module.
 * If a node in a cycle proves to be open against the assumption, `assumedOpen` is corrected and there is no result.
 */
function findModules({ nodes, top }: Graph, assumedOpen: boolean[]): Found | undefined {
  const effects = nodes.map((): number[] => []);
  for (const i of collectCauses(nodes, [top])) for (const cause of causesOf(nodes[i])) effects[cause].push(i);
  effects[top].push(-1);
  // What is inside a module bears on nothing outside it, so no later walk needs to go there.
  const closedModules = new Set<number>();
  /** Whether the `roots` and their causes affect no other node, except through the links that are `allowed`. */
  const isIndependent = (roots: number[], allowed: (node: number, effect: number) => boolean): boolean => {
    const members = collectCauses(nodes, roots, closedModules);
    return [...members].every((i) => effects[i].every((effect) => members.has(effect) || allowed(i, effect)));
  };

  const found: Found = new Map();
  const isOpen = new Map([[top, assumedOpen[top]]]);
  // The nodes that were reached again before they were finished are among these.
  const reachedAgain = new Set<number>();
  let isConsistent = true;
  const finish = (i: number): void => {
    const { type, inputs } = nodes[i];
    let open = causesOf(nodes[i]).filter((cause) => isOpen.get(cause));
    if (open.length > 0 && (type === 'and' || type === 'or') && nodes[i].controllingGates.length === 0) {
      const groups = groupByOverlap(inputs, (input) => collectCauses(nodes, [input], closedModules))
        .filter((group) => group.some((input) => isOpen.get(input)))
        .filter((group) => isIndependent(group, (node, effect) => effect === i && group.includes(node)));
      found.set(i, {
        whole: false,
        modules: groups.map((group) => ({ inputs: group, k: type === 'or' ? 1 : group.length })),
      });
      open = open.filter((cause) => !groups.some((group) => group.includes(cause)));
    }
    const isDynamic = open.length > 0 || isOrdered(nodes[i]);
    if (isDynamic && !assumedOpen[i] && reachedAgain.has(i)) [assumedOpen[i], isConsistent] = [true, false];
    const whole = isDynamic && isIndependent([i], (node) => node === i);
    if (whole) {
      found.set(i, { whole, modules: [{ inputs: [i], k: 1 }] });
      const inside = collectCauses(nodes, [i], closedModules);
      effects[i] = effects[i].filter((effect) => !inside.has(effect));
      closedModules.add(i);
    }
    isOpen.set(i, isDynamic && !whole);
  };

  const path = [{ node: top, causes: causesOf(nodes[top]) }];
  while (path.length > 0) {
    const node = path[path.length - 1].causes.pop();
    if (node === undefined) finish(path.pop()!.node);
    else if (isOpen.has(node)) reachedAgain.add(node);
    else {
      isOpen.set(node, assumedOpen[node]);
      path.push({ node, causes: causesOf(nodes[node]) });
    }
  }
  return isConsistent ? found : undefined;
}

/** Puts the inputs into as many groups as can be, such that no two groups have a member in common. */
function groupByOverlap(inputs: number[], membersOf: (input: number) => Set<number>): number[][] {
  const groupOf = new Map<number, number[]>();
  const firstUser = new Map<number, number>();
  for (const input of new Set(inputs)) {
    const group = [input];
    groupOf.set(input, group);
    for (const member of membersOf(input)) {
      if (!firstUser.has(member)) firstUser.set(member, input);
      const other = groupOf.get(firstUser.get(member)!)!;
      if (other !== group) for (const moved of other) groupOf.set(moved, (group.push(moved), group));
    }
  }
  return [...new Set(groupOf.values())];
}

// Dependencies can make a gate one of its own inputs. Nothing fails without a first cause, so such a gate takes the
// least fixed point, and a static tree without cycles can express that.

const NEVER = 'never';

/** The most gates in the copies of one cycle. Their number grows with the square of its length. */
const MAX_COPIES = 500_000;

/** Rewrites, in place, a tree whose cycles have no negation. It gives the names in and beneath those cycles. */
function breakCycles(tree: FaultTree): string[] {
  const { gates } = tree;
  const members = findCycles(gates, Object.keys(gates)).flat();
  if (members.length === 0) return [];
  const causes = [...descendants(tree, members)];
  tree.events[NEVER] = { kind: 'house', probability: 0 };
  const isOr = (name: string): boolean => gates[name].type === 'or';

  // OR gates that feed each other all occur together, when any of their other inputs does.
  for (const cycle of findCycles(gates, members.filter(isOr))) {
    const inputs = new Set(cycle.flatMap((name) => gates[name].inputs));
    for (const name of cycle) {
      inputs.delete(name);
      gates[name] = { type: 'or', inputs: [cycle[0]] };
    }
    gates[cycle[0]] = { type: 'or', inputs: [NEVER, ...inputs] };
  }

  // Every cycle that is left passes through some other gate. It is copied once for each round of failures, and a copy
  // sees those gates as they were a round earlier. In each round one more of them occurs, or none ever will.
  for (const cycle of findCycles(gates, members)) {
    const originals = new Map(cycle.map((name) => [name, gates[name]]));
    const last = cycle.filter((name) => !isOr(name)).length;
    if (last * cycle.length > MAX_COPIES) {
      throw new FaultbookError(
        (formatOption) =>
          `A cycle of dependencies passes through ${last} gates other than OR, which is too many to solve exactly. ` +
          `Use ${formatOption('simulate')} to estimate the probability.`,
        { code: 'limit' },
      );
    }
    const inRound = (name: string, round: number): string =>
      round < 0 ? NEVER : round === last ? name : `${name} in round ${round}`;
    for (let round = 0; round <= last; round++) {
      for (const [name, gate] of originals) {
        const inputs = gate.inputs.map((input) =>
          originals.has(input) ? inRound(input, isOr(input) ? round : round - 1) : input,
        );
        gates[inRound(name, round)] = { ...gate, inputs };
      }
    }
  }
  return causes;
}

/** The strongly connected components of the named gates that hold a cycle. */
function findCycles(gates: Record<string, Gate>, names: string[]): string[][] {
  const numbers = new Map(names.map((name, i) => [name, i]));
  const inputs = names.map((name) => gates[name].inputs.flatMap((input) => numbers.get(input) ?? []));
  return stronglyConnectedComponents(names.length, numbers.values(), (gate, place) => inputs[gate][place])
    .map((group) => group.map((i) => names[i]))
    .filter(([first, ...others]) => others.length > 0 || gates[first].inputs.includes(first));
}
