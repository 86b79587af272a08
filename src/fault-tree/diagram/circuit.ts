// A tree as a Boolean circuit of AND and k-of-n gates, with negation on the wires. OR is AND by De Morgan's law.
// A literal is 2 × node, plus 1 if negated. Node 0 is the constant, then come the events, then gates after their inputs.
import type { FaultTree, Gate } from '../model.js';
import type { Structure } from '../structure.js';

export const FALSE = 0;
export const TRUE = 1;

export const negate = (literal: number): number => literal ^ 1;

/** The literal of the event with that index. */
export const eventLiteral = (index: number): number => 2 * index + 2;

export const eventIndex = (literal: number): number => (literal >> 1) - 1;

/** Makes gates. Constants are folded away, and equal gates are one node. */
export class Circuit {
  /** By node: the input literals, in ascending order. The constant and the events have none. */
  readonly inputs: (readonly number[])[];
  /** By node: how many of the inputs must hold. */
  readonly needed: number[];
  /** The literals whose values are wanted. */
  roots: number[] = [];
  private readonly known = new Map<string, number>();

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
    const inputs: number[] = [];
    let previous = TRUE;
    for (const literal of ascending(literals)) {
      if (literal === previous) continue;
      if (literal === negate(previous)) return FALSE;
      inputs.push((previous = literal));
    }
    return inputs.length > 1 ? this.gate(inputs.length, inputs) : previous;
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
    return needed === inputs.length ? this.and(inputs) : this.gate(needed, ascending(inputs));
  }

  /** By halves, so that a wide gate makes a shallow circuit. */
  xor(literals: readonly number[]): number {
    if (literals.length === 1) return literals[0];
    const half = literals.length >> 1;
    const [left, right] = [this.xor(literals.slice(0, half)), this.xor(literals.slice(half))];
    return this.or([this.and([left, negate(right)]), this.and([negate(left), right])]);
  }

  private gate(needed: number, inputs: number[]): number {
    const key = `${needed}:${inputs.join()}`;
    let node = this.known.get(key);
    if (node === undefined) {
      this.known.set(key, (node = this.size));
      this.inputs.push(inputs);
      this.needed.push(needed);
    }
    return 2 * node;
  }
}

function ascending(literals: readonly number[]): number[] {
  return literals.slice().sort((a, b) => a - b);
}

/** The events that can vary. A house event is a constant. */
export function variablesOf(tree: FaultTree, structure: Structure): string[] {
  return structure.events.filter((name) => tree.events[name].kind !== 'house');
}

/** The circuit whose roots are the named gates or events. Its events are those of `variablesOf`, in that order. */
export function circuitOf(tree: FaultTree, structure: Structure, roots: readonly string[]): Circuit {
  const literals = new Map<string, number>();
  let count = 0;
  for (const name of structure.events) {
    const { kind, probability } = tree.events[name];
    literals.set(name, kind !== 'house' ? eventLiteral(count++) : probability === 1 ? TRUE : FALSE);
  }
  const literalOf = (name: string): number => literals.get(name)!;
  const circuit = new Circuit(count);
  for (const name of structure.gates) {
    const gate = tree.gates[name];
    literals.set(name, addGate(circuit, gate, gate.inputs.map(literalOf)));
  }
  circuit.roots = roots.map(literalOf);
  return circuit;
}

/** The dual, not f(not x), whose cut sets are the path sets of f. Its "k of n" is "n − k + 1 of n". */
export function dualOf(circuit: Circuit): Circuit {
  const dual = new Circuit(circuit.eventCount);
  const literals = circuit.inputs.map((_, node) => (node === 0 ? TRUE : 2 * node));
  const mapped = (literal: number): number => literals[literal >> 1] ^ (literal & 1);
  for (let node = circuit.eventCount + 1; node < circuit.size; node++) {
    const inputs = circuit.inputs[node];
    literals[node] = dual.atLeast(inputs.length - circuit.needed[node] + 1, inputs.map(mapped));
  }
  dual.roots = circuit.roots.map(mapped);
  return dual;
}

function addGate(circuit: Circuit, { type, k }: Gate, inputs: number[]): number {
  switch (type) {
    case 'or':
      return circuit.or(inputs);
    case 'not':
    case 'nor':
      return negate(circuit.or(inputs));
    case 'nand':
      return negate(circuit.and(inputs));
    case 'xor':
      return circuit.xor(inputs);
    case 'atLeast':
      return circuit.atLeast(k!, inputs);
    default: // and, inhibit and transfer
      return circuit.and(inputs);
  }
}
