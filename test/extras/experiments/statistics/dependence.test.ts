import { describe, expect, test } from 'vitest';
import knightLeveson from '../../../../data/knight-leveson.json';
import { analyzeExperiment } from '../../../../src/extras/experiments/statistics/analysis.js';
import { testDependence } from '../../../../src/extras/experiments/statistics/dependence.js';
import { independenceTest } from '../../../../src/extras/experiments/statistics/independence.js';
import { experiment } from '../../../../src/extras/experiments/statistics/model.js';
import { drawHypergeometric, seededRandom } from '../../../../src/papers/base/index.js';

const dependenceOf = (run, seed = 1) => testDependence(run, { seed, confidence: 0.95 });
const copies = (count, value) => Array(count).fill(value);

/** With probability `shared` a version takes the test's own random number, which leaves its failure rate as it is. */
function simulate(rates, tests, shared, random) {
  const [histogram, failuresByVersion] = [copies(rates.length + 1, 0), copies(rates.length, 0)];
  for (let i = 0; i < tests; i++) {
    const common = random();
    const failed = [...rates.keys()].filter((v) => (shared > 0 && random() < shared ? common : random()) < rates[v]);
    failed.forEach((v) => failuresByVersion[v]++);
    histogram[failed.length]++;
  }
  return experiment({ histogram, failuresByVersion });
}

const shareOf = (results, is) => results.filter(is).length / results.length;

describe.each([
  ['rare failures', copies(8, 0.02), 500],
  ['half of the tests failed', copies(5, 0.5), 164],
  ['nearly all tests failed', copies(6, 0.9), 100],
  ['unequal versions', [0.02, 0.1, 0.4, 0.6, 0.9], 100],
  ['few tests', [0.3, 0.4, 0.5, 0.5, 0.6, 0.7], 15],
  ['many versions', copies(30, 0.4), 60],
  ['two versions', [0.3, 0.6], 200],
])('with %s', (_, rates, tests) => {
  const runs = (count, shared) => {
    const random = seededRandom(7);
    return Array.from({ length: count }, () => simulate(rates, tests, shared, random));
  };

  test('independent versions are rejected at most as often as the level says, on either side', () => {
    const results = runs(300, 0).map((run, i) => dependenceOf(run, i));
    // 0.05 and 2.5 standard errors of 300 runs.
    expect(shareOf(results, ({ pValue }) => pValue < 0.05)).toBeLessThan(0.082);
    expect(shareOf(results, ({ pValueFewer }) => pValueFewer < 0.05)).toBeLessThan(0.082);
    expect(shareOf(results, ({ pValue }) => pValue < 0.5)).toBeGreaterThan(0.3);
  });

  test('versions that share their hard tests are found out', () => {
    const results = runs(20, 0.7).map((run) => dependenceOf(run));
    expect(shareOf(results, ({ verdict }) => verdict === 'more often')).toBeGreaterThanOrEqual(0.9);
  });
});

test("five copies of one program are dependent, which Knight and Leveson's count misses", () => {
  const names = [...'ABCDE'];
  const run = experiment({ names, patterns: [{ failed: names, count: 600 }], tests: 1000 });
  expect(independenceTest(run).pValue).toBeGreaterThan(0.99);
  expect(dependenceOf(run)).toMatchObject({ ratio: expect.closeTo(1 / 0.6, 12), pValue: 0, verdict: 'more often' });
});

test('the 1986 versions fail in pairs 35.6 times as often as chance allows', () => {
  expect(dependenceOf(experiment(knightLeveson))).toMatchObject({ ratio: expect.closeTo(35.6, 1), pValue: 0 });
});

test('versions that never fail together do so less often than chance, but a histogram cannot show it', () => {
  const run = experiment({ histogram: [10, 90, 0, 0], failuresByVersion: [30, 30, 30] });
  expect(dependenceOf(run)).toMatchObject({ ratio: 0, pValue: 1, verdict: 'less often' });
  expect(dependenceOf(experiment({ histogram: run.histogram }))).toMatchObject({
    pValueFewer: null,
    verdict: 'undecided',
  });
});

test("two versions get Fisher's exact test, whatever versions always or never fail beside them", () => {
  // Fisher's tea taster: three or more of four cups right by chance is 17/70, and three or fewer is 69/70.
  for (const data of [
    { histogram: [3, 2, 3], failuresByVersion: [4, 4] },
    { histogram: [0, 3, 2, 3, 0], failuresByVersion: [4, 8, 0, 4] },
  ]) {
    const { pValue, pValueFewer, method } = dependenceOf(experiment(data));
    expect(pValue).toBeNear(17 / 70);
    expect(pValueFewer).toBeNear(69 / 70);
    expect(method).toBe('exact');
  }
});

test('the simulated p-value agrees with trying every placement of the failures', () => {
  const ones = (mask) => mask.toString(2).replaceAll('0', '').length;
  const subsets = (size) => [...Array(256).keys()].filter((mask) => ones(mask) === size);
  const pairs = subsets(3).flatMap((b) => subsets(2).map((c) => ones(15 & b) + ones(15 & c) + ones(b & c)));
  const { observed, pValue } = dependenceOf(experiment({ histogram: [3, 2, 2, 1], failuresByVersion: [4, 3, 2] }));
  expect(pValue).toBeNear(
    shareOf(pairs, (count) => count >= observed),
    0.15,
  );
});

test('one coincidence among rare failures gets the chance of one coincidence', () => {
  const { pValue, expected } = dependenceOf(
    experiment({ histogram: [1e7 - 29, 28, 1, 0], failuresByVersion: [10, 10, 10] }),
  );
  expect(pValue).toBeNear(expected, 1e-3);
});

test('hypergeometric draws have the right mean and variance, by either method', () => {
  const random = seededRandom(3);
  for (const [total, marked, drawn] of [
    [30, 20, 18],
    [1000, 300, 600],
  ]) {
    const mean = (marked * drawn) / total;
    const errors = Array.from({ length: 20000 }, () => drawHypergeometric(total, marked, drawn, random) - mean);
    const variance = (mean * (1 - marked / total) * (total - drawn)) / (total - 1);
    expect(Math.abs(errors.reduce((a, b) => a + b))).toBeLessThan(3 * Math.sqrt(20000 * variance));
    expect(errors.reduce((a, b) => a + b * b, 0) / 20000).toBeNear(variance, 0.03);
  }
});

test('each version has its own rate, and the best is named', () => {
  const patterns = [{ failed: ['A', 'C'], count: 3 }, { failed: ['B'] }];
  const { perVersion, bestVersion } = analyzeExperiment(experiment({ names: [...'ABC'], patterns, tests: 10 }), {
    samples: 20,
  });
  expect(perVersion.map(({ name, failures }) => name + failures)).toEqual(['A3', 'B1', 'C3']);
  expect(bestVersion).toMatchObject({ name: 'B', probability: 0.1, lower: expect.closeTo(1 - 0.975 ** 0.1, 12) });
});

test("Dugan's model is called poor where it misses the histogram, and not where it made it", () => {
  const analyze = (data) => analyzeExperiment(experiment(data), { samples: 20 });
  expect(analyze(knightLeveson).warnings.join()).toMatch(/Dugan's model fits these data poorly/);
  expect(analyze({ histogram: [50, 0, 0, 50, 0, 0] }).faultFit.quality).toBe('poor');
  expect(analyze({ histogram: [6561, 2916, 486, 36, 1] }).faultFit).toMatchObject({
    quality: 'adequate',
    warnings: [],
  });
});
