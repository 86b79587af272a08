// A small, seeded part of test/bench/coverage.js, which measures the table in docs/reference/intervals.md.
import { expect, test } from 'vitest';
import {
  analyzeExperiment,
  experiment,
  experimentTables,
  simulateExperiment,
} from '../../../../src/extras/experiments/index.js';
import { subsetHistogram } from '../../../../src/papers/lyu-he/histogram.js';
import { estimateRelatedFaults } from '../../../../src/papers/lyu-he/related-faults.js';
import { POPULATIONS, trial } from '../../../bench/coverage-trials.js';

const library = { analyzeExperiment, estimateRelatedFaults, experiment, subsetHistogram };

test.each([
  ['tests', 15],
  ['both', 7],
])('when resampling %s, each of the %d kinds of interval seldom misses without a warning', (resample, kinds) => {
  const intervals = Object.keys(POPULATIONS).flatMap((population) =>
    Array.from({ length: 16 }, (_, seed) =>
      trial(library, { population, versions: 6, tests: 300, resample, seed, samples: 100 }),
    ).flat(),
  );
  const names = new Set(intervals.map(({ name }) => name));
  expect(names.size).toBe(kinds);
  for (const name of names) {
    const smooth = intervals.filter((interval) => interval.name === name && !interval.rough);
    expect(smooth.filter(({ covers }) => covers).length / smooth.length, name).toBeGreaterThanOrEqual(0.9);
  }
});

test.each([
  ['few failed tests', 100, {}, true],
  ['few versions', 3000, { resample: 'versions' }, true],
  ['few resamples', 3000, { samples: 20 }, true],
  ['enough of each', 3000, {}, false],
])('the interval of a triple is marked as rough, or not, with %s', (_, tests, options, rough) => {
  const analysis = analyzeExperiment(simulateExperiment(0.1, { versions: 6, tests }), { samples: 100, ...options });
  expect(analysis.voting[1].rough).toBe(rough);
  expect(/cover the truth less often.*systems of (1, )?3/.test(analysis.warnings.join())).toBe(rough);
  expect(experimentTables(analysis).voting.rows[1].note === 'rough').toBe(rough);
});
