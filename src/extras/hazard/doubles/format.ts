// The doubles themselves: their order, their neighbours and their exact values.
import { times, type Rational } from '../logic/rational.js';

const view = new DataView(new ArrayBuffer(8));
const FRACTION_BITS = 52n;

export function powerOfTwo(exponent: number): Rational {
  return exponent < 0 ? [1n, 1n << BigInt(-exponent)] : [1n << BigInt(exponent), 1n];
}

/** The place of a double among all doubles, counted from zero: 1 for the smallest above zero, and so on. */
export function ordinal(value: number): bigint {
  view.setFloat64(0, Math.abs(value));
  return value < 0 ? -view.getBigInt64(0) : view.getBigInt64(0);
}

const INFINITY = ordinal(Infinity);

/** The double that is so many places above this one. It stops at the infinities, and is never -0. */
export function neighbour(value: number, places: bigint): number {
  const place = ordinal(value) + places;
  const size = place < 0n ? -place : place;
  view.setBigInt64(0, size < INFINITY ? size : INFINITY);
  return place < 0n ? -view.getFloat64(0) : view.getFloat64(0);
}

/** The exact value of a double other than NaN. Infinity is 2^1024, which is where the next double would be. */
export function exactValue(value: number): Rational {
  const place = ordinal(Math.abs(value));
  const exponent = Number(place >> FRACTION_BITS);
  const significand = (place % (1n << FRACTION_BITS)) + (exponent > 0 ? 1n << FRACTION_BITS : 0n);
  return times([value < 0 ? -significand : significand, 1n], powerOfTwo(Math.max(exponent, 1) - 1075));
}
