// The states that a module can reach, found breadth first.
import { FaultbookError, groupBy, listed } from '../../papers/base/index.js';
import type { ModuleElement } from './graph.js';
import { CANNOT_FAIL, FAILED, IN_SERVICE, TAKEN, type StateMachine, type State } from './machine.js';

/** The numbers of the two states that are never left: the module has failed, or no longer can. */
export const [DOWN, SAFE] = [0, 1];

/** The failure of `event`, at `share` times its rate, leads to state `to`. */
export interface Step {
  to: number;
  event: number;
  share: number;
}

/** The limit on states allows this many transitions for each. They take most of the time and the memory. */
const TRANSITIONS = 50;

export interface StateSpace {
  /** The probability of each state at time 0. */
  initial: Map<number, number>;
  steps: Step[][];
}

export interface Exploration {
  maxStates: number;
  /** Whether to count how many of some identical events or subtrees are in each condition, and forget which. */
  countIdentical?: boolean;
  /** Sees each new state, from number 2 on, with the state and the event that first led to it. */
  onState?: (state: State, from?: number, event?: number) => void;
}

export function exploreStates(machine: StateMachine, { maxStates, countIdentical, onState }: Exploration): StateSpace {
  const { elements, root } = machine;
  const numbers = new Map<string, number>();
  const waiting: ({ state: State; key: string } | undefined)[] = [undefined, undefined];
  const sortSubtrees = countIdentical ? makeSubtreeSorter(elements) : undefined;
  const numberState = (state: State, from?: number, event?: number): number => {
    if (state[root] & (FAILED | CANNOT_FAIL)) return state[root] & FAILED ? DOWN : SAFE;
    const key = machine.stateKey(state);
    const sortedKey = sortSubtrees?.(key) ?? key;
    const known = numbers.get(sortedKey);
    if (known !== undefined) return known;
    if (waiting.length * stateWeight(elements) >= maxStates)
      refuseSize(elements, maxStates / stateWeight(elements), 'states');
    numbers.set(sortedKey, waiting.length);
    onState?.(state, from, event);
    return waiting.push({ state: state.slice(), key }) - 1;
  };

  const initial = new Map<number, number>();
  for (const { failed, probability } of enumerateStarts(elements, maxStates)) {
    const number = numberState(machine.start(failed));
    initial.set(number, (initial.get(number) ?? 0) + probability);
  }

  const groups = countIdentical
    ? groupIdenticalEvents(elements)
    : elements.flatMap(({ rate }, i) => (rate > 0 ? [[i]] : []));
  const steps: Step[][] = [[], []];
  const next = elements.map(() => 0);
  const maxTransitions = (TRANSITIONS * maxStates) / Math.max(1, elements.length / 100);
  let transitions = 0;
  for (let from = 2; from < waiting.length; from++) {
    const { state, key } = waiting[from]!;
    waiting[from] = undefined;
    steps.push([]);
    for (const identical of groups) {
      // Identical events are taken to fail, and to be claimed, from the left. Each one that a spare gate has claimed
      // gets its own transition. The first unclaimed one stands for all the rest, at their total rate.
      for (let place = 0, count: number; place < identical.length; place += count) {
        const event = identical[place];
        const matters = key.charCodeAt(event) !== 0;
        count = matters && !(state[event] & TAKEN) ? identical.length - place : 1;
        const share = count * (state[event] & IN_SERVICE ? 1 : elements[event].dormancy);
        if (!matters || share === 0) continue;
        if (++transitions > maxTransitions) refuseSize(elements, maxTransitions, 'transitions');
        for (let i = 0; i < next.length; i++) next[i] = state[i];
        if (machine.fail(next, event)) steps[from].push({ to: numberState(next, from, event), event, share });
      }
    }
  }
  return { initial, steps };
}

/** Each way in which the events with a constant probability can have failed. */
function* enumerateStarts(
  elements: ModuleElement[],
  maxStates: number,
): Generator<{ failed: number[]; probability: number }> {
  const certain = elements.flatMap(({ probability }, i) => (probability === 1 ? i : []));
  const uncertain = elements.flatMap(({ probability }, i) => (probability > 0 && probability < 1 ? i : []));
  if (2 ** uncertain.length * stateWeight(elements) > maxStates)
    refuseSize(elements, maxStates / stateWeight(elements), 'states');
  for (let bits = 0; bits < 2 ** uncertain.length; bits++) {
    const failed = uncertain.filter((_, place) => (bits >> place) & 1);
    const factors = uncertain.map((i) => (failed.includes(i) ? elements[i].probability : 1 - elements[i].probability));
    yield { failed: [...certain, ...failed], probability: factors.reduce((a, b) => a * b, 1) };
  }
}

/**
 * The events with a rate, in groups whose members can stand for each other: they are alike, and feed the same gates,
 * each of which either counts them or has them side by side as spares.
 */
function groupIdenticalEvents(elements: ModuleElement[]): number[][] {
  const triggering = new Set(elements.flatMap(({ triggers }) => triggers));
  const groups: number[][] = [];
  const latest = new Map<string, number[]>();
  elements.forEach(({ rate, dormancy, parents, triggers }, i) => {
    if (rate === 0) return;
    const likeness = triggering.has(i) || triggers.length > 0 ? `${i}` : `${rate} ${dormancy} ${parents}`;
    const group = latest.get(likeness);
    const fits = (type: ModuleElement['type'], inputs: number[], place = inputs.indexOf(i)): boolean =>
      type === 'spare'
        ? place > 1 && inputs[place - 1] === group!.at(-1)
        : ['and', 'or', 'atLeast'].includes(type) && !elements[i].isSpareInput;
    if (group && parents.every((parent) => fits(elements[parent].type, elements[parent].inputs))) group.push(i);
    else latest.set(likeness, groups[groups.push([i]) - 1]);
  });
  return groups;
}

