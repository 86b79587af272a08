import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { stateProbabilities } from '../../../src/papers/markov/solve.js';
import { twoVersionClosedForm, twoVersionClosedFormInDoubles } from '../../../src/papers/two-version/closed-form.js';
import { twoVersionTruncation } from '../../../src/papers/two-version/model.js';
import { remainingFaultDistribution } from '../../../src/papers/two-version/pool.js';
import { twoVersionChain, twoVersionUnsafety } from '../../../src/papers/two-version/unsafety.js';

const system = { faults: { Nu: 100, Du: 98, Dr: 0 }, c: 0.2, Ed: 0.9, Ec: 0.8, psi: 1e-3 };
const heavy = { ...system, faults: { Nu: 20, Du: 10, Dr: 2 } };
const alpha = 0.8 * 0.9 * (1 - 0.2 ** 2);
const design = (one, time, options) => twoVersionUnsafety(one, { time, ...options }).design;

describe('the default route', () => {
  test.each([
    [1e-6, 6.24999999715e-12],
    [100, 5.97477952573e-4],
    [1e4, 6.94660157743e-3],
  ])('at %f hours it gives the high-precision value, for a rate and for a function', (time, expected) => {
    expect(design(system, time)).toBeNear(expected);
    expect(design({ ...system, psi: (k) => k * 1e-3 }, time)).toBeNear(expected);
  });

  test('it keeps its digits at 1e-300', () => {
    expect(design(system, 1e-295)).toBeNear(0.2 * 0.03125 * 1e-298);
    expect(design({ ...system, faults: [0.5, 0.25, 0.25], psi: [3, 1] }, 1e-299)).toBeNear(0.2 * 1e-299);
  });

  test('the two special cases are equations 6 and 7', () => {
    const some = { faults: [0.7, 0.2, 0.1], psi: [0.5, 0.3], Ed: 0.9, Ec: 0.8 };
    const equation = (c) => 0.2 * (1 - Math.exp(-c * 0.5 * 2)) + 0.1 * (1 - Math.exp(-c * 0.3 * 2));
    expect(design({ ...some, c: 1 }, 2)).toBeNear(equation(1));
    expect(design({ ...some, c: 0.2, Ed: 0 }, 2)).toBeNear(equation(0.2));
    expect(design({ ...system, Ed: 0 }, 1e4)).toBeNear(2.60799044401e-2);
  });

  test('with equal rates the second activation has an Erlang time', () => {
    const [x, r] = [(0.2 + alpha) * 3, alpha / (0.2 + alpha)];
    const expected = (1 - r) * (1 - Math.exp(-x) + r * (1 - Math.exp(-x) * (1 + x)));
    expect(design({ ...system, faults: [0, 0, 1], psi: () => 1 }, 3)).toBeNear(expected);
  });

  test('the limit is equation 8, whatever the rates, and a long time reaches it', () => {
    const r = alpha / (0.2 + alpha);
    const rows = remainingFaultDistribution(system.faults, { upTo: 60 });
    const expected = rows.reduce((sum, { k, probability }) => sum + probability * (1 - r ** k), 0);
    expect(design(system, Infinity)).toBeNear(expected);
    expect(design({ ...system, psi: Math.sqrt }, Infinity)).toBeNear(expected);
    expect(design({ ...system, psi: (k) => 10 ** (k % 9) }, 1e15)).toBeNear(expected);
  });

  test('a heavy tail is cut by the tolerance, or refused if that cannot be met', () => {
    expect(design({ ...heavy, psi: (k) => k * 1e-3 }, 100)).toBeNear(design(heavy, 100));
    const heavier = { ...system, faults: { Nu: 4, Du: 3, Dr: 0 } };
    const general = { ...heavier, psi: (k) => k * 1e-3 };
    expect(() => design(general, 100, { maxFaults: 5000 })).toThrow(/too heavy.*5000.*tolerance or maxFaults/);
    expect(design(general, 100, { tolerance: 1e-3 })).toBeNear(design(heavier, 100), 1e-3);
  });

  test('physical and design unsafety combine as the whole chain of Figure 3a says', () => {
    const both = { ...system, lambdaCP: 1e-5 };
    const { physical, total } = twoVersionUnsafety(both, { time: 500 });
    expect(physical).toBeNear(1 - Math.exp(-0.005));
    expect(total).toBeNear(stateProbabilities(twoVersionChain(both), { time: 500 }).unsafe);
  });

  test('nothing is unsafe at time 0, without faults, or without correlation', () => {
    const none = { physical: 0, design: 0, total: 0 };
    expect(twoVersionUnsafety({ ...system, lambdaCP: 1 }, { time: 0 })).toEqual(none);
    expect(twoVersionUnsafety({ ...system, c: 0, Ed: 0 }, { time: Infinity })).toEqual(none);
    expect(twoVersionUnsafety({ ...system, faults: [1], psi: [] }, { time: 5 })).toEqual(none);
    expect(stateProbabilities(twoVersionChain({ ...system, c: 0 }), { time: 5 }).unsafe).toBe(0);
  });

  test('a list that sums to a little over 1 still gives a probability', () => {
    for (const psi of [1, [1, 2]]) expect(design({ faults: [0, 0.5, 0.5 + 1e-10], c: 1, psi }, 1e9)).toBe(1);
  });

  test("the truncation is the smallest that meets the paper's criterion", () => {
    const n = twoVersionTruncation(heavy, { tolerance: 1e-4 });
    const bound = (upTo) =>
      remainingFaultDistribution(heavy.faults, { upTo })[upTo].beyond / design(heavy, Infinity, { truncation: upTo });
    expect(bound(n)).toBeLessThan(1e-4);
    expect(bound(n - 1)).toBeGreaterThan(1e-4);
  });

  test.each([
    [{ c: 1.2 }, /c must be a number from 0 to 1/],
    [{ psi: -1 }, /psi must be a finite number above 0/],
    [{ psi: [1, 2] }, /psi lists 2 rates, but the case of 3/],
    [{ psi: () => NaN }, /psi\(1\) must be/],
    [{ psi: 'k' }, /psi must be a rate for each fault/],
    [{ lambda: 1 }, /"lambda" is not known/],
  ])('the change %j is refused', (change, message) => {
    expect(() => design({ ...system, ...change }, 1)).toThrow(message);
  });
});

