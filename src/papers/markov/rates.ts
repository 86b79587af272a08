// The form in which the solvers take a chain: numbered states, and the rates in compressed rows.
import { FaultbookError, checkPositive, limitError } from '../base/index.js';

/** State i leaves for `target[e]` at `rate[e]` > 0, for each e from `first[i]` to before `first[i + 1]`. */
export interface Rates {
  size: number;
  first: Int32Array;
  target: Int32Array;
  rate: Float64Array;
  /** The total rate out of each state. */
  exit: Float64Array;
}

/** One way out of a state. */
export interface Move {
  to: number;
  rate: number;
}

/**
 * Inside the solvers, a distribution adds up to this and not to 1. A probability of 1e-300 can be the sum of 1e20 far
 * smaller ones, which would otherwise underflow. The product of two such totals still fits in a double.
 */
export const MASS = 2 ** 480;

/**
 * A smaller value is dropped. It is below 1e-430 of the total, and arithmetic near underflow is a hundred times slower.
 */
export const SMALLEST_MASS = 1e-290;

/** A smaller mass is below 1e-320 of the total, so two results need not agree on it. */
export const NEGLIGIBLE_MASS = 1e-176;

/** The limit on the work of solving a Markov chain. */
export interface ChainOptions {
  /** The most multiplications to spend on one answer from a chain. The default, 3e10, is about a minute's work. */
  maxOperations?: number;
}

export function operationLimit({ maxOperations = 3e10 }: ChainOptions): number {
  return checkPositive('maxOperations', maxOperations);
}

/** `moves[i]` lists the ways out of state i. */
export function compressRates(moves: readonly (readonly Move[])[]): Rates {
  const size = moves.length;
  const [first, exit] = [new Int32Array(size + 1), new Float64Array(size)];
  const [target, rate]: number[][] = [[], []];
  moves.forEach((row, i) => {
    for (const move of row) {
      if (move.rate === 0) continue;
      target.push(move.to);
      rate.push(move.rate);
      exit[i] += move.rate;
    }
    if (exit[i] === Infinity) throw new FaultbookError('The rates out of one state add up to more than 1e308.');
    first[i + 1] = target.length;
  });
  return { size, first, target: Int32Array.from(target), rate: Float64Array.from(rate), exit };
}

/** The states that can be reached from those with some mass, which are among them. */
export function reachable({ size, first, target }: Rates, mass: Float64Array): Int32Array {
  const [seen, found] = [new Uint8Array(size), new Int32Array(size)];
  let count = 0;
  for (let i = 0; i < size; i++) if (mass[i] > 0) seen[(found[count++] = i)] = 1;
  for (let next = 0; next < count; next++) {
    for (let e = first[found[next]]; e < first[found[next] + 1]; e++) {
      if (!seen[target[e]]) seen[(found[count++] = target[e])] = 1;
    }
  }
  return found.slice(0, count).sort();
}

/** Scales `values`, in place, so that they add up to `total`. */
export function normalise(values: Float64Array, total = MASS): Float64Array {
  let sum = 0;
  for (let i = 0; i < values.length; i++) sum += values[i];
  const factor = total / sum;
  for (let i = 0; i < values.length; i++) values[i] = values[i] === sum ? total : values[i] * factor;
  return values;
}

export function refuseWork(size: number, maxOperations: number): never {
  throw limitError(
    `This chain of ${size} states needs more than the limit of ${maxOperations.toExponential()} operations. ` +
      'Merging states that behave alike would save work.',
    'maxOperations',
  );
}
