import { expect, test } from 'vitest';
import { binomialTerm, drawBinomial, logBinomialAtLeast } from '../../../src/papers/base/binomial.js';
import { logChiSquareTail, logNormalTail } from '../../../src/papers/base/tails.js';

// From erfc(z / √2) / 2 in Python's standard library.
test.each([
  [-1, 0.841344746068543],
  [0, 0.5],
  [1.99, 0.0232954677502118],
  [2, 0.0227501319481792],
  [5, 2.86651571879195e-7],
  [29.2, 9.6960717723248e-188],
])('the normal tail at %d is %d', (z, expected) => {
  expect(Math.exp(logNormalTail(z))).toBeNear(expected, 1e-12);
});

test('the chi-square tail gives 0.05 at the tabled critical values', () => {
  const critical = { 1: 3.841459, 2: 5.991465, 3: 7.814728, 5: 11.070498, 10: 18.307038, 100: 124.342113 };
  for (const [degrees, x] of Object.entries(critical)) {
    expect(Math.exp(logChiSquareTail(x, Number(degrees)))).toBeNear(0.05, 1e-6);
  }
});

test('tails below the smallest double keep their logarithms', () => {
  expect(logChiSquareTail(1e4, 4)).toBeNear(-5000 + Math.log(5001));
  expect(logBinomialAtLeast(1000, 1000, 1e-3)).toBeNear(1000 * Math.log(1e-3));
});

test('evenly spread uniform numbers pick each binomial value in proportion to its probability', () => {
  const picks = Array.from({ length: 10000 }, (_, i) => drawBinomial(12, 0.3, (i + 0.5) / 10000));
  for (let k = 0; k <= 12; k++) {
    expect(Math.abs(picks.filter((pick) => pick === k).length - 10000 * binomialTerm(k, 12, 0.3))).toBeLessThan(1);
  }
  expect([drawBinomial(5, 0, 0.99), drawBinomial(5, 1, 0.99), drawBinomial(0, 0.5, 0.99)]).toEqual([0, 5, 0]);
});
