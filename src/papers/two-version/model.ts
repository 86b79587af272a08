// Two versions behind a comparator (Carrasco, Figueras and Kuntzman 1991, section 3). Equation numbers are theirs.
import { FaultbookError, checkKeys, checkNonNegative, checkPositive, checkProbability, refuse } from '../base/index.js';
import { MAX_FAULTS, atLeastOneOf, checkFaults, distributionUntil, type RemainingFaults } from './pool.js';

/** Two versions behind a comparator, in the terms of Carrasco, Figueras and Kuntzman's model. */
export interface TwoVersionSystem {
  /** The related design faults at release. */
  faults: RemainingFaults;
  /**
   * Activations per hour. A number is the rate of each fault, so that ψ_k = k·psi. Any other ψ_k, the total rate
   * while k faults are present, is a list ψ_1, ψ_2, … or a function of k.
   */
  psi: number | readonly number[] | ((k: number) => number);
  /** Error correlation: the probability that an activated related fault gives both versions the same wrong output. */
  c: number;
  /** Diagnosis efficiency: the probability that a disagreement is traced to its fault. The default, 0, corrects none. */
  Ed?: number;
  /** Correction efficiency: the probability that a diagnosed fault is put right in one version. The default is 1. */
  Ec?: number;
  /** Critical physical faults per hour, λ_CP. The default is 0. */
  lambdaCP?: number;
}

/** A checked system, in the terms of the paper's formulas. */
export interface Model {
  faults: RemainingFaults;
  c: number;
  /** The probability that an activation removes the fault (equation 1). */
  alpha: number;
  /** c/(c + α), or 1 − r: the probability that a fault ends in an unsafe failure and not in its removal. */
  unsafeShare: number;
  psi: (k: number) => number;
  lambdaCP: number;
}

export function checkSystem(system: TwoVersionSystem): Model {
  checkKeys('the two-version system', system, ['faults', 'psi', 'c', 'Ed', 'Ec', 'lambdaCP']);
  const { faults, psi, c, Ed = 0, Ec = 1, lambdaCP = 0 } = system;
  const alpha = (1 - checkProbability('c', c)) * checkProbability('Ed', Ed) * checkProbability('Ec', Ec) * (2 - Ec);
  return {
    faults: checkFaults(faults),
    c,
    alpha,
    unsafeShare: c === 0 ? 0 : c / (c + alpha),
    psi: activationRates(psi),
    lambdaCP: checkNonNegative('lambdaCP', lambdaCP),
  };
}

function activationRates(psi: TwoVersionSystem['psi']): (k: number) => number {
  if (typeof psi === 'function') return (k) => checkPositive(`psi(${k})`, psi(k));
  if (typeof psi === 'number') {
    checkPositive('psi', psi);
    return (k) => k * psi;
  }
  if (!Array.isArray(psi)) refuse('psi', psi, 'a rate for each fault, a list of total rates, or a function of k');
  psi.forEach((rate, i) => checkPositive(`psi[${i}]`, rate));
  return (k) => {
    if (k <= psi.length) return psi[k - 1];
    throw new FaultbookError(
      `psi lists ${psi.length} rates, but the case of ${k} related faults counts too. List more, or give a function of k.`,
      { option: 'psi' },
    );
  };
}

/** How much of the distribution of related faults is taken into account. */
export interface TruncationOptions {
  /** The largest relative error that is accepted. The default is 1e-11. */
  tolerance?: number;
  /** The most related faults to consider. The default is a million. */
  maxFaults?: number;
}

export const TOLERANCE = 1e-11;

/**
 * The fewest related faults to count for the long-run design unsafety to be within a tolerance. This is Carrasco's n.
 *
 * @param system The related faults at release, their activation rate per hour, and how they are diagnosed and
 *   corrected.
 * @param options The relative tolerance, and the most faults to consider.
 * @example
 * const system = { faults: { Nu: 100, Du: 98, Dr: 0 }, c: 0.2, Ed: 0.9, Ec: 0.8, psi: 1e-3 };
 * twoVersionTruncation(system, { tolerance: 1e-6 }); // → 6
 */
export function twoVersionTruncation(system: TwoVersionSystem, options: TruncationOptions = {}): number {
  checkKeys('the options of twoVersionTruncation', options, ['tolerance', 'maxFaults']);
  const { tolerance = TOLERANCE, maxFaults = MAX_FAULTS } = options;
  checkPositive('tolerance', tolerance);
  const { faults, unsafeShare } = checkSystem(system);
  if (unsafeShare === 0) return 0;
  let limit = 0;
  const rows = distributionUntil(faults, maxFaults, ({ k, probability, beyond }) => {
    limit += probability * atLeastOneOf(k, unsafeShare);
    return beyond <= tolerance * limit;
  });
  return rows.length - 1;
}
