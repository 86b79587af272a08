// Rewrites that keep the value of every root and make the diagrams cheaper to build. Each is written for AND gates, and
// so holds for OR gates too, which are negated ANDs.
import { FALSE, TRUE, countUses, countWires, negate, rebuild, rebuildAnds, sorted, type Circuit } from '../circuit.js';

const MAX_ROUNDS = 4;
/** A gate with several parents is copied into them only up to this many inputs, so that a circuit cannot explode. */
const WIDEST_COPY = 48;
// These two keep `absorb` and `share` from taking time that grows with the square of a huge circuit.
const MAX_ASSUMED = 2048;
const MAX_STEPS = 2_000_000;

/** Repeats the rewrites that shrink the circuit for as long as they do, and then shares what its gates have in common. */
export function simplify(circuit: Circuit): Circuit {
  circuit = merge(circuit);
  // The other rewrites all start from a node that is used twice.
  if (countUses(circuit).every((uses) => uses < 2)) return circuit;
  for (let round = 0, before = Infinity; round < MAX_ROUNDS && countWires(circuit) < 0.98 * before; round++) {
    before = countWires(circuit);
    circuit = merge(factor(absorb(circuit)));
  }
  return share(circuit);
}

/** a ∧ (b ∧ c) = a ∧ b ∧ c. */
export function merge(circuit: Circuit): Circuit {
  const { inputs } = circuit;
  const uses = countUses(circuit);
  const roots = new Set(circuit.roots.map((root) => root >> 1));
  // A gate that only its parent uses is never made, or a long chain of them would be copied again at every link.
  const wanted = uses.slice();
  for (let node = 1; node < circuit.size; node++) {
    if (uses[node] === 0 || !circuit.isAnd(node)) continue;
    inputs[node].forEach((input) => {
      if ((input & 1) === 0 && uses[input >> 1] === 1 && circuit.isAnd(input >> 1)) wanted[input >> 1] = 0;
    });
  }
  return rebuildAnds(circuit, wanted, (node, next, renamed) => {
    const found: number[] = [];
    for (const pending = [node]; pending.length > 0;) {
      inputs[pending.pop()!].forEach((input) => {
        const literal = renamed(input);
        if (wanted[input >> 1] === 0) pending.push(input >> 1);
        else if (isAnd(next, literal, WIDEST_COPY) && !roots.has(input >> 1)) found.push(...next.inputs[literal >> 1]);
        else found.push(literal);
      });
    }
    return found;
  });
}

/** a ∧ f(a) = a ∧ f(true), in each gate f that matters only where a holds. So a ∧ (a ∨ b) = a. */
export function absorb(circuit: Circuit): Circuit {
  const { needed } = circuit;
  const inputs = circuit.inputs.slice();
  const uses = countUses(circuit);
  // A set of literals is a big integer, with two bits for each of the nodes that are used most.
  const shared: number[] = [];
  uses.forEach((count, node) => count > 1 && shared.push(node));
  shared.sort((a, b) => uses[b] - uses[a]);
  const bits = new Array<bigint | undefined>(2 * circuit.size);
  shared.slice(0, MAX_ASSUMED).forEach((node, i) => {
    bits[2 * node] = 1n << BigInt(2 * i);
    bits[2 * node + 1] = 2n << BigInt(2 * i);
  });
  // From the top down. A gate may assume a literal if every one of its parents may, or is an AND with that input.
  const assumptions = new Map(circuit.roots.map((root) => [root >> 1, 0n]));
  for (let node = circuit.size - 1; circuit.isGate(node); node--) {
    const assumed = assumptions.get(node);
    if (assumed === undefined) continue;
    assumptions.delete(node);
    const gates = inputs[node].filter((input) => circuit.isGate(input >> 1));
    const handed =
      gates.length > 0 && circuit.isAnd(node)
        ? inputs[node].reduce((set, input) => (bits[input] ? set | bits[input] : set), assumed)
        : assumed;
    gates.forEach((input) => {
      const earlier = assumptions.get(input >> 1);
      assumptions.set(input >> 1, earlier === undefined ? handed : handed & earlier);
    });
    if (assumed === 0n) continue;
    const holds = (literal: number): boolean => bits[literal] !== undefined && (assumed & bits[literal]) !== 0n;
    inputs[node] = inputs[node].map((input) => (holds(input) ? TRUE : holds(negate(input)) ? FALSE : input));
  }
  return rebuild(circuit, uses, (node, next, renamed) => next.atLeast(needed[node], inputs[node].map(renamed)));
}

