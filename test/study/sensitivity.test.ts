import fc from 'fast-check';
import { expect, test } from 'vitest';
import { architectureTree, probability, sensitivity, twoVersionUnsafety } from '../../src/library.js';

function elasticity(f, value, min = 0, max = 1, more = {}) {
  const model = ({ x }) => {
    expect(x >= min && x <= max).toBe(true);
    return f(x);
  };
  return sensitivity({ x: { min, max, value, ...more } }, model)[0].elasticity;
}
const majority = (p) => 3 * p ** 2 - 2 * p ** 3;
const system = { faults: { Nu: 100, Du: 98, Dr: 0 }, Ed: 0.9, Ec: 0.8, psi: 1e-3 };

test.each([
  ['a majority', majority, 0.1, 27 / 14],
  ['a majority at 1e-100', majority, 1e-100, 2],
  ['a majority at 0, as a limit', majority, 0, 2],
  ['two versions', (c) => twoVersionUnsafety({ ...system, c }, { time: 100 }).design, 0.2, 0.997856593951],
  ['a power at 1', (p) => p ** 5, 1, 5],
  ['a power just below 1', (p) => p ** 5, 1 - 1e-10, 5],
  ['a small complement', (p) => (1 - p) ** 2, 0.999999, (-2 * 0.999999) / (1 - 0.999999)],
  ['a steep decay', (x) => Math.exp(-1000 * x), 0.6, -600],
  ['a narrow peak', (x) => Math.exp(-(((x - 0.5) / 1e-4) ** 2)), 0.5001, -10002],
  ['a term that hardly counts', (p) => 0.01 + p, 1e-14, 1e-14 / (0.01 + 1e-14)],
  ['a square that hardly counts', (p) => 1e-3 + p * p, 1e-6, 2e-12 / (1e-3 + 1e-12)],
  ['a root', Math.sqrt, 1e-9, 0.5],
])('the elasticity of %s has six digits', (_, f, value, expected) => {
  expect(Math.abs(elasticity(f, value) / expected - 1)).toBeLessThan(5e-7);
});

test('the elasticity of a sum of powers is their weighted mean', () => {
  const number = (min, max) => fc.integer({ min: 100 * min, max: 100 * max }).map((n) => n / 100);
  fc.assert(
    fc.property(number(0.1, 6), number(0.1, 6), number(-12, 0), (a, b, exponent) => {
      const x = 10 ** exponent;
      const expected = (a * x ** a + b * x ** b) / (x ** a + x ** b);
      expect(elasticity((p) => p ** a + p ** b, x) / expected).toBeCloseTo(1, 7);
    }),
    { seed: 1 },
  );
});

test('it is 0 where the model is flat, and null where there is none', () => {
  expect(elasticity(() => 3e-9, 0.5)).toBe(0);
  expect(elasticity((p) => 1e-9 + p, 0)).toBe(0);
  expect(elasticity((p) => Math.max(p, 1e-9), 1e-10)).toBe(0);
  expect(Math.abs(elasticity(majority, 1))).toBeLessThan(1e-9);
  expect(elasticity((p) => 1 - p, 1)).toBeNull();
  expect(elasticity(() => 0, 0)).toBeNull();
  expect(elasticity((p) => (p < 0.5 ? 1 : 2), 0.5)).toBeNull();
});

test('a whole number is moved by whole steps', () => {
  const square = (n) => (Number.isInteger(n) ? n * n : NaN);
  for (const value of [1, 3, 9]) expect(elasticity(square, value, 1, 9, { type: 'integer' })).toBeCloseTo(2, 12);
});

test('rows give both ends, the widest swing first, and leave out what has no range', () => {
  const parameters = {
    pRV: { label: 'P_{RV}', min: 0, max: 1e-3, value: 0 },
    pV: { type: 'log', min: 1e-3, max: 0.1, value: 0.01 },
    pD: 0,
    name: { choices: ['DRB', 'NVP'], value: 'NVP' },
  };
  const model = ({ name, ...p }) => ({ failure: probability(architectureTree(name, p)), cost: 3 });
  const [pV, pRV, ...rest] = sensitivity(parameters, model, { output: 'failure' });
  expect([pV.parameter, pRV.label, pRV.elasticity, rest]).toEqual(['pV', 'P_{RV}', 0, []]);
  [pV.low / 2.998e-6, pV.high / 0.028, pV.baseline / 2.98e-4].forEach((ratio) => expect(ratio).toBeCloseTo(1, 12));
});

test('bad input is refused with its cause', () => {
  expect(() => elasticity(majority, 2)).toThrow('The value of parameter x must be from 0 to 1, but it is 2.');
  expect(() => elasticity((p) => p / p, 0.5)).toThrow('At {"x":0}: The model gave NaN');
  expect(() => sensitivity({ p: 0.1 }, ({ p }) => p)).toThrow('No parameter has a range');
});
