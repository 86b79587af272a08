import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { architectureTree, probability, solve, twoVersionUnsafety } from '../../src/library.js';

const unit = { min: 0, max: 1, value: 0.5 };
const roots = (f, target, range = unit, options = {}) =>
  solve({ x: range }, ({ x }) => f(x), { for: 'x', target, ...options });
function expectRoots(found, expected, tolerance = 1e-11) {
  expect(found).toHaveLength(expected.length);
  expected.forEach((root, i) => expect(Math.abs(found[i] - root)).toBeLessThanOrEqual(tolerance * Math.abs(root)));
}

describe('crossings', () => {
  test('agree with closed forms at 40 digits, on both scales', () => {
    const majority = (p) => 3 * p ** 2 - 2 * p ** 3;
    expectRoots(roots(majority, 1e-6), [5.77461433792e-4]);
    expectRoots(roots(majority, 1e-6, { type: 'log', min: 1e-300, max: 1, value: 1 }), [5.77461433792e-4]);
    expectRoots(roots(majority, 3e-300), [1e-150]);
    expectRoots(
      roots((p) => p * (1 - p), 0.21),
      [0.3, 0.7],
    );
    expect(roots((p) => p * (1 - p), 0.3)).toEqual([]);
    const system = { faults: { Nu: 100, Du: 98, Dr: 0 }, Ed: 0.9, Ec: 0.8, psi: 1e-3 };
    expectRoots(
      roots((c) => twoVersionUnsafety({ ...system, c }, { time: 100 }).design, 1e-4),
      [0.0334142869099],
    );
  });

  test('of a polynomial are all found when they are more than a step apart', () => {
    const cells = fc.uniqueArray(fc.integer({ min: 0, max: 179 }), { minLength: 1, maxLength: 8 });
    fc.assert(
      fc.property(cells, fc.double({ min: 0.01, max: 0.99, noNaN: true }), (chosen, shift) => {
        const expected = chosen.map((cell) => (cell + shift) / 180).sort((a, b) => a - b);
        expectRoots(
          roots((x) => expected.reduce((product, root) => product * (x - root), 1), 0),
          expected,
        );
      }),
      { seed: 1 },
    );
  });

  test('are found far closer together where the model turns once, or near 0', () => {
    expectRoots(
      roots((x) => (x - 0.3123) * (x - 0.3123001), 0),
      [0.3123, 0.3123001],
    );
    expectRoots(
      roots((x) => (x - 1e-9) * (x - 1e-7) * (x - 1e-5), 0),
      [1e-9, 1e-7, 1e-5],
    );
  });

  test('include the ends, and a point of touching, once each', () => {
    expect(roots((p) => p * (1 - p), 0)).toEqual([0, 1]);
    expect(roots((p) => 3 * p ** 2 - 2 * p ** 3, 1)).toEqual([1]);
    expectRoots(
      roots((p) => p * (1 - p), 0.25),
      [0.5],
    );
    expectRoots(roots(Math.sin, 1, { min: 0, max: 3, value: 1 }), [Math.PI / 2], 1e-7);
    expect(roots(Math.cos, 1, { min: -1, max: 2, value: 1 })).toEqual([0]);
  });

  test('are not poles or jumps, but may be steep', () => {
    expect(roots((x) => 1 / (x - 0.3), 0)).toEqual([]);
    expect(roots((x) => 1 / x, 0.1, { min: -1, max: 2, value: 1 })).toEqual([]);
    expect(roots((x) => (x < 0.31 ? 1e-9 : 3e-9), 2e-9)).toEqual([]);
    expect(roots((x) => x + (x < 0.31 ? 0 : 1e-4), 0.31005)).toEqual([]);
    expectRoots(roots(Math.tan, 1, { min: 0, max: 5, value: 1 }), [Math.PI / 4, (5 * Math.PI) / 4]);
    expectRoots(
      roots((x) => Math.cbrt(x * x - 0.5), 0),
      [Math.SQRT1_2],
    );
    expectRoots(
      roots((x) => Math.tanh(1e12 * (x * x - 0.5)), 0),
      [Math.SQRT1_2],
    );
  });

  test('of whole numbers are the first at which the target is reached', () => {
    const whole = { type: 'integer', min: 1, max: 1e9, value: 1 };
    expect(roots((n) => 0.1 ** n, 1e-6, whole)).toEqual([6]);
    expect(roots((n) => 0.1 ** n, 2e-6, whole)).toEqual([6]);
    expect(roots((n) => 0.1 ** n, 2e-6, { ...whole, step: 2 })).toEqual([7]);
    expect(roots((n) => (1 - 1e-6) ** n, 0.05, whole)).toEqual([Math.ceil(Math.log(0.05) / Math.log1p(-1e-6))]);
    expect(roots((n) => n * (10 - n), 20, { ...whole, max: 10 })).toEqual([3, 8]);
  });

  test('of one output, or of two with each other', () => {
    const parameters = { pV: { type: 'log', min: 1e-6, max: 0.1, value: 1e-3 }, pD: 1e-4 };
    const model = ({ pV, pD }) => ({
      DRB: probability(architectureTree('DRB', { pV, pD })),
      NVP: probability(architectureTree('NVP', { pV })),
    });
    expectRoots(solve(parameters, model, { for: 'pV', output: 'NVP', target: 1e-6 }), [5.77461433792e-4]);
    const [p] = solve(parameters, model, { for: 'pV', output: 'NVP', target: 'DRB' });
    expect((2 * p ** 2 - 2 * p ** 3) / (1 - p ** 2) / 1e-4).toBeCloseTo(1, 11);
    expect(() => solve(parameters, model, { for: 'pV', target: 1 })).toThrow('output must be one of "DRB", "NVP"');
  });
});

test.each([
  [() => roots((x) => Math.sqrt(x - 0.5), 1), 'At {"x":0}: The model gave NaN'],
  [() => roots((p) => 1 - (1 - p) ** 3, 1e-11), 'near 3.333e-12, but only in steps of its rounding error'],
  [() => roots(() => undefined, 1), 'must return a number or an object of numbers'],
  [() => roots(async () => 1, 1), 'cannot be async'],
  [() => roots((x) => Math.min(x, 0.5), 0.5), 'equals the target for every x from 0.5 to 1'],
  [() => roots((x) => x, 1, 0.5), 'To solve for x, give it a range'],
  [() => roots((x) => x, 1, unit, { for: 'y' }), 'for must be one of "x"'],
  [() => roots((x) => x, undefined), 'target must be a finite number'],
  [() => roots((x) => x, 'NVP'), 'returns one number'],
  [() => roots((x) => x, 1, { min: 1, max: 0, value: 0 }), 'The max of parameter x'],
])('refuses bad input %#', (call, message) => expect(call).toThrow(message));
