// Everything that an experiment says about N-version programming, in one call. `faultbook estimate` prints this.
import {
  binomialInterval,
  FaultbookError,
  checkChoice,
  checkInteger,
  checkKeys,
  listed,
} from '../../../papers/base/index.js';
import { checkTie } from '../../../papers/eckhardt-lee/voting.js';
import { sharesBySystemSize, sumFrom } from '../../../papers/lyu-he/histogram.js';
import { estimateRelatedFaults } from '../../../papers/lyu-he/related-faults.js';
import { judgeBestVersion } from './best-version.js';
import { BOOTSTRAP_KEYS, checkBootstrap, resampledHistograms, type Bootstrap } from './bootstrap.js';
import { testDependence } from './dependence.js';
import { checkRelatedFaultFit } from './fault-fit.js';
import { fitIntensity } from './fit.js';
import { compareGroups, type GroupComparison } from './groups.js';
import { independenceTest } from './independence.js';
import { correlationInterval, drawFaults, estimateMoments, faultRows, listSystems, votingRows } from './intervals.js';
import { checkExperiment, type Experiment } from './model.js';
import type { ExperimentAnalysis, ExperimentOptions, FaultRow, VersionRow, VotingRow } from './results.js';
import { rankSystems, type SystemRanking } from './systems.js';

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
  const { confidence, seed } = bootstrap;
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
      ? optional(() => rankSystems(experiment, { versions: size, tie, confidence, seed, maxSteps }))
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
  const voting = votingRows(experiment, listSystems(versions, k), resamples, bootstrap);
  const correlation = correlationInterval(experiment, resamples, bootstrap);
  const compared = groups ? optional(() => compareGroups(experiment, bootstrap)) : null;
  warnings.push(...coverageWarnings(voting, faults, correlation, compared));
  return {
    versions,
    tests,
    histogram,
    meanFailureProbability: moments.mean,
    perVersion,
    bestVersion: perVersion && judgeBestVersion(experiment, perVersion, voting, bootstrap),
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
    voting,
    independence: tests === null ? null : independenceTest(experiment),
    moments: {
      ...moments,
      raw: subsets.slice(1, 5).map((shares) => shares.at(-1)!),
      correlationInterval: correlation,
    },
    fit,
    pairs: ranking(2),
    tie,
    triples: ranking(3),
    groups: compared,
    bootstrap: tests === null ? null : bootstrap,
    reading,
    warnings,
  };
}

/** Names the intervals that are marked as rough. */
function coverageWarnings(
  voting: VotingRow[],
  faults: FaultRow[],
  correlation: { rough: boolean } | null,
  groups: GroupComparison[] | null,
): string[] {
  const sizes = voting.filter(({ rough }) => rough).map(({ versions }) => String(versions));
  const parts = [
    sizes.length > 0 && `systems of ${listed(sizes, 4)}`,
    faults.some(({ rough }) => rough) && "Dugan's parameters",
    correlation?.rough && 'the correlation',
    groups?.some(({ rough }) => rough) && "the groups' covariance",
  ].filter(Boolean);
  if (parts.length === 0) return [];
  return [
    'The intervals that are marked as rough may cover the truth less often than their level says, since they rest ' +
      `on too little data or too few resamples. They are for: ${parts.join('; ')}.`,
  ];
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

function drawWarnings(faults: FaultRow[]): string[] {
  const rare = faults.filter(({ interval }) => interval === 'bound');
  if (rare.length === 0) return [];
  const names = rare.map(({ parameter, versions }) => `${parameter} for ${versions} versions`).join(', ');
  return [
    `Too few tests failed for resampling to show the whole uncertainty of ${names}. Their draws vary too little.`,
  ];
}
