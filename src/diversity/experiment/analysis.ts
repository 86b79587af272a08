// Everything that an experiment says about N-version programming, in one call. `faultbook estimate` prints this.
import type { Interval } from '../../numerics/index.js';
import { FaultbookError, checkInteger, checkKeys } from '../../core/index.js';
import { sharesBySystemSize, observedVotingFailure, subsetHistogram, sumFrom } from '../histogram.js';
import type { IntensityMoments } from '../intensity.js';
import { estimateRelatedFaults } from '../related-faults.js';
import type { RelatedFaults } from '../related-faults.js';
import { smallestMajority } from '../voting.js';
import {
  BOOTSTRAP_KEYS,
  FEWEST_FAILED_TESTS,
  checkBootstrap,
  percentileInterval,
  probabilityInterval,
  resampledHistograms,
} from './bootstrap.js';
import type { Bootstrap, BootstrapInterval, BootstrapOptions } from './bootstrap.js';
import { fitIntensity } from './fit.js';
import type { IntensityFit } from './fit.js';
import { compareGroups } from './groups.js';
import type { GroupComparison } from './groups.js';
import { independenceTest, sharesIfIndependent } from './independence.js';
import type { IndependenceTest } from './independence.js';
import { checkExperiment } from './model.js';
import type { Experiment } from './model.js';
import { rankSystems } from './systems.js';
import type { SystemRanking } from './systems.js';

/** The options of `analyzeExperiment`. */
export interface ExperimentOptions extends BootstrapOptions {
  /** Lists the systems of each size that fail at `k` or more failed versions, in place of the odd-sized majorities. */
  k?: number;
  /** The sizes for which the fitted intensity predicts p_N; by default 2N + 1. */
  extrapolate?: readonly number[];
  /** The limit on the work of comparing all pairs and triples; 3e9 by default. See `rankSystems`. */
  maxSteps?: number;
}

/** How often a voting system of one size fails. */
export interface VotingRow extends BootstrapInterval {
  /** The size of the system. */
  versions: number;
  /** The system fails when this many of its versions do, or more. */
  k: number;
  /** The share of tests that such a system fails, averaged over all that these versions can form. */
  probability: number;
  /** The same if the versions failed independently. */
  independent: number;
}

/** One of Dugan's parameters, estimated for a system of one size. */
export interface FaultRow extends BootstrapInterval {
  /** The size of the system that the parameter describes. */
  versions: number;
  /** Which parameter this is. */
  parameter: keyof RelatedFaults;
  /** The estimate, or 0 where the equations give a negative value. */
  estimate: number;
  /** What the equations give, which may be negative. */
  raw: number;
}

/** All that `analyzeExperiment` finds. A part is null where the experiment cannot give it. */
export interface ExperimentAnalysis {
  /** The number of versions, N. */
  versions: number;
  /** The number of tests, or null where only frequencies are known. */
  tests: number | null;
  /** Entry k is the number of tests on which exactly k versions failed, or their share where `tests` is null. */
  histogram: number[];
  /** The failure probability of the average version. */
  meanFailureProbability: number;
  /** Dugan's probability of an unrelated fault in one version, for all N versions together. */
  pV: number | null;
  /** Her probability of a related fault in one pair. */
  pRV: number | null;
  /** Her probability of a related fault in all versions. */
  pRAll: number | null;
  /** The same with intervals, and for systems of 2, 3 and 4 of the versions, which the architecture models need. */
  faults: FaultRow[];
  /** For each odd size, the failure probability of a majority vote. */
  majorityFailure: Record<number, number>;
  /** The failure probability of each size of system, with an interval and the prediction of independence. */
  voting: VotingRow[];
  /** Knight and Leveson's test, which suits rare failures only. */
  independence: IndependenceTest | null;
  /** The moments of the intensity, free of any model. The variance is an estimate, and may fall below 0. */
  moments: IntensityMoments & {
    /** The unbiased estimates of E[θ], E[θ²], E[θ³] and E[θ⁴], as far as there are versions for them. */
    raw: number[];
    correlationInterval: Interval | null;
  };
  /** The beta distribution that fits the intensity best, and how well it fits. */
  fit: IntensityFit;
  /** The best and the worst actual pairs. A histogram has none. */
  pairs: SystemRanking | null;
  /** The best and the worst actual majority triples. */
  triples: SystemRanking | null;
  /** What mixing each two groups of versions is worth. */
  groups: GroupComparison[] | null;
  /** The settings of the resampling behind the intervals. */
  bootstrap: Bootstrap | null;
  /** How the file was read, in sentences. */
  reading: string[];
  /** What to beware of, in sentences. */
  warnings: string[];
}