/** (a ∨ b) ∧ (a ∨ c) = a ∨ (b ∧ c), for the most common input first. */
export function factor(circuit: Circuit): Circuit {
  const uses = countUses(circuit);
  return rebuildAnds(circuit, uses, (node, next, renamed) => {
    const all = circuit.inputs[node].map(renamed);
    const partsOf = (or: number): readonly number[] => next.inputs[or >> 1];
    const widest = (i: number): number => (uses[circuit.inputs[node][i] >> 1] === 1 ? Infinity : WIDEST_COPY);
    const ors = all.filter((input, i) => isAnd(next, negate(input), widest(i)));
    const groups = ors.length < 2 ? [] : commonest([...new Set(ors)], partsOf);
    if (groups.length === 0) return all;
    const inputs = new Set(all);
    const factored: number[] = [];
    groups.forEach(({ holders }) => {
      const free = holders.filter((or) => inputs.has(or));
      if (free.length < 2) return;
      const counts = countParts(free, partsOf);
      const isCommon = (part: number): boolean => counts.get(part) === free.length;
      const rests = free.map((or) => next.and(partsOf(or).filter((part) => !isCommon(part))));
      factored.push(negate(next.and([...partsOf(free[0]).filter(isCommon), next.or(rests)])));
      free.forEach((or) => inputs.delete(or));
    });
    return [...inputs, ...factored];
  });
}

/** Inputs that several gates have in common become a gate of their own: a ∧ b ∧ c and a ∧ b ∧ d come to share a ∧ b. */
export function share(circuit: Circuit): Circuit {
  const uses = countUses(circuit);
  // The inputs of each AND, by node. New gates are numbered after the old, and made when their first parent is.
  const gates = circuit.inputs.map((inputs, node) => new Set(uses[node] > 0 && circuit.isAnd(node) ? inputs : []));
  const holders = new Map(commonest(gates, (inputs) => inputs).map(({ part, holders }) => [part, holders]));
  let steps = 0;
  for (const [literal, sets] of holders) {
    while (steps < MAX_STEPS) {
      const having = sets.filter((set) => set.has(literal));
      steps += having.reduce((sum, set) => sum + set.size, 0);
      const partner = findPartner(literal, having);
      if (partner === undefined) break;
      const both = having.filter((set) => set.has(partner));
      const common = new Set([...both[0]].filter((input) => both.every((set) => set.has(input))));
      const gate = 2 * (gates.push(common) - 1);
      for (const input of common) {
        for (const set of both) set.delete(input);
        holders.get(input)!.push(common);
      }
      holders.set(
        gate,
        both.map((set) => set.add(gate)),
      );
    }
  }
  const made = new Map<number, number>();
  return rebuildAnds(circuit, uses, (node, next, renamed) => {
    const resolved = (input: number): number => {
      if (input >> 1 < circuit.size) return renamed(input);
      if (!made.has(input)) made.set(input, next.and(Array.from(gates[input >> 1], resolved)));
      return made.get(input)!;
    };
    return Array.from(gates[node], resolved);
  });
}

function isAnd(circuit: Circuit, literal: number, widest: number): boolean {
  return (literal & 1) === 0 && circuit.isAnd(literal >> 1) && circuit.inputs[literal >> 1].length <= widest;
}

type Parts<T> = (item: T) => { forEach(visit: (part: number) => void): void };

/** For each part, how many of `items` have it. */
function countParts<T>(items: readonly T[], partsOf: Parts<T>): Map<number, number> {
  const counts = new Map<number, number>();
  const add = (part: number): unknown => counts.set(part, (counts.get(part) ?? 0) + 1);
  items.forEach((item) => partsOf(item).forEach(add));
  return counts;
}

/** Each part that two or more of `items` have, with those items, the commonest first. */
function commonest<T>(items: readonly T[], partsOf: Parts<T>): { part: number; holders: T[] }[] {
  const groups = new Map<number, { part: number; holders: T[] }>();
  countParts(items, partsOf).forEach((count, part) => count > 1 && groups.set(part, { part, holders: [] }));
  if (groups.size === 0) return [];
  items.forEach((item) => partsOf(item).forEach((part) => groups.get(part)?.holders.push(item)));
  return sorted([...groups.values()], (a, b) => b.holders.length - a.holders.length || b.part - a.part);
}

/** The other literal that most of `sets` have, if two or more have any. */
function findPartner(literal: number, sets: readonly Set<number>[]): number | undefined {
  if (sets.length < 2) return undefined;
  let partner: number | undefined;
  let most = 2;
  countParts(sets, (set) => set).forEach((count, other) => {
    if (other === literal || count < most || (count === most && other < (partner ?? 0))) return;
    partner = other;
    most = count;
  });
  return partner;
}
