// A family's sets one at a time, each as its levels.
import FlatQueue from 'flatqueue';
import { leastCosts } from './filters.js';
import { NONE, UNIT, type Family } from './zdd.js';

/** Every set, in the diagram's own order, with memory for only one. */
export function* everySet({ nodes, root }: Family): Generator<number[]> {
  const taken: number[] = []; // the nodes whose high edge the path takes
  for (let edge = root; ; edge = nodes[2 * taken.pop()! + 1]) {
    for (; edge > UNIT; edge = nodes[2 * edge + 2]) taken.push(edge);
    if (edge === UNIT) yield taken.map((node) => nodes[2 * node]);
    if (taken.length === 0) return;
  }
}

/** The members chosen so far, the last first. */
type Chosen = { level: number; before: Chosen } | undefined;

/** The sets from the cheapest up. It follows the best branch to its end, and queues each branch that it passes. */
export function* cheapestSets(family: Family, costs: ArrayLike<number>): Generator<number[]> {
  const { nodes, root } = family;
  const least = leastCosts(family, costs);
  const branches = new FlatQueue<{ edge: number; spent: number; chosen: Chosen }>();
  const queue = (edge: number, spent: number, chosen: Chosen): void => {
    if (edge !== NONE) branches.push({ edge, spent, chosen }, spent + least[edge]);
  };
  queue(root, 0, undefined);
  while (branches.length > 0) {
    let { edge, spent, chosen } = branches.pop()!;
    while (edge !== UNIT) {
      const [level, low, high] = [nodes[2 * edge], nodes[2 * edge + 1], nodes[2 * edge + 2]];
      if (least[high] + costs[level] <= least[low]) {
        queue(low, spent, chosen);
        [edge, spent, chosen] = [high, spent + costs[level], { level, before: chosen }];
      } else {
        queue(high, spent + costs[level], { level, before: chosen });
        edge = low;
      }
    }
    const levels = [];
    for (; chosen; chosen = chosen.before) levels.push(chosen.level);
    yield levels;
  }
}