/** Estimating P_RALL takes N³ steps, which is too slow to repeat for each resample past this many versions. */
const MOST_VERSIONS_RESAMPLED = 100;

/**
 * Analyses a multi-version experiment: whether the versions fail independently, and what voting would buy. It also
 * gives the parameters of the models, and the best and worst actual systems.
 *
 * @param experiment The result of `readExperiment`, `experiment` or `simulateExperiment`.
 * @param options Which systems to list, and how to make the intervals.
 * @example
 * const run = readExperiment('A,B,C,count\n0,0,0,90\n1,0,0,6\n1,1,0,4');
 * analyzeExperiment(run).majorityFailure[3]; // → 0.04
 */
export function analyzeExperiment(experiment: Experiment, options: ExperimentOptions = {}): ExperimentAnalysis {
  const { k, extrapolate, maxSteps, ...resampling } = checkKeys('the options of analyzeExperiment', options, [
    ...BOOTSTRAP_KEYS,
    'k',
    'extrapolate',
    'maxSteps',
  ]);
  const { versions, tests, histogram, patterns, groups, reading } = checkExperiment(experiment);
  if (k !== undefined) checkInteger('k', k, 1, versions);
  if (maxSteps !== undefined) checkInteger('maxSteps', maxSteps, 1);
  const bootstrap = checkBootstrap(experiment, resampling);
  const resamples = tests === null ? [] : resampledHistograms(experiment, bootstrap);
  const warnings = dataWarnings(experiment);
  const optional = <T>(part: () => T): T | null => {
    try {
      return part();
    } catch (error) {
      if (!(error instanceof FaultbookError)) throw error;
      warnings.push(error.message);
      return null;
    }
  };
  const ranking = (size: 2 | 3): SystemRanking | null =>
    patterns && size <= versions
      ? optional(() => rankSystems(experiment, { versions: size, confidence: bootstrap.confidence, maxSteps }))
      : null;
  const whole = optional(() => estimateRelatedFaults(histogram));
  const fit = fitIntensity(experiment, { extrapolate: extrapolate ?? [2 * versions + 1] });
  warnings.push(...(whole?.warnings ?? []), ...fit.warnings);
  const subsets = sharesBySystemSize(histogram);
  const moments = estimateMoments(histogram);
  return {
    versions,
    tests,
    histogram,
    meanFailureProbability: moments.mean,
    ...(whole?.parameters ?? { pV: null, pRV: null, pRAll: null }),
    faults: faultRows(experiment, resamples, bootstrap),
    majorityFailure: Object.fromEntries(
      listSystems(versions)
        .slice(1)
        .map(([size, most]) => [size, Math.min(1, sumFrom(subsets[size], most))]),
    ),
    voting: votingRows(experiment, listSystems(versions, k), resamples, bootstrap),
    independence: tests === null ? null : independenceTest(experiment),
    moments: {
      ...moments,
      raw: subsets.slice(1, 5).map((shares) => shares.at(-1)!),
      correlationInterval: correlationInterval(experiment, resamples, bootstrap),
    },
    fit,
    pairs: ranking(2),
    triples: ranking(3),
    groups: groups ? optional(() => compareGroups(experiment, bootstrap)) : null,
    bootstrap: tests === null ? null : bootstrap,
    reading,
    warnings,
  };
}

