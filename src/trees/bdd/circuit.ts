// A Boolean circuit of AND and k-of-n gates, with negation on the wires. An OR is a negated AND, by De Morgan's law.
// Nodes are numbered: 0 is the constant false, then come the events, then each gate after its inputs.
// A literal stands for a node or its negation. It is 2 × the node's number, plus 1 if negated.
// The busiest loops in this folder avoid `for … of`. Most runs end before the compiler has optimised them, and until then
// each step of such a loop allocates an object.

export const FALSE = 0;
export const TRUE = 1;

export const negate = (literal: number): number => literal ^ 1;

/** The literal of the event with that index. */
export const eventLiteral = (index: number): number => 2 * index + 2;

export const eventIndex = (literal: number): number => (literal >> 1) - 1;

/** Makes gates. Constants are folded away, and equal gates are one node. */
export class Circuit {
  /** For each node, the input literals, in ascending order. The constant and the events have none. */
  readonly inputs: (readonly number[])[];
  /** For each node, how many of the inputs must hold. */
  readonly needed: number[];
  /** The literals whose values are wanted. */
  roots: number[] = [];
  private readonly known = new Map<number, number>();

  constructor(readonly eventCount: number) {
    this.inputs = new Array<readonly number[]>(eventCount + 1).fill([]);
    this.needed = new Array<number>(eventCount + 1).fill(0);
  }

  get size(): number {
    return this.inputs.length;
  }

  isGate(node: number): boolean {
    return node > this.eventCount;
  }

  isAnd(node: number): boolean {
    return node > this.eventCount && this.needed[node] === this.inputs[node].length;
  }

  and(literals: readonly number[]): number {
    const inputs = sorted(literals, ascending);
    let previous = TRUE;
    let count = 0;
    for (let i = 0; i < inputs.length; i++) {
      if (inputs[i] === previous) continue;
      if (inputs[i] === negate(previous)) return FALSE;
      inputs[count++] = previous = inputs[i];
    }
    if (count < inputs.length) inputs.length = count;
    return count > 1 ? this.gate(count, inputs) : previous;
  }

  or(literals: readonly number[]): number {
    return negate(this.and(literals.map(negate)));
  }

  atLeast(k: number, literals: readonly number[]): number {
    if (k === literals.length) return this.and(literals);
    const inputs = literals.filter((literal) => literal > TRUE);
    const needed = k - literals.filter((literal) => literal === TRUE).length;
    if (needed <= 0) return TRUE;
    if (needed > inputs.length) return FALSE;
    if (needed === 1) return this.or(inputs);
    return needed === inputs.length ? this.and(inputs) : this.gate(needed, sorted(inputs, ascending));
  }

  /** By halves, so that a wide gate makes a shallow circuit. */
  xor(literals: readonly number[]): number {
    if (literals.length === 1) return literals[0];
    const half = literals.length >> 1;
    const [left, right] = [this.xor(literals.slice(0, half)), this.xor(literals.slice(half))];
    return this.or([this.and([left, negate(right)]), this.and([negate(left), right])]);
  }

  private gate(needed: number, inputs: number[]): number {
    let key = needed;
    for (let i = 0; i < inputs.length; i++) key = (Math.imul(key, 0x2545f491) + inputs[i]) & 0x3fffffff;
    for (let node; (node = this.known.get(key)) !== undefined; key++) {
      const other = this.inputs[node];
      if (
        this.needed[node] === needed &&
        other.length === inputs.length &&
        other.every((input, i) => input === inputs[i])
      )
        return 2 * node;
    }
    this.known.set(key, this.size);
    this.needed.push(needed);
    return 2 * (this.inputs.push(inputs) - 1);
  }
}

/** For each node, how often it is a root, or an input of a gate that a root reaches. */
export function countUses({ inputs, roots, size }: Circuit): Int32Array {
  const uses = new Int32Array(size);
  for (const root of roots) uses[root >> 1]++;
  for (let node = size - 1; node > 0; node--) {
    if (uses[node] > 0) for (let i = 0; i < inputs[node].length; i++) uses[inputs[node][i] >> 1]++;
  }
  return uses;
}

export function countWires({ inputs }: Circuit): number {
  return inputs.reduce((sum, literals) => sum + literals.length, 0);
}

/** Whether every path from the first root to an event has an even number of negations. */
export function isMonotone({ inputs, roots, size, eventCount }: Circuit): boolean {
  const reached = new Uint8Array(2 * size);
  reached[roots[0]] = 1;
  for (let literal = 2 * size - 1; literal > TRUE; literal--) {
    if (!reached[literal]) continue;
    if (literal & 1 && literal >> 1 <= eventCount) return false;
    for (const input of inputs[literal >> 1]) reached[input ^ (literal & 1)] = 1;
  }
  return true;
}

/**
 * Builds a gate in the new circuit, `next`. `renamed` translates a literal below that gate from the old circuit to the
 * new.
 */
type Remake<T> = (node: number, next: Circuit, renamed: (literal: number) => number) => T;

/** A new circuit over the same events. `remake` builds each gate whose entry in `wanted` is not 0. */
export function rebuild(circuit: Circuit, wanted: ArrayLike<number>, remake: Remake<number>): Circuit {
  const next = new Circuit(circuit.eventCount);
  const literals = new Int32Array(circuit.size);
  const renamed = (literal: number): number => literals[literal >> 1] ^ (literal & 1);
  for (let node = 1; node < circuit.size; node++) {
    if (!circuit.isGate(node)) literals[node] = 2 * node;
    else if (wanted[node] !== 0) literals[node] = remake(node, next, renamed);
  }
  next.roots = circuit.roots.map(renamed);
  return next;
}

function ascending(a: number, b: number): number {
  return a - b;
}

/** As `rebuild`, where only AND gates change: `inputsOf` gives the new inputs of each. */
export function rebuildAnds(circuit: Circuit, wanted: ArrayLike<number>, inputsOf: Remake<number[]>): Circuit {
  const { inputs, needed } = circuit;
  return rebuild(circuit, wanted, (node, next, renamed) =>
    circuit.isAnd(node)
      ? next.and(inputsOf(node, next, renamed))
      : next.atLeast(needed[node], inputs[node].map(renamed)),
  );
}

/** The dual, not f(not x), whose cut sets are the path sets of f. Its "k of n" is "n − k + 1 of n". */
export function buildDual(circuit: Circuit): Circuit {
  const { inputs, needed } = circuit;
  const dual = rebuild(circuit, countUses(circuit), (node, next, renamed) =>
    next.atLeast(inputs[node].length - needed[node] + 1, inputs[node].map(renamed)),
  );
  dual.roots = dual.roots.map((root) => (root <= TRUE ? negate(root) : root));
  return dual;
}

/** The longest list that is sorted by insertion. */
const SHORT = 16;

/** As `toSorted`. Most gates have few inputs, and for those the built-in sort takes longer to set up than to sort. */
export function sorted<T>(items: readonly T[], compare: (a: T, b: T) => number): T[] {
  const list = items.slice();
  if (list.length > SHORT) return list.sort(compare);
  for (let next = 1; next < list.length; next++) {
    const item = list[next];
    let at = next;
    for (; at > 0 && compare(list[at - 1], item) > 0; at--) list[at] = list[at - 1];
    list[at] = item;
  }
  return list;
}
