// Means over a mission of events whose probability is a formula of the time. Each expected value is a closed form.
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { missionAverages } from '../../../src/extras/plant/index.js';
import { and, faultTree, not, or } from '../../../src/papers/index.js';

const YEAR = 8760;
const t = { time: [] };
const scaled = (centre, width) => ({ div: [{ sub: [t, centre] }, width] });
const triangle = (centre, width) => ({ max: [0, { sub: [1, { abs: [scaled(centre, width)] }] }] });
const bell = (centre, width) => ({ exp: [{ neg: [{ pow: [scaled(centre, width), 2] }] }] });
const window = (from, to) => ({ and: [{ geq: [t, from] }, { lt: [t, to] }] });
const meanOf = (probability, options) =>
  missionAverages(faultTree('A', { A: { probability } }), options).unavailability;

it('finds a two-week outage, which takes a system from SIL 4 to SIL 1', () => {
  const tree = faultTree(or('outage', 'valve'), { outage: { probability: triangle(4600, 168) }, valve: 5e-5 });
  const { unavailability, sil } = missionAverages(tree);
  expect(unavailability).toBeNear(0.0192271232877, 1e-11);
  expect(sil).toBe(1);
});

it('finds a peak of any shape, wherever it lies and however low it is', () => {
  const shapes = [
    [triangle, 1],
    [bell, Math.sqrt(Math.PI)],
    [(centre, width) => window(centre, centre + width), 1],
    [(c, w) => ({ sqrt: [{ max: [0, { sub: [1, { pow: [scaled(c, w), 2] }] }] }] }), Math.PI / 2],
    [(c, w) => ({ mean: [{ tanh: [scaled(c, w)] }, { neg: [{ tanh: [scaled(c + w, w)] }] }] }), 1],
  ];
  const place = [fc.integer({ min: 1000, max: 7000 }), fc.constantFrom(0.25, 3, 40), fc.constantFrom(1, 1e-30)];
  for (const [shape, area] of shapes) {
    const property = fc.property(...place, (centre, width, height) => {
      expect(meanOf({ mul: [height, shape(centre, width)] })).toBeNear((height * area * width) / YEAR, 1e-10);
    });
    fc.assert(property, { numRuns: 4, seed: 1 });
  }
});

const sinceTest = { periodicTest: { rate: 1e-6, interval: 730 } };
const capped = -Math.log1p(-1e-4) / 1e-6;
it.each([
  [
    'a low peak on a slope',
    { add: [{ mul: [1e-8, t] }, { mul: [1e-3, bell(4600, 1)] }] },
    4.38e-5 + (1e-3 * Math.sqrt(Math.PI)) / YEAR,
  ],
  [
    'a peak in a rate',
    { exponential: { rate: { mul: [0.5, window(100, 102)] }, time: 1 } },
    (2 * -Math.expm1(-0.5)) / YEAR,
  ],
  ['a day in every month', { lt: [{ mod: [t, 730] }, 24] }, 24 / 730],
  ['a staircase', { div: [{ floor: [{ div: [t, 876] }] }, 10] }, 0.45],
  ['a square root', { sqrt: [{ div: [t, YEAR] }] }, 2 / 3],
  ['a high power', { pow: [{ div: [t, YEAR] }, 30] }, 1 / 31],
  ['a daily wave', { pow: [{ sin: [{ mul: [Math.PI / 24, t] }] }, 2] }, 0.5],
  ['a weekly kink', { abs: [{ sin: [{ mul: [(52 * Math.PI) / YEAR, t] }] }] }, 2 / Math.PI],
  ['one line that is written in two ways', { max: [{ mul: [1e-5, t] }, { div: [t, 1e5] }] }, 0.0438],
  ['the lower of two lines that nearly agree', { min: [{ mul: [1.0000001e-5, t] }, { mul: [1e-5, t] }] }, 0.0438],
  ['a law that saturates', { min: [1, { exponential: { rate: 1 } }] }, 1 - 1 / YEAR],
  ['the larger of two equal laws', { max: [{ exponential: { rate: 1 } }, { exponential: { rate: 1 } }] }, 1 - 1 / YEAR],
  ['a branch with no value elsewhere', { ite: [{ gt: [t, 8759] }, { sqrt: [{ sub: [t, 8759] }] }, 0] }, 2 / 3 / YEAR],
  [
    'a tested part with a ceiling',
    { min: [1e-4, sinceTest] },
    (((1e-6 * capped) ** 2 / 2e-6) * (1 - (1e-6 * capped) / 3 + (1e-6 * capped) ** 2 / 12) + 1e-4 * (730 - capped)) /
      730,
  ],
])('follows %s', (_, formula, mean) => {
  expect(meanOf(formula)).toBeNear(mean, 1e-10);
});

it('follows a quick repair inside a formula', () => {
  const law = { periodicTest: { rate: 1e-5, repairRate: 10, interval: 730 } };
  expect(meanOf({ min: [1, law] })).toBeNear(meanOf(law), 1e-11);
});

it('combines the formulas of several events', () => {
  const events = {
    A: { probability: window(100, 110) },
    B: { probability: window(108, 300) },
    C: { probability: window(500, 501) },
  };
  const mean = (top, ...names) =>
    missionAverages(faultTree(top, Object.fromEntries(names.map((name) => [name, events[name]])))).unavailability;
  expect(mean(and('A', 'B'), 'A', 'B')).toBeNear(2 / YEAR, 1e-11);
  expect(mean(and('A', not('B')), 'A', 'B')).toBeNear(8 / YEAR, 1e-11);
  expect(mean(and('A', 'C'), 'A', 'C')).toBe(0);
});

it('refuses by name a formula that it cannot follow', () => {
  expect(() => meanOf(window(4600, 4600 + 1e-6))).toThrow(/event A changes so briefly/);
  const fast = { abs: [{ sin: [{ mul: [1e6, t] }] }] };
  expect(() => meanOf(fast, { maxEvaluations: 1e4 })).toThrow(/formula of event A.*maxEvaluations/);
});
