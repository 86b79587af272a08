// Seeded resampling of an experiment's tests or versions.
import { quantileSorted, sample, sampleVariance, sum } from 'simple-statistics';
import {
  binomialInterval,
  checkConfidence,
  drawBinomial,
  findRoot,
  integrate,
  logNormalTail,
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
   * `both` asks how other versions would do on other tests, which a claim about programs in general needs.
   */
  resample?: 'tests' | 'versions' | 'both';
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
  interval: Bootstrap['resample'] | 'bound' | null;
  /** Whether the data are too few for this interval, so that it may miss the truth more often than its level says. */
  rough: boolean;
}

export const NO_INTERVAL = { lower: null, upper: null, interval: null, rough: false };
export const BOOTSTRAP_KEYS = ['resample', 'samples', 'seed', 'confidence'] as const;

/** Resampling fewer failed tests than this says little about the tests that were not run. */
export const FEWEST_FAILED_TESTS = 10;

/** With less than this, intervals covered under 90% in simulations (docs/reference/intervals.md). */
const ENOUGH = { tests: 20, versions: 40, samples: 100 };

/** Whether an interval is rough, given the number of tests that bear on it and the number of versions. */
export function isRough(tests: number, versions: number, { resample, samples }: Bootstrap): boolean {
  return tests < ENOUGH.tests || samples < ENOUGH.samples || (resample === 'versions' && versions < ENOUGH.versions);
}

export function checkBootstrap(experiment: Experiment, options: BootstrapOptions): Bootstrap {
  const { resample = 'tests', samples = 1000, seed = 1, confidence = 0.95 } = options;
  if (checkChoice('resample', resample, ['tests', 'versions', 'both']) !== 'tests') {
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
    const histogram = histogramWithin(patterns, drawHalf([...names.keys()], random), names.length);
    return resample === 'both' ? redrawCounts(histogram, random) : histogram;
  });
}

/** The t for which Student's distribution has the mass `confidence` between −t and t. */
export function studentQuantile(confidence: number, degrees: number): number {
  if (degrees === Infinity) return findRoot((z) => logNormalTail(z) - Math.log((1 - confidence) / 2), 0, 40);
  // With t = √degrees · tan(angle), the density of the angle is a power of its cosine.
  const mass = (angle: number): number => integrate((x) => Math.cos(x) ** (degrees - 1), 0, angle, 1e-10);
  const wanted = confidence * mass(Math.PI / 2);
  return Math.sqrt(degrees) * Math.tan(findRoot((angle) => mass(angle) - wanted, 0, Math.PI / 2, 1e-10));
}

/**
 * The interval of an estimate, from its resampled values. For tests or versions alone it has their percentiles. For
 * both it is Student's interval, since the halves of a few versions cannot show what more unusual versions would do.
 */
export function resampledInterval(
  estimate: number,
  values: number[],
  versions: number,
  { resample, confidence }: Bootstrap,
): Interval {
  if (resample === 'both') {
    const margin = studentQuantile(confidence, versions - 1) * Math.sqrt(sampleVariance(values));
    return { lower: Math.max(-1, estimate - margin), upper: Math.min(1, estimate + margin) };
  }
  const sorted = values.toSorted((a, b) => a - b);
  return { lower: quantileSorted(sorted, (1 - confidence) / 2), upper: quantileSorted(sorted, (1 + confidence) / 2) };
}

/** Wilson's interval, for the number of trials that would give the share `p` the same margin of error. */
function wilsonInterval(p: number, margin: number): Interval {
  const weight = margin ** 2 / (p * (1 - p));
  const upper = (p + weight / 2 + Math.hypot(margin, weight / 2)) / (1 + weight);
  return { lower: p ** 2 / (1 + weight) / upper, upper: Math.min(1, upper) };
}

/** A probability that is estimated from a histogram. */
interface ResampledProbability {
  estimate: number;
  /** The estimates from the resamples. */
  values: number[];
  /** The event needs this many failed versions. */
  failed: number;
  /** Its opposite needs this many versions that passed. */
  passed: number;
  /** Whether it is a share of tests. Otherwise it is a difference of shares, and may be 0 though failures were seen. */
  isShare: boolean;
}

/** Where few tests had enough failures for the event, this gives an exact upper bound on the share of such tests. */
export function probabilityInterval(
  { tests, histogram, versions }: Experiment,
  { estimate, values, failed, passed, isShare }: ResampledProbability,
  bootstrap: Bootstrap,
): BootstrapInterval {
  if (tests === null) return NO_INTERVAL;
  const { resample, confidence } = bootstrap;
  const [failedTests, passedTests] = [sumFrom(histogram, failed), sumFrom(histogram.toReversed(), passed)];
  const found = values.length > 0 ? resampledInterval(estimate, values, versions, bootstrap) : undefined;
  if (failedTests < FEWEST_FAILED_TESTS || found?.upper === 0) {
    const { upper } = binomialInterval(failedTests, tests, confidence);
    // The bound knows nothing of the faults that other versions would have.
    return { lower: 0, upper, interval: 'bound', rough: resample !== 'tests' };
  }
  if (!found) return NO_INTERVAL;
  const ends = { lower: Math.max(0, found.lower), upper: found.upper };
  const margin = Math.max(found.upper - estimate, estimate - found.lower);
  // A small probability is more often far above its estimate than far below, which Wilson's shape allows for.
  // An estimate near 0 says nothing of that shape, so a difference of shares takes it from the margin.
  const scale = isShare ? estimate : Math.max(estimate, margin);
  if (resample === 'both' && scale > 0 && scale < 1) {
    const { lower, upper } = wilsonInterval(scale, margin);
    if (isShare) Object.assign(ends, { lower, upper });
    else ends.upper = Math.max(ends.upper, estimate + upper - scale);
  }
  return { ...ends, interval: resample, rough: isRough(Math.min(failedTests, passedTests), versions, bootstrap) };
}
