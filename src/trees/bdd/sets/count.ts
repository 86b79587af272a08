// Exact counts of a family's sets.
import { FaultbookError } from '../../../papers/base/index.js';
import { NONE, UNIT, foldFamily, type Family } from './zdd.js';

/** The limit on nodes × orders × digits of a count. That much work takes up to a minute. */
const MAX_DIGITS = 2.5e11;

/**
 * Counts the paths from the root to UNIT. One big integer holds the counts of all orders side by side, `slot` bits for
 * each, starting with the order `first`. Taking a high edge adds a member to the set, and so shifts the counts by one
 * slot. With a `slot` of 0 the result is the total.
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

/** Exact counts of the sets in a family. */
export interface SetCounts {
  /** How many sets there are. */
  readonly count: bigint;
  /** How many sets there are of each order, that is, number of events. Orders with none are left out. */
  readonly byOrder: { order: number; count: bigint }[];
}

/** Counts the sets of a family. `byOrder` is computed when it is first read. */
export function countSets(family: Family): SetCounts {
  const count = countPaths(family, 0).packed;
  let byOrder: SetCounts['byOrder'] | undefined;
  return {
    count,
    get byOrder() {
      return (byOrder ??= countByOrder(family, count));
    },
  };
}

/** The number of sets of each order that has any, in ascending order. `total` is the number of all of them. */
function countByOrder(family: Family, total: bigint): SetCounts['byOrder'] {
  const digits = total.toString(16).length;
  const fewest = foldFamily(family, Infinity, 0, (_, low, high) => Math.min(low, high + 1))[family.root];
  const most = foldFamily(family, -Infinity, 0, (_, low, high) => Math.max(low, high + 1))[family.root];
  if ((family.nodes.length / 4) * (most - fewest) * digits > MAX_DIGITS) {
    throw new FaultbookError(
      `These sets are too many to count for each order from ${fewest} to ${most}. Filter them with maxOrder.`,
      { code: 'limit', option: 'maxOrder' },
    );
  }
  const { packed, first } = countPaths(family, 4 * digits);
  const text = packed.toString(16);
  const rows = [];
  for (let end = text.length, order = first; end > 0; end -= digits, order++) {
    rows.push({ order, count: BigInt(`0x${text.slice(Math.max(0, end - digits), end)}`) });
  }
  return rows.filter(({ count }) => count > 0n);
}
