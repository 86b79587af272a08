// Truncated diagrams of all modules, at ever lower cutoffs. Each gate gets a diagram of its most probable ways to be
// true, and another of its most probable ways to be false. The first gives a lower bound, and the second an upper one.
import { Bdd } from '../bdd.js';
import { atLeast } from '../build/builder.js';
import { FALSE, TRUE, negate } from '../circuit.js';
import { NodeLimitError, withinLimit } from '../node-table.js';
import type { Diagram } from '../solve.js';
import type { WeightedModule } from './influence.js';

/** The first of its two edges implies a module, and the second implies the module's negation. */
export type BoundingDiagram = Pick<Diagram, 'nodes' | 'variables' | 'edges'>;

/** One attempt at one cutoff. */
export interface Pass {
  work: number;
  /** By module. A module that matters too little has none, and a pass that outran its budget has none at all. */
  bounding: (BoundingDiagram | undefined)[];
}

/** From one pass to the next, the cutoff falls by a factor between these. */
const [SHORTEST_STRIDE, LONGEST_STRIDE] = [2, 1e4];

/**
 * Ends when a pass needs more than `maxNodes`, or leaves nothing out. The limit has no other effect, so a higher limit
 * gives the same passes and then more.
 */
export function* truncateInPasses(weighted: readonly WeightedModule[], maxNodes: number): Generator<Pass> {
  const top = weighted[weighted.length - 1];
  // A cutoff of 0 would leave nothing out, not even what cannot occur.
  let cutoff = top.probabilityOf[top.circuit.roots[0]] || 1e-300;
  for (let budget = 16, stride = 10; ;) {
    const allowed = Math.min(budget, maxNodes);
    const pass = withinLimit(() => truncateAll(weighted, cutoff / stride, allowed));
    yield pass ?? { work: allowed, bounding: [] };
    if (pass ? !pass.truncated : budget >= maxNodes) return;
    if (pass) cutoff /= stride;
    if (!pass) stride = Math.max(SHORTEST_STRIDE, Math.sqrt(stride));
    else if (pass.work < budget / 3) stride = Math.min(LONGEST_STRIDE, stride ** 2);
    budget = pass ? Math.max(budget, 4 * pass.work) : 2 * budget;
  }
}

function truncateAll(
  modules: readonly WeightedModule[],
  cutoff: number,
  budget: number,
): Pass & { truncated: boolean } {
  let [work, truncated] = [0, false];
  const bounding = modules.map((module) => {
    const { circuit, order, variables, probabilityOf, influence } = module;
    const root = circuit.roots[0];
    if (influence[root >> 1] < cutoff) return void (truncated = true);
    const byLevel = new Float64Array(2 * order.length).map((_, i) => probabilityOf[2 * order[i >> 1] + (i & 1)]);
    const logic = new TruncatedBdd(byLevel, budget - work);
    const implying = truncateGates(module, logic, cutoff);
    work += logic.work;
    truncated ||= logic.truncated;
    const edges = [implying[root], implying[negate(root)]];
    return { nodes: logic.bdd.finish(edges), edges, variables: order.map((event) => variables[event - 1]) };
  });
  return { work, truncated, bounding };
}

/** For each literal, the edge of a function that implies it. That is FALSE for a gate that matters too little. */
function truncateGates({ circuit, order, influence }: WeightedModule, logic: TruncatedBdd, cutoff: number): Int32Array {
  const implying = new Int32Array(2 * circuit.size).fill(FALSE);
  implying[TRUE] = TRUE;
  const matters = (node: number): boolean => {
    logic.truncated ||= influence[node] < cutoff;
    return influence[node] >= cutoff;
  };
  order.forEach((event, level) => {
    if (matters(event)) implying[2 * event + 1] = negate((implying[2 * event] = logic.variable(level)));
  });
  for (let gate = circuit.eventCount + 1; gate < circuit.size; gate++) {
    if (!matters(gate)) continue;
    const [inputs, needed] = [circuit.inputs[gate], circuit.needed[gate]];
    logic.cutoff = cutoff && cutoff / influence[gate];
    const combine = (negated: number, k: number): number => {
      const operands = inputs.map((input) => implying[input ^ negated]);
      operands.sort((a, b) => logic.bdd.level(b) - logic.bdd.level(a));
      return atLeast(logic, k, operands);
    };
    implying[2 * gate] = combine(0, needed);
    implying[2 * gate + 1] = combine(1, inputs.length - needed + 1);
  }
  return implying;
}

// AND and OR that leave out improbable paths. Each result implies the exact one, so its probability is a lower bound.

// A pair of operands takes six numbers: the two edges, the next pair of its level, the next of its hash bucket, and
// its low and high halves. A half is an edge, or ~n for the pair at offset n. At the end, LOW holds the pair's result.
const [F, G, NEXT, CHAIN, LOW, HIGH, FIELDS] = [0, 1, 2, 3, 4, 5, 6];

/**
 * Works from the top level down, unlike `Bdd.and`. It therefore knows the whole probability of reaching a pair of
 * operands before it decides whether that pair is worth expanding.
 */
class TruncatedBdd {
  /** A pair is left out if that loses less than this probability. */
  cutoff = 0;
  /** How many pairs have been met. Each makes at most one node. */
  work = 0;
  /** Whether any pair has been left out. */
  truncated = false;
  readonly bdd = new Bdd(Infinity);
  /** The probability of each edge. */
  private values = Float64Array.of(0, 1);
  private pairs = new Int32Array(16 * FIELDS);
  /** The probability of reaching each pair. */
  private reach = new Float64Array(16);
  private buckets = new Int32Array(16);
  /** Where the next pair goes. Offset 0 stands for no pair. */
  private end = FIELDS;
  private readonly firstAtLevel: Int32Array;

