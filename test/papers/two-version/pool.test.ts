import { expect, test } from 'vitest';
import { choose } from '../../../src/papers/base/binomial.js';
import {
  anyFaultStrikes,
  meanRemainingFaults,
  remainingFaultDistribution,
} from '../../../src/papers/two-version/pool.js';

test("the paper's pool has q_0 = 0.97 and a mean of 1/32", () => {
  const pool = { Nu: 100, Du: 98, Dr: 0 };
  const rows = remainingFaultDistribution(pool, { upTo: 2 });
  [0.97, 0.02881188119, 0.001129877694].forEach((q, k) => expect(rows[k].probability).toBeNear(q, 1e-9));
  expect(rows[0].beyond).toBeNear(0.03);
  expect(meanRemainingFaults(pool)).toBe(0.03125);
});

test('the probabilities, the tail and the mean are those of equations 9 and 10, summed term by term', () => {
  const pool = { Nu: 30, Du: 16, Dr: 3 };
  const weights = Array.from({ length: 3000 }, (_, k) => choose(3 + k, 3) / choose(33 + k, 19));
  const from = (first, f = () => 1) =>
    weights.reduceRight((sum, weight, k) => (k < first ? sum : sum + f(k) * weight), 0);
  for (const { k, probability, beyond } of remainingFaultDistribution(pool, { upTo: 100 })) {
    expect(probability).toBeNear(weights[k] / from(0));
    expect(beyond).toBeNear(from(k + 1) / from(0));
  }
  expect(meanRemainingFaults(pool)).toBeNear(from(0, (k) => k) / from(0));
});

test('with Du = 2 the tail is exact though the mean is infinite: for Nu = 2 it is 1/(k + 2)', () => {
  const pool = { Nu: 2, Du: 2, Dr: 0 };
  const last = remainingFaultDistribution(pool, { upTo: 50_000 }).at(-1);
  expect(last.beyond).toBeNear(1 / 50_002);
  expect(last.probability).toBeNear(1 / 50_001 / 50_002);
  expect(meanRemainingFaults(pool)).toBe(Infinity);
});

// 1 − 2F1(Dr+1, Nu−Du+1; Nu+Dr+1; e^−x) / 2F1(…; 1), by mpmath at 360 digits.
test.each([
  [2, 2, 0, 1e-12, 2.663102111597e-11],
  [10, 2, 3, 1e-290, 2.3898145513715e-286],
  [10, 2, 3, 0.5, 0.98826845342732],
  [5, 3, 1, 1e-9, 5.99999933796243e-9],
  [20, 10, 2, 1e-200, 4.125e-200],
  [2000, 900, 400, 1e-3, 0.387899309834993],
  [300, 4, 40, 1e-5, 0.0575397719705464],
])('the sum over the whole pool (%i, %i, %i) at %f is the hypergeometric series', (Nu, Du, Dr, x, expected) => {
  expect(anyFaultStrikes({ Nu, Du, Dr }, -Math.expm1(-x))).toBeNear(expected, 1e-12);
});

test('if every fault strikes, the sum is the probability of any fault, however large the counts', () => {
  for (const [Nu, Du] of [
    [1e12, 1e12],
    [1e9, 2],
    [2e9, 1e9],
  ]) {
    expect(anyFaultStrikes({ Nu, Du, Dr: 0 }, 1)).toBeNear((Nu - Du + 1) / Nu);
  }
});

test('a list of probabilities is taken as it is', () => {
  expect(remainingFaultDistribution([0.5, 0.25, 0.25], { upTo: 1 })).toEqual([
    { k: 0, probability: 0.5, beyond: 0.5 },
    { k: 1, probability: 0.25, beyond: 0.25 },
  ]);
  expect(meanRemainingFaults([0.5, 0.25, 0.25])).toBe(0.75);
});

test.each([
  [{ Nu: 10, Du: 1, Dr: 0 }, /Du must be 2 or more .* finite sum, but it is 1/],
  [{ Nu: 10, Du: 12, Dr: 0 }, /Nu must be at least Du/],
  [{ Nu: 10, Du: 5 }, /Dr must be .* missing/],
  [{ Nu: 10, Du: 5, Dr: 0, Nr: 1 }, /"Nr" is not known/],
  [[0.1, 0.2], /from q_0 on, must be 1/],
])('the faults %j are refused', (faults, message) => {
  expect(() => meanRemainingFaults(faults)).toThrow(message);
});
