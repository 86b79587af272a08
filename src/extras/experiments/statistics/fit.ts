// Fits a beta-distributed intensity to a histogram, and checks the fit before anything is extrapolated from it.
import { sum } from 'simple-statistics';
import {
  binomialTerm,
  findRoot,
  logBetaBinomialTerm,
  logChiSquareTail,
  checkKeys,
  checkList,
} from '../../../papers/base/index.js';
import {
  betaIntensity,
  checkIntensity,
  discreteIntensity,
  type Intensity,
} from '../../../papers/eckhardt-lee/intensity.js';
import { checkTie, votingFailure, type TieRule } from '../../../papers/eckhardt-lee/voting.js';
import { observedVotingFailure, toShares, sumFrom } from '../../../papers/lyu-he/histogram.js';
import { checkExperiment, type Experiment } from './model.js';

/** Pearson's test of how well a fitted distribution matches a histogram. */
export interface GoodnessOfFit {
  /** Pearson's statistic, over neighbouring counts pooled until each pool expects five tests. */
  chiSquare: number;
  /** The number of pools, minus three. */
  degreesOfFreedom: number;
  /** The probability of so large a statistic if the fitted distribution were right. */
  pValue: number;
  /** Its logarithm, which holds even where the p-value underflows to 0. */
  log10PValue: number;
}

/** The beta distribution that fits an experiment best, and how far it can be trusted. */
export interface IntensityFit {
  /** The most likely beta law. At the edges of that family it is a constant, or has mass only at 0 and 1. */
  intensity: Intensity;
  /** The fitted number (or share) of tests on which 0, 1, … N versions fail. */
  histogram: number[];
  /** Null where the data cannot test the fit: too few pools, or frequencies only. */
  goodness: GoodnessOfFit | null;
  /** `poor` where the p-value is below 0.05. */
  quality: 'adequate' | 'poor' | 'untested';
  /** p_N under the fit, for the sizes asked for. Each row carries the quality of the fit. */
  extrapolation: { versions: number; probability: number; fit: IntensityFit['quality'] }[];
  /** A sentence if the fit is poor or untested. */
  warnings: string[];
}

/** The options of `fitIntensity`. */
export interface FitOptions {
  /** The sizes of system for which to predict the failure of a majority; by default none. */
  extrapolate?: readonly number[];
  /** What a tie does in a system of even size. By default it `succeeds`. */
  tie?: TieRule;
}

const SIGNIFICANCE = 0.05;
const LEAST_EXPECTED = 5;
/** The range searched for 1 / (alpha + beta). Below it the law cannot be told from a constant. */
const SPREADS = [1e-12, 1e30];

/**
 * Fits a beta-distributed intensity to an experiment by maximum likelihood, and tests the fit.
 *
 * With an even number of versions a tie is survived, unless `tie` is 'fails'.
 *
 * @param experiment The result of `readExperiment`, `experiment` or `simulateExperiment`.
 * @param options The systems for which to predict the failure of a majority.
 * @example
 * fitIntensity(experiment({ histogram: [500, 400, 300, 200, 100] })).quality; // → 'adequate'
 */
export function fitIntensity(experiment: Experiment, options: FitOptions = {}): IntensityFit {
  const { extrapolate = [], tie } = checkKeys('the options of fitIntensity', options, ['extrapolate', 'tie']);
  checkTie(tie, 'succeeds');
  const { versions, tests, histogram } = checkExperiment(experiment);
  const intensity = mostLikely(toShares(histogram));
  const fitted = fittedShares(intensity, versions).map((share) => share * (tests ?? 1));
  const goodness = tests === null ? null : pearsonTest(histogram, fitted);
  const quality = goodness === null ? 'untested' : goodness.pValue < SIGNIFICANCE ? 'poor' : 'adequate';
  const doubt = quality === 'poor' ? 'fits these data poorly' : 'cannot be tested against these data';
  return {
    intensity,
    histogram: fitted,
    goodness,
    quality,
    extrapolation: checkList('extrapolate', extrapolate, 0).map((size) => ({
      versions: size,
      probability: votingFailure(intensity, { versions: size, tie }),
      fit: quality,
    })),
    warnings:
      quality === 'adequate' ? [] : [`The beta-binomial law ${doubt}. Do not rely on any p_N extrapolated from it.`],
  };
}

/**
 * With the mean m and the spread s = 1 / (alpha + beta), the log likelihood is the sum over j from 0 to N − 1 of
 * failing[j] · ln(m + j·s) + passing[j] · ln(1 − m + j·s) − ln(1 + j·s), where failing[j] is the share of tests on
 * which more than j versions failed. It is concave in m, so one root search nests inside another.
 */
function mostLikely(shares: number[]): Intensity {
  const failing = shares.slice(1).map((_, j) => sumFrom(shares, j + 1));
  const passing = shares.slice(1).map((_, j) => sum(shares.slice(0, -j - 1)));
  const average = observedVotingFailure(shares, { versions: 1 });
  if (failing[0] === 0 || passing[0] === 0) return average;
  if (shares.slice(1, -1).every((share) => share === 0)) return discreteIntensity([[1, average]]);
  const meanSlope = (m: number, s: number): number =>
    failing.reduce((total, share, j) => total + share / (m + j * s) - passing[j] / (1 - m + j * s), 0);
  const bestMean = (s: number): number => findRoot((m) => meanSlope(m, s), 0, 1);
  const spreadSlope = (s: number): number => {
    const m = bestMean(s);
    // j · (failing / (m + js) + passing / (1 − m + js) − 1 / (1 + js)), arranged so that no terms near 1 cancel.
    return failing.reduce((total, share, j) => {
      const shortfall = failing[failing.length - 1 - j];
      return total + j * (share / (m + j * s) + (m / (1 + j * s) - shortfall) / (1 - m + j * s));
    }, 0);
  };
  if (spreadSlope(SPREADS[0]) <= 0) return average;
  const spread = findRoot(spreadSlope, SPREADS[0], SPREADS[1]);
  const mean = bestMean(spread);
  return betaIntensity({ alpha: mean / spread, beta: (1 - mean) / spread });
}

function fittedShares(intensity: Intensity, versions: number): number[] {
  const law = checkIntensity(intensity);
  return Array.from({ length: versions + 1 }, (_, k) =>
    law.kind === 'beta'
      ? Math.exp(logBetaBinomialTerm(k, versions, law.alpha, law.beta))
      : sum(law.masses.map(({ theta, mass }) => mass * binomialTerm(k, versions, theta))),
  );
}

function pearsonTest(observed: number[], expected: number[]): GoodnessOfFit | null {
  const pools = [{ observed: 0, expected: 0 }];
  for (let k = 0; k < observed.length; k++) {
    if (pools.at(-1)!.expected >= LEAST_EXPECTED && sumFrom(expected, k) >= LEAST_EXPECTED) {
      pools.push({ observed: 0, expected: 0 });
    }
    pools.at(-1)!.observed += observed[k];
    pools.at(-1)!.expected += expected[k];
  }
  // The total and the two fitted parameters each use up a degree of freedom.
  const degreesOfFreedom = pools.length - 3;
  if (degreesOfFreedom < 1) return null;
  const chiSquare = sum(pools.map((pool) => (pool.observed - pool.expected) ** 2 / pool.expected));
  const logP = logChiSquareTail(chiSquare, degreesOfFreedom);
  return { chiSquare, degreesOfFreedom, pValue: Math.exp(logP), log10PValue: logP / Math.LN10 };
}
