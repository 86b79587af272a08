// Birnbaum's measure is a difference of two probabilities that may agree in their first hundred digits.
// It is taken in about 31 digits, and again in fixed point with 340 where those prove too few.
import type { Diagram } from '../solve.js';

/** Where a difference is this much smaller than its terms, 31 digits no longer leave 11. */
const CANCELLATION = 1e-19;

/**
 * For each variable, how fast the module's probability grows with that variable's probability (Birnbaum importance).
 *
 * @param diagram The module's diagram.
 * @param chances The probability of each literal.
 * @param values The probability of each edge's function.
 * @param reach For each edge, the probability that a path from the root takes it.
 */
export function birnbaumByLevel(
  diagram: Diagram,
  chances: Float64Array,
  values: Float64Array,
  reach: Float64Array,
): Float64Array {
  const { nodes, variables } = diagram;
  const errors = roundingErrors(diagram, chances, values);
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
  if (lost >= 0) recomputeInFixedPoint(diagram, chances, reach, slopes, lost);
  return slopes;
}

/** For each edge, its true probability minus the rounded one in `values`. */
function roundingErrors({ nodes, variables }: Diagram, chances: Float64Array, values: Float64Array): Float64Array {
  const errors = new Float64Array(nodes.length >> 1);
  for (let edge = 2; edge < errors.length; edge++) {
    const at = (edge >> 1) << 2;
    const p = chances[variables[nodes[at]]];
    const q = chances[variables[nodes[at]] ^ 1];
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
  chances: Float64Array,
  reach: Float64Array,
  slopes: Float64Array,
  first: number,
): void {
  const factors = variables.map((literal) => asFraction(Math.min(chances[literal], chances[literal ^ 1])));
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
    values[at >> 2] = chances[variables[level]] < chances[variables[level] ^ 1] ? low + step : high - step;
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
