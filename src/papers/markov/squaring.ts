// For stiff chains: the transition matrices over 1, 2, 4, … short steps, each the square of the one before.
// Plain squaring doubles the error of a row's sum each time, which after 40 squarings swamps a slow leak out of the
// row. Here each row is scaled back to its exact total, so that an entry near 1 is set by the small entries beside
// it, and those are sums of positive terms. Errors then add up with the number of squarings and do not double.
import { MASS, NEGLIGIBLE_MASS, SMALLEST_MASS, normalise, reachable, type Rates } from './rates.js';
import { uniformisationRate, uniformiser, type Measure } from './uniformisation.js';

/** Row i holds the entries of the columns `columns[i]`, the states that i can reach. */
type Matrix = Float64Array[];

export interface Squaring {
  /** The multiplications that the matrices take, for a number of `points` near this time. */
  work: (time: number, points: number) => number;
  advance: (start: Float64Array, time: number, measure: Measure) => Float64Array;
}

/** Entries of one matrix, and of all those kept for the next time point. Each takes 8 bytes. */
const MAX_ENTRIES = 4e7;
const MAX_KEPT = 3e7;

/** Each row passes through a vector with a place for every state, however few of them it reaches. */
const MAX_STATES = 2e4;

function unitMass(size: number, state: number): Float64Array {
  const mass = new Float64Array(size);
  mass[state] = MASS;
  return mass;
}

/** Undefined if the matrices would not fit in memory. */
export function prepareSquaring(rates: Rates): Squaring | undefined {
  const { size } = rates;
  const columns: Int32Array[] = [];
  let entries = 0;
  for (let i = 0; i < size; i++) {
    columns.push(reachable(rates, unitMass(size, i)));
    entries += columns[i].length;
    if (entries > MAX_ENTRIES || size > MAX_STATES) return undefined;
  }
  // A power of two, so that any time splits into steps without rounding.
  const step = 2 ** Math.floor(-Math.log2(uniformisationRate(rates)));
  const kept: Matrix[] = [];

  const buildMatrix = (rowOf: (state: number) => Float64Array): Matrix =>
    columns.map((states, i) => {
      const [full, row] = [rowOf(i), new Float64Array(states.length)];
      for (let c = 0; c < states.length; c++) row[c] = full[states[c]];
      return row;
    });

  /** The product of a matrix with the row vector that has `masses` in `states`. */
  const multiply = (masses: Float64Array, matrix: Matrix, states?: Int32Array): Float64Array => {
    const product = new Float64Array(size);
    for (let s = 0; s < masses.length; s++) {
      const i = states ? states[s] : s;
      if (masses[s] >= SMALLEST_MASS) addRow(product, masses[s], matrix[i], columns[i]);
    }
    return normalise(product);
  };

  const matrixAfter = (before: Matrix | undefined): Matrix => {
    if (before && entries === size * size && hasForgottenStart(before)) return before;
    if (before) return buildMatrix((i) => multiply(before[i], before, columns[i]));
    const overStep = uniformiser(rates, step, 'end');
    return buildMatrix((i) => overStep(unitMass(size, i)));
  };

  const advance = (start: Float64Array, time: number, measure: Measure): Float64Array => {
    let done = time % step;
    let result = uniformiser(rates, done, measure)(start);
    let overSpan = measure === 'average' ? uniformiser(rates, step, measure)(start) : undefined;
    let matrix: Matrix | undefined;
    // The binary digits of the time, from the lowest. Each one puts its span before the time that is done.
    for (let level = 0, span = step; done < time; level++, span *= 2) {
      matrix = kept[level] ?? matrixAfter(matrix);
      if ((level + 1) * entries <= MAX_KEPT) kept[level] = matrix;
      if (time % (2 * span) > done) {
        result = multiply(result, matrix);
        if (overSpan) result = mix(overSpan, result, done / span);
        done += span;
      }
      if (overSpan) overSpan = mix(overSpan, multiply(overSpan, matrix), 1);
    }
    return result;
  };

  const cost = columns.reduce(
    (sum, states) => states.reduce((inner, i) => inner + columns[i].length, sum),
    size * size,
  );
  const work = (time: number, points: number): number => {
    const levels = Math.log2(time) - Math.log2(step);
    return cost * (levels + (points - 1) * Math.max(0, levels - MAX_KEPT / entries));
  };
  return { work, advance };
}

/** If all rows agree, so does every mixture of them, and no further squaring can change anything. */
function hasForgottenStart([first, ...others]: Matrix): boolean {
  return others.every((row) => row.every((mass, j) => Math.abs(mass - first[j]) <= 1e-13 * mass + NEGLIGIBLE_MASS));
}

function addRow(sum: Float64Array, factor: number, row: Float64Array, columns: Int32Array): void {
  // The columns ascend. Where they have no gap, the loop need not look them up.
  const first = columns[0];
  if (columns[row.length - 1] - first < row.length)
    for (let c = 0; c < row.length; c++) sum[first + c] += factor * row[c];
  else for (let c = 0; c < row.length; c++) sum[columns[c]] += factor * row[c];
}

/** The average of two distributions, the second with `weight` times the weight of the first. */
function mix(a: Float64Array, b: Float64Array, weight: number): Float64Array {
  return normalise(a.map((mass, i) => mass + weight * b[i]));
}
