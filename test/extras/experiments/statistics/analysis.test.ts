import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import redux from '../../../../data/knight-leveson-redux.json';
import knightLeveson from '../../../../data/knight-leveson.json';
import { coincidenceMap, experimentTables } from '../../../../src/extras/experiments/figures/tables.js';
import { analyzeExperiment } from '../../../../src/extras/experiments/statistics/analysis.js';
import { fitIntensity } from '../../../../src/extras/experiments/statistics/fit.js';
import { compareGroups } from '../../../../src/extras/experiments/statistics/groups.js';
import { independenceTest } from '../../../../src/extras/experiments/statistics/independence.js';
import { experiment } from '../../../../src/extras/experiments/statistics/model.js';
import { rankSystems, versionPairs } from '../../../../src/extras/experiments/statistics/systems.js';
import { observedVotingFailure } from '../../../../src/papers/lyu-he/histogram.js';

const NAMES = [...'abcdef'];
const anyPatterns = fc.array(fc.record({ failed: fc.subarray(NAMES), count: fc.integer({ min: 1, max: 5000 }) }), {
  minLength: 1,
  maxLength: 120,
  size: 'max',
});
const subsets = (list, size) =>
  size === 0 ? [[]] : list.flatMap((first, i) => subsets(list.slice(i + 1), size - 1).map((rest) => [first, ...rest]));
const failuresOf = (patterns, system, k) =>
  patterns.reduce(
    (total, { failed, count }) => total + (system.filter((name) => failed.includes(name)).length >= k ? count : 0),
    0,
  );
const mean = (values) => values.reduce((a, b) => a + b) / values.length;

describe('Knight and Leveson, 1986', () => {
  const run = experiment(knightLeveson);

  test('random pairs and triples fail as independently computed', () => {
    expect(observedVotingFailure(run.histogram, { versions: 2, k: 1 })).toBeNear(1.39163e-3, 4e-6);
    expect(observedVotingFailure(run.histogram, { versions: 2, k: 2 })).toBeNear(1.2963e-5, 4e-6);
    expect(analyzeExperiment(run, { samples: 20 }).majorityFailure[3]).toBeNear(3.6691965812e-5);
  });

  test('independence is rejected, with a p-value far below the smallest double', () => {
    const { observed, expected, z, log10PValue, rates } = independenceTest(run);
    expect([observed, expected.toFixed(2), z.toFixed(2), rates]).toEqual([1255, '126.77', '100.21', 'own']);
    // The binomial tail summed in 60-digit decimal arithmetic.
    expect(log10PValue).toBeNear(-761.723122072632, 1e-12);
  });

  test('the histogram alone uses the mean rate, and says so', () => {
    const { independence, warnings } = analyzeExperiment(experiment({ histogram: run.histogram }), { samples: 20 });
    const p = 18962 / 27e6;
    expect(independence.expected).toBeNear(1e6 * (1 - (1 - p) ** 27 - 27 * p * (1 - p) ** 26), 1e-9);
    expect(independence.rates).toBe('mean');
    expect(warnings[0]).toMatch(/mean rate/);
  });

  test('the beta-binomial fit is poor, so its extrapolation carries a warning', () => {
    expect(fitIntensity(run, { extrapolate: [101] })).toMatchObject({
      quality: 'poor',
      extrapolation: [{ versions: 101, fit: 'poor' }],
      warnings: [expect.stringMatching(/Do not rely/)],
    });
  });

  test('frequencies give the same probabilities, and neither a test nor intervals', () => {
    const analysis = analyzeExperiment(experiment({ histogram: run.histogram.map((count) => count / 1e6) }));
    expect(analysis).toMatchObject({ tests: null, independence: null, bootstrap: null });
    expect(analysis.voting[1]).toMatchObject({ probability: expect.closeTo(3.6692e-5, 9), upper: null });
    expect(experimentTables(analysis).verdict.rows[1].answer).toMatch(/cannot be tested/);
  });
});