/** A state of a large module takes more time and memory, and so counts as several against the limit. */
function stateWeight(elements: ModuleElement[]): number {
  return Math.ceil(elements.length / 200);
}

function refuseSize(elements: ModuleElement[], limit: number, what: string): never {
  const events = elements.filter(({ type }) => type === 'event').map(({ name }) => name);
  throw new FaultbookError(
    (formatOption) =>
      `The Markov chain over ${listed(events, 6)} has more than the limit of ${Math.ceil(limit)} ${what}. ` +
      `Raise the option ${formatOption('maxStates')}, or use ${formatOption('simulate')} to estimate the probability without a chain.`,
    { code: 'limit', option: 'maxStates' },
  );
}

// Identical subtrees under the same counting gates can change places without changing a module's future. Two states
// that differ only by such a permutation are lumped into one (symmetry reduction).

/** The nodes that belong to one subtree alone, in ascending order. Identical subtrees match place by place. */
type Subtree = number[];

/** A function that sorts the identical subtrees within a state's key. Undefined if the module has none. */
function makeSubtreeSorter(elements: ModuleElement[]): ((key: string) => string) | undefined {
  const groups = groupIdenticalSubtrees(elements);
  if (groups.length === 0) return undefined;
  return (key) => {
    const characters = key.split('');
    for (const subtrees of groups) {
      const conditions = subtrees.map((nodes) => nodes.reduce((text, i) => text + characters[i], '')).sort();
      subtrees.forEach((nodes, n) => nodes.forEach((i, place) => (characters[i] = conditions[n][place])));
    }
    return characters.join('');
  };
}

/** Inner groups come before the groups of the subtrees that hold them. */
function groupIdenticalSubtrees(elements: ModuleElement[]): Subtree[][] {
  const effects = elements.map(({ parents }) => [...parents]);
  elements.forEach(({ triggers }, i) => triggers.forEach((trigger) => effects[trigger].push(i)));

  // A quick first test, which does not ask what is shared: subtrees of the same shape get the same id.
  const idOfShape = new Map<string, number>();
  const shapeIds: number[] = [];
  for (const { type, k, rate, dormancy, probability, inputs } of elements) {
    const shape = [type, k, rate, dormancy, probability, inputs.map((i) => shapeIds[i])].join(' ');
    if (!idOfShape.has(shape)) idOfShape.set(shape, idOfShape.size);
    shapeIds.push(idOfShape.get(shape)!);
  }
  const isCounting = (i: number): boolean => ['and', 'or', 'atLeast'].includes(elements[i].type);
  const roots = elements.flatMap(({ type, parents }, i) =>
    type !== 'event' && parents.length > 0 && parents.every(isCounting) ? i : [],
  );

  // Each link is described by its place in the subtree, or by the very node outside that it leads to.
  const describe = (nodes: Subtree): string => {
    const places = new Map(nodes.map((i, place) => [i, `#${place}`]));
    const links = (list: number[]): string[] => list.map((i) => places.get(i) ?? `${i}`);
    return JSON.stringify(
      nodes.map((i) => [
        shapeIds[i],
        links(elements[i].inputs),
        links(elements[i].triggers).sort(),
        links(effects[i]).sort(),
      ]),
    );
  };
  return groupAlike(roots, (i) => `${shapeIds[i]} ${elements[i].parents}`)
    .flatMap((alike) =>
      groupAlike(
        alike.map((root) => collectOwnNodes(elements, effects, root)),
        describe,
      ),
    )
    .filter(([nodes]) => !canContestSpare(elements, effects, nodes))
    .sort((a, b) => a[0].length - b[0].length);
}

/** The groups of two or more items with the same description. */
function groupAlike<Item>(items: Item[], describe: (item: Item) => string): Item[][] {
  return [...groupBy(items, describe).values()].filter((group) => group.length > 1);
}

/** The root, and the nodes that act on the module only through it. */
function collectOwnNodes(elements: ModuleElement[], effects: number[][], root: number): Subtree {
  const own = new Set([root]);
  for (const i of own) {
    for (const cause of [...elements[i].inputs, ...elements[i].triggers])
      if (effects[cause].every((effect) => own.has(effect))) own.add(cause);
  }
  return [...own].sort((a, b) => a - b);
}

/**
 * Whether the subtree may need a shared spare at the same instant as a gate outside it. The earlier gate would get the
 * spare, so their places would matter. It cannot happen if no dependency touches the subtree, and all that it shares
 * is spare events that fail on their own and feed only spare gates.
 */
function canContestSpare(elements: ModuleElement[], effects: number[][], nodes: Subtree): boolean {
  const own = new Set(nodes);
  const shared = nodes.flatMap((i) => elements[i].inputs.filter((input) => !own.has(input)));
  const isPlainSpare = ({ type, triggers, parents }: ModuleElement): boolean =>
    type === 'event' && triggers.length === 0 && parents.every((parent) => elements[parent].type === 'spare');
  const hasDependency = (i: number): boolean =>
    elements[i].triggers.length > 0 || effects[i].length > elements[i].parents.length;
  return (
    shared.some((i) => elements[i].isSpareInput) &&
    (nodes.some(hasDependency) || !shared.every((i) => isPlainSpare(elements[i])))
  );
}
