import fc from 'fast-check';
import { all, create } from 'mathjs';
import { describe, expect, test } from 'vitest';
import paper from '../../../data/eckhardt-lee.json';
import { bestVersions, versionsNeeded } from '../../../src/papers/eckhardt-lee/best-size.js';
import {
  betaIntensity,
  discreteIntensity,
  intensityMoments,
  meetsAsymmetryCondition,
} from '../../../src/papers/eckhardt-lee/intensity.js';
import { votingFailure, votingFailureLimit } from '../../../src/papers/eckhardt-lee/voting.js';

const tableOf = (name) => discreteIntensity(paper.tables[name]);
const odd = (most) => Array.from({ length: (most + 1) / 2 }, (_, i) => 2 * i + 1);
const anyIntensity = fc
  .array(fc.tuple(fc.integer({ min: 1, max: 20 }), fc.integer({ min: 1, max: 200 })), { minLength: 1, maxLength: 4 })
  .map((pairs) => discreteIntensity(pairs.map(([theta, mass]) => [theta / 20, mass / 1000])));

describe("Eckhardt and Lee's tables", () => {
  test.each([
    ['a', 1, 2.036e-4],
    ['a', 5, 2.29047e-6],
    ['a', 17, 3.68545e-10],
    ['d', 7, 7.29566e-6],
    ['f', 3, 6.76e-6],
  ])('table %s with %d versions gives the independently computed %d', (name, versions, expected) => {
    expect(votingFailure(tableOf(name), { versions })).toBeNear(expected, 3e-6);
  });

  test('the best sizes, the sizes needed and the limits are those of the text', () => {
    expect(['a', 'c', 'd', 'e', 'f'].map((name) => bestVersions(tableOf(name)).versions)).toEqual([
      Infinity,
      Infinity,
      7,
      1,
      3,
    ]);
    expect(['g1', 'g2', 'g3', 'c', 'd'].map((name) => versionsNeeded(tableOf(name), 1e-9))).toEqual([
      9,
      15,
      21,
      Infinity,
      Infinity,
    ]);
    expect(votingFailureLimit(tableOf('c'))).toBeNear(5e-6);
    expect(['a', 'c', 'd', 'e'].map((name) => meetsAsymmetryCondition(tableOf(name)))).toEqual([
      true,
      true,
      false,
      false,
    ]);
  });
});

describe('a beta intensity', () => {
  const { bignumber } = create(all, { precision: 40 });

  /** Every beta-binomial term from its rising factorials, in 40 digits. */
  function exact(alpha, beta, n) {
    const [a, b] = [bignumber(alpha), bignumber(beta)];
    let [term, tail] = [bignumber(1), bignumber(0)];
    for (let i = 0; i < n; i++) term = term.mul(a.plus(i)).div(a.plus(b).plus(i));
    for (let k = n; k > n / 2; k--) {
      tail = tail.plus(term);
      term = term
        .mul(k)
        .mul(b.plus(n - k))
        .div(a.plus(k - 1).mul(n - k + 1));
    }
    return tail.toNumber();
  }

  test.each([
    [0.02, 100, 10001],
    [0.5, 1050, 10001],
    [3e6, 4e6, 10001],
    [1e-9, 0.3, 101],
    [2000, 0.5, 1001],
    [1e3, 1e12, 21],
  ])('Beta(%d, %d) with %d versions agrees with high precision', (alpha, beta, versions) => {
    expect(votingFailure(betaIntensity({ alpha, beta }), { versions })).toBeNear(exact(alpha, beta, versions), 2e-11);
  });

  test('its limit has the closed forms for a shape of 1, and for the arcsine family', () => {
    expect(votingFailureLimit(betaIntensity({ alpha: 1, beta: 990 }))).toBeNear(2 ** -990);
    expect(votingFailureLimit(betaIntensity({ alpha: 1e-9, beta: 1 }))).toBeNear(-Math.expm1(-1e-9 * Math.LN2));
    expect(votingFailureLimit(betaIntensity({ alpha: 3, beta: 1 }))).toBeNear(7 / 8);
    expect(votingFailureLimit(betaIntensity({ alpha: 0.5, beta: 1.5 }))).toBeNear(0.5 - 1 / Math.PI);
  });

  test('its mean and correlation come back as given, and two versions fail with variance + mean²', () => {
    const intensity = betaIntensity({ mean: 1e-9, correlation: 0.01 });
    const { mean, variance, correlation } = intensityMoments(intensity);
    expect(mean).toBeNear(1e-9);
    expect(correlation).toBeNear(0.01);
    expect(votingFailure(intensity, { versions: 2 })).toBeNear(variance + mean ** 2);
  });

  test('it is best with one version or with no end of them', () => {
    expect(bestVersions(betaIntensity({ alpha: 2, beta: 1 })).versions).toBe(1);
    expect(bestVersions(betaIntensity({ alpha: 1, beta: 2 })).versions).toBe(Infinity);
    // p_1 = 1/3, p_3 = 3/10 and p_5 = 2/7.
    expect(versionsNeeded(betaIntensity({ alpha: 1, beta: 2 }), 0.29)).toBe(5);
  });
});

