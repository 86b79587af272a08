import { expect, test } from 'vitest';
import paper from '../../../data/laprie.json' with { type: 'json' };
import { diversityCost, diversityCostRange, lifeCycleShares, variantsNeeded } from '../../../src/papers/laprie/cost.js';
import { sweep } from '../../../src/study/sweep.js';

test('Table 1 asks for f + 1, 2(f + 1) or f + 2 variants', () => {
  expect(['RB', 'NSCP-AT', 'NSCP', 'NVP'].map((method) => variantsNeeded(method, 5))).toEqual([6, 6, 12, 7]);
});

test('without overheads or savings, each variant repeats all but the requirements and the specification', () => {
  const plain = { r: 1, s: 1, u: 0, v: 0, w: 1 };
  expect(diversityCost(1, plain)).toBeNear(1);
  expect(diversityCost(3, plain)).toBeNear(0.16 + 3 * 0.84);
});

test.each([
  ['RB', 0, 1.3],
  ['NSCP-AT', 1, 1.3],
  ['NSCP', 2, 1.1],
  ['NVP', 1, 1.1],
])('the range of %s for %i faults is that over all 32 corners', (method, faults, s) => {
  const range = diversityCostRange(method, { faults });
  const corners = { r: [1, 1.2], s: [1, s], u: [0.2, 0.5], v: [0.3, 0.6], w: [0.2, 0.8] };
  const costs = sweep(corners, (factors) => diversityCost(range.variants, factors)).map(({ value }) => value);
  expect([range.min, range.max]).toEqual([Math.min(...costs), Math.max(...costs)]);
  expect(range.perVariant * range.variants).toBeNear((range.min + range.max) / 2);
});

test('all ten printed shares follow from a multiplier of 1.7 for verification', () => {
  const costs = { ...paper.lifeCycle, multipliers: { ...paper.lifeCycle.multipliers, verification: 1.7 } };
  const percent = (given) => Object.values(lifeCycleShares(given)).map((share) => Math.round(100 * share));
  expect(percent({ ...costs, maintenance: undefined })).toEqual([8, 8, 13, 19, 52]);
  expect(percent(costs)).toEqual([6, 7, 14, 19, 54]);
});

test('factors out of range, and shares in per cent, are refused', () => {
  const factors = { r: 1, s: 1, u: 0.2, v: 0.3, w: 0.2 };
  expect(() => diversityCost(2, { ...factors, r: 0.2 })).toThrow(/r must be a multiplier of 1 or more/);
  expect(() => diversityCost(2, { ...factors, shares: paper.lifeCycle.development })).toThrow(/sum of the shares/);
});
