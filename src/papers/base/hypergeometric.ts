// The hypergeometric law: how many marked items are among `drawn` that are taken from `total` without replacement.
import { logTerm } from './binomial.js';
import type { Random } from './random.js';

/** Up to this many items are drawn one by one, which is faster than finding the probability of the mode. */
const FEW_DRAWS = 24;

/** The logarithm of the probability of exactly k marked items: a ratio of three binomial terms at any one p. */
function logHypergeometricTerm(k: number, total: number, marked: number, drawn: number): number {
  const [p, q] = [drawn / total, (total - drawn) / total];
  const unmarked = logTerm(drawn - k, total - marked - (drawn - k), p, q);
  return logTerm(k, marked - k, p, q) + unmarked - logTerm(drawn, total - drawn, p, q);
}

/** The probability of k + 1 marked items, divided by that of k. */
function nextRatio(k: number, total: number, marked: number, drawn: number): number {
  return ((marked - k) * (drawn - k)) / ((k + 1) * (total - marked - drawn + k + 1));
}

/** The logarithm of the probability of k or more marked items. */
export function logHypergeometricAtLeast(k: number, total: number, marked: number, drawn: number): number {
  if (k <= Math.max(0, marked + drawn - total)) return 0;
  if (k > Math.min(marked, drawn)) return -Infinity;
  // Below the mean the answer is large, so one minus the other tail loses no digits.
  if (k - 0.5 < (marked * drawn) / total - 1) {
    return Math.log1p(-Math.exp(logHypergeometricAtLeast(drawn - k + 1, total, total - marked, drawn)));
  }
  let sum = 1;
  for (let i = k, term = 1; term > 1e-18; i++) sum += term *= nextRatio(i, total, marked, drawn);
  return Math.min(0, logHypergeometricTerm(k, total, marked, drawn) + Math.log(sum));
}

/** A random number of marked items. */
export function drawHypergeometric(total: number, marked: number, drawn: number, random: Random): number {
  if (2 * marked > total) return drawn - drawHypergeometric(total, total - marked, drawn, random);
  if (2 * drawn > total) return marked - drawHypergeometric(total, marked, total - drawn, random);
  if (drawn > marked) return drawHypergeometric(total, drawn, marked, random);
  if (drawn <= FEW_DRAWS) {
    let found = 0;
    for (let i = 0; i < drawn; i++) if (random() * (total - i) < marked - found) found++;
    return found;
  }
  // The search goes outwards from the mode, one step to each side in turn.
  const mode = Math.floor(((marked + 1) * (drawn + 1)) / (total + 2));
  let up = Math.exp(logHypergeometricTerm(mode, total, marked, drawn));
  let down = up;
  let rest = random() - up;
  for (let high = mode, low = mode; rest >= 0 && up + down > 1e-18; high++, low--) {
    up *= high < drawn ? nextRatio(high, total, marked, drawn) : 0;
    if ((rest -= up) < 0) return high + 1;
    down *= low > 0 ? 1 / nextRatio(low - 1, total, marked, drawn) : 0;
    if ((rest -= down) < 0) return low - 1;
  }
  return mode;
}
