// Sobol's low-discrepancy sequence, and his sensitivity indices. docs/reference/studying.md gives the formulas.
import { sampleVariance } from 'simple-statistics';
import directions from '../../data/sobol-directions.json' with { type: 'json' };
import type { Random } from '../papers/base/index.js';

/** How much of the variance of a model is due to one parameter. As estimates, indices may stray just outside 0 to 1. */
export interface SobolIndex {
  /** The parameter's name. Paired lists count as one parameter, whose name joins theirs with commas. */
  parameter: string;
  /** The first-order index: the share of the variance that would go, on average, if this parameter were known. */
  first: number;
  /** The total index: the share that would stay, on average, if all the others were known. */
  total: number;
  /** The standard error of `first`. It tends to be too large. */
  firstError: number;
  /** The standard error of `total`. It tends to be too large. */
  totalError: number;
}

/**
 * One coordinate of the first `count` points of Sobol's sequence, between 0 and 1. It is randomised by a linear matrix
 * scramble and a digital shift. Past the 128 dimensions of the table, the numbers are plain random ones.
 */
export function sobolCoordinate(dimension: number, count: number, random: Random): Float64Array {
  const randomBits = (): number => (random() * 2 ** 32) >>> 0;
  const levels = new Float64Array(count);
  if (dimension > directions.dimensions.length) return levels.map(() => (randomBits() + 0.5) / 2 ** 32);
  // Column i of the lower triangular matrix has bit i set, and random bits below that.
  const columns = Array.from({ length: 32 }, (_, i) => (1 << i) | (randomBits() & (2 ** i - 1)));
  const scrambled = directionNumbers(dimension).map((number) =>
    columns.reduce((product, column, i) => ((number >>> i) & 1 ? product ^ column : product), 0),
  );
  // In Gray-code order, each point differs from the last by the direction number of the index's lowest set bit.
  for (let i = 1, bits = randomBits(); i <= count; i++) {
    levels[i - 1] = ((bits >>> 0) + 0.5) / 2 ** 32;
    bits ^= scrambled[31 - Math.clz32(i & -i)];
  }
  return levels;
}

/** The 32 direction numbers of one dimension, as binary fractions of 32 bits, by Bratley and Fox's recurrence. */
function directionNumbers(dimension: number): number[] {
  if (dimension === 0) return Array.from({ length: 32 }, (_, i) => 1 << (31 - i));
  const [polynomial, ...initial] = directions.dimensions[dimension - 1];
  const degree = initial.length;
  const numbers = initial.map((number, i) => number << (31 - i));
  for (let i = degree; i < 32; i++) {
    numbers[i] = numbers[i - degree] >>> degree;
    for (let back = 1; back <= degree; back++) if ((polynomial >> (degree - back)) & 1) numbers[i] ^= numbers[i - back];
  }
  return numbers;
}

/** The errors come from a jackknife over this many blocks of consecutive samples. */
export const BLOCKS = 16;

/**
 * The indices of each parameter. `a` and `b` are the model's values on two independent samples, and `mixed` holds for
 * each parameter its values on the sample of `a` with that one parameter taken from the sample of `b`.
 */
export function sobolIndices(a: Float64Array, b: Float64Array, mixed: [string, Float64Array][]): SobolIndex[] {
  // Centred and scaled, so that the squares neither cancel nor underflow.
  let [centre, scale] = [0, 0];
  for (let i = 0; i < a.length; i++) centre += (a[i] - a[0] + (b[i] - a[0])) / (2 * a.length);
  centre += a[0];
  for (let i = 0; i < a.length; i++) scale = Math.max(scale, Math.abs(a[i] - centre), Math.abs(b[i] - centre));
  return mixed.map(([parameter, c]) => {
    const blocks = Array.from({ length: BLOCKS }, (_, block) => {
      const [from, to] = [block, block + 1].map((end) => Math.floor((end * a.length) / BLOCKS));
      return sumProducts(a.subarray(from, to), b.subarray(from, to), c.subarray(from, to), centre, scale || 1);
    });
    const without = (left: number): number[] =>
      estimate(blocks[0].map((_, k) => blocks.reduce((sum, sums, i) => (i === left ? sum : sum + sums[k]), 0)));
    const [first, total] = without(-1);
    const partial = blocks.map((_, left) => without(left));
    const [firstError, totalError] = [0, 1].map(
      (k) => (BLOCKS - 1) * Math.sqrt(sampleVariance(partial.map((indices) => indices[k])) / BLOCKS),
    );
    return { parameter, first, total, firstError, totalError };
  });
}

function sumProducts(as: Float64Array, bs: Float64Array, cs: Float64Array, centre: number, scale: number): number[] {
  let [aa, bb, cc, ab, bd, dd] = [0, 0, 0, 0, 0, 0];
  for (let i = 0; i < as.length; i++) {
    const a = (as[i] - centre) / scale;
    const b = (bs[i] - centre) / scale;
    const c = (cs[i] - centre) / scale;
    aa += a * a;
    bb += b * b;
    cc += c * c;
    ab += a * b;
    bd += b * (c - a);
    dd += (c - a) ** 2;
  }
  return [aa, bb, cc, ab, bd, dd];
}

/**
 * Jansen's total index and Saltelli's first-order one. Each is divided by the variance of the two samples that it
 * compares, so that their errors partly cancel. `ab` has the mean 0, and serves as a control variate.
 */
function estimate([aa, bb, cc, ab, bd, dd]: number[]): number[] {
  const share = (part: number, whole: number): number => (whole > 0 ? part / whole : 0);
  const weight = Math.min(1, share(dd, aa + cc));
  return [share(2 * (bd + weight * ab), bb + cc), share(dd, aa + weight * cc + (1 - weight) * bb)];
}
