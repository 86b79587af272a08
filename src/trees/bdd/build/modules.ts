// A module is a gate whose descendants feed nothing outside it. It is solved apart, and is one variable to the rest.
import { Circuit, FALSE, eventLiteral, rebuildAnds, countUses } from '../circuit.js';

/** The steps at which a depth-first walk first and last meets each node, or anything beneath it. */
interface Visits {
  first: Int32Array;
  last: Int32Array;
  /** The steps at which the walk enters and leaves the node itself. */
  entered: Int32Array;
  left: Int32Array;
  /** 1 where all that lies beneath a node is met only between those two steps. That holds for every event. */
  isModule: Uint8Array;
}

/** Finds the modules in one depth-first walk, by Dutuit and Rauzy's method (1996). */
function recordVisits({ inputs, roots, size }: Circuit): Visits {
  const [first, last, left, next] = [0, 1, 2, 3].map(() => new Int32Array(size));
  const path: number[] = [];
  let step = 0;
  const meet = (node: number): void => {
    last[node] = ++step;
    if (first[node] === 0) first[path[path.push(node) - 1]] = step;
  };
  // A root that was met beneath another is not met again: it is computed within the module where it lies.
  for (const root of roots.toSorted((a, b) => b - a)) {
    if (first[root >> 1] === 0) meet(root >> 1);
    while (path.length > 0) {
      const node = path[path.length - 1];
      if (next[node] < inputs[node].length) meet(inputs[node][next[node]++] >> 1);
      else left[path.pop()!] = last[node] = ++step;
    }
  }
  const entered = first.slice();
  const isModule = new Uint8Array(size);
  for (let node = 1; node < size; node++) {
    if (entered[node] === 0) continue;
    let latest = left[node];
    for (const input of inputs[node]) {
      first[node] = Math.min(first[node], first[input >> 1]);
      latest = Math.max(latest, last[input >> 1]);
    }
    isModule[node] = Number(first[node] === entered[node] && latest === left[node]);
    last[node] = Math.max(last[node], latest);
  }
  return { first, last, entered, left, isModule };
}

/**
 * An AND of more independent inputs is split into nested ANDs, because some work grows with the square of its width.
 */
const WIDEST = 32;

/** Gives a gate of its own to each set of an AND's inputs that shares nothing with the rest of the circuit. */
export function isolate(circuit: Circuit): Circuit {
  const { inputs } = circuit;
  const { first, last, entered, left, isModule } = recordVisits(circuit);
  const uses = countUses(circuit);
  const isAlone = (input: number): boolean => uses[input >> 1] === 1 && isModule[input >> 1] === 1;
  return rebuildAnds(circuit, entered, (node, next, renamed) => {
    const sorted = inputs[node].filter((input) => !isAlone(input)).sort((a, b) => first[a >> 1] - first[b >> 1]);
    const shared: number[] = [];
    let apart = inputs[node].filter(isAlone).map(renamed);
    for (let start = 0, end = 0; start < sorted.length; start = end) {
      // Inputs whose visits overlap may share something, and stay together.
      let latest = first[sorted[start] >> 1];
      while (end < sorted.length && first[sorted[end] >> 1] <= latest)
        latest = Math.max(latest, last[sorted[end++] >> 1]);
      const members = sorted.slice(start, end).map(renamed);
      if (first[sorted[start] >> 1] > entered[node] && latest < left[node]) apart.push(next.and(members));
      else for (const member of members) shared.push(member);
    }
    while (apart.length > WIDEST) {
      const all = apart;
      apart = Array.from({ length: Math.ceil(all.length / WIDEST) }, (_, i) =>
        next.and(all.slice(i * WIDEST, (i + 1) * WIDEST)),
      );
    }
    return [...shared, next.and(apart)];
  });
}

export interface Module {
  /** The module alone. Its events stand for `variables`, and its roots for `outputs`. */
  circuit: Circuit;
  /**
   * For each event of `circuit`, the literal of the whole circuit that it stands for: an event or an earlier module. Of
   * a module and its negation, it is the one that is false when no event occurs.
   */
  variables: number[];
  /**
   * For each root of `circuit`, the literal of the whole circuit that it computes. The first is the module itself,
   * chosen as for `variables`. The others are roots of the whole circuit that lie inside the module.
   */
  outputs: number[];
}

/** The modules, each after those that it uses. The last is what remains, and its first output is the first root. */
export function* splitIntoModules(whole: Circuit): Generator<Module> {
  const { inputs, needed, roots, size } = whole;
  const { entered, isModule } = recordVisits(whole);
  const isRoot = new Set(roots.map((root) => root >> 1));
  const valueWithNoEvents = new Uint8Array(size);
  const closed = new Uint8Array(size);
  const local = new Int32Array(size);
  const renamed = (literal: number): number => local[literal >> 1] ^ (literal & 1);

  // Each node lies in just one module, so `local` needs no clearing between them.
  const extract = (outputs: number[]): Module => {
    const found = new Set(outputs.map((output) => output >> 1));
    found.delete(FALSE);
    for (const node of found) if (!closed[node]) for (const input of inputs[node]) found.add(input >> 1);
    const nodes = [...found].sort((a, b) => entered[a] - entered[b]);
    const variables = nodes.filter((node) => closed[node]).map((node) => 2 * node + valueWithNoEvents[node]);
    const gates = nodes.filter((node) => !closed[node]).sort((a, b) => a - b);
    const circuit = new Circuit(variables.length);
    variables.forEach((literal, i) => (local[literal >> 1] = eventLiteral(i) ^ (literal & 1)));
    for (const node of gates) local[node] = circuit.atLeast(needed[node], inputs[node].map(renamed));
    const all = [
      ...outputs,
      ...gates.filter((node) => isRoot.has(node) && node !== outputs[0] >> 1).map((node) => 2 * node),
    ];
    circuit.roots = all.map(renamed);
    return { circuit, variables, outputs: all };
  };

  const computed = new Set<number>();
  closed.fill(1, 1, whole.eventCount + 1);
  for (let node = whole.eventCount + 1; node < size; node++) {
    if (entered[node] === 0) continue;
    valueWithNoEvents[node] = Number(
      inputs[node].filter((input) => valueWithNoEvents[input >> 1] !== (input & 1)).length >= needed[node],
    );
    if (!isModule[node]) continue;
    const module = extract([2 * node + valueWithNoEvents[node]]);
    for (const output of module.outputs) computed.add(output >> 1);
    yield module;
    closed[node] = 1;
  }
  yield extract(roots.filter((root, i) => i === 0 || (whole.isGate(root >> 1) && !computed.has(root >> 1))));
}