test('the 2026 replication gives its published figures', () => {
  const { independence, majorityFailure, groups } = analyzeExperiment(experiment(redux), { samples: 20 });
  expect([independence.observed, independence.expected.toFixed(2), independence.z.toFixed(2)]).toEqual([
    429,
    '115.36',
    '29.20',
  ]);
  expect((majorityFailure[3] * 1e6).toFixed(2)).toBe('130.99');
  expect(groups[1]).toMatchObject({ first: 'Pascal', second: 'Rust', mixing: 'between the two' });
  expect(groups[1].mixed).toBeNear(419e-6 * (5 / 13) * (8 / 17));
});

test('averages, rankings and groups agree with trying every system', () => {
  fc.assert(
    fc.property(anyPatterns, fc.integer({ min: 1, max: 6 }), fc.nat(5), (patterns, versions, step) => {
      const run = experiment({ names: NAMES, patterns });
      const k = 1 + (step % versions);
      const share = (systems, least) => mean(systems.map((system) => failuresOf(patterns, system, least))) / run.tests;
      expect(observedVotingFailure(run.histogram, { versions, k })).toBeNear(share(subsets(NAMES, versions), k));
      for (const size of [2, 3]) {
        const all = subsets(NAMES, size).map((names) => ({ names, failures: failuresOf(patterns, names, 2) }));
        const { best, worst } = rankSystems(run, { versions: size, count: 2 });
        expect(best).toMatchObject(all.toSorted((a, b) => a.failures - b.failures).slice(0, 2));
        expect(worst).toMatchObject(all.toSorted((a, b) => b.failures - a.failures).slice(0, 2));
      }
      for (const { first, second, failures } of versionPairs(run))
        expect(failures).toBe(failuresOf(patterns, [first, second], 2));
      const [{ mixed, withinSecond }] = compareGroups(run, {
        groups: { x: ['a', 'b'], y: ['c', 'd', 'e'] },
        samples: 20,
      });
      expect(mixed).toBeNear(
        share(
          [...'ab'].flatMap((x) => [...'cde'].map((y) => [x, y])),
          2,
        ),
      );
      expect(withinSecond).toBeNear(share(subsets([...'cde'], 2), 2));
    }),
    { numRuns: 25 },
  );
});

test('groups that find different tests hard have a negative covariance, and mixing them helps', () => {
  const patterns = [
    { failed: ['a', 'b'], count: 100 },
    { failed: ['c', 'd'], count: 200 },
  ];
  const run = experiment({ names: [...'abcd'], patterns, tests: 1000, groups: { x: ['a', 'b'], y: ['c', 'd'] } });
  const [{ covariance, upper, mixing }] = compareGroups(run);
  expect(covariance).toBeNear(-0.02);
  expect(upper).toBeLessThan(0);
  expect(mixing).toBe('better than both');
  expect(
    coincidenceMap(run)
      .rows.slice(0, 3)
      .map(({ failures }) => failures),
  ).toEqual([100, 100, 0]);
});

test('the fit gives back a beta law from its own terms, and a constant from binomial ones', () => {
  // Beta(1, 2) makes k of 4 fail in proportion to 5 − k.
  const { intensity, goodness } = fitIntensity(experiment({ histogram: [500, 400, 300, 200, 100] }));
  expect(intensity.alpha).toBeNear(1);
  expect(intensity.beta).toBeNear(2);
  expect(goodness).toMatchObject({ degreesOfFreedom: 2, pValue: expect.closeTo(1, 9) });
  expect(fitIntensity(experiment({ histogram: [729, 243, 27, 1] })).intensity).toBeNear(0.1);
});

test('where nothing failed there is an upper bound, not a bare zero', () => {
  const { voting, faults, triples } = analyzeExperiment(experiment({ names: NAMES, patterns: [], tests: 1000 }));
  for (const row of [...voting, ...faults, ...triples.best]) expect(row.upper).toBeNear(1 - 0.025 ** 0.001);
});

