// Zero-suppressed decision diagrams (Minato, 1993), for families in which no set contains another.
import { NodeTable } from '../node-table.js';

/** The family with no set. */
export const NONE = 0;
/** The family whose one set is empty. */
export const UNIT = 1;

/** A finished family. Each path from `root` to UNIT is a set: the levels at which it takes the high edge. */
export interface Family {
  /** Laid out as in `NodeTable`. */
  nodes: Int32Array;
  root: number;
}

// What a frame of `remove` is waiting for.
const LOW = 0;
const HALF_OF_HIGH = 1;
const HIGH = 2;

export class Zdd extends NodeTable {
  private stack: number[] = [];

  /** The sets of `low`, and those of `high` with `level` added to each. */
  node(level: number, low: number, high: number): number {
    return high === NONE ? low : this.unique(level, low, high);
  }

  family(root: number): Family {
    const roots = [root];
    return { nodes: this.finish(roots), root: roots[0] };
  }

  /**
   * The sets of f that are not in g and, with `supersets`, contain no set of g either (Rauzy's "without", 1993).
   * It keeps a stack of its own, whose frames are (f, g, what is awaited, the low half).
   */
  remove(f: number, g: number, supersets: boolean): number {
    const stack = this.stack;
    const cacheTag = supersets ? -1 : 0; // keeps the two operations apart in the cache
    let top = 0;
    for (;;) {
      if (f > UNIT) while (this.level(g) < this.level(f)) g = this.low(g);
      let result =
        f === g || (g === UNIT && supersets) ? NONE : f <= UNIT || g <= UNIT ? f : this.lookUpCache(f, g ^ cacheTag);
      if (result < 0) {
        stack[top] = f;
        stack[top + 1] = g;
        stack[top + 2] = LOW;
        stack[top + 3] = NONE;
        top += 4;
        f = this.low(f);
        continue;
      }
      for (;;) {
        if (top === 0) return result;
        f = stack[top - 4];
        g = stack[top - 3];
        const awaited = stack[top - 2];
        if (awaited === HALF_OF_HIGH) {
          stack[top - 2] = HIGH;
          f = result;
          g = this.low(g);
          break;
        }
        if (awaited === LOW) {
          const sameLevel = this.level(f) === this.level(g);
          stack[top - 1] = result;
          stack[top - 2] = sameLevel && supersets ? HALF_OF_HIGH : HIGH;
          f = this.high(f);
          g = sameLevel ? this.high(g) : supersets ? g : NONE;
          break;
        }
        result = this.node(this.level(f), stack[top - 1], result);
        this.addToCache(f, g ^ cacheTag, result);
        top -= 4;
      }
    }
  }
}

/** Gives each edge of a family a value, from those of the terminals upwards. */
export function foldFamily(
  { nodes }: Family,
  none: number,
  unit: number,
  combine: (level: number, low: number, high: number) => number,
): Float64Array {
  const values = new Float64Array(nodes.length >> 1);
  values[NONE] = none;
  values[UNIT] = unit;
  for (let at = 4; at < nodes.length; at += 4) {
    values[at >> 1] = combine(nodes[at], values[nodes[at + 1]], values[nodes[at + 2]]);
  }
  return values;
}
