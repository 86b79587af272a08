// Everything that an experiment says about N-version programming, in one call. `faultbook estimate` prints this.
import {
  binomialInterval,
  FaultbookError,
  checkChoice,
  checkInteger,
  checkKeys,
  type Interval,
} from '../../../papers/base/index.js';
import type { IntensityMoments } from '../../../papers/eckhardt-lee/intensity.js';
import { checkTie, smallestMajority } from '../../../papers/eckhardt-lee/voting.js';
import { quotient, toWholeNumbers, weightedTotal } from '../../../papers/lyu-he/exact.js';
import { sharesBySystemSize, subsetHistogram, sumFrom } from '../../../papers/lyu-he/histogram.js';
import { estimateRelatedFaults, type RelatedFaults } from '../../../papers/lyu-he/related-faults.js';
import {
  BOOTSTRAP_KEYS,
  FEWEST_FAILED_TESTS,
  checkBootstrap,
  percentileInterval,
  probabilityInterval,
  resampledHistograms,
  type Bootstrap,
} from './bootstrap.js';
import { testDependence } from './dependence.js';
import { checkRelatedFaultFit } from './fault-fit.js';
import { fitIntensity } from './fit.js';
import { compareGroups } from './groups.js';
import { independenceTest, sharesIfIndependent } from './independence.js';
import { checkExperiment, type Experiment } from './model.js';
import type { ExperimentAnalysis, ExperimentOptions, FaultRow, VersionRow, VotingRow } from './results.js';
import { rankSystems, type SystemRanking } from './systems.js';

/** Past this many versions, estimating P_RALL again for each resample would be slow. */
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
  const keys = [...BOOTSTRAP_KEYS, 'k', 'extrapolate', 'maxSteps', 'tie', 'draws', 'spellOption'] as const;
  const {
    k,
    extrapolate,
    maxSteps,
    draws = false,
    spellOption = (option: string) => option,
  } = checkKeys('the options of analyzeExperiment', options, keys);
  const tie = checkTie(options.tie, 'succeeds');
  const { versions, tests, histogram, patterns, groups, reading } = checkExperiment(experiment);
  if (k !== undefined) checkInteger('k', k, 1, versions);
  if (maxSteps !== undefined) checkInteger('maxSteps', maxSteps, 1);
  const bootstrap = checkBootstrap(experiment, options);
  if (checkChoice('draws', draws, [true, false]) && tests === null) {
    throw new FaultbookError(
      'Frequencies alone cannot be resampled, so they give no draws. Give the number of tests.',
      {
        option: 'tests',
      },
    );
  }
  const resamples = tests === null ? [] : resampledHistograms(experiment, bootstrap);
  const warnings = [...(experiment.warnings ?? []), ...dataWarnings(experiment, spellOption)];
  const optional = <T>(part: () => T): T | null => {
    try {
      return part();
    } catch (error) {
      if (!(error instanceof FaultbookError)) throw error;
      warnings.push(error.messageWith(spellOption));
      return null;
    }
  };
  const ranking = (size: 2 | 3): SystemRanking | null =>
    patterns && size <= versions
      ? optional(() => rankSystems(experiment, { versions: size, tie, confidence: bootstrap.confidence, maxSteps }))
      : null;
  const whole = optional(() => estimateRelatedFaults(histogram));
  const fit = fitIntensity(experiment, { extrapolate: extrapolate ?? [2 * versions + 1], tie });
  const faultFit = whole && checkRelatedFaultFit(experiment, whole.parameters);
  warnings.push(...[whole, faultFit, fit].flatMap((part) => part?.warnings ?? []));
  const perVersion = versionRows(experiment, bootstrap);
  const subsets = sharesBySystemSize(histogram);
  const moments = estimateMoments(histogram);
  const faultDraws = drawFaults(versions, resamples);
  const faults = faultRows(experiment, faultDraws, bootstrap);
  if (draws) warnings.push(...drawWarnings(faults));
  return {
    versions,
    tests,
    histogram,
    meanFailureProbability: moments.mean,
    perVersion,
    bestVersion: perVersion && perVersion.reduce((a, b) => (b.failures < a.failures ? b : a)),
    dependence: tests === null ? null : testDependence(experiment, bootstrap),
    ...(whole?.parameters ?? { pV: null, pRV: null, pRAll: null }),
    faults,
    ...(draws && { draws: faultDraws }),
    faultFit,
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
    tie,
    triples: ranking(3),
    groups: groups ? optional(() => compareGroups(experiment, bootstrap)) : null,
    bootstrap: tests === null ? null : bootstrap,
    reading,
    warnings,
  };
}

