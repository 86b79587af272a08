import { Bdd } from '../bdd.js';
import { FALSE, countUses, sorted, type Circuit } from '../circuit.js';
import { MOST_NODES, NodeLimitError, withinLimit } from '../node-table.js';

/** Garbage is first collected at this many nodes. Using the same memory again is quicker than taking more. */
const FIRST_COLLECTION = 20_000;
/** Measuring the inputs of a wider gate would cost more than it saves. They are combined from the bottom level up. */
const WIDEST_MEASURED = 200;

/** Builds the diagram of a circuit under one variable order, gate by gate. It can stop and go on later. */
export class Builder {
  /** How many gates are finished. */
  progress = 0;
  /** How many nodes it has made, freed ones included. */
  work = 0;
  private readonly bdd = new Bdd(MOST_NODES);
  /** For each node of the circuit, its edge in the diagram, until no gate needs it any more. */
  private readonly edges: Int32Array;
  private readonly uses: Int32Array;
  /** The inputs of the current gate that are still to be combined, the smallest last. */
  private operands: { edge: number; size: number }[] = [];
  private collectAt = FIRST_COLLECTION;

  /** `gates` are in the order in which to build them. */
  constructor(
    private readonly circuit: Circuit,
    private readonly gates: readonly number[],
    readonly order: readonly number[],
    private readonly maxNodes: number,
  ) {
    this.edges = new Int32Array(circuit.size);
    this.uses = countUses(circuit);
    order.forEach((event, level) => (this.edges[event] = this.bdd.variable(level)));
  }

  get done(): boolean {
    return this.progress === this.gates.length;
  }

  /** Goes on until all is built, `work` reaches `allowance`, or the nodes in use pass the limit. */
  advance(allowance: number): 'done' | 'paused' | 'full' {
    const { bdd, maxNodes } = this;
    for (let justCollected = false; !this.done;) {
      const before = bdd.size;
      bdd.maxNodes = Math.min(maxNodes, MOST_NODES, before + allowance - this.work);
      const finished = withinLimit(() => this.step()) !== undefined;
      this.work += bdd.size - before;
      if (!finished && bdd.size <= maxNodes) return 'paused';
      if (!finished && justCollected) return 'full';
      justCollected = !finished;
      if (!finished || bdd.size > this.collectAt) this.collect();
    }
    return 'done';
  }

  /** The nodes of the finished diagram, and the edge of each root. It throws if the limit was too low to finish. */
  finish(): { nodes: Int32Array; edges: number[] } {
    if (!this.done) throw new NodeLimitError(this.maxNodes);
    const edges = this.circuit.roots.map((root) => this.edgeOf(root));
    return { nodes: this.bdd.finish(edges), edges };
  }

  private edgeOf(literal: number): number {
    return this.edges[literal >> 1] ^ (literal & 1);
  }

  /** Combines the two smallest operands, and gives the progress. It can be tried again if it runs out of nodes. */
  private step(): number {
    const gate = this.gates[this.progress];
    if (this.operands.length === 0) this.begin(gate);
    const { bdd, operands } = this;
    if (operands.length > 1) {
      const edge = bdd.and(operands[operands.length - 1].edge, operands[operands.length - 2].edge);
      operands.length -= 2;
      const size = operands.length > 1 && operands[0].size > 0 ? bdd.countNodes(edge) : 0;
      operands.splice(operands.findLastIndex((other) => other.size >= size) + 1, 0, { edge, size });
    }
    if (operands.length > 1) return this.progress;
    this.edges[gate] = operands.pop()!.edge;
    return ++this.progress;
  }

  private begin(gate: number): void {
    const { bdd, circuit } = this;
    const inputs = sorted(
      circuit.inputs[gate].map((input) => this.edgeOf(input)),
      (a, b) => bdd.level(a) - bdd.level(b),
    );
    const edges = circuit.isAnd(gate) ? inputs : [atLeast(bdd, circuit.needed[gate], inputs.reverse())];
    const measured = edges.length > 2 && edges.length <= WIDEST_MEASURED;
    const operands = edges.map((edge) => ({ edge, size: measured ? bdd.countNodes(edge) : 0 }));
    this.operands = measured ? sorted(operands, (a, b) => b.size - a.size) : operands;
    circuit.inputs[gate].forEach((input) => {
      if (--this.uses[input >> 1] === 0) this.edges[input >> 1] = FALSE;
    });
  }

  private collect(): void {
    const edges = this.operands.map(({ edge }) => edge);
    this.bdd.collect(this.edges, edges);
    this.operands.forEach((operand, i) => (operand.edge = edges[i]));
    this.collectAt = Math.max(FIRST_COLLECTION, 2 * this.bdd.size, this.edges.length, this.bdd.cacheSize);
  }
}

/** k or more of `inputs`, which are taken in their order, for any kind of function that has `and` and `or`. */
export function atLeast<T>(logic: { and(f: T, g: T): T; or(f: T, g: T): T }, k: number, inputs: readonly T[]): T {
  const counts: T[] = [];
  inputs.forEach((input, before) => {
    // Only the counts that the inputs so far can reach, and from which those that are left can reach k.
    const fewest = Math.max(1, k - (inputs.length - 1 - before));
    for (let count = Math.min(k, before + 1); count >= fewest; count--) {
      const withInput = count === 1 ? input : logic.and(input, counts[count - 1]);
      counts[count] = count > before ? withInput : logic.or(counts[count], withInput);
    }
  });
  return counts[k];
}
