// The binomial law, to ten digits down to 1e-300 and for any number of trials. The incomplete beta function of
// @stdlib is not used: it underflows on the way to some such tails (70 or more of 100 at 3e-5 is off by 0.1%).
import { checkInteger, checkProbability } from './checks.js';
import { refuse } from './errors.js';
import { findRoot } from './roots.js';

/** The ends of a confidence interval. */
export interface Interval {
  lower: number;
  upper: number;
}

/** The number of ways to pick k of n things: exact up to 2^53, and Infinity past the largest double. */
export function choose(n: number, k: number): number {
  if (k < 0 || k > n) return 0;
  let ways = 1n;
  for (let i = 0; i < Math.min(k, n - k); i++) ways = (ways * BigInt(n - i)) / BigInt(i + 1);
  return Number(ways);
}

/** ln n! less Stirling's approximation of it. */
function stirlingError(n: number): number {
  if (n > 15) {
    const x = 1 / (n * n);
    return (1 / 12 - x * (1 / 360 - x * (1 / 1260 - x * (1 / 1680 - x / 1188)))) / n;
  }
  let ratio = 1;
  for (let i = 1; i <= n; i++) ratio *= (i * Math.E) / n;
  return Math.log(ratio / Math.sqrt(2 * Math.PI * n));
}

/** count · ln(count / mean) + mean − count, by a series where its terms would cancel. */
function deviance(count: number, mean: number): number {
  const v = (count - mean) / (count + mean);
  if (Math.abs(v) > 0.1) return count * Math.log(count / mean) + mean - count;
  let sum = (count - mean) * v;
  for (let j = 3, term = 2 * count * v ** 3; j < 23; j += 2, term *= v * v) sum += term / j;
  return sum;
}

/** Loader's saddle-point form ("Fast and Accurate Computation of Binomial Probabilities", 2000), with q = 1 − p. */
function term(k: number, n: number, p: number, q: number): number {
  if (k === 0) return p < 0.5 ? Math.exp(n * Math.log1p(-p)) : q ** n;
  if (k === n) return term(0, n, q, p);
  if (p === 0 || q === 0) return 0;
  const stirling = stirlingError(n) - stirlingError(k) - stirlingError(n - k);
  return Math.exp(stirling - deviance(k, n * p) - deviance(n - k, n * q)) * Math.sqrt(n / (2 * Math.PI * k * (n - k)));
}

/** Sums the terms from k upwards where they fall; otherwise the answer is at least 1/2 and the complement is safe. */
function upperTail(k: number, n: number, p: number, q: number): number {
  if (k <= 0) return 1;
  if (k > n) return 0;
  if (k < (n + 1) * p && n - k + 1 > (n + 1) * q) return 1 - upperTail(n - k + 1, n, q, p);
  let sum = 1;
  for (let i = k, ratio = 1; i < n && ratio > 1e-18; i++) sum += ratio *= ((n - i) * p) / ((i + 1) * q);
  return Math.min(1, term(k, n, p, q) * sum);
}

function checkLaw(k: number, n: number, p: number): void {
  if (!Number.isSafeInteger(k)) refuse('k', k, 'a whole number');
  checkInteger('n', n);
  checkProbability('p', p);
}

/** The probability that exactly k of n independent events occur, each with probability p. */
export function binomialTerm(k: number, n: number, p: number): number {
  checkLaw(k, n, p);
  if (k < 0 || k > n) return 0;
  return term(k, n, p, 1 - p);
}

/** The probability that k or more of n independent events occur, each with probability p. */
export function binomialAtLeast(k: number, n: number, p: number): number {
  checkLaw(k, n, p);
  return upperTail(k, n, p, 1 - p);
}

/** The probability that k or fewer of n independent events occur, each with probability p. */
export function binomialAtMost(k: number, n: number, p: number): number {
  checkLaw(k, n, p);
  return upperTail(n - k, n, 1 - p, p);
}

/** Checks the confidence level of an interval. */
export function checkConfidence(value: unknown): number {
  const ok = typeof value === 'number' && value > 0 && value < 1;
  return ok ? value : refuse('confidence', value, 'a number between 0 and 1, such as 0.95');
}

/**
 * Clopper and Pearson's two-sided interval for a probability, from `failures` in `trials`.
 * It covers at least as often as stated, and its upper end is above zero even when nothing failed.
 */
export function binomialInterval(failures: number, trials: number, confidence = 0.95): Interval {
  checkInteger('failures', failures, 0, checkInteger('trials', trials, 1));
  const tail = (1 - checkConfidence(confidence)) / 2;
  const seen = failures / trials;
  return {
    lower: failures === 0 ? 0 : findRoot((p) => binomialAtLeast(failures, trials, p) - tail, 0, seen),
    upper: failures === trials ? 1 : findRoot((p) => binomialAtMost(failures, trials, p) - tail, seen, 1),
  };
}
