// How the top event depends on every event, from one pass up and one pass down each module's diagram.
import { evaluateEdges } from '../evaluate.js';
import type { Solution } from '../solve.js';
import { birnbaumByLevel } from './birnbaum.js';

/** Both arrays are indexed by literal, and are filled for the events and modules that the diagrams test. */
export interface Conditionals {
  /** The probability of the top event, given that the literal holds. */
  given: Float64Array;
  /** The derivative of the top event's probability with respect to the literal's (Birnbaum importance). */
  slope: Float64Array;
}

/** `chances` is the probability of each literal. */
export function computeConditionals({ diagrams, roots }: Solution, chances: Float64Array): Conditionals {
  const given = new Float64Array(chances.length).fill(chances[roots[0]]);
  const slope = new Float64Array(chances.length);
  [given[roots[0]], given[roots[0] ^ 1], slope[roots[0]], slope[roots[0] ^ 1]] = [1, 0, 1, -1];

  for (const diagram of diagrams.toReversed()) {
    const { nodes, variables, outputs, edges } = diagram;
    const [ifTrue, ifFalse, moduleSlope] = [given[outputs[0]], given[outputs[0] ^ 1], slope[outputs[0]]];
    const values = evaluateEdges(diagram, chances);
    const topFrom = (edge: number): number => ifTrue * values[edge] + ifFalse * values[edge ^ 1];
    const levelOf = (edge: number): number => Math.min(nodes[(edge >> 1) << 2], variables.length);

    // A path either tests a variable, and then takes the side that is given, or passes over it.
    const reach = new Float64Array(values.length);
    const tested = new Float64Array(2 * variables.length);
    const passed = new RangeSums(variables.length);
    reach[edges[0]] = 1;
    passed.add(0, levelOf(edges[0]) - 1, topFrom(edges[0]));
    for (let edge = values.length - 1; edge > 1; edge--) {
      if (reach[edge] === 0) continue;
      const at = (edge >> 1) << 2;
      const level = nodes[at];
      for (let side = 0; side < 2; side++) {
        const child = nodes[at + 1 + side] ^ (edge & 1);
        const chance = chances[variables[level] ^ side ^ 1];
        const share = reach[edge] * topFrom(child);
        reach[child] += reach[edge] * chance;
        tested[2 * level + side] += share;
        passed.add(level + 1, levelOf(child) - 1, share * chance);
      }
    }

    const untested = passed.totals();
    const slopes = birnbaumByLevel(diagram, chances, values, reach);
    variables.forEach((literal, level) => {
      given[literal] = tested[2 * level + 1] + untested[level];
      given[literal ^ 1] = tested[2 * level] + untested[level];
      slope[literal] = moduleSlope * slopes[level];
      slope[literal ^ 1] = -slope[literal];
    });
  }
  return { given, slope };
}

/**
 * Adds amounts to ranges of places, in constant time each. The usual running difference would subtract, and lose a small
 * total that follows a large one. Here a range is cut at the highest bit in which its ends differ, so that each half
 * runs to the middle of a block of that size, and totals are made by adding alone.
 */
export class RangeSums {
  /** One row for ranges of a single place, then one for each bit. */
  private readonly ends: Float64Array;

  constructor(private readonly length: number) {
    this.ends = new Float64Array(length * (33 - Math.clz32(length)));
  }

  /** Adds `amount` to each place from `first` to `last`, if there are any. */
  add(first: number, last: number, amount: number): void {
    if (first > last) return;
    const row = this.length * (32 - Math.clz32(first ^ last));
    this.ends[row + first] += amount;
    if (first < last) this.ends[row + last] += amount;
  }

  totals(): Float64Array {
    const { ends, length } = this;
    const totals = ends.slice(0, length);
    for (let half = 1, row = length; half < length; half *= 2, row += length) {
      for (let middle = half; middle < length; middle += 2 * half) {
        for (let at = middle - half, sum = 0; at < middle; at++) totals[at] += sum += ends[row + at];
        for (let at = Math.min(middle + half, length) - 1, sum = 0; at >= middle; at--)
          totals[at] += sum += ends[row + at];
      }
    }
    return totals;
  }
}
