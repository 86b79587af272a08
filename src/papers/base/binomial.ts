// The binomial law, to ten digits down to 1e-300 and for any number of trials. The incomplete beta function of
// @stdlib is not used: it underflows on the way to some such tails (70 or more of 100 at 3e-5 is off by 0.1%).
import { checkInteger, checkProbability } from './checks.js';
import { refuse } from './errors.js';
import { findRoot } from './roots.js';

/** The ends of a confidence interval. */
export interface Interval {
  /** The lower end. */
  lower: number;
  /** The upper end. */
  upper: number;
}

/** The number of ways to pick k of n things: exact up to 2^53, and Infinity past the largest double. */
export function choose(n: number, k: number): number {
  if (k < 0 || k > n) return 0;
  let ways = 1n;
  for (let i = 0; i < Math.min(k, n - k); i++) ways = (ways * BigInt(n - i)) / BigInt(i + 1);
  return Number(ways);
}

/** ln n! minus Stirling's approximation of it, for any n above 0. */
function stirlingError(n: number): number {
  if (n < 15) return stirlingError(n + 1) + (n + 0.5) * Math.log1p(1 / n) - 1;
  const x = 1 / (n * n);
  return (1 / 12 - x * (1 / 360 - x * (1 / 1260 - x * (1 / 1680 - x / 1188)))) / n;
}

/** count · ln(count / mean) + mean − count, by a series where its terms would cancel. */
function deviance(count: number, mean: number): number {
  const v = (count - mean) / (count + mean);
  if (Math.abs(v) > 0.1) return count * Math.log(count / mean) + mean - count;
  let sum = (count - mean) * v;
  for (let j = 3, term = 2 * count * v ** 3; j < 23; j += 2, term *= v * v) sum += term / j;
  return sum;
}

/**
 * The logarithm of the binomial term for `hits` at probability p and `misses` at q = 1 − p. They need not be whole.
 * This is Loader's saddle-point form ("Fast and Accurate Computation of Binomial Probabilities", 2000).
 */
export function logTerm(hits: number, misses: number, p: number, q: number): number {
  if (hits === 0) return misses === 0 ? 0 : misses * (p < 0.5 ? Math.log1p(-p) : Math.log(q));
  if (misses === 0) return logTerm(0, hits, q, p);
  if (p === 0 || q === 0) return -Infinity;
  const n = hits + misses;
  const stirling = stirlingError(n) - stirlingError(hits) - stirlingError(misses);
  return stirling - deviance(hits, n * p) - deviance(misses, n * q) + Math.log(n / hits / misses / (2 * Math.PI)) / 2;
}

/**
 * The logarithm of the probability of k or more events. Above the mode the terms fall, and are summed directly. Below
 * it the answer is at least 1/2, so one minus the other tail loses no digits.
 */
function logUpperTail(k: number, n: number, p: number, q: number): number {
  if (k <= 0) return 0;
  if (k > n) return -Infinity;
  if (k < (n + 1) * p && n - k + 1 > (n + 1) * q) return Math.log1p(-Math.exp(logUpperTail(n - k + 1, n, q, p)));
  let sum = 1;
  for (let i = k, ratio = 1; i < n && ratio > 1e-18; i++) sum += ratio *= ((n - i) * p) / ((i + 1) * q);
  return Math.min(0, logTerm(k, n - k, p, q) + Math.log(sum));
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
  return Math.exp(logTerm(k, n - k, p, 1 - p));
}

/** The probability that k or more of n independent events occur, each with probability p. */
export function binomialAtLeast(k: number, n: number, p: number): number {
  return Math.exp(logBinomialAtLeast(k, n, p));
}

/** The logarithm of `binomialAtLeast`, for tails below the smallest double. */
export function logBinomialAtLeast(k: number, n: number, p: number): number {
  checkLaw(k, n, p);
  return logUpperTail(k, n, p, 1 - p);
}

/** The probability that k or fewer of n independent events occur, each with probability p. */
export function binomialAtMost(k: number, n: number, p: number): number {
  checkLaw(k, n, p);
  return Math.exp(logUpperTail(n - k, n, 1 - p, p));
}

/** Turns a uniform random number into a binomial one. It searches outwards from the mode, in about √(np(1 − p)) steps. */
export function drawBinomial(n: number, p: number, uniform: number): number {
  const mode = Math.min(n, Math.floor((n + 1) * p));
  const odds = p / (1 - p);
  let up = binomialTerm(mode, n, p);
  let down = up;
  let rest = uniform - up;
  for (let high = mode, low = mode; rest >= 0 && up + down > 1e-18; high++, low--) {
    up *= high < n ? ((n - high) / (high + 1)) * odds : 0;
    if ((rest -= up) < 0) return high + 1;
    down *= low > 0 ? low / (n - low + 1) / odds : 0;
    if ((rest -= down) < 0) return low - 1;
  }
  return mode;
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
