import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  binomialAtLeast,
  binomialAtMost,
  binomialInterval,
  binomialTerm,
  choose,
} from '../../../src/papers/base/binomial.js';
import { findRoot } from '../../../src/papers/base/roots.js';

// Sums of all the terms in 50-digit decimal arithmetic.
test.each([
  [5001, 10001, 0.4, 4.337370340881324e-91],
  [5001, 10001, 0.325, 1.719293961818617e-286],
  [5001, 10001, 0.49, 0.02273123872068],
  [5001, 10001, 0.5, 0.5],
  [5001, 10001, 0.52, 0.99996858227257],
  [2, 3, 1e-150, 3e-300],
  [51, 101, 1e-6, 1.9979462956716e-277],
  [1, 10001, 1e-300, 1.0001e-296],
  [2, 10001, 1e-9, 5.000466666792e-11],
  [9990, 10001, 0.94, 3.2463720268447e-246],
  [70, 100, 3e-5, 7.345832290392e-292],
])('%d or more of %d at %d agrees with high precision', (k, n, p, expected) => {
  expect(binomialAtLeast(k, n, p)).toBeNear(expected, 1e-11);
});

test('terms and both tails agree with the plain formula for small n', () => {
  const probability = fc.integer({ min: 0, max: 20 }).map((i) => i / 20);
  fc.assert(
    fc.property(fc.nat(40), probability, (n, p) => {
      const terms = Array.from({ length: n + 1 }, (_, k) => choose(n, k) * p ** k * (1 - p) ** (n - k));
      const sum = (list) => list.reduce((a, b) => a + b, 0);
      terms.forEach((expected, k) => {
        expect(binomialTerm(k, n, p)).toBeNear(expected, 1e-12);
        expect(binomialAtLeast(k, n, p)).toBeNear(sum(terms.slice(k)), 1e-12);
        expect(binomialAtMost(k, n, p)).toBeNear(sum(terms.slice(0, k + 1)), 1e-12);
      });
    }),
  );
});

test('the Clopper-Pearson interval has its closed forms at the ends, and the tabled value for 5 of 10', () => {
  expect(binomialInterval(0, 2.6e9).upper).toBeNear(-Math.expm1(Math.log(0.025) / 2.6e9), 1e-12);
  expect(binomialInterval(0, 10).lower).toBe(0);
  expect(binomialInterval(10, 10, 0.9).lower).toBeNear(0.05 ** 0.1, 1e-12);
  expect(binomialInterval(5, 10).lower).toBeNear(0.187086, 1e-5);
  expect(binomialInterval(5, 10).upper).toBeNear(0.812914, 1e-5);
  expect(() => binomialInterval(1, 10, 95)).toThrow(/confidence must be a number between 0 and 1/);
});

test('a root is found to the last digits at any scale and on either side of zero', () => {
  for (const root of [1e-300, -1e-200, 0, 0.3, -7, 1e9]) {
    expect(findRoot((x) => x - root, -1e10, 1e10)).toBeNear(root, 1e-15);
  }
  expect(() => findRoot((x) => x * x + 1, -1, 1)).toThrow(/No root is bracketed/);
});
