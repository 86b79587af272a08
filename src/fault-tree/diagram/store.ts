// The node table beneath both kinds of decision diagram.
import { FaultbookError } from '../../numerics/errors.js';

/** The level of the terminal: below every variable. */
export const BOTTOM = 0x7fffffff;

export const DEFAULT_MAX_NODES = 8_000_000;

/** Thrown when a diagram outgrows `maxNodes`. */
export class NodeLimitError extends FaultbookError {
  constructor(maxNodes: number) {
    super(
      `The decision diagram of this tree needs more than ${maxNodes} nodes. Raise maxNodes (a node takes about ` +
        '40 bytes), or ask for probabilityBounds, which gives guaranteed bounds from the most probable cut sets.',
    );
  }
}

/** What `build` gives, or nothing if it runs into the node limit. */
export function withinLimit<T>(build: () => T): T | undefined {
  try {
    return build();
  } catch (error) {
    if (error instanceof NodeLimitError) return undefined;
    throw error;
  }
}

type Edges = Int32Array | number[];

export function hash(a: number, b: number, c: number): number {
  const mixed = (Math.imul(a, 0x9e3779b1) + Math.imul(b, 0x85ebca77) + Math.imul(c, 0xc2b2ae3d)) | 0;
  return mixed ^ (mixed >>> 15);
}

/**
 * Unique nodes in one typed array. An edge is 2 × node, plus a bit that only binary diagrams use; edges 0 and 1 are the
 * two terminals. Node n lies at `nodes[4n … 4n + 3]`: its level, low edge, high edge, and the next node of its hash
 * bucket. A node always comes after its children, so a loop over the array replaces recursion.
 */
export class Store {
  nodes = new Int32Array(4 * 16);
  size = 1;
  /** Results of the diagram's one binary operation, as (left, right, result). A new entry overwrites an old one. */
  protected cache = new Int32Array(3 * 16);
  protected cacheMask = 15;
  private buckets = new Int32Array(16);

  constructor(public maxNodes: number) {
    this.nodes[0] = BOTTOM;
  }

  level(edge: number): number {
    return this.nodes[(edge >> 1) << 2];
  }

  low(edge: number): number {
    return this.nodes[((edge >> 1) << 2) + 1] ^ (edge & 1);
  }

  high(edge: number): number {
    return this.nodes[((edge >> 1) << 2) + 2] ^ (edge & 1);
  }

  /** The edge to the one node with these fields. */
  protected unique(level: number, low: number, high: number): number {
    const { nodes, buckets } = this;
    const bucket = hash(level, low, high) & (buckets.length - 1);
    // Nothing points at the newest node yet, so there is no need to search for a parent of it.
    if ((low > high ? low : high) >> 1 !== this.size - 1) {
      for (let at = buckets[bucket]; at !== 0; at = nodes[at + 3]) {
        if (nodes[at + 1] === low && nodes[at + 2] === high && nodes[at] === level) return at >> 1;
      }
    }
    if (this.size > this.maxNodes) throw new NodeLimitError(this.maxNodes);
    if (this.size === buckets.length) {
      this.grow();
      return this.unique(level, low, high);
    }
    const at = this.size++ << 2;
    nodes[at] = level;
    nodes[at + 1] = low;
    nodes[at + 2] = high;
    nodes[at + 3] = buckets[bucket];
    buckets[bucket] = at;
    return at >> 1;
  }

  /** Frees every node that `roots` do not reach. Edges change: `roots` is updated, and all others become void. */
  collect(...roots: Edges[]): void {
    this.compact(roots);
    this.buckets.fill(0);
    this.cache.fill(0);
    this.rehash();
  }

  /** The nodes that `roots` reach, for reading only. It updates `roots`, and ends the use of this store. */
  finish(roots: Edges): Int32Array {
    this.compact([roots]);
    return this.nodes.slice(0, 4 * this.size);
  }

  private compact(roots: Edges[]): void {
    const { nodes, size } = this;
    // The hash table is rebuilt afterwards, so its room holds first a mark and then the new edge of each live node.
    const moved = this.buckets.fill(0);
    for (const edges of roots) for (const root of edges) moved[root >> 1] = 1;
    for (let node = size - 1; node > 0; node--) {
      if (moved[node] !== 0) moved[nodes[4 * node + 1] >> 1] = moved[nodes[4 * node + 2] >> 1] = 1;
    }
    moved[0] = 0;
    let to = 4;
    for (let node = 1; node < size; node++) {
      if (moved[node] === 0) continue;
      const low = nodes[4 * node + 1];
      const high = nodes[4 * node + 2];
      nodes[to] = nodes[4 * node];
      nodes[to + 1] = moved[low >> 1] | (low & 1);
      nodes[to + 2] = moved[high >> 1] | (high & 1);
      moved[node] = to >> 1;
      to += 4;
    }
    this.size = to >> 2;
    for (const edges of roots) edges.forEach((edge, i) => (edges[i] = moved[edge >> 1] | (edge & 1)));
  }

  private grow(): void {
    const capacity = 2 * this.buckets.length;
    const nodes = new Int32Array(4 * capacity);
    nodes.set(this.nodes);
    this.nodes = nodes;
    this.buckets = new Int32Array(capacity);
    this.cache = new Int32Array(3 * capacity);
    this.cacheMask = capacity - 1;
    this.rehash();
  }

  private rehash(): void {
    const { nodes, buckets } = this;
    const mask = buckets.length - 1;
    for (let at = 4, end = 4 * this.size; at < end; at += 4) {
      const bucket = hash(nodes[at], nodes[at + 1], nodes[at + 2]) & mask;
      nodes[at + 3] = buckets[bucket];
      buckets[bucket] = at;
    }
  }
}
