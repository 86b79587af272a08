// Exact counts of a family's sets.
import { NONE, UNIT } from './zdd.js';
import type { Family } from './zdd.js';

/**
 * Counts the paths from the root to UNIT. With `slot` bits for each order, one big integer holds a whole table of
 * counts, which a high edge shifts by one slot; its lowest slot is that of the order `first`.
 */
function countPaths({ nodes, root }: Family, slot: number): { packed: bigint; first: number } {
  const paths = new Array<bigint>(nodes.length >> 2).fill(0n);
  const firsts = new Int32Array(paths.length);
  const add = (edge: number, packed: bigint, first: number): void => {
    if (edge === NONE) return;
    const node = edge >> 1;
    if (paths[node] === 0n) firsts[node] = first;
    const gap = (first - firsts[node]) * slot;
    if (gap === 0) paths[node] += packed;
    else paths[node] = gap > 0 ? paths[node] + (packed << BigInt(gap)) : (paths[node] << BigInt(-gap)) + packed;
    firsts[node] = Math.min(first, firsts[node]);
  };
  add(root, 1n, 0);
  for (let node = paths.length - 1; node > 0; node--) {
    add(nodes[4 * node + 1], paths[node], firsts[node]);
    add(nodes[4 * node + 2], paths[node], firsts[node] + 1);
    paths[node] = 0n;
  }
  return { packed: paths[UNIT >> 1], first: firsts[UNIT >> 1] };
}

export function countSets(family: Family): bigint {
  return countPaths(family, 0).packed;
}

/** The number of sets of each order that has any, in ascending order. `total` is the number of all of them. */
export function countByOrder(family: Family, total: bigint): { order: number; count: bigint }[] {
  const digits = total.toString(16).length;
  const { packed, first } = countPaths(family, 4 * digits);
  const text = packed.toString(16);
  const rows = [];
  for (let end = text.length, order = first; end > 0; end -= digits, order++) {
    rows.push({ order, count: BigInt(`0x${text.slice(Math.max(0, end - digits), end)}`) });
  }
  return rows.filter(({ count }) => count > 0n);
}
