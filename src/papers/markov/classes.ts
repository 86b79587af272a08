// The shape of a chain: which states can reach one another, and whether probability can circulate among them.
import type { Rates } from './rates.js';

/**
 * The components that can be reached from the `roots`, each before those that it leads to: Tarjan's algorithm, without
 * recursion. The nodes are numbered from 0, and `successor` gives `undefined` past a node's last successor.
 */
export function stronglyConnectedComponents(
  size: number,
  roots: Iterable<number>,
  successor: (node: number, index: number) => number | undefined,
): number[][] {
  const components: number[][] = [];
  const stack: number[] = [];
  // A node's place in the stack, counted from 1; the lowest such place that it reaches; and its successors done so far.
  const [place, low, done] = [new Int32Array(size), new Float64Array(size), new Int32Array(size)];
  for (const root of roots) {
    const path = place[root] === 0 ? [root] : [];
    while (path.length > 0) {
      const node = path[path.length - 1];
      if (place[node] === 0) low[node] = place[node] = stack.push(node);
      const next = successor(node, done[node]);
      if (next === undefined) {
        path.pop();
        if (low[node] < place[node]) continue;
        const members = stack.splice(place[node] - 1).sort((a, b) => a - b);
        for (const member of members) low[member] = Infinity;
        components.push(members);
      } else if (place[next] === 0) path.push(next);
      else {
        low[node] = Math.min(low[node], low[next]);
        done[node]++;
      }
    }
  }
  return components.reverse();
}

/** The communicating classes that the chain can reach, each before those that it leads to. */
export function findClasses({ size, first, target }: Rates, initial: Float64Array): number[][] {
  const starts = [...initial.keys()].filter((state) => initial[state] > 0);
  return stronglyConnectedComponents(size, starts, (state, index) =>
    first[state] + index < first[state + 1] ? target[first[state] + index] : undefined,
  );
}

/** The reachable states, the farthest from the start first. Eliminating them in this order adds few transitions. */
export function farthestFirst({ first, target }: Rates, initial: Float64Array, classes: number[][]): number[] {
  const found = new Set<number>();
  // One state of each class at a time, so that the order spreads from a single place even if the start does not.
  for (const states of classes) {
    const queue = found.has(states[0]) ? [] : [states.find((i) => initial[i] > 0)!];
    for (const i of queue) {
      if (found.has(i)) continue;
      found.add(i);
      for (let e = first[i]; e < first[i + 1]; e++) queue.push(target[e]);
    }
  }
  return [...found].reverse();
}

/**
 * Kolmogorov's criterion: around every cycle within the class, the product of the rates is the same in both directions.
 * The class then has only real eigenvalues, so its probabilities cannot oscillate.
 */
export function isReversible({ size, first, target, rate }: Rates, states: number[]): boolean {
  const members = new Set(states);
  const between = new Map<number, number>();
  for (const i of states) {
    for (let e = first[i]; e < first[i + 1]; e++)
      between.set(i * size + target[e], (between.get(i * size + target[e]) ?? 0) + rate[e]);
  }
  // The logarithms of weights that balance the flows between each pair of states.
  const weights = new Map([[states[0], 0]]);
  for (const [i, weight] of weights) {
    for (const j of target.subarray(first[i], first[i + 1])) {
      if (!members.has(j)) continue;
      const balanced = weight + Math.log(between.get(i * size + j)!) - Math.log(between.get(j * size + i) ?? 0);
      if (!weights.has(j)) weights.set(j, balanced);
      if (!(Math.abs(weights.get(j)! - balanced) < 1e-9)) return false;
    }
  }
  return true;
}