test('every small histogram is analysed without a NaN', () => {
  const counts = fc.array(fc.constantFrom(0, 0, 1, 40, 1e9), { minLength: 3, maxLength: 6 });
  fc.assert(
    fc.property(
      counts.filter((list) => list.some(Boolean)),
      (histogram) => {
        const analysis = analyzeExperiment(experiment({ histogram }), { samples: 20 });
        JSON.stringify(analysis, (key, value) => (expect(value, key).not.toBeNaN(), value));
        expect(JSON.stringify(experimentTables(analysis))).not.toMatch(/NaN|undefined/);
      },
    ),
    { numRuns: 60 },
  );
});

test('the seed decides the intervals', () => {
  const upper = (seed) => analyzeExperiment(experiment(redux), { seed, samples: 50 }).voting[1].upper;
  expect(upper(7)).toBe(upper(7));
  expect(upper(7)).not.toBe(upper(8));
});

test('what cannot be done is refused, or left out with a warning', () => {
  expect(() => analyzeExperiment(experiment(knightLeveson), { resample: 'versions' })).toThrow(
    /a histogram does not say/,
  );
  expect(() => experiment({ ...knightLeveson, failuresByVersion: Array(27).fill(1) })).toThrow(/add up to 27, but/);
  expect(() => experiment({ ...redux, groups: { a: ['rust-*'], b: ['rust-1'] } })).toThrow(/in both "a" and "b"/);
  const { triples, warnings } = analyzeExperiment(experiment(redux), { maxSteps: 1e5, samples: 20 });
  expect(triples).toBeNull();
  expect(warnings.at(-1)).toMatch(/Raise the option maxSteps/);
});

test('nearly cancelling counts keep their digits in the variance and in every row for all versions', () => {
  const run = experiment({ histogram: [729000000, 243000000, 27000001, 1000001] });
  const { moments, faults } = analyzeExperiment(run, { samples: 20 });
  // The expected values come from exact fractions.
  expect(moments.variance).toBeNear(1.0199999958088888e-9, 1e-14);
  expect(faults.at(-2).estimate).toBeNear(3.7037037023319615e-10, 1e-14);
});

test('with ties failing, a pair fails when either version does', () => {
  const run = experiment({
    names: [...'abc'],
    patterns: [{ failed: ['a'], count: 5 }, { failed: ['a', 'b'] }],
    tests: 20,
  });
  const { pairs, fit } = analyzeExperiment(run, { tie: 'fails', extrapolate: [1, 2], samples: 20 });
  expect(pairs.best.map(({ failures }) => failures)).toEqual([1, 6, 6]);
  expect(fit.extrapolation[1].probability).toBeGreaterThan(fit.extrapolation[0].probability);
  expect(observedVotingFailure(run.histogram, { versions: 2, tie: 'fails' })).toBeNear(13 / 60);
});

describe('the draws of the bootstrap', () => {
  const run = experiment({ histogram: [900, 60, 25, 15] });

  test('are left out unless they are asked for', () => {
    expect(analyzeExperiment(run, { samples: 20 })).not.toHaveProperty('draws');
  });

  test('vary as the delta method says, and stay paired between sizes of system', () => {
    const { draws } = analyzeExperiment(run, { draws: true });
    expect(Object.keys(draws)).toEqual(['2', '3']);
    // P_V is n1 / (3 n0 + n1), so its relative error is (1 − P_V) √(1/n0 + 1/n1).
    const pV = 60 / 2760;
    const spread = Math.sqrt(draws[3].pV.reduce((sum, draw) => sum + (draw - pV) ** 2, 0) / 1000);
    expect(spread / (pV * (1 - pV) * Math.sqrt(1 / 900 + 1 / 60))).toBeCloseTo(1, 1);
    const alike = draws[3].pV.filter((draw, i) => draw > pV === draws[2].pV[i] > 170 / 5690);
    expect(alike.length).toBeGreaterThan(650);
  });

  test('come with a warning where few tests failed, and are refused for frequencies', () => {
    const { warnings } = analyzeExperiment(experiment({ histogram: [900, 60, 25, 1] }), { draws: true, samples: 20 });
    expect(warnings.join()).toContain('pRAll for 3 versions');
    expect(() => analyzeExperiment(experiment({ histogram: [0.9, 0.06, 0.04] }), { draws: true })).toThrow(/no draws/);
  });
});