function dataWarnings({ tests, histogram, patterns, failuresByVersion }: Experiment): string[] {
  const cautions = [
    tests === null && 'Frequencies alone give no test of independence and no intervals. Give tests (--tests).',
    !failuresByVersion &&
      "A histogram does not give each version's own failure rate, so independence is judged with the mean rate for all. " +
        'If you have their failures, give failuresByVersion (--failures-by-version).',
    patterns &&
      observedVotingFailure(histogram, { versions: 1 }) > 0.5 &&
      'More than half of the outcomes were read as failures. If 1 means a pass in this file, give pass (--pass 1).',
  ];
  return cautions.filter((caution) => typeof caution === 'string');
}

/** The size of each system to list, and the number of failed versions that makes it fail. */
function listSystems(versions: number, k?: number): number[][] {
  const sizes = Array.from({ length: versions }, (_, i) => i + 1);
  if (k !== undefined) return sizes.slice(k - 1).map((size) => [size, k]);
  return sizes.filter((size) => size % 2 === 1).map((size) => [size, smallestMajority(size)]);
}

/** E[θ] and E[θ²] are the probabilities that one version fails, and that two different ones both do. */
function estimateMoments(histogram: number[]): IntensityMoments {
  const [neither, one, both] = subsetHistogram(histogram, 2);
  const [mean, passes] = [both + one / 2, neither + one / 2];
  const variance = both - mean ** 2;
  return { mean, variance, correlation: mean > 0 && passes > 0 ? variance / (mean * passes) : 0 };
}

function correlationInterval(
  { histogram }: Experiment,
  resamples: number[][],
  { confidence }: Bootstrap,
): Interval | null {
  if (resamples.length === 0 || sumFrom(histogram, 2) < FEWEST_FAILED_TESTS) return null;
  return percentileInterval(
    resamples.map((resample) => estimateMoments(resample).correlation),
    confidence,
  );
}

function votingRows(
  experiment: Experiment,
  systems: number[][],
  resamples: number[][],
  bootstrap: Bootstrap,
): VotingRow[] {
  const failureBySystem = (histogram: number[]): number[] => {
    const subsets = sharesBySystemSize(histogram);
    return systems.filter(([size]) => size < subsets.length).map(([size, k]) => Math.min(1, sumFrom(subsets[size], k)));
  };
  const [observed, independent] = [experiment.histogram, sharesIfIndependent(experiment)].map(failureBySystem);
  const resampled = resamples.map(failureBySystem);
  return systems.map(([versions, k], i) => ({
    versions,
    k,
    probability: observed[i],
    ...probabilityInterval(
      experiment,
      k,
      resampled.flatMap((values) => values.slice(i, i + 1)),
      bootstrap,
    ),
    independent: independent[i],
  }));
}

function faultRows(experiment: Experiment, resamples: number[][], bootstrap: Bootstrap): FaultRow[] {
  const sizes = [...[2, 3, 4].filter((size) => size < experiment.versions), experiment.versions];
  return sizes.flatMap((versions) => {
    const shares = subsetHistogram(experiment.histogram, versions);
    if (shares[0] === 0) return [];
    const { parameters, raw } = estimateRelatedFaults(shares);
    const usable = resamples.filter(({ length }) => versions < length && versions <= MOST_VERSIONS_RESAMPLED);
    const subsets = usable.map((histogram) => subsetHistogram(histogram, versions));
    const estimates = subsets.every(([none]) => none > 0)
      ? subsets.map((subset) => estimateRelatedFaults(subset).parameters)
      : [];
    const failedVersions = { pV: 1, pRV: 2, pRAll: versions };
    // For two versions the fault of the pair is the fault of all.
    return (['pV', 'pRV', 'pRAll'] as const).slice(0, versions).map((parameter) => ({
      versions,
      parameter,
      estimate: parameters[parameter],
      raw: raw[parameter],
      ...probabilityInterval(
        experiment,
        failedVersions[parameter],
        estimates.map((found) => found[parameter]),
        bootstrap,
      ),
    }));
  });
}
