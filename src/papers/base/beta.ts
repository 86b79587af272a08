// The beta and beta-binomial laws. They are built on binomial terms, so no large logarithms of gamma functions cancel.
import { logTerm } from './binomial.js';

/** The logarithm of p^a · q^b / B(a, b). */
function logKernel(a: number, b: number, p: number, q: number): number {
  return logTerm(a, b, p, q) + Math.log(a * (b / (a + b)));
}

/** The logarithm of the probability that exactly k of n events occur, when their shared probability is Beta(a, b). */
export function logBetaBinomialTerm(k: number, n: number, a: number, b: number): number {
  // By Bayes' rule this is likelihood × prior / posterior at any p. The posterior's mean keeps all three moderate.
  const [p, q] = [(a + k) / (a + b + n), (b + (n - k)) / (a + b + n)];
  return logTerm(k, n - k, p, q) + logKernel(a, b, p, q) - logKernel(a + k, b + (n - k), p, q);
}

/** The probability that k or more of n events occur, when their shared probability is Beta(a, b). */
export function betaBinomialAtLeast(k: number, n: number, a: number, b: number): number {
  let logScale = logBetaBinomialTerm(k, n, a, b);
  // Far below the mean, so large a logarithm would cancel against that of the sum. The other tail is then the small one.
  if (logScale < -1000 && k < (n * a) / (a + b)) return 1 - betaBinomialAtLeast(n - k + 1, n, b, a);
  let sum = 1;
  for (let i = k, term = 1; i < n; i++) {
    sum += term *= ((n - i) * (a + i)) / ((i + 1) * (b + (n - i - 1)));
    if (sum > 1e100) [logScale, term, sum] = [logScale + Math.log(sum), term / sum, 1];
  }
  return Math.min(1, Math.exp(logScale + Math.log(sum)));
}

/** The probability that Beta(a, b) lies above one half, by the series of positive terms in DLMF 8.17.8. */
export function betaAboveHalf(a: number, b: number): number {
  if (a === b) return 0.5;
  if (a > b) return 1 - betaAboveHalf(b, a);
  // Each term is the last one times (a + b + i) / (2(b + 1 + i)). With shapes near 1e10 there are a million terms, and
  // the rounding of a + b would build up. So the code takes off the small part by which each term falls.
  let [sum, lost] = [1, 0];
  for (let i = 0, term = 1; term > 1e-18; i++) {
    term -= (term * (b - a + 2 + i)) / (2 * (b + 1 + i));
    // Kahan's summation keeps the many last terms, each of which is too small to change the sum.
    const next = sum + (term + lost);
    lost = term + lost - (next - sum);
    sum = next;
  }
  return Math.exp(logKernel(a, b, 0.5, 0.5) + Math.log(sum / b));
}
