// How the top event depends on every event, from one pass up and one pass down each module's diagram.
import { evaluateEdges } from '../evaluate.js';
import type { Diagram, Solution } from '../solve.js';

/** Both arrays are indexed by literal, and are filled for the events and modules that the diagrams test. */
export interface Conditionals {
  /** The probability of the top event, given that the literal holds. */
  given: Float64Array;
  /** The derivative of the top event's probability with respect to the literal's (Birnbaum importance). */
  slope: Float64Array;
}

/** `probabilityOf` is the probability of each literal. */
export function computeConditionals({ diagrams, roots }: Solution, probabilityOf: Float64Array): Conditionals {
  const given = new Float64Array(probabilityOf.length).fill(probabilityOf[roots[0]]);
  const slope = new Float64Array(probabilityOf.length);
  [given[roots[0]], given[roots[0] ^ 1], slope[roots[0]], slope[roots[0] ^ 1]] = [1, 0, 1, -1];

  for (const diagram of diagrams.toReversed()) {
    const { nodes, variables, outputs, edges } = diagram;
    const [ifTrue, ifFalse, moduleSlope] = [given[outputs[0]], given[outputs[0] ^ 1], slope[outputs[0]]];
    const values = evaluateEdges(diagram, probabilityOf);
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
        const probability = probabilityOf[variables[level] ^ side ^ 1];
        const share = reach[edge] * topFrom(child);
        reach[child] += reach[edge] * probability;
        tested[2 * level + side] += share;
        passed.add(level + 1, levelOf(child) - 1, share * probability);
      }
    }

    const untested = passed.totals();
    const slopes = birnbaumByLevel(diagram, probabilityOf, values, reach);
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

// Birnbaum's measure is a difference of two probabilities that may agree in their first hundred digits.
// It is taken in about 31 digits, and again in fixed point with 340 where those prove too few.

/** Where a difference is this much smaller than its terms, 31 digits no longer leave 11. */
const CANCELLATION = 1e-19;

/**
 * For each variable, how fast the module's probability grows with that variable's probability (Birnbaum importance).
 *
 * @param diagram The module's diagram.
 * @param probabilityOf The probability of each literal.
 * @param values The probability of each edge's function.
 * @param reach For each edge, the probability that a path from the root takes it.
 */
function birnbaumByLevel(
  diagram: Diagram,
  probabilityOf: Float64Array,
  values: Float64Array,
  reach: Float64Array,
): Float64Array {
  const { nodes, variables } = diagram;
  const errors = roundingErrors(diagram, probabilityOf, values);
  const slopes = new Float64Array(variables.length);
  const sizes = new Float64Array(variables.length);
  for (let at = 4; at < nodes.length; at += 4) {
    // P(high) − P(low) is also P(not low) − P(not high). The smaller pair has the smaller error.
    const negated = values[nodes[at + 1]] + values[nodes[at + 2]] > 1 ? 1 : 0;
    const low = nodes[at + 1 + negated] ^ negated;
    const high = nodes[at + 2 - negated] ^ negated;
    const weight = reach[at >> 1] - reach[(at >> 1) + 1];
    slopes[nodes[at]] += weight * (values[high] - values[low] + (errors[high] - errors[low]));
    sizes[nodes[at]] += Math.abs(weight) * (values[high] + values[low]);
  }
  const lost = slopes.findIndex((slope, level) => Math.abs(slope) < CANCELLATION * sizes[level]);
  if (lost >= 0) recomputeInFixedPoint(diagram, probabilityOf, reach, slopes, lost);
  return slopes;
}

/** For each edge, its true probability minus the rounded one in `values`. */
function roundingErrors(
  { nodes, variables }: Diagram,
  probabilityOf: Float64Array,
  values: Float64Array,
): Float64Array {
  const errors = new Float64Array(nodes.length >> 1);
  for (let edge = 2; edge < errors.length; edge++) {
    const at = (edge >> 1) << 2;
    const p = probabilityOf[variables[nodes[at]]];
    const q = probabilityOf[variables[nodes[at]] ^ 1];
    const low = nodes[at + 1] ^ (edge & 1);
    const high = nodes[at + 2] ^ (edge & 1);
    const first = p * values[high];
    const second = q * values[low];
    // The smaller of p and q is taken as exact, and the larger lacks whatever makes their sum 1.
    const shortfall = p < q ? (1 - q - p) * values[low] : (1 - p - q) * values[high];
    const sumError = Math.min(first, second) - (values[edge] - Math.max(first, second));
    const ownError = productError(p, values[high]) + productError(q, values[low]) + sumError + shortfall;
    errors[edge] = p * errors[high] + q * errors[low] + ownError;
  }
  return errors;
}

/** The exact product minus the rounded one (Dekker, 1971). */
function productError(a: number, b: number): number {
  const upperA = upperHalf(a);
  const upperB = upperHalf(b);
  return upperA * upperB - a * b + upperA * (b - upperB) + (a - upperA) * upperB + (a - upperA) * (b - upperB);
}

function upperHalf(value: number): number {
  const scaled = value * (2 ** 27 + 1);
  return scaled - (scaled - value);
}

/** Binary places after the point. The smallest double, 2^−1074, still has 56 bits. */
const PLACES = 1130n;

/** Computes again the slopes from level `first` down. */
function recomputeInFixedPoint(
  { nodes, variables }: Diagram,
  probabilityOf: Float64Array,
  reach: Float64Array,
  slopes: Float64Array,
  first: number,
): void {
  const factors = variables.map((literal) => asFraction(Math.min(probabilityOf[literal], probabilityOf[literal ^ 1])));
  const values = new Array<bigint>(nodes.length >> 2).fill(0n);
  const one = 1n << PLACES;
  slopes.fill(0, first);
  for (let at = 4; at < nodes.length; at += 4) {
    const level = nodes[at];
    if (level < first) continue;
    const low = values[nodes[at + 1] >> 1];
    const high = nodes[at + 2] & 1 ? one - values[nodes[at + 2] >> 1] : values[nodes[at + 2] >> 1];
    const difference = high - low;
    const step = (difference * factors[level].numerator) >> factors[level].shift;
    values[at >> 2] = probabilityOf[variables[level]] < probabilityOf[variables[level] ^ 1] ? low + step : high - step;
    slopes[level] += (reach[at >> 1] - reach[(at >> 1) + 1]) * fromFixedPoint(difference);
  }
}

/** A number from 0 to 1, exactly, as numerator / 2^shift. */
function asFraction(value: number): { numerator: bigint; shift: bigint } {
  let shift = 0n;
  for (; !Number.isInteger(value); shift += 32n) value *= 2 ** 32;
  return { numerator: BigInt(value), shift };
}

/** In two steps, since 2^1130 is too large for a number. */
function fromFixedPoint(value: bigint): number {
  const whole = Number(value);
  return Number.isFinite(whole) ? whole * 2 ** -565 * 2 ** -565 : Number(value >> 130n) * 2 ** -1000;
}
