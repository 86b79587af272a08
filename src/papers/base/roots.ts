import { checkFinite } from './checks.js';
import { FaultbookError } from './errors.js';

/**
 * A point between two others. While they are far apart it is their geometric mean, so that a root near 1e-300 is found
 * quickly.
 */
function between(low: number, high: number): number {
  if (low < 0 && high > 0) return 0;
  if (low < 0) return -between(-high, -low);
  const floor = Math.max(low, Number.MIN_VALUE);
  return high > 4 * floor ? Math.sqrt(floor) * Math.sqrt(high) : low + (high - low) / 2;
}

/**
 * The point from `low` to `high` where `f` changes sign, by bisection: about 65 evaluations reach the last bit.
 * A relative `tolerance` stops it sooner.
 */
export function findRoot(f: (x: number) => number, low: number, high: number, tolerance = 0): number {
  if (checkFinite('low', low) > checkFinite('high', high)) return findRoot(f, high, low, tolerance);
  const [atLow, atHigh] = [f(low), f(high)];
  if (atLow === 0) return low;
  if (atHigh === 0) return high;
  if (Math.sign(atLow) !== -Math.sign(atHigh)) {
    throw new FaultbookError(`No root is bracketed: the function is ${atLow} at ${low} and ${atHigh} at ${high}.`);
  }
  for (;;) {
    const middle = between(low, high);
    if (middle <= low || middle >= high || high - low <= tolerance * Math.abs(middle)) return middle;
    const value = f(middle);
    if (value === 0) return middle;
    if (Number.isNaN(value)) throw new FaultbookError(`No root was found: the function has no value at ${middle}.`);
    if (Math.sign(value) === Math.sign(atLow)) low = middle;
    else high = middle;
  }
}

/**
 * The points where `f` changes sign on the way from `from` to `to`, both above 0, in either direction. It looks at
 * `perDecade` points for each factor of ten, so two crossings that are closer than that may be missed.
 */
export function* crossings(
  f: (x: number) => number,
  from: number,
  to: number,
  perDecade = 10,
): Generator<number, undefined> {
  const [start, end] = [Math.log10(from), Math.log10(to)];
  const steps = Math.ceil(Math.abs(end - start) * perDecade);
  let last = { x: from, sign: Math.sign(f(from)) };
  for (let step = 1; step <= steps; step++) {
    const x = step === steps ? to : 10 ** (start + ((end - start) * step) / steps);
    const sign = Math.sign(f(x));
    if (sign === 0) continue;
    if (sign === -last.sign) yield findRoot(f, last.x, x, 1e-12);
    last = { x, sign };
  }
}