function dataWarnings({ tests, failuresByVersion }: Experiment, formatOption: (option: string) => string): string[] {
  if (tests === null) {
    return [
      `Frequencies alone give no test of independence and no intervals. Give the option ${formatOption('tests')}.`,
    ];
  }
  if (failuresByVersion) return [];
  return [
    "A histogram does not give each version's own failure rate, so independence is judged with the mean rate for all. " +
      `If you have their failures, give the option ${formatOption('failuresByVersion')}.`,
  ];
}

function versionRows({ names, tests, failuresByVersion }: Experiment, { confidence }: Bootstrap): VersionRow[] | null {
  if (!failuresByVersion || tests === null) return null;
  return failuresByVersion.map((failures, v) => ({
    name: names?.[v] ?? `V${v + 1}`,
    failures,
    probability: failures / tests,
    ...binomialInterval(failures, tests, confidence),
  }));
}

/** The size of each system to list, and the number of failed versions that makes it fail. */
function listSystems(versions: number, k?: number): number[][] {
  const sizes = Array.from({ length: versions }, (_, i) => i + 1);
  if (k !== undefined) return sizes.slice(k - 1).map((size) => [size, k]);
  return sizes.filter((size) => size % 2 === 1).map((size) => [size, smallestMajority(size)]);
}

/** E[θ] and E[θ²] are the probabilities that one version fails, and that two different ones both do. */
function estimateMoments(histogram: number[]): IntensityMoments {
  const versions = histogram.length - 1;
  const counts = toWholeNumbers(histogram);
  const runs = weightedTotal(counts, () => versions);
  const failures = weightedTotal(counts, (k) => k);
  // The variance is E[θ²] − E[θ]². In whole numbers it keeps its digits however nearly the two cancel.
  const others = BigInt(versions - 1);
  const excess = weightedTotal(counts, (k) => k * (k - 1)) * runs - others * failures * failures;
  const spread = others * failures * (runs - failures);
  return {
    mean: quotient(failures, runs),
    variance: quotient(excess, others * runs * runs),
    correlation: spread > 0n ? quotient(excess, spread) : 0,
  };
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

type FaultDraws = NonNullable<ExperimentAnalysis['draws']>;

/** The sizes of system for which Dugan's parameters are estimated. */
function faultSizes(versions: number): number[] {
  return [...[2, 3, 4].filter((size) => size < versions), versions];
}

/** A size is left out as a whole if any resample gives no estimate, so that the lists stay paired and unbiased. */
function drawFaults(versions: number, resamples: number[][]): FaultDraws {
  const draws: FaultDraws = {};
  for (const size of faultSizes(versions)) {
    const usable = resamples.filter(({ length }) => size < length && size <= MOST_VERSIONS_RESAMPLED);
    const subsets = usable.map((histogram) => subsetHistogram(histogram, size));
    if (subsets.length === 0 || subsets.some(([none]) => none === 0)) continue;
    const estimates = subsets.map((subset) => estimateRelatedFaults(subset).parameters);
    const list = (parameter: keyof RelatedFaults): number[] => estimates.map((found) => found[parameter]);
    draws[size] = { pV: list('pV'), pRV: list('pRV'), pRAll: list('pRAll') };
  }
  return draws;
}

function drawWarnings(faults: FaultRow[]): string[] {
  const rare = faults.filter(({ interval }) => interval === 'bound');
  if (rare.length === 0) return [];
  const names = rare.map(({ parameter, versions }) => `${parameter} for ${versions} versions`).join(', ');
  return [
    `Too few tests failed for resampling to show the whole uncertainty of ${names}. Their draws vary too little.`,
  ];
}

function faultRows(experiment: Experiment, draws: FaultDraws, bootstrap: Bootstrap): FaultRow[] {
  return faultSizes(experiment.versions).flatMap((versions) => {
    // The counts themselves keep every digit, where shares would be rounded.
    const shares =
      versions === experiment.versions ? experiment.histogram : subsetHistogram(experiment.histogram, versions);
    if (shares[0] === 0) return [];
    const { parameters, raw } = estimateRelatedFaults(shares);
    const failedVersions = { pV: 1, pRV: 2, pRAll: versions };
    // For two versions the fault of the pair is the fault of all.
    return (['pV', 'pRV', 'pRAll'] as const).slice(0, versions).map((parameter) => ({
      versions,
      parameter,
      estimate: parameters[parameter],
      raw: raw[parameter],
      ...probabilityInterval(experiment, failedVersions[parameter], draws[versions]?.[parameter] ?? [], bootstrap),
    }));
  });
}
