// Dugan's model of unrelated and related faults (section 15.6.1), and the estimation of its three parameters.
import { sum } from 'simple-statistics';
import { FaultbookError, checkInteger, checkKeys, checkProbability } from '../core/index.js';
import { MOST_VERSIONS, toShares } from './histogram.js';

/** The probabilities that an input activates each kind of fault. All faults are independent. */
export interface RelatedFaults {
  /** P_V: the unrelated fault of one version. */
  pV: number;
  /** P_RV: the related fault of one pair of versions. */
  pRV: number;
  /** P_RALL: the related fault of all versions. */
  pRAll: number;
}

/** Dugan's three parameters, as estimated from an experiment. */
export interface RelatedFaultEstimate {
  /** The estimates, with an inadmissible one taken as 0. They go into the architecture models as they are. */
  parameters: RelatedFaults;
  /** What the equations give, which may be negative. P_RALL is solved with the admissible P_RV. */
  raw: RelatedFaults;
  /** The parameters whose raw value is negative, which Dugan calls inadmissible. */
  inadmissible: (keyof RelatedFaults)[];
  /** A sentence for each inadmissible parameter. */
  warnings: string[];
}

export function checkFaults(faults: RelatedFaults): RelatedFaults {
  const names = ['pV', 'pRV', 'pRAll'] as const;
  checkKeys('the fault probabilities', faults, names);
  names.forEach((name) => checkProbability(name, faults[name]));
  return faults;
}

/**
 * How often 0, 1, … versions fail on one input under Dugan's model of related faults. The last entry is the top event
 * of her Figure 15.13.
 *
 * @param faults The probabilities that one input activates each kind of fault.
 * @param options `versions` is the number of versions, from 1 to 1,000.
 * @example
 * relatedFaultHistogram({ pV: 0.1, pRV: 0, pRAll: 0 }, { versions: 2 }); // → [0.81, 0.18, 0.01]
 */
export function relatedFaultHistogram(faults: RelatedFaults, options: { versions: number }): number[] {
  const { pV, pRV, pRAll } = checkFaults(faults);
  checkKeys('the options of relatedFaultHistogram', options, ['versions']);
  const versions = checkInteger('versions', options.versions, 1, MOST_VERSIONS);
  // Versions join one at a time, and the state is how many of them still work. Each that works may share a fault with
  // the newcomer. All terms are positive, where inclusion-exclusion over the versions would cancel to nothing.
  // shared[n][j]: j of n versions share a fault with the newcomer. Terms that underflow are left out.
  const shared = [[1]];
  let byWorking = [1];
  for (let size = 0; size < versions; size++) {
    const next = Array<number>(size + 2).fill(0);
    byWorking.forEach((probability, working) => {
      if (probability === 0) return;
      const terms = shared[working];
      for (let j = 1; j < terms.length; j++) next[working - j] += probability * terms[j];
      const logSpared = Math.log1p(-pV) + (working < size ? (size - working) * Math.log1p(-pRV) : 0);
      next[working] += probability * terms[0] * -Math.expm1(logSpared);
      next[working + 1] += probability * terms[0] * Math.exp(logSpared);
    });
    byWorking = next;
    const row = [...shared[size], 0].map((term, j) => term * (1 - pRV) + (shared[size][j - 1] ?? 0) * pRV);
    shared.push(row.at(-1) === 0 ? row.slice(0, -1) : row);
  }
  return byWorking.map((probability, working) => probability * (1 - pRAll) + (working === 0 ? pRAll : 0)).reverse();
}

/**
 * Estimates Dugan's probabilities of unrelated and related faults from an experiment. They describe a system of all N
 * versions; for a smaller one, estimate from its `subsetHistogram`.
 *
 * @param histogram The counts or frequencies of tests on which 0, 1, … N versions failed.
 * @example
 * estimateRelatedFaults([290, 71, 18, 5]).parameters; // → { pV: 0.07545, pRV: 0.01185, pRAll: 0.009602 }
 */
export function estimateRelatedFaults(histogram: readonly number[]): RelatedFaultEstimate {
  const shares = toShares(histogram);
  const versions = checkInteger('The number of versions', shares.length - 1, 2);
  const [none, one, two] = shares;
  if (none === 0) {
    throw new FaultbookError('P_V, P_RV and P_RALL cannot be estimated: there is no test that every version passed.', {
      code: 'unsupported',
    });
  }
  const pV = one / (versions * none + one);
  // Equation 15.14 in terms of F_2 / F_0, which also holds where F_1 is 0.
  const pairs = (versions * (versions - 1)) / 2;
  const odds = excess((two / (pairs * none)) * ((versions * none) / (versions * none + one)) ** 2, pV ** 2);
  const rawRV = odds / (1 + odds);
  const pRV = Math.max(0, rawRV);
  // The top gate of Figure 15.13 is F_N = A + P_RALL · (1 − A), where A is the top event without that fault.
  const without = relatedFaultHistogram({ pV, pRV, pRAll: 0 }, { versions });
  // For two versions the fault of the pair is the fault of all.
  const rawAll = versions === 2 ? 0 : excess(shares[versions], without[versions]) / sum(without.slice(0, -1));
  const raw = { pV, pRV: rawRV, pRAll: rawAll };
  const inadmissible = (['pRV', 'pRAll'] as const).filter((name) => raw[name] < 0);
  return {
    parameters: { pV, pRV, pRAll: Math.max(0, rawAll) },
    raw,
    inadmissible,
    warnings: inadmissible.map((name) => {
      const [symbol, event] = name === 'pRV' ? ['P_RV', 'exactly two'] : ['P_RALL', `all ${versions}`];
      return (
        `The estimate of ${symbol}, ${raw[name].toExponential(3)}, is inadmissible and is taken as 0: ` +
        `${event} versions failed together less often than the other faults predict.`
      );
    }),
  };
}

/** A difference, in which mere rounding must not pass for a related fault or for an inadmissible one. */
function excess(observed: number, predicted: number): number {
  return Math.abs(observed - predicted) <= 1e-13 * predicted ? 0 : observed - predicted;
}
