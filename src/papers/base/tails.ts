// Upper tails for tests of significance, as logarithms: real experiments give p-values far below the smallest double.
// The scaled error function of @stdlib would serve, but adds 50 kB to every page.
import { sum } from 'simple-statistics';

/** The logarithm of the probability that a standard normal variable exceeds z. */
export function logNormalTail(z: number): number {
  if (z < 0) return Math.log1p(-Math.exp(logNormalTail(-z)));
  const logDensity = -(z * z + Math.log(2 * Math.PI)) / 2;
  // Abramowitz and Stegun's series 26.2.11 near the centre, and their continued fraction 26.2.14 in the tail.
  if (z < 2) {
    let series = 0;
    for (let n = 3, term = z; term > 1e-18; term *= (z * z) / n, n += 2) series += term;
    return Math.log(0.5 - Math.exp(logDensity) * series);
  }
  let fraction = z;
  for (let n = 150; n > 0; n--) fraction = z + n / fraction;
  return logDensity - Math.log(fraction);
}

/** The logarithm of the probability that a chi-square variable exceeds x: a finite sum, for whole degrees of freedom. */
export function logChiSquareTail(x: number, degrees: number): number {
  if (x === 0) return 0;
  const odd = degrees % 2 === 1;
  const logs = odd ? [Math.LN2 + logNormalTail(Math.sqrt(x))] : [];
  let logTerm = -x / 2 + (odd ? Math.log((2 * x) / Math.PI) / 2 : 0);
  for (let d = odd ? 3 : 2; d <= degrees; logTerm += Math.log(x / d), d += 2) logs.push(logTerm);
  const largest = Math.max(...logs);
  return Math.min(0, largest + Math.log(sum(logs.map((log) => Math.exp(log - largest)))));
}