describe('the printed closed form', () => {
  const hard = { time: 1, truncation: 60 };

  test('in doubles it is useless, and with enough digits it agrees with the default route and the chain', async () => {
    const expected = 8.23881288867e-4;
    expect(Math.abs(twoVersionClosedFormInDoubles(heavy, hard))).toBeGreaterThan(1000 * expected);
    expect((await twoVersionClosedForm(heavy, hard)).design).toBeNear(expected);
    expect(twoVersionUnsafety(heavy, hard).design).toBeNear(expected);
    expect(stateProbabilities(twoVersionChain(heavy, { truncation: 60 }), { time: 1 }).unsafe).toBeNear(expected);
  }, 60_000);

  test('it agrees with the default route for any different rates, at any time', async () => {
    const powers = fc.uniqueArray(fc.integer({ min: -30, max: 30 }), { minLength: 4, maxLength: 4 });
    const share = fc.constantFrom(1e-9, 0.01, 0.3, 0.999, 1);
    await fc.assert(
      fc.asyncProperty(powers, share, share, fc.integer({ min: -60, max: 12 }), async (exponents, c, Ed, power) => {
        const one = { faults: [0.4, 0.3, 0.2, 0.06, 0.04], psi: exponents.map((e) => 2 ** e), c, Ed, Ec: 0.5 };
        const { design: exact } = await twoVersionClosedForm(one, { time: 10 ** power });
        expect(design(one, 10 ** power)).toBeNear(exact);
      }),
      { numRuns: 30 },
    );
  }, 60_000);

  test('it takes more digits where the result is tiny, within a limit', async () => {
    const one = { ...system, faults: [0, 1] };
    const result = await twoVersionClosedForm(one, { time: 1e-200 });
    expect(result.design).toBeNear(0.2e-203);
    expect(result.digits).toBeGreaterThan(220);
    await expect(twoVersionClosedForm(one, { time: 1e-200, maxDigits: 100 })).rejects.toThrow(/100 digits.*maxDigits/);
    expect((await twoVersionClosedForm(one, { time: 0 })).design).toBe(0);
  }, 60_000);

  test('doubles are enough for a few faults and a long time', () => {
    expect(twoVersionClosedFormInDoubles(system, { time: 1e4 })).toBeNear(6.94660157743e-3);
  });

  test('equal rates and very many faults are refused, with the way out', () => {
    expect(() => twoVersionClosedFormInDoubles({ ...system, psi: () => 2 }, hard)).toThrow(
      /ψ_1 and ψ_2 are both 2. twoVersionUnsafety/,
    );
    expect(() => twoVersionClosedFormInDoubles(system, { time: 1, truncation: 5000 })).toThrow(/maxFaults/);
  });
});

test('the closed form has the same long run as the sum', async () => {
  const system = { faults: [0.5, 0.3, 0.2], c: 0.5, Ed: 1, psi: 1 };
  // Each fault ends unsafely with probability 1/2.
  expect((await twoVersionClosedForm(system, { time: Infinity })).design).toBeNear(0.3 / 2 + 0.2 * 0.75);
  expect(twoVersionClosedFormInDoubles(system, { time: Infinity })).toBeNear(0.3);
});
