// The unique table and the computed table (a cache of results) beneath both kinds of decision diagram.
import { FaultbookError } from '../../papers/base/index.js';

/** The level of the terminal: below every variable. */
const BOTTOM = 0x7fffffff;

export const DEFAULT_MAX_NODES = 8_000_000;

/** A node takes four numbers, and their index must fit in 32 bits. */
export const MOST_NODES = 500_000_000;

/** Thrown when a diagram outgrows `maxNodes`. */
export class NodeLimitError extends FaultbookError {
  constructor(maxNodes: number, advice = '') {
    super(
      (formatOption) =>
        `The decision diagram needs more than ${maxNodes} nodes, which take about 40 bytes each. ` +
        `Raise the option ${formatOption('maxNodes')}.${advice}`,
      { code: 'limit', option: 'maxNodes' },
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

function mix(a: number, b: number): number {
  const mixed = (Math.imul(a, 0x9e3779b1) + Math.imul(b, 0x85ebca77)) | 0;
  return mixed ^ (mixed >>> 15);
}

/** The most buckets by which a node's bucket may lie past its newer child. */
const SCATTER = 4096;

/**
 * A node's bucket is its newer child plus a small scatter. Nodes that are made one after another then fall in the same
 * stretch of the table, which stays in the processor's cache. That halves the time on large diagrams. It also keeps the
 * buckets valid when the table grows.
 */
function hashNode(level: number, low: number, high: number, scatterMask: number): number {
  return ((low > high ? low : high) >> 1) + (mix(level, low > high ? high : ~low) & scatterMask);
}

/** The cache grows with the table up to this many entries. Beyond it, a larger one is slower unless it is needed. */
const USUAL_CACHE = 2 ** 14;
const LARGEST_CACHE = 2 ** 22;
/** The size of the cache is reviewed once in this many steps. */
const REVIEW_INTERVAL = 256;

/**
 * Unique nodes in one typed array. An edge is 2 × node, plus a bit that only binary diagrams use; edges 0 and 1 are the
 * two terminals. Node n lies at `nodes[4n … 4n + 3]`: its level, low edge, high edge, and the next node of its hash
 * bucket. A node always comes after its children, so a loop over the array replaces recursion.
 */
export class NodeTable {
  nodes = new Int32Array(4 * 16);
  size = 1;
  /** How many results have been computed and not found in the cache: the measure of the time spent. */
  steps = 0;
  private capacity = 16;
  private buckets = new Int32Array(2 * 16);
  private scatterMask = 15;
  /** Results of the diagram's one binary operation, as (left, right, result). A new entry overwrites an old one. */
  private cache = new Int32Array(3 * 16);
  private cacheMask = 15;
  /** Falls with each step, and rises with each new node. At 0, too many results are being recomputed, and the cache grows. */
  private stepsBeforeCacheGrows = 32;
  private sizeAtReview = 1;

  constructor(public maxNodes: number) {
    this.nodes[0] = BOTTOM;
  }

  get cacheSize(): number {
    return this.cacheMask + 1;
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

  /** The cached result for these operands, or −1. */
  protected lookUpCache(f: number, g: number): number {
    const { cache } = this;
    const slot = 3 * (mix(f, g) & this.cacheMask);
    return cache[slot] === f && cache[slot + 1] === g ? cache[slot + 2] : -1;
  }

  protected addToCache(f: number, g: number, result: number): void {
    const { cache } = this;
    const slot = 3 * (mix(f, g) & this.cacheMask);
    cache[slot] = f;
    cache[slot + 1] = g;
    cache[slot + 2] = result;
    if (++this.steps % REVIEW_INTERVAL === 0) this.reviewCache();
  }

  /** The edge to the one node with these fields. */
  protected unique(level: number, low: number, high: number): number {
    if (this.size === this.capacity) this.grow();
    const { nodes, buckets } = this;
    const bucket = hashNode(level, low, high, this.scatterMask);
    // Nothing points at the newest node yet, so there is no need to search for a parent of it.
    if ((low > high ? low : high) >> 1 !== this.size - 1) {
      for (let at = buckets[bucket]; at !== 0; at = nodes[at + 3]) {
        if (nodes[at + 1] === low && nodes[at + 2] === high && nodes[at] === level) return at >> 1;
      }
    }
    if (this.size > this.maxNodes) throw new NodeLimitError(this.maxNodes);
    const at = this.size++ << 2;
    nodes[at] = level;
    nodes[at + 1] = low;
    nodes[at + 2] = high;
    nodes[at + 3] = buckets[bucket];
    buckets[bucket] = at;
    return at >> 1;
  }

  /** Frees every node that `roots` do not reach. Edges change: `roots` is updated, and any other edge becomes invalid. */
  collect(...roots: Edges[]): void {
    const used = this.size + SCATTER;
    this.compact(roots);
    this.sizeAtReview = this.size;
    this.buckets.fill(0, 0, used);
    this.cache.fill(0);
    this.rehash();
  }

  /** The nodes that `roots` reach, for reading only. It updates `roots`, and ends the use of this table. */
  finish(roots: Edges): Int32Array {
    this.compact([roots]);
    return this.nodes.slice(0, 4 * this.size);
  }

  private compact(roots: Edges[]): void {
    const { nodes, size } = this;
    // The hash table is rebuilt afterwards, so its room holds first a mark and then the new edge of each live node.
    const moved = this.buckets.fill(0, 0, size);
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
    const { size, nodes, buckets } = this;
    // Most tables stay tiny. One that does not grows sixteenfold at once, since memory costs little until it is written.
    this.capacity = size * (size === SCATTER ? 16 : size < 2 ** 18 ? 4 : 2);
    const scatter = Math.min(this.capacity, SCATTER);
    this.nodes = new Int32Array(4 * this.capacity);
    this.nodes.set(nodes);
    this.buckets = new Int32Array(this.capacity + scatter);
    this.scatterMask = scatter - 1;
    if (size < SCATTER) this.rehash();
    else this.buckets.set(buckets);
  }

  private reviewCache(): void {
    const entries = this.cacheSize;
    const made = this.size - this.sizeAtReview;
    this.sizeAtReview = this.size;
    this.stepsBeforeCacheGrows = Math.min(2 * entries, this.stepsBeforeCacheGrows + 2 * made - REVIEW_INTERVAL);
    const isTooSmall = this.stepsBeforeCacheGrows < 0 || entries < Math.min(this.size / 2, USUAL_CACHE);
    if (!isTooSmall || entries >= LARGEST_CACHE) return;
    this.cache = new Int32Array(3 * 4 * entries);
    this.cacheMask = 4 * entries - 1;
    this.stepsBeforeCacheGrows = 2 * 4 * entries;
  }

  private rehash(): void {
    const { nodes, buckets, scatterMask } = this;
    for (let at = 4, end = 4 * this.size; at < end; at += 4) {
      const bucket = hashNode(nodes[at], nodes[at + 1], nodes[at + 2], scatterMask);
      nodes[at + 3] = buckets[bucket];
      buckets[bucket] = at;
    }
  }
}
