// Parts of a family, found without listing it.
import { trampoline, type Recursion } from '../../recursion.js';
import { NONE, UNIT, Zdd, foldFamily, type Family } from './zdd.js';

/** The sets that have the member at level `wanted`. */
export function setsWith(family: Family, wanted: number, maxNodes: number): Family {
  const zdd = new Zdd(maxNodes);
  const { nodes } = family;
  const copy = foldFamily(family, NONE, UNIT, (level, low, high) =>
    level > wanted ? zdd.node(level, low, high) : NONE,
  );
  const kept = new Int32Array(copy.length);
  for (let at = 4; at < nodes.length; at += 4) {
    const [level, low, high] = [nodes[at], nodes[at + 1], nodes[at + 2]];
    if (level <= wanted) kept[at >> 1] = zdd.node(level, kept[low], level === wanted ? copy[high] : kept[high]);
  }
  return zdd.family(kept[family.root]);
}

/** The sets that have no member at any of these levels. */
export function setsWithout(family: Family, unwanted: ReadonlySet<number>, maxNodes: number): Family {
  const zdd = new Zdd(maxNodes);
  const kept = foldFamily(family, NONE, UNIT, (level, low, high) =>
    unwanted.has(level) ? low : zdd.node(level, low, high),
  );
  return zdd.family(kept[family.root]);
}

/** For each edge, the least cost of any of its sets. A set costs the sum of its members' `costs`, which are by level. */
export function leastCosts(family: Family, costs: ArrayLike<number>): Float64Array {
  return foldFamily(family, Infinity, 0, (level, low, high) => Math.min(low, high + costs[level]));
}

/** What is kept of a family for any budget from `from` up to, but not including, `to`. */
interface Kept {
  edge: number;
  from: number;
  to: number;
}

/**
 * The sets that cost no more than `budget`. Each answer is remembered with the whole range of budgets that gives it,
 * so the work follows the size of the result's diagram and not its number of sets.
 */
export function setsWithinBudget(family: Family, costs: ArrayLike<number>, budget: number, maxNodes: number): Family {
  const { nodes } = family;
  const zdd = new Zdd(maxNodes);
  const least = leastCosts(family, costs);
  const answers = new Map<number, Kept[]>();
  function* keep(edge: number, budget: number): Recursion<Kept> {
    if (budget < least[edge]) return { edge: NONE, from: -Infinity, to: least[edge] };
    if (edge === UNIT) return { edge, from: 0, to: Infinity };
    const known = answers.get(edge) ?? answers.set(edge, []).get(edge)!;
    const place = firstAbove(known, budget);
    if (known[place]?.from <= budget) return known[place];
    const level = nodes[2 * edge];
    const low = yield keep(nodes[2 * edge + 1], budget);
    const high = yield keep(nodes[2 * edge + 2], budget - costs[level]);
    const kept = {
      edge: zdd.node(level, low.edge, high.edge),
      from: Math.max(low.from, high.from + costs[level]),
      to: Math.min(low.to, high.to + costs[level]),
    };
    known.splice(place, 0, kept);
    return kept;
  }
  return zdd.family(trampoline(keep(family.root, budget)).edge);
}

/** The place of the first range that ends above `budget`, by bisection. */
function firstAbove(ranges: readonly Kept[], budget: number): number {
  let [start, end] = [0, ranges.length];
  while (start < end) {
    const middle = (start + end) >> 1;
    if (ranges[middle].to > budget) end = middle;
    else start = middle + 1;
  }
  return start;
}
