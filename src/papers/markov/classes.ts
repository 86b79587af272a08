// The shape of a chain: which states can reach one another, and whether probability can circulate among them.
import type { Rates } from './rates.js';

/** The reachable classes, each before those that it leads to: Tarjan's algorithm, without recursion. */
export function findClasses({ size, first, target }: Rates, initial: Float64Array): number[][] {
  const classes: number[][] = [];
  const open: number[] = [];
  // A state's place in `open`, counted from 1, and the lowest such place that it reaches.
  const [place, low] = [new Int32Array(size), new Float64Array(size)];
  const next = first.slice();
  for (let root = 0; root < size; root++) {
    const path = initial[root] > 0 && place[root] === 0 ? [root] : [];
    while (path.length > 0) {
      const i = path[path.length - 1];
      if (place[i] === 0) low[i] = place[i] = open.push(i);
      if (next[i] === first[i + 1]) {
        path.pop();
        if (low[i] < place[i]) continue;
        const states = open.splice(place[i] - 1).sort((a, b) => a - b);
        for (const state of states) low[state] = Infinity;
        classes.push(states);
      } else if (place[target[next[i]]] === 0) path.push(target[next[i]]);
      else low[i] = Math.min(low[i], low[target[next[i]++]]);
    }
  }
  return classes.reverse();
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
