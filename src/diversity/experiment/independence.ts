// Knight and Leveson's test: do two or more versions fail together more often than chance allows?
import { logBinomialAtLeast, logNormalTail } from '../../numerics/index.js';
import { FaultbookError } from '../../core/index.js';
import { independentHistogram, observedVotingFailure, tailOf } from '../histogram.js';
import { checkExperiment } from './model.js';
import type { Experiment } from './model.js';

export interface IndependenceTest {
  /** The number of tests on which two or more versions failed. */
  observed: number;
  /** That number's mean, if the versions failed independently. */
  expected: number;
  /** By how many standard deviations the one exceeds the other. */
  z: number;
  /** The exact binomial probability of that many or more. It is 0 below 5e-324, where its logarithm still holds. */
  pValue: number;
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

/** Knight and Leveson's test of independence. A small p-value says that failures coincide too often. */
export function independenceTest(experiment: Experiment): IndependenceTest {
  const { tests } = checkExperiment(experiment);
  if (tests === null)
    throw new FaultbookError('The test of independence needs the number of tests, not only frequencies.');
  const shares = sharesIfIndependent(experiment);
  const chance = Math.min(1, tailOf(shares, 2));
  const observed = tailOf(experiment.histogram, 2);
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
