// Experiments simulated from known parameters. With 200 of them, a coverage of 90% is met to within about 4 points.
import { expect, test } from 'vitest';
import { analyzeExperiment } from '../../../../src/extras/experiments/statistics/analysis.js';
import { fitIntensity } from '../../../../src/extras/experiments/statistics/fit.js';
import { independenceTest } from '../../../../src/extras/experiments/statistics/independence.js';
import { experiment } from '../../../../src/extras/experiments/statistics/model.js';
import { simulateExperiment } from '../../../../src/extras/experiments/statistics/simulate.js';
import { seededRandom } from '../../../../src/papers/base/random.js';
import { betaIntensity, discreteIntensity } from '../../../../src/papers/eckhardt-lee/intensity.js';

const SEEDS = Array.from({ length: 200 }, (_, seed) => seed);
const BOOTSTRAP = { samples: 100, confidence: 0.9, maxSteps: 1 };
const shareOf = (list, holds) => list.filter(holds).length / list.length;

function expectCoverage(intervals, truth) {
  const covered = shareOf(intervals, ({ lower, upper }) => lower <= truth && truth <= upper);
  expect(covered).toBeGreaterThan(0.83);
  expect(covered).toBeLessThan(0.96);
}

test('resampling tests covers p_3 and the correlation at about the stated rate', () => {
  const intensity = betaIntensity({ alpha: 1, beta: 4 });
  const runs = SEEDS.map((seed) =>
    analyzeExperiment(simulateExperiment(intensity, { versions: 5, tests: 400, seed }), {
      ...BOOTSTRAP,
      seed: seed + 1000,
    }),
  );
  // 3·E[θ²] − 2·E[θ³] = 3/15 − 2/35.
  expectCoverage(
    runs.map(({ voting }) => voting[1]),
    1 / 7,
  );
  expectCoverage(
    runs.map(({ moments }) => moments.correlationInterval),
    1 / 6,
  );
});

test("faults drawn from Dugan's model are recovered, with intervals that cover", () => {
  const truth = { pV: 0.05, pRV: 0.02, pRAll: 0.03 };
  const runs = SEEDS.map((seed) => {
    const random = seededRandom(seed);
    const histogram = [0, 0, 0, 0];
    for (let i = 0; i < 1500; i++) {
      const all = random() < truth.pRAll;
      const spares = [0, 1, 2].map(() => random() < truth.pRV);
      // The related fault at place v hits the two versions other than v.
      histogram[
        [0, 1, 2].filter((v) => random() < truth.pV || all || spares[(v + 1) % 3] || spares[(v + 2) % 3]).length
      ]++;
    }
    return analyzeExperiment(experiment({ histogram }), { ...BOOTSTRAP, seed: seed + 1000 }).faults;
  });
  for (const name in truth) {
    expectCoverage(
      runs.map((rows) => rows.findLast(({ parameter }) => parameter === name)),
      truth[name],
    );
  }
});

test('resampling versions covers the population of versions and its groups at about the stated rate', () => {
  // Each version has each of three faults with probability 0.3, and a fault fails its own tests: 60 of 1,000 in all.
  const names = Array.from({ length: 24 }, (_, v) => `${v % 2 ? 'x' : 'y'}${v}`);
  const groups = { x: ['x*'], y: ['y*'] };
  const runs = SEEDS.map((seed) => {
    const random = seededRandom(seed);
    const patterns = [10, 20, 30].map((count) => ({ count, failed: names.filter(() => random() < 0.3) }));
    return analyzeExperiment(experiment({ names, patterns, tests: 1000, groups }), {
      ...BOOTSTRAP,
      samples: 60,
      seed: seed + 1000,
      resample: 'versions',
    });
  });
  expectCoverage(
    runs.map(({ voting }) => voting[1]),
    0.06 * 0.216,
  );
  expectCoverage(
    runs.map((run) => run.groups[0]),
    0.06 * 0.09 - 0.018 ** 2,
  );
});

test('the fit recovers a beta law, seldom rejects it, and rejects a law of another shape', () => {
  const intensity = betaIntensity({ alpha: 0.5, beta: 4 });
  const fits = SEEDS.map((seed) => fitIntensity(simulateExperiment(intensity, { versions: 8, tests: 1000, seed })));
  expect(fits.reduce((total, fit) => total + fit.intensity.alpha, 0) / fits.length).toBeNear(0.5, 0.03);
  expect(shareOf(fits, ({ quality }) => quality === 'poor')).toBeLessThan(0.1);
  expect(fitIntensity(simulateExperiment(discreteIntensity([[0.6, 0.1]]), { versions: 8, tests: 1000 })).quality).toBe(
    'poor',
  );
});

test('independent versions are rejected no more often than the level allows', () => {
  const tests = SEEDS.map((seed) => independenceTest(simulateExperiment(0.1, { versions: 4, tests: 500, seed })));
  expect(shareOf(tests, ({ pValue }) => pValue < 0.05)).toBeLessThanOrEqual(0.05);
});
