// Reduced, ordered binary decision diagrams with complement edges (Brace, Rudell and Bryant, 1990).
import { FALSE, TRUE } from './circuit.js';
import { NodeTable } from './node-table.js';

/**
 * An odd edge stands for the negation of its node. A stored low edge is always even, so an edge is odd exactly when
 * its function holds with every variable false.
 */
export class Bdd extends NodeTable {
  private stack: number[] = [];
  /** For each node, the number of the last call of `countNodes` that visited it. */
  private marks: Int32Array | undefined;
  private mark = 0;

  /** If the variable at `level` then `high`, else `low`. Both must lie below that level. */
  node(level: number, low: number, high: number): number {
    if (low === high) return low;
    const negated = low & 1;
    return this.unique(level, low ^ negated, high ^ negated) | negated;
  }

  variable(level: number): number {
    return this.node(level, FALSE, TRUE);
  }

  /** How many nodes an edge reaches. */
  countNodes(edge: number): number {
    if (!this.marks || this.marks.length < this.size) this.marks = new Int32Array(this.nodes.length >> 2);
    const { nodes, marks, stack } = this;
    const mark = ++this.mark;
    marks[0] = mark;
    let count = 0;
    stack[0] = edge >> 1;
    for (let top = 1; top > 0;) {
      for (let node = stack[--top]; marks[node] !== mark; node = nodes[4 * node + 1] >> 1) {
        marks[node] = mark;
        count++;
        stack[top++] = nodes[4 * node + 2] >> 1;
      }
    }
    return count;
  }

  or(f: number, g: number): number {
    return this.and(f ^ 1, g ^ 1) ^ 1;
  }

  /**
   * Shannon expansion on a stack of its own, since a diagram may be far deeper than the call stack. A frame is
   * (f, g, level, f's high edge, g's high edge). Once the low half is known, the last two become (−1, that half).
   */
  and(f: number, g: number): number {
    const stack = this.stack;
    let top = 0;
    for (;;) {
      if (f > g) {
        const larger = f;
        f = g;
        g = larger;
      }
      let result = f === TRUE || f === g ? g : f === FALSE || (f ^ g) === 1 ? FALSE : this.lookUpCache(f, g);
      if (result < 0) {
        const { nodes } = this;
        const atF = (f >> 1) << 2;
        const atG = (g >> 1) << 2;
        const levelF = nodes[atF];
        const levelG = nodes[atG];
        stack[top] = f;
        stack[top + 1] = g;
        stack[top + 2] = levelF < levelG ? levelF : levelG;
        stack[top + 3] = levelF <= levelG ? nodes[atF + 2] ^ (f & 1) : f;
        stack[top + 4] = levelG <= levelF ? nodes[atG + 2] ^ (g & 1) : g;
        top += 5;
        if (levelF <= levelG) f = nodes[atF + 1] ^ (f & 1);
        if (levelG <= levelF) g = nodes[atG + 1] ^ (g & 1);
        continue;
      }
      while (top > 0 && stack[top - 2] < 0) {
        top -= 5;
        result = this.node(stack[top + 2], stack[top + 4], result);
        this.addToCache(stack[top], stack[top + 1], result);
      }
      if (top === 0) return result;
      f = stack[top - 2];
      g = stack[top - 1];
      stack[top - 2] = -1;
      stack[top - 1] = result;
    }
  }
}
