import { findRoot } from './roots.js';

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
