// Which versions failed on which tests, kept small: each distinct pattern of failures once, as bits, with its count.
import { limitError } from '../../../papers/base/index.js';

/** Each distinct set of versions that failed together, stored as bits, with its count. */
export interface Patterns {
  /** Pattern i takes ⌈N / 32⌉ words from i · ⌈N / 32⌉ on. Bit v is set where version v failed. */
  bits: Uint32Array;
  /** The number of tests that showed each pattern. */
  counts: Float64Array;
}

export const MAX_PATTERNS = 10_000_000;

export function wordsPerPattern(versions: number): number {
  return Math.ceil(versions / 32);
}

/** A set of versions as the words of one pattern. */
export function versionMask(members: readonly number[], versions: number): Uint32Array {
  const mask = new Uint32Array(wordsPerPattern(versions));
  for (const version of members) mask[version >>> 5] |= 1 << version;
  return mask;
}

export function countBits(word: number): number {
  word -= (word >>> 1) & 0x55555555;
  word = (word & 0x33333333) + ((word >>> 2) & 0x33333333);
  return Math.imul((word + (word >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

/** How many of the mask's versions failed in one pattern. */
export function failedWithin({ bits }: Patterns, pattern: number, mask: Uint32Array): number {
  let failed = 0;
  for (let word = 0; word < mask.length; word++) failed += countBits(bits[pattern * mask.length + word] & mask[word]);
  return failed;
}

/** Calls `visit` for each version that failed in one pattern. */
export function forEachFailure({ bits }: Patterns, pattern: number, words: number, visit: (v: number) => void): void {
  for (let word = 0; word < words; word++) {
    for (let rest = bits[pattern * words + word]; rest !== 0; rest &= rest - 1) {
      visit(32 * word + 31 - Math.clz32(rest & -rest));
    }
  }
}

/** The number of tests that each version failed. */
export function failuresOfEach(patterns: Patterns, versions: number): number[] {
  const failures = Array<number>(versions).fill(0);
  patterns.counts.forEach((count, i) => {
    if (count > 0) forEachFailure(patterns, i, wordsPerPattern(versions), (version) => (failures[version] += count));
  });
  return failures;
}

/** The histogram of coincident failures among some of the versions. */
export function histogramWithin(patterns: Patterns, members: readonly number[], versions: number): number[] {
  const mask = versionMask(members, versions);
  const histogram = new Float64Array(members.length + 1);
  for (let i = 0; i < patterns.counts.length; i++) histogram[failedWithin(patterns, i, mask)] += patterns.counts[i];
  return [...histogram];
}

/** Collects patterns in a hash table with open addressing. A Map of strings would take five times the memory. */
export class PatternTally {
  /** The pattern to `add` next: set a version's bit with `mark`. */
  private readonly next: Uint32Array;
  private bits: Uint32Array;
  private counts = new Float64Array(64);
  /** One more than a pattern's index, or 0 for a free slot. There are twice as many slots as room for patterns. */
  private slots = new Int32Array(128);
  private size = 0;

  constructor(
    versions: number,
    private readonly maxPatterns = MAX_PATTERNS,
  ) {
    this.next = new Uint32Array(wordsPerPattern(versions));
    this.bits = new Uint32Array(this.counts.length * this.next.length);
  }

  mark(version: number): void {
    this.next[version >>> 5] |= 1 << version;
  }

  /** Counts tests on which the marked versions failed, and clears the marks. */
  add(count: number): void {
    if (count > 0) {
      if (this.size === this.counts.length) this.grow();
      const slot = this.findSlot(this.next, 0);
      if (this.slots[slot] === 0) {
        if (this.size === this.maxPatterns) {
          throw limitError(`There are more than ${this.maxPatterns} different patterns of failure.`, 'maxPatterns');
        }
        this.bits.set(this.next, this.size * this.next.length);
        this.slots[slot] = ++this.size;
      }
      this.counts[this.slots[slot] - 1] += count;
    }
    this.next.fill(0);
  }

  patterns(): Patterns {
    return { bits: this.bits.slice(0, this.size * this.next.length), counts: this.counts.slice(0, this.size) };
  }

  /** The slot that holds the pattern found at `start` in `source`, or the free slot where it belongs. */
  private findSlot(source: Uint32Array, start: number): number {
    const words = this.next.length;
    let hash = 0;
    for (let word = 0; word < words; word++) {
      hash = Math.imul(hash ^ source[start + word], 0x9e3779b1);
      hash = Math.imul(hash ^ (hash >>> 15), 0x85ebca6b);
    }
    for (let slot = hash >>> (Math.clz32(this.slots.length) + 1); ; slot = (slot + 1) & (this.slots.length - 1)) {
      if (this.slots[slot] === 0) return slot;
      const held = (this.slots[slot] - 1) * words;
      let same = 0;
      while (same < words && this.bits[held + same] === source[start + same]) same++;
      if (same === words) return slot;
    }
  }

  private grow(): void {
    const { bits, counts } = this;
    this.bits = new Uint32Array(2 * bits.length);
    this.bits.set(bits);
    this.counts = new Float64Array(2 * counts.length);
    this.counts.set(counts);
    this.slots = new Int32Array(2 * this.slots.length);
    for (let i = 0; i < this.size; i++) this.slots[this.findSlot(bits, i * this.next.length)] = i + 1;
  }
}
