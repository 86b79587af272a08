import { expect, it, vi } from 'vitest';
import { and, atLeast, faultTree, not, or } from '../../src/papers/cut-sets/build.js';
import { spare } from '../../src/trees/dynamic/build.js';
import { solveDynamicTree } from '../../src/trees/dynamic/solved.js';
import { meanTimeToFailure } from '../../src/trees/mean-time.js';

const meanOf = (top, events) => meanTimeToFailure(faultTree(top, events));
const lawMean = (probability) => meanOf('A', { A: { probability } });

it('gives the closed forms of series and parallel systems on any scale of time', () => {
  for (const [a, b] of [
    [1, 2],
    [1e-9, 1e6],
    [1e-200, 3e-200],
    [1e100, 1e120],
  ]) {
    const events = { A: { rate: a }, B: { rate: b } };
    expect(meanOf(or('A', 'B'), events)).toBeNear(1 / (a + b), 1e-12);
    expect(meanOf(and('A', 'B'), events)).toBeNear(1 / a + 1 / b - 1 / (a + b), 1e-12);
  }
});

it('gives the harmonic sum for 100 of 200', () => {
  const names = Array.from({ length: 200 }, (_, i) => `X${i}`);
  const expected = names.slice(100).reduce((sum, _, i) => sum + 1e4 / (200 - i), 0);
  expect(meanOf(atLeast(100, names), Object.fromEntries(names.map((name) => [name, { rate: 1e-4 }])))).toBeNear(
    expected,
    1e-12,
  );
});

it('joins a dynamic module to a static rest that is 1e12 times slower', () => {
  const events = { A: { rate: 1e3 }, B: { rate: 1e3, dormancy: 0 }, C: { rate: 1e-9 } };
  const first = 1 / (1e3 + 1e-9) + 1e3 / (1e3 + 1e-9) ** 2;
  expect(meanOf(or(spare('A', 'B'), 'C'), events)).toBeNear(first, 1e-12);
  expect(meanOf(and(spare('A', 'B'), 'C'), events)).toBeNear(2e-3 + 1e9 - first, 1e-12);
});

it('takes a constant probability as a failure at time 0 or never', () => {
  expect(meanOf(or('A', 'B'), { A: 0.25, B: { rate: 0.5 } })).toBeNear(1.5);
  expect(meanOf(or('A', 'B'), { A: true, B: { rate: 0.5 } })).toBe(0);
  expect(meanOf(and('A', 'B'), { A: 0.25, B: { rate: 0.5 } })).toBe(Infinity);
  expect(meanOf(and('A', 'B'), { A: false, B: { rate: 0.5 } })).toBe(Infinity);
  expect(meanOf(or('A', 'B'), { A: true, B: true })).toBe(0);
});

it('is infinite even if the chance of lasting is below the smallest double', () => {
  const names = Array.from({ length: 400 }, (_, i) => `X${i}`);
  expect(meanOf(or(names), Object.fromEntries(names.map((name) => [name, 0.9])))).toBe(Infinity);
});

it('gives the means of laws of the time, kinks and steps included', () => {
  expect(lawMean({ weibull: { scale: 1000, shape: 2, shift: 333 } })).toBeNear(333 + 500 * Math.sqrt(Math.PI));
  expect(lawMean({ weibull: { scale: 7, shape: 0.25 } })).toBeNear(7 * 24);
  expect(lawMean({ glm: { onDemand: 0.1, rate: 0.01 } })).toBeNear(90);
  expect(lawMean({ exponential: { rate: { mul: [2, 1e-3] } } })).toBeNear(500);
  expect(lawMean({ gt: [{ time: [] }, 4.001] })).toBeNear(4.001);
});

it('refuses a tree whose top event can cease', () => {
  expect(() => meanOf(not('A'), { A: { rate: 1 } })).toThrow(/not gate G1/);
  expect(() => lawMean({ mul: [0.5, { glm: { rate: 1, repairRate: 2 } }] })).toThrow(/event A is repaired/);
  expect(() => lawMean({ periodicTest: { rate: 1, interval: 2 } })).toThrow(/event A is repaired/);
  expect(() => lawMean({ exp: [{ neg: [{ time: [] }] }] })).toThrow(/event A falls with time/);
});

it('says why it refuses a law that holds only for short times', () => {
  expect(() => lawMean({ mul: [1e-6, { time: [] }] })).toThrow(/at all times, and that of event A is out of range/);
});

it('counts a long life that is very unlikely', () => {
  expect(meanOf(and('A', or('B', 'C')), { A: { rate: 1 }, B: 1 - 2 ** -50, C: { rate: 2 ** -50 } })).toBeNear(2);
});

it('does not follow a chain to times that cannot change the answer', () => {
  const events = { A: { rate: 1 }, B: { rate: 1, dormancy: 0 }, C: { rate: 1e-9 } };
  const exact = 1 / (1 + 1e-9) + 1 / (1 + 1e-9) ** 2;
  const tree = faultTree(or(spare('A', 'B'), 'C'), events);
  const at = vi.spyOn(solveDynamicTree(tree, {}).modules[0], 'at');
  expect(meanTimeToFailure(tree)).toBeNear(exact);
  // Survival is 1e-26 by then, but underflows only after 745 hours.
  expect(Math.max(...at.mock.calls.map(([time]) => time))).toBe(64);
});

it('refuses a brief outage, and does not take it for an event that never occurs', () => {
  const distance = { div: [{ sub: [{ time: [] }, 4600] }, 0.5] };
  for (const peak of [{ max: [0, { sub: [1, { abs: [distance] }] }] }, { div: [1, { add: [1, { abs: [distance] }] }] }])
    expect(() => lawMean(peak)).toThrow(/event A falls with time/);
});
