// Seeded resampling of an experiment's tests or versions.
import { quantileSorted, sample, sum } from 'simple-statistics';
import {
  binomialInterval,
  checkConfidence,
  drawBinomial,
  seededRandom,
  checkChoice,
  checkInteger,
  type Interval,
  type Random,
} from '../../../papers/base/index.js';
import { sumFrom } from '../../../papers/lyu-he/histogram.js';
import { requirePatterns, type Experiment } from './model.js';
import { histogramWithin } from './patterns.js';

/** How confidence intervals are made, by resampling the experiment. */
export interface BootstrapOptions {
  /**
   * `tests`, the default, asks how these versions would do on other tests.
   * `versions` asks how other versions like these would do on these tests.
   */
  resample?: 'tests' | 'versions';
  /** The number of resamples; 1,000 by default. */
  samples?: number;
  /** The seed of the random numbers; 1 by default. */
  seed?: number;
  /** The confidence level of the intervals; 0.95 by default. */
  confidence?: number;
}

/** The settings of the resampling, with their defaults filled in. */
export type Bootstrap = Required<BootstrapOptions>;

/** An interval and where it comes from. Its ends are null where the experiment gives none. */
export interface BootstrapInterval {
  /** The lower end. */
  lower: number | null;
  /** The upper end. */
  upper: number | null;
  /** What was resampled; or `bound` where too few tests failed for that, and `upper` is an exact bound instead. */
  interval: 'tests' | 'versions' | 'bound' | null;
}

const NO_INTERVAL: BootstrapInterval = { lower: null, upper: null, interval: null };
export const BOOTSTRAP_KEYS = ['resample', 'samples', 'seed', 'confidence'] as const;

/** Resampling fewer failed tests than this says little about the tests that were not run. */
export const FEWEST_FAILED_TESTS = 10;

export function checkBootstrap(experiment: Experiment, options: BootstrapOptions): Bootstrap {
  const { resample = 'tests', samples = 1000, seed = 1, confidence = 0.95 } = options;
  if (checkChoice('resample', resample, ['tests', 'versions']) === 'versions') {
    checkInteger(
      'To resample versions, their number',
      requirePatterns(experiment, 'Resampling versions').names.length,
      4,
    );
  }
  checkInteger('seed', seed, 0, 2 ** 32 - 1);
  return {
    resample,
    samples: checkInteger('samples', samples, 20, 1e5),
    seed,
    confidence: checkConfidence(confidence),
  };
}

/** The counts of as many tests again, drawn with replacement. It takes one binomial draw for each count. */
export function redrawCounts(counts: readonly number[], random: Random): number[] {
  let unused = sum([...counts]);
  let toDraw = unused;
  return counts.map((count) => {
    const drawn = count === 0 ? 0 : drawBinomial(toDraw, count / unused, random());
    [unused, toDraw] = [unused - count, toDraw - drawn];
    return drawn;
  });
}

/**
 * Draws half of the versions without replacement. A statistic of such a half varies as much as it would under the usual
 * bootstrap, which is not used because it would pair a version with its own copy and so invent coincident failures.
 */
export function drawHalf(members: number[], random: Random): number[] {
  return sample(members, Math.floor(members.length / 2), random);
}

/** The histograms of the resampled experiments. Those of resampled versions are for half as many versions. */
export function resampledHistograms(experiment: Experiment, { resample, samples, seed }: Bootstrap): number[][] {
  const random = seededRandom(seed);
  return Array.from({ length: samples }, () => {
    if (resample === 'tests') return redrawCounts(experiment.histogram, random);
    const { names, patterns } = requirePatterns(experiment, 'Resampling versions');
    return histogramWithin(patterns, drawHalf([...names.keys()], random), names.length);
  });
}

export function percentileInterval(values: readonly number[], confidence: number): Interval {
  const sorted = values.toSorted((a, b) => a - b);
  return { lower: quantileSorted(sorted, (1 - confidence) / 2), upper: quantileSorted(sorted, (1 + confidence) / 2) };
}

/**
 * The confidence interval for the probability of an event that needs `k` or more failed versions, from its resampled
 * values. Where few tests had that many failures, an exact upper bound on the share of such tests is given instead.
 */
export function probabilityInterval(
  experiment: Experiment,
  k: number,
  values: readonly number[],
  { resample, confidence }: Bootstrap,
): BootstrapInterval {
  if (experiment.tests === null) return NO_INTERVAL;
  const failedTests = sumFrom(experiment.histogram, k);
  const found = values.length > 0 ? percentileInterval(values, confidence) : undefined;
  if (failedTests >= FEWEST_FAILED_TESTS && found?.upper !== 0)
    return found ? { ...found, interval: resample } : NO_INTERVAL;
  const { upper } = binomialInterval(failedTests, experiment.tests, confidence);
  return { lower: 0, upper, interval: 'bound' };
}
