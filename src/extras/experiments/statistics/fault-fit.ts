// Dugan's parameters are estimated from four entries of a histogram. This checks them against the whole of it.
import { sum } from 'simple-statistics';
import { logBinomialAtLeast } from '../../../papers/base/index.js';
import { sumFrom } from '../../../papers/lyu-he/histogram.js';
import { relatedFaultHistogram, type RelatedFaults } from '../../../papers/lyu-he/related-faults.js';
import type { Experiment } from './model.js';

/** How well Dugan's model, with the estimated parameters, matches the histogram of an experiment. */
export interface RelatedFaultFit {
  /** The number (or share) of tests on which the model has 0, 1, … N versions fail. */
  histogram: number[];
  /** `poor` where the p-value is below 0.01, and `untested` where only frequencies are known. */
  quality: 'adequate' | 'poor' | 'untested';
  /** The smallest binomial p-value of the tests with k or more failures, over all k, with Bonferroni's correction. */
  pValue: number | null;
  /** A sentence if the fit is poor. */
  warnings: string[];
}

const SIGNIFICANCE = 0.01;

export function checkRelatedFaultFit(
  { versions, tests, histogram }: Experiment,
  faults: RelatedFaults,
): RelatedFaultFit {
  const shares = relatedFaultHistogram(faults, { versions });
  const fitted = shares.map((share) => share * (tests ?? 1));
  if (tests === null) return { histogram: fitted, quality: 'untested', pValue: null, warnings: [] };
  const comparisons = shares.slice(1).map((_, i) => {
    const k = i + 1;
    const seen = sumFrom(histogram, k);
    const logMore = logBinomialAtLeast(seen, tests, Math.min(1, sumFrom(shares, k)));
    const logFewer = logBinomialAtLeast(tests - seen, tests, Math.min(1, sum(shares.slice(0, k))));
    return { k, seen, logP: Math.min(logMore, logFewer) };
  });
  const { k, seen, logP } = comparisons.reduce((a, b) => (b.logP < a.logP ? b : a));
  const pValue = Math.min(1, 2 * versions * Math.exp(logP));
  if (pValue >= SIGNIFICANCE) return { histogram: fitted, quality: 'adequate', pValue, warnings: [] };
  const warning =
    `Dugan's model fits these data poorly: it predicts ${Number(sumFrom(fitted, k).toPrecision(3))} tests on which ` +
    `${k} or more versions fail, and there were ${seen}. Do not rely on P_V, P_RV and P_RALL for all ${versions} versions.`;
  return { histogram: fitted, quality: 'poor', pValue, warnings: [warning] };
}
