// Identical subtrees under the same counting gates can change places without changing a module's future. Two states
// that differ only by such a permutation are lumped into one (symmetry reduction).
import { groupBy } from '../../papers/base/index.js';
import type { Part } from './parts.js';

/** The nodes that belong to one subtree alone, in ascending order. Identical subtrees match place by place. */
type Subtree = number[];

/** A function that sorts the identical subtrees within a state's key. Undefined if the module has none. */
export function makeSubtreeSorter(parts: Part[]): ((key: string) => string) | undefined {
  const groups = groupIdenticalSubtrees(parts);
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
function groupIdenticalSubtrees(parts: Part[]): Subtree[][] {
  const effects = parts.map(({ parents }) => [...parents]);
  parts.forEach(({ triggers }, i) => triggers.forEach((trigger) => effects[trigger].push(i)));

  // A quick first test, which does not ask what is shared: subtrees of the same shape get the same id.
  const idOfShape = new Map<string, number>();
  const shapeIds: number[] = [];
  for (const { type, k, rate, dormancy, probability, inputs } of parts) {
    const shape = [type, k, rate, dormancy, probability, inputs.map((i) => shapeIds[i])].join(' ');
    if (!idOfShape.has(shape)) idOfShape.set(shape, idOfShape.size);
    shapeIds.push(idOfShape.get(shape)!);
  }
  const isCounting = (i: number): boolean => ['and', 'or', 'atLeast'].includes(parts[i].type);
  const roots = parts.flatMap(({ type, parents }, i) =>
    type !== 'event' && parents.length > 0 && parents.every(isCounting) ? i : [],
  );

  // Each link is described by its place in the subtree, or by the very node outside that it leads to.
  const describe = (nodes: Subtree): string => {
    const places = new Map(nodes.map((i, place) => [i, `#${place}`]));
    const links = (list: number[]): string[] => list.map((i) => places.get(i) ?? `${i}`);
    return JSON.stringify(
      nodes.map((i) => [
        shapeIds[i],
        links(parts[i].inputs),
        links(parts[i].triggers).sort(),
        links(effects[i]).sort(),
      ]),
    );
  };
  return groupAlike(roots, (i) => `${shapeIds[i]} ${parts[i].parents}`)
    .flatMap((alike) =>
      groupAlike(
        alike.map((root) => collectOwnNodes(parts, effects, root)),
        describe,
      ),
    )
    .filter(([nodes]) => !canContestSpare(parts, effects, nodes))
    .sort((a, b) => a[0].length - b[0].length);
}

/** The groups of two or more items with the same description. */
function groupAlike<Item>(items: Item[], describe: (item: Item) => string): Item[][] {
  return [...groupBy(items, describe).values()].filter((group) => group.length > 1);
}

/** The root, and the nodes that act on the module only through it. */
function collectOwnNodes(parts: Part[], effects: number[][], root: number): Subtree {
  const own = new Set([root]);
  for (const i of own) {
    for (const cause of [...parts[i].inputs, ...parts[i].triggers])
      if (effects[cause].every((effect) => own.has(effect))) own.add(cause);
  }
  return [...own].sort((a, b) => a - b);
}

/**
 * Whether the subtree may need a shared spare at the same instant as a gate outside it. The earlier gate would get the
 * spare, so their places would matter. It cannot happen if no dependency touches the subtree, and all that it shares
 * is spare events that fail on their own and feed only spare gates.
 */
function canContestSpare(parts: Part[], effects: number[][], nodes: Subtree): boolean {
  const own = new Set(nodes);
  const shared = nodes.flatMap((i) => parts[i].inputs.filter((input) => !own.has(input)));
  const isPlainSpare = ({ type, triggers, parents }: Part): boolean =>
    type === 'event' && triggers.length === 0 && parents.every((parent) => parts[parent].type === 'spare');
  const hasDependency = (i: number): boolean =>
    parts[i].triggers.length > 0 || effects[i].length > parts[i].parents.length;
  return (
    shared.some((i) => parts[i].isSpareInput) &&
    (nodes.some(hasDependency) || !shared.every((i) => isPlainSpare(parts[i])))
  );
}
