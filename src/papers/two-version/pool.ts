// How many related design faults are left at release (Carrasco et al., section 4).
//
// Equations 9 and 10 are a beta negative binomial distribution: draw p from Beta(Du − 1, Nu − Du + 1), and count the
// failures before success number Dr + 1. Its tail is a power law, so nothing here sums that tail term by term.
import {
  betaBinomialAtLeast,
  logBetaBinomialTerm,
  FaultbookError,
  checkInteger,
  checkKeys,
  checkList,
  checkProbability,
  limitError,
  refuse,
} from '../base/index.js';

/** What was seen while the two versions were debugged against each other. */
export interface FaultPool {
  /** Unrelated faults in both versions together before debugging: an estimate. */
  Nu: number;
  /** Unrelated faults that were found. At least 2, or the distribution does not exist. */
  Du: number;
  /** Related faults that were found. */
  Dr: number;
}

/** The number of related faults at release: predicted from a pool, or given as the probabilities q_0, q_1, … */
export type RemainingFaults = FaultPool | readonly number[];

/** The probability of one number of related faults at release. */
export interface RemainingFaultRow {
  /** The number of related faults. */
  k: number;
  /** q_k, the probability of exactly k related faults. */
  probability: number;
  /** The probability of more than k. */
  beyond: number;
}

export const MAX_FAULTS = 1_000_000;

function isList(faults: RemainingFaults): faults is readonly number[] {
  return Array.isArray(faults);
}

export function checkFaults(faults: RemainingFaults): RemainingFaults {
  if (isList(faults)) {
    const total = checkList('faults', faults).reduce((sum, q, k) => sum + checkProbability(`faults[${k}]`, q), 0);
    if (Math.abs(total - 1) > 1e-9) refuse('The sum of the probabilities in faults, from q_0 on,', total, '1');
    return faults;
  }
  const { Nu, Du, Dr } = checkKeys('faults', faults, ['Nu', 'Du', 'Dr']);
  if (Du === 0 || Du === 1) refuse('Du', Du, "2 or more for the pool model's probabilities to have a finite sum");
  checkInteger('Du', Du, 2);
  if (checkInteger('Nu', Nu) < Du) refuse('Nu', Nu, `at least Du, the ${Du} unrelated faults that were found`);
  checkInteger('Dr', Dr, 0, MAX_FAULTS);
  return faults;
}

function poolParameters({ Nu, Du, Dr }: FaultPool): { successes: number; alpha: number; beta: number } {
  return { successes: Dr + 1, alpha: Du - 1, beta: Nu - Du + 1 };
}

function poolProbabilities(pool: FaultPool, upTo: number): number[] {
  const { successes, alpha, beta } = poolParameters(pool);
  // In logarithms, since q_0 may underflow where later terms do not.
  let log = logBetaBinomialTerm(successes, successes, alpha, beta);
  return Array.from({ length: upTo + 1 }, (_, k) => {
    const probability = Math.exp(log);
    log += Math.log(((successes + k) / (k + 1)) * ((beta + k) / (alpha + beta + successes + k)));
    return probability;
  });
}

/** More than n faults means more than n failures in the first n + Dr + 1 trials: a sum of only Dr + 1 terms. */
function poolTail(pool: FaultPool, n: number): number {
  const { successes, alpha, beta } = poolParameters(pool);
  return betaBinomialAtLeast(n + 1, n + successes, beta, alpha);
}

/**
 * The probabilities that 0, 1, … related faults are left at release. These are Carrasco's equations 9 and 10, each with
 * the exact probability of more faults.
 *
 * @param faults The record of debugging, or the probabilities of 0, 1, … related faults.
 * @param options How far the list goes.
 * @example
 * remainingFaultDistribution({ Nu: 100, Du: 98, Dr: 0 })[0]; // → { k: 0, probability: 0.97, beyond: 0.03 }
 */