  /** `probabilityOf` has two numbers for each level: the probabilities that its variable is true, and false. */
  constructor(
    private readonly probabilityOf: Float64Array,
    private readonly maxWork: number,
  ) {
    this.firstAtLevel = new Int32Array(probabilityOf.length >> 1);
  }

  variable(level: number): number {
    return this.node(level, FALSE, TRUE);
  }

  and(f: number, g: number): number {
    return this.conjoin(f, g, false);
  }

  or(f: number, g: number): number {
    return this.conjoin(f ^ 1, g ^ 1, true) ^ 1;
  }

  /** f ∧ g. A pair that is left out becomes false or, to err `upwards`, the less probable of its two operands. */
  private conjoin(left: number, right: number, upwards: boolean): number {
    const { bdd, probabilityOf, firstAtLevel, values, cutoff } = this;
    this.end = FIELDS;
    const root = this.visit(left, right, 1);
    if (root >= 0) return root;
    const expanded: number[] = [];
    for (let level = this.levelOf(~root), done = FIELDS; done < this.end; level++) {
      for (let at = firstAtLevel[level]; at !== 0; at = this.pairs[at + NEXT], done += FIELDS) {
        const f = this.pairs[at + F];
        const g = this.pairs[at + G];
        const reach = this.reach[at / FIELDS];
        const rarer = values[f] < values[g] ? f : g;
        const loss = upwards ? Math.min(values[rarer], values[f ^ g ^ rarer ^ 1]) : values[rarer];
        if (reach * loss < cutoff) {
          this.pairs[at + LOW] = upwards ? rarer : FALSE;
          this.truncated = true;
          continue;
        }
        const splitsF = bdd.level(f) === level;
        const splitsG = bdd.level(g) === level;
        const low = this.visit(
          splitsF ? bdd.low(f) : f,
          splitsG ? bdd.low(g) : g,
          reach * probabilityOf[2 * level + 1],
        );
        const high = this.visit(splitsF ? bdd.high(f) : f, splitsG ? bdd.high(g) : g, reach * probabilityOf[2 * level]);
        this.pairs[at + LOW] = low;
        this.pairs[at + HIGH] = high;
        expanded.push(at);
      }
      firstAtLevel[level] = 0;
    }
    const { pairs } = this;
    const resolve = (half: number): number => (half < 0 ? pairs[~half + LOW] : half);
    for (let i = expanded.length - 1; i >= 0; i--) {
      const at = expanded[i];
      pairs[at + LOW] = this.node(this.levelOf(at), resolve(pairs[at + LOW]), resolve(pairs[at + HIGH]));
    }
    for (let at = FIELDS; at < this.end; at += FIELDS) this.buckets[this.bucketOf(pairs[at + F], pairs[at + G])] = 0;
    return resolve(root);
  }

  /** The edge of f ∧ g in a terminal case. Otherwise the pair, queued at its level, with `reach` added to it. */
  private visit(f: number, g: number, reach: number): number {
    if (f > g) return this.visit(g, f, reach);
    if (f === TRUE || f === g) return g;
    if (f === FALSE || (f ^ g) === 1) return FALSE;
    if (this.end === this.pairs.length) this.grow();
    const { pairs, buckets, firstAtLevel } = this;
    const bucket = this.bucketOf(f, g);
    let at = buckets[bucket];
    while (at !== 0 && (pairs[at + F] !== f || pairs[at + G] !== g)) at = pairs[at + CHAIN];
    if (at === 0) {
      if (++this.work > this.maxWork) throw new NodeLimitError(this.maxWork);
      at = this.end;
      this.end += FIELDS;
      pairs[at + F] = f;
      pairs[at + G] = g;
      pairs[at + CHAIN] = buckets[bucket];
      const level = this.levelOf(at);
      pairs[at + NEXT] = firstAtLevel[level];
      buckets[bucket] = firstAtLevel[level] = at;
      this.reach[at / FIELDS] = 0;
    }
    this.reach[at / FIELDS] += reach;
    return ~at;
  }

  private levelOf(at: number): number {
    return Math.min(this.bdd.level(this.pairs[at + F]), this.bdd.level(this.pairs[at + G]));
  }

  private bucketOf(f: number, g: number): number {
    return ((Math.imul(f, 0x9e3779b1) >>> 7) + g) & (this.buckets.length - 1);
  }

  private node(level: number, low: number, high: number): number {
    const edge = this.bdd.node(level, low, high);
    if (edge >= this.values.length) this.values = doubled(this.values, Float64Array);
    const { values, probabilityOf } = this;
    if (low === high) return edge;
    values[edge] = probabilityOf[2 * level] * values[high] + probabilityOf[2 * level + 1] * values[low];
    values[edge ^ 1] = probabilityOf[2 * level] * values[high ^ 1] + probabilityOf[2 * level + 1] * values[low ^ 1];
    return edge;
  }

  private grow(): void {
    const pairs = (this.pairs = doubled(this.pairs, Int32Array));
    this.reach = doubled(this.reach, Float64Array);
    this.buckets = new Int32Array(this.reach.length);
    for (let at = FIELDS; at < this.end; at += FIELDS) {
      const bucket = this.bucketOf(pairs[at + F], pairs[at + G]);
      pairs[at + CHAIN] = this.buckets[bucket];
      this.buckets[bucket] = at;
    }
  }
}

function doubled<T extends Int32Array | Float64Array>(array: ArrayLike<number>, Kind: new (length: number) => T): T {
  const larger = new Kind(2 * array.length);
  larger.set(array);
  return larger;
}
