// Rewrites that keep the value of every root and make the diagrams cheaper to build. Each is written for AND gates, and
// so holds for OR gates too, which are negated ANDs.
import { FALSE, TRUE, negate, rebuild, rebuildAnds, countUses, countWires } from '../circuit.js';
import type { Circuit } from '../circuit.js';

const MOST_ROUNDS = 4;
/** A gate with several parents is copied into them only up to this many inputs, so that a circuit cannot explode. */
const WIDEST_COPY = 48;
// These two keep `absorb` and `share` from taking time that grows with the square of a huge circuit.
const MOST_ASSUMED = 2048;
const MOST_STEPS = 2_000_000;

/** Repeats the rewrites that shrink the circuit for as long as they do, and then shares what its gates have in common. */
export function simplify(circuit: Circuit): Circuit {
  circuit = merge(circuit);
  // The other rewrites all start from a node that is used twice.
  if (countUses(circuit).every((uses) => uses < 2)) return circuit;
  for (let round = 0, before = Infinity; round < MOST_ROUNDS && countWires(circuit) < 0.98 * before; round++) {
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
    for (const input of inputs[node]) {
      if ((input & 1) === 0 && uses[input >> 1] === 1 && circuit.isAnd(input >> 1)) wanted[input >> 1] = 0;
    }
  }
  return rebuildAnds(circuit, wanted, (node, next, renamed) => {
    const found: number[] = [];
    for (const pending = [node]; pending.length > 0;) {
      for (const input of inputs[pending.pop()!]) {
        const literal = renamed(input);
        if (wanted[input >> 1] === 0) pending.push(input >> 1);
        else if (isAnd(next, literal, WIDEST_COPY) && !roots.has(input >> 1)) found.push(...next.inputs[literal >> 1]);
        else found.push(literal);
      }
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
  const shared = [...uses.keys()].filter((node) => uses[node] > 1).sort((a, b) => uses[b] - uses[a]);
  const bits = new Map<number, bigint>();
  for (const node of shared.slice(0, MOST_ASSUMED)) {
    for (const literal of [2 * node, 2 * node + 1]) bits.set(literal, 1n << BigInt(bits.size));
  }
  // From the top down. A gate may assume a literal if every one of its parents may, or is an AND with that input.
  const assumptions = new Map(circuit.roots.map((root) => [root >> 1, 0n]));
  for (let node = circuit.size - 1; circuit.isGate(node); node--) {
    const assumed = assumptions.get(node);
    if (assumed === undefined) continue;
    assumptions.delete(node);
    let handed = assumed;
    if (circuit.isAnd(node)) for (const input of inputs[node]) if (bits.has(input)) handed |= bits.get(input)!;
    for (const input of inputs[node]) {
      if (circuit.isGate(input >> 1)) assumptions.set(input >> 1, handed & (assumptions.get(input >> 1) ?? handed));
    }
    const holds = (literal: number): boolean => bits.has(literal) && (assumed & bits.get(literal)!) !== 0n;
    inputs[node] = inputs[node].map((input) => (holds(input) ? TRUE : holds(negate(input)) ? FALSE : input));
  }
  return rebuild(circuit, uses, (node, next, renamed) => next.atLeast(needed[node], inputs[node].map(renamed)));
}

/** (a ∨ b) ∧ (a ∨ c) = a ∨ (b ∧ c), for the most common input first. */
export function factor(circuit: Circuit): Circuit {
  const uses = countUses(circuit);
  return rebuildAnds(circuit, uses, (node, next, renamed) => {
    const inputs = new Set(circuit.inputs[node].map(renamed));
    const partsOf = (or: number): readonly number[] => next.inputs[or >> 1];
    const own = new Set(circuit.inputs[node].filter((input) => uses[input >> 1] === 1).map(renamed));
    const ors = [...inputs].filter((input) => isAnd(next, negate(input), own.has(input) ? Infinity : WIDEST_COPY));
    const factored: number[] = [];
    for (const [, holders] of commonest(ors, partsOf)) {
      const free = holders.filter((or) => inputs.has(or));
      if (free.length < 2) continue;
      const common = new Set(
        commonest(free, partsOf).flatMap(([part, having]) => (having.length === free.length ? [part] : [])),
      );
      const rests = free.map((or) => next.and(partsOf(or).filter((part) => !common.has(part))));
      factored.push(negate(next.and([...common, next.or(rests)])));
      for (const or of free) inputs.delete(or);
    }
    return [...inputs, ...factored];
  });
}

/** Inputs that several gates have in common become a gate of their own: a ∧ b ∧ c and a ∧ b ∧ d come to share a ∧ b. */
export function share(circuit: Circuit): Circuit {
  const uses = countUses(circuit);
  // The inputs of each AND, by node. New gates are numbered after the old, and made when their first parent is.
  const gates = circuit.inputs.map((inputs, node) => new Set(uses[node] > 0 && circuit.isAnd(node) ? inputs : []));
  const holders = new Map(commonest(gates, (inputs) => inputs));
  let steps = 0;
  for (const [literal, sets] of holders) {
    while (steps < MOST_STEPS) {
      const having = sets.filter((set) => set.has(literal));
      steps += having.reduce((sum, set) => sum + set.size, 0);
      const both = commonest(having, (set) => set).find(([other]) => other !== literal)?.[1];
      if (both === undefined) break;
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

/** Each part that two or more of `items` have, with those items, the commonest first. */
function commonest<T>(items: readonly T[], partsOf: (item: T) => Iterable<number>): [number, T[]][] {
  if (items.length < 2) return [];
  const holders = new Map<number, T[]>();
  for (const item of items) {
    for (const part of partsOf(item)) {
      const list = holders.get(part);
      if (list) list.push(item);
      else holders.set(part, [item]);
    }
  }
  return [...holders].filter((entry) => entry[1].length > 1).sort((a, b) => b[1].length - a[1].length || b[0] - a[0]);
}