export function remainingFaultDistribution(
  faults: RemainingFaults,
  options: {
    /** The last number of faults to list; 10 by default. */
    upTo?: number;
    /** The limit on `upTo`; a million by default. */
    maxFaults?: number;
  } = {},
): RemainingFaultRow[] {
  checkFaults(faults);
  checkKeys('the options of remainingFaultDistribution', options, ['upTo', 'maxFaults']);
  const { upTo = 10, maxFaults = MAX_FAULTS } = options;
  if (checkInteger('upTo', upTo) > checkInteger('maxFaults', maxFaults)) {
    throw limitError(`${upTo} related faults are over the limit of ${maxFaults}.`, 'maxFaults');
  }
  const q = isList(faults) ? faults : poolProbabilities(faults, upTo);
  let beyond = isList(faults) ? faults.slice(upTo + 1).reduce((a, b) => a + b, 0) : poolTail(faults, upTo);
  const rows: RemainingFaultRow[] = [];
  for (let k = upTo; k >= 0; k--) {
    const probability = q[k] ?? 0;
    rows.push({ k, probability, beyond: Math.min(beyond, 1) });
    beyond += probability;
  }
  return rows.reverse();
}

/** The rows from k = 0 until `isEnough`, which sees each of them once and in order, says so. */
export function distributionUntil(
  faults: RemainingFaults,
  maxFaults: number,
  isEnough: (row: RemainingFaultRow) => boolean,
): RemainingFaultRow[] {
  checkInteger('maxFaults', maxFaults);
  for (let k = 0; k <= maxFaults;) {
    const rows = remainingFaultDistribution(faults, { upTo: Math.min(4 * k + 32, maxFaults), maxFaults });
    for (; k < rows.length; k++) if (isEnough(rows[k])) return rows.slice(0, k + 1);
  }
  throw new FaultbookError(
    (formatOption) =>
      `The distribution's tail is too heavy: the tolerance is not met within ${maxFaults} related faults. ` +
      `Raise the option ${formatOption('tolerance')} or ${formatOption('maxFaults')}.`,
    { code: 'limit', option: 'maxFaults' },
  );
}

/**
 * The mean number of related faults that are left at release. This is Carrasco's ANF. It is infinite if only two
 * unrelated faults were found.
 *
 * @param faults The record of debugging, or the probabilities of 0, 1, … related faults.
 * @example
 * meanRemainingFaults({ Nu: 100, Du: 98, Dr: 0 }); // → 0.03125
 */
export function meanRemainingFaults(faults: RemainingFaults): number {
  checkFaults(faults);
  if (isList(faults)) return faults.reduce((sum, q, k) => sum + k * q, 0);
  const { successes, alpha, beta } = poolParameters(faults);
  return (successes * beta) / (alpha - 1);
}

/** 1 − (1 − each)^count. */
export function atLeastOneOf(count: number, each: number): number {
  return count === 0 ? 0 : -Math.expm1(count * Math.log1p(-each));
}

/** Σ q_k (1 − (1 − u)^k) over every k: the probability that some fault strikes, if each does with probability `u`. */
export function anyFaultStrikes(faults: RemainingFaults, u: number): number {
  // A list may sum to a rounding error more than 1.
  if (isList(faults))
    return Math.min(
      1,
      faults.reduce((sum, q, k) => sum + q * atLeastOneOf(k, u), 0),
    );
  // Given p the sum is 1 − (1 + u·odds)^−(Dr+1), where odds = (1 − p)/p. Over x, the distance of log(odds) from its
  // mode, both that and the beta density are smooth and log-concave: the trapezoid rule converges geometrically.
  const { successes, alpha, beta } = poolParameters(faults);
  const step = Math.min(0.2, Math.sqrt(1 / alpha + 1 / beta) / 3);
  const [left, right] = [alpha / (alpha + beta), beta / (alpha + beta)];
  let [sum, mass] = [0, 0];
  for (const direction of [1, -1]) {
    for (let i = 0.5; ; i++) {
      const x = direction * i * step;
      const density = Math.exp(-alpha * Math.log1p(right * Math.expm1(x)) - beta * Math.log1p(left * Math.expm1(-x)));
      if (density === 0) break;
      const term = density * -Math.expm1(-successes * Math.log1p(u * (beta / alpha) * Math.exp(x)));
      sum += term;
      mass += density;
      if (term <= 1e-18 * sum && density <= 1e-18 * mass) break;
    }
  }
  return sum / mass;
}
