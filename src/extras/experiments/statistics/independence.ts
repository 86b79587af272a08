// Knight and Leveson's test: do two or more versions fail together more often than chance allows?
import { logBinomialAtLeast, logNormalTail, FaultbookError } from '../../../papers/base/index.js';
import { independentHistogram, observedVotingFailure, sumFrom } from '../../../papers/lyu-he/histogram.js';
import { checkExperiment, type Experiment } from './model.js';

/** The result of Knight and Leveson's test. */
export interface IndependenceTest {
  /** The number of tests on which two or more versions failed. */
  observed: number;
  /** That number's mean, if the versions failed independently. */
  expected: number;
  /** By how many standard deviations the observed number exceeds the expected one. */
  z: number;
  /** The exact binomial probability of that many or more. It is 0 below 5e-324, where its logarithm still holds. */
  pValue: number;
  /** The logarithm of `pValue`, to base 10. */
  log10PValue: number;
  /** The logarithm of the one-sided p-value that z gives by the normal law, which is far too small in the tail. */
  log10NormalPValue: number;
  /** Whether each version had its own failure rate, or all had the mean since a histogram gives no more. */
  rates: 'own' | 'mean';
}

/** The shares of tests on which 0, 1, … N versions would fail if they were independent. */
export function sharesIfIndependent({ versions, tests, histogram, failuresByVersion }: Experiment): number[] {
  if (failuresByVersion && tests) return independentHistogram(failuresByVersion.map((failures) => failures / tests));
  return independentHistogram(Array(versions).fill(observedVotingFailure(histogram, { versions: 1 })));
}

/**
 * Knight and Leveson's test of whether two or more versions fail on the same test more often than chance allows.
 *
 * It has power only while failures are rare. For a test that holds at any failure rate, see `dependence` in the result
 * of `analyzeExperiment`.
 *
 * @param experiment The result of `readExperiment`, `experiment` or `simulateExperiment`.
 * @example
 * const run = readExperiment('A,B,C,count\n0,0,0,90\n1,0,0,6\n1,1,0,4');
 * independenceTest(run).expected; // → 0.4
 */
export function independenceTest(experiment: Experiment): IndependenceTest {
  const { tests } = checkExperiment(experiment);
  if (tests === null)
    throw new FaultbookError('The test of independence needs the number of tests, not only frequencies.', {
      code: 'unsupported',
      option: 'tests',
    });
  const shares = sharesIfIndependent(experiment);
  const chance = Math.min(1, sumFrom(shares, 2));
  const observed = sumFrom(experiment.histogram, 2);
  const expected = tests * chance;
  const spread = Math.sqrt(expected * (shares[0] + shares[1]));
  // Without spread the outcome was certain: fewer than two versions ever fail, or two always do.
  const z = spread === 0 ? 0 : (observed - expected) / spread;
  const logP = logBinomialAtLeast(observed, tests, chance);
  return {
    observed,
    expected,
    z,
    pValue: Math.exp(logP),
    log10PValue: logP / Math.LN10,
    log10NormalPValue: logNormalTail(z) / Math.LN10,
    rates: experiment.failuresByVersion ? 'own' : 'mean',
  };
}
