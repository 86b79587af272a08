// Dugan's model of unrelated and related faults (section 15.6.1), and the estimation of its three parameters.
import { FaultbookError, checkInteger, checkKeys, checkProbability } from '../base/index.js';
import { quotient, toWholeNumbers, weightedTotal } from './exact.js';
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
 * @param options The size of the system.
 * @example
 * relatedFaultHistogram({ pV: 0.1, pRV: 0, pRAll: 0 }, { versions: 2 }); // → [0.81, 0.18, 0.01]
 */
export function relatedFaultHistogram(
  faults: RelatedFaults,
  options: {
    /** The number of versions, from 1 to 1,000. */
    versions: number;
  },
): number[] {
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
  const versions = checkInteger('The number of versions', toShares(histogram).length - 1, 2);
  if (histogram[0] === 0) {
    throw new FaultbookError('P_V, P_RV and P_RALL cannot be estimated: there is no test that every version passed.', {
      code: 'unsupported',
    });
  }
  const raw = solveExactly(histogram);
  const inadmissible = (['pRV', 'pRAll'] as const).filter((name) => raw[name] < 0);
  return {
    parameters: { pV: raw.pV, pRV: Math.max(0, raw.pRV), pRAll: Math.max(0, raw.pRAll) },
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

/** P_RV and P_RALL are differences between what was seen and what the other faults predict, so they can nearly cancel. */
function solveExactly(histogram: readonly number[]): RelatedFaults {
  const counts = toWholeNumbers(histogram);
  const versions = BigInt(counts.length - 1);
  const [none, one, two] = counts;
  // Frequencies are rounded, and their rounding must not pass for a related fault or for an inadmissible one.
  const isRounded = !histogram.every(Number.isSafeInteger);
  const excess = (seen: bigint, predicted: bigint): bigint =>
    isRounded && (seen > predicted ? seen - predicted : predicted - seen) * 10n ** 13n <= predicted
      ? 0n
      : seen - predicted;
  // P_V is one / base. By equation 15.14, the odds of P_RV are related / unrelated.
  const base = versions * none + one;
  const related = excess(2n * versions * none * two, (versions - 1n) * one * one);
  const unrelated = (versions - 1n) * base * base;
  const [pV, pRV] = [quotient(one, base), quotient(related, related + unrelated)];
  // For two versions the fault of the pair is the fault of all.
  if (versions === 2n) return { pV, pRV, pRAll: 0 };
  // The top gate of Figure 15.13 is F_N = A + P_RALL · (1 − A), where A is the top event without that fault.
  const bits = versions + 1200n;
  const qV = ((base - one) << bits) / base;
  const qRV = (unrelated << bits) / (unrelated + (related > 0n ? related : 0n));
  const allFail = allFailInFixedPoint(versions, qV, qRV, bits);
  const total = weightedTotal(counts, () => 1);
  const someWork = (1n << bits) - allFail;
  return { pV, pRV, pRAll: quotient(excess(counts.at(-1)! << bits, allFail * total), someWork * total) };
}

/**
 * The probability that unrelated and pair faults alone fail every version, by inclusion-exclusion over the versions
 * that work. `qV` and `qRV` are 1 − P_V and 1 − P_RV. All three are scaled by 2^bits, which must be large enough for
 * terms as great as 2^versions to cancel down to the smallest double.
 */
function allFailInFixedPoint(versions: bigint, qV: bigint, qRV: bigint, bits: bigint): bigint {
  // Entry n is the probability that one version has no fault of its own and shares none with n others.
  const spared = [qV];
  while (spared.length < versions) spared.push((spared.at(-1)! * qRV) >> bits);
  let [sum, ways, allWork] = [1n << bits, 1n, 1n << bits];
  for (let working = 1n; working <= versions; working++) {
    allWork = (allWork * spared.pop()!) >> bits;
    ways = (-ways * (versions - working + 1n)) / working;
    sum += ways * allWork;
  }
  return sum;
}
