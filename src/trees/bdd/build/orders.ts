// Variable orders. An order lists the event nodes that the roots reach, from the top of the diagram down.
// None looks at names, and the order of a gate's inputs only settles ties.
import { countWires, sorted, type Circuit } from '../circuit.js';

const HEAVY = 1e15;

/**
 * For each node, how many events it would have beneath it if nothing were shared. A gate outweighs each of its inputs. Past
 * HEAVY, where that count would soon overflow, the weight just goes up by one with each gate.
 */
export function subtreeWeights(circuit: Circuit, eventWeight?: (event: number) => number): Float64Array {
  const weights = new Float64Array(circuit.size).fill(1);
  if (eventWeight) for (let event = 1; event <= circuit.eventCount; event++) weights[event] = eventWeight(event);
  for (let node = circuit.eventCount + 1; node < circuit.size; node++) {
    const inputs = circuit.inputs[node];
    const sum = inputs.reduce((total, input) => total + weights[input >> 1], 0);
    weights[node] = sum <= HEAVY ? sum : inputs.reduce((most, input) => Math.max(most, weights[input >> 1]), HEAVY) + 1;
  }
  return weights;
}

/** Depth first, into the input with the least key first. */
export function depthFirst(circuit: Circuit, keyOf: (node: number) => number): number[] {
  const order: number[] = [];
  const seen = new Uint8Array(circuit.size);
  const leastLast = (a: number, b: number): number => keyOf(b >> 1) - keyOf(a >> 1) || b - a;
  seen[0] = 1;
  for (const pending = sorted(circuit.roots, (a, b) => a - b); pending.length > 0;) {
    const node = pending.pop()! >> 1;
    if (seen[node]) continue;
    seen[node] = 1;
    if (!circuit.isGate(node)) order.push(node);
    else sorted(circuit.inputs[node], leastLast).forEach((input) => pending.push(input));
  }
  return order;
}

/**
 * A depth-first order that finishes the subtrees which it has begun. It enters the input with the largest share of its
 * events placed already, and among equals the one with the fewest events. Its time grows with events × wires.
 */
export function mostPlacedFirst(circuit: Circuit): number[] {
  const { inputs, size } = circuit;
  const parents = inputs.map((): number[] => []);
  inputs.forEach((literals, node) => literals.forEach((input) => parents[input >> 1].push(node)));
  const marks = new Int32Array(size);
  let mark = 0;
  const addAbove = (event: number, counts: Int32Array): void => {
    mark++;
    for (const pending = [event]; pending.length > 0;) {
      const node = pending.pop()!;
      counts[node]++;
      for (let i = 0; i < parents[node].length; i++) {
        const parent = parents[node][i];
        if (marks[parent] !== mark) pending.push(parent);
        marks[parent] = mark;
      }
    }
  };
  const [beneath, placed] = [new Int32Array(size), new Int32Array(size)];
  for (let event = 1; event <= circuit.eventCount; event++) addAbove(event, beneath);
  const isBetter = (a: number, b: number): boolean =>
    (placed[a] * beneath[b] - placed[b] * beneath[a] || beneath[b] - beneath[a]) > 0;

  const order: number[] = [];
  for (const path: (readonly number[])[] = [circuit.roots]; path.length > 0;) {
    let best = 0;
    const literals = path[path.length - 1];
    for (let i = 0; i < literals.length; i++) {
      const node = literals[i] >> 1;
      if (placed[node] < beneath[node] && (best === 0 || isBetter(node, best))) best = node;
    }
    if (best === 0) path.pop();
    else if (circuit.isGate(best)) path.push(inputs[best]);
    else addAbove(order[order.push(best) - 1], placed);
  }
  return order;
}

/**
 * Improves an order by local search. It moves a run of events at random, and keeps the move unless the estimated size
 * of the diagram grows. `effort` is the number of wires (inputs of gates) that it may look at.
 */
export function improveOrder(circuit: Circuit, start: readonly number[], effort: number): number[] {
  const count = start.length;
  const estimator = new Estimator(circuit);
  // A fixed sequence: the same tree always gets the same order, and so the same last digits.
  let state = 1;
  const below = (limit: number): number => Math.floor(((state = (state * 48271) % 0x7fffffff) / 0x7fffffff) * limit);
  let [order, trial] = [Int32Array.from(start), Int32Array.from(start)];
  let least = estimator.sizeUnder(order);
  for (let moves = Math.min(effort / countWires(circuit), count ** 2); moves > 0; moves--) {
    const length = 1 + (below(2) ? 0 : below(1 + below(count >> 2)));
    const from = below(count - length + 1);
    const to = below(2) ? below(count - length + 1) : Math.max(0, Math.min(count - length, from + below(21) - 10));
    trial.set(order);
    if (to > from) trial.copyWithin(from, from + length, to + length);
    else trial.copyWithin(to + length, to, from);
    for (let i = 0; i < length; i++) trial[to + i] = order[from + i];
    const found = estimator.sizeUnder(trial);
    if (found <= least) [order, trial, least] = [trial, order, found];
  }
  return Array.from(order);
}

/** Diagrams of fault trees grow by about this factor, far less than 2, for each node to be remembered. */
const GROWTH = 1.1;

/**
 * Estimates the size of the diagram under an order. Between two levels, the diagram must remember each node that the
 * events above have decided and that an undecided gate still needs. The estimate is the sum, over all levels, of GROWTH
 * to the power of that number of nodes.
 */
class Estimator {
  /** The input nodes of all gates in a row, and by node where its own end. */
  private readonly wires: Int32Array;
  private readonly ends: Int32Array;
  private readonly powers: Float64Array;
  /** For each node, the level at which its value is decided, and the last at which a parent's is. */
  private readonly decided: Int32Array;
  private readonly needed: Int32Array;
  /** For each level, the change in the number of nodes to remember. */
  private readonly changes: Int32Array;

  constructor({ inputs, size }: Circuit) {
    let end = 0;
    this.wires = Int32Array.from(inputs.flat(), (input) => input >> 1);
    this.ends = Int32Array.from(inputs, (literals) => (end += literals.length));
    this.powers = Float64Array.from({ length: size + 1 }, (_, remembered) => GROWTH ** remembered);
    this.decided = new Int32Array(size);
    this.needed = new Int32Array(size);
    this.changes = new Int32Array(size);
  }

  sizeUnder(order: Int32Array): number {
    const { wires, ends, powers, decided, needed, changes } = this;
    for (let level = 0; level < order.length; level++) {
      decided[order[level]] = needed[order[level]] = level;
      changes[level] = 0;
    }
    for (let node = 1, start = 0; node < ends.length; start = ends[node++]) {
      const end = ends[node];
      if (start === end) continue;
      let level = 0;
      for (let wire = start; wire < end; wire++) level = Math.max(level, decided[wires[wire]]);
      for (let wire = start; wire < end; wire++) needed[wires[wire]] = Math.max(level, needed[wires[wire]]);
      decided[node] = needed[node] = level;
    }
    for (let node = 1; node < ends.length; node++) {
      changes[decided[node]]++;
      changes[needed[node]]--;
    }
    let sum = 0;
    for (let level = 0, remembered = 0; level < order.length; level++) sum += powers[(remembered += changes[level])];
    return sum;
  }
}
