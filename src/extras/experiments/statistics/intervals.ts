// The estimates that get their intervals from resampled histograms: voting, the correlation and Dugan's parameters.
import type { IntensityMoments } from '../../../papers/eckhardt-lee/intensity.js';
import { smallestMajority } from '../../../papers/eckhardt-lee/voting.js';
import { quotient, toWholeNumbers, weightedTotal } from '../../../papers/lyu-he/exact.js';
import { sharesBySystemSize, subsetHistogram, sumFrom } from '../../../papers/lyu-he/histogram.js';
import { estimateRelatedFaults, type RelatedFaults } from '../../../papers/lyu-he/related-faults.js';
import { FEWEST_FAILED_TESTS, isRough, probabilityInterval, resampledInterval, type Bootstrap } from './bootstrap.js';
import { sharesIfIndependent } from './independence.js';
import type { Experiment } from './model.js';
import type { ExperimentAnalysis, FaultRow, VotingRow } from './results.js';

/** Past this many versions, estimating P_RALL again for each resample would be slow. */
const MOST_VERSIONS_RESAMPLED = 100;

/** The size of each system to list, and the number of failed versions that makes it fail. */
export function listSystems(versions: number, k?: number): number[][] {
  const sizes = Array.from({ length: versions }, (_, i) => i + 1);
  if (k !== undefined) return sizes.slice(k - 1).map((size) => [size, k]);
  return sizes.filter((size) => size % 2 === 1).map((size) => [size, smallestMajority(size)]);
}

/** E[θ] and E[θ²] are the probabilities that one version fails, and that two different ones both do. */
export function estimateMoments(histogram: number[]): IntensityMoments {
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

export function correlationInterval(
  { histogram, versions }: Experiment,
  resamples: number[][],
  bootstrap: Bootstrap,
): ExperimentAnalysis['moments']['correlationInterval'] {
  if (resamples.length === 0 || sumFrom(histogram, 2) < FEWEST_FAILED_TESTS) return null;
  const values = resamples.map((resample) => estimateMoments(resample).correlation);
  return {
    ...resampledInterval(estimateMoments(histogram).correlation, values, versions, bootstrap),
    rough: isRough(Math.min(sumFrom(histogram, 2), sumFrom(histogram.toReversed(), 2)), versions, bootstrap),
  };
}

export function votingRows(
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
      {
        estimate: observed[i],
        values: resampled.flatMap((values) => values.slice(i, i + 1)),
        failed: k,
        passed: versions - k + 1,
        isShare: true,
      },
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
export function drawFaults(versions: number, resamples: number[][]): FaultDraws {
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

export function faultRows(experiment: Experiment, draws: FaultDraws, bootstrap: Bootstrap): FaultRow[] {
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
      ...probabilityInterval(
        experiment,
        {
          estimate: parameters[parameter],
          values: draws[versions]?.[parameter] ?? [],
          failed: failedVersions[parameter],
          passed: versions,
          isShare: false,
        },
        bootstrap,
      ),
    }));
  });
}