test('under the condition of Theorem 3, two more versions never make things worse', () => {
  fc.assert(
    fc.property(anyIntensity.filter(meetsAsymmetryCondition), (intensity) => {
      const curve = odd(21).map((versions) => votingFailure(intensity, { versions }));
      curve.slice(1).forEach((p, i) => expect(p).toBeLessThanOrEqual(curve[i] * (1 + 1e-12)));
    }),
  );
});

test('the best size and the size needed agree with a plain scan', () => {
  fc.assert(
    fc.property(anyIntensity, fc.nat(10), (intensity, step) => {
      const curve = odd(201).map((versions) => votingFailure(intensity, { versions }));
      expect(bestVersions(intensity).probability).toBeLessThanOrEqual(Math.min(...curve) * (1 + 1e-12));
      const target = curve[step] * (1 + 1e-9);
      expect(versionsNeeded(intensity, target)).toBe(2 * curve.findIndex((p) => p < target) + 1);
    }),
  );
});

test('a symmetric intensity makes voting pointless, though 1 − 0.7 is not 0.3 in doubles', () => {
  const symmetric = discreteIntensity([
    [0.3, 0.1],
    [0.7, 0.1],
  ]);
  expect(meetsAsymmetryCondition(symmetric)).toBe(true);
  expect(bestVersions(symmetric).versions).toBe(1);
  expect(votingFailure(symmetric, { versions: 10001 })).toBeNear(0.1);
});

test('a search past its limit names the option, and succeeds when that is raised', () => {
  expect(() => versionsNeeded(0.49, 1e-9)).toThrow(/past the limit of 10001 versions. Raise the option maxVersions/);
  const versions = versionsNeeded(0.49, 1e-9, { maxVersions: 1e6 });
  expect(votingFailure(0.49, { versions })).toBeLessThan(1e-9);
  expect(votingFailure(0.49, { versions: versions - 2 })).toBeGreaterThan(1e-9);
  expect(() => bestVersions(tableOf('d'), { maxVersions: 5 })).toThrow(/maxVersions/);
});

test('bad input is refused with its value', () => {
  expect(() => discreteIntensity([[0, 0.99998], ...paper.tables.d])).toThrow(/add up to 1.00099. Leave out θ = 0/);
  expect(() => discreteIntensity([[1.2, 0.1]])).toThrow(/θ must be a number from 0 to 1, but it is 1.2/);
  expect(() => betaIntensity({ mean: 0.1, beta: 2 })).toThrow(/"beta" is not known/);
  expect(() => votingFailure(0.1, { versions: 3, k: 4 })).toThrow(/k must be a whole number from 1 to 3/);
  expect(() => votingFailure([[0.1, 1]], { versions: 3 })).toThrow(/discreteIntensity/);
});

describe('where both tails underflow', () => {
  const close = discreteIntensity([
    [0.05, 1e-3],
    [0.9499, 1e-5],
  ]);

  test('the best size, and the first size below the limit, are those found with 60 digits', () => {
    expect(bestVersions(close).versions).toBe(4867);
    expect(versionsNeeded(close, 1e-5)).toBe(4865);
  });

  test('a best size past the limit is refused, and found once the limit is raised', () => {
    const far = discreteIntensity([
      [0.3, 1e-3],
      [0.699, 1e-9],
    ]);
    expect(() => bestVersions(far)).toThrow(expect.objectContaining({ code: 'limit', option: 'maxVersions' }));
    expect(bestVersions(far, { maxVersions: 20_000 }).versions).toBe(14561);
    expect(versionsNeeded(far, 1e-10)).toBe(Infinity);
  });

  test('a limit that is approached from above is never reached', () => {
    expect(
      versionsNeeded(
        discreteIntensity([
          [0.1, 1e-3],
          [0.5, 1e-5],
        ]),
        5e-6,
      ),
    ).toBe(Infinity);
  });
});

test('a tie among four versions is survived, unless the option says that it fails', () => {
  expect(votingFailure(0.1, { versions: 4 })).toBeNear(0.0037);
  expect(votingFailure(0.1, { versions: 4, tie: 'fails' })).toBeNear(0.0523);
  expect(votingFailure(0.1, { versions: 3, tie: 'fails' })).toBeNear(0.028);
  expect(() => votingFailure(0.1, { versions: 4, k: 2, tie: 'fails' })).toThrow(/left out when k is given/);
});

test('beta shapes near 1e10 and beyond keep twelve digits', () => {
  // By 50-digit quadrature of the density.
  expect(votingFailureLimit(betaIntensity({ alpha: 1e10, beta: 1e10 + 1e5 }))).toBeNear(0.2397506103258375, 1e-12);
  expect(votingFailureLimit(betaIntensity({ alpha: 1e13 - 1e8 + 0.37, beta: 1e13 }))).toBeNear(
    4.746758645199281e-111,
    1e-12,
  );
  expect(votingFailure(betaIntensity({ alpha: 1e10, beta: 2.5 }), { versions: 1_000_001 })).toBeNear(1, 1e-12);
});
