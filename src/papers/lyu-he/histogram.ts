// A histogram of coincident failures: entry k is the number, or the share, of tests on which exactly k versions failed.
import { sum } from 'simple-statistics';
import { checkInteger, checkList, checkNonNegative, refuse } from '../base/index.js';
import { checkVoting, type VotingOptions } from '../eckhardt-lee/voting.js';

/** The most versions that a histogram, or a model of one, may have: the work grows with their square or cube. */
export const MOST_VERSIONS = 1000;

/** Checks a histogram, which has an entry for each of 0 to N, and scales it to add up to 1. */
export function toShares(histogram: readonly number[]): number[] {
  checkInteger('The number of versions', checkList('histogram', histogram, 2).length - 1, 1, MOST_VERSIONS);
  const total = sum(Array.from(histogram, (count, k) => checkNonNegative(`histogram[${k}]`, count)));
  if (total === 0) refuse('histogram', histogram, 'counts or frequencies that are not all 0');
  return histogram.map((count) => count / total);
}

/** The sum of the entries from k on. */
export function sumFrom(histogram: readonly number[], k: number): number {
  return sum(histogram.slice(k));
}

/** The shares that are left when one version, drawn at random, is taken away. */
function removeOneVersion(shares: readonly number[]): number[] {
  const versions = shares.length - 1;
  const left = Array<number>(versions);
  for (let k = 0; k < versions; k++) left[k] = (shares[k] * (versions - k) + shares[k + 1] * (k + 1)) / versions;
  return left;
}

/** Entry n holds the shares for a system of n of the versions, averaged over all such systems. */
export function sharesBySystemSize(histogram: readonly number[]): number[][] {
  const subsets = [toShares(histogram)];
  while (subsets.length < histogram.length) subsets.push(removeOneVersion(subsets.at(-1)!));
  return subsets.reverse();
}

/**
 * How often 0, 1, … versions fail in a smaller system drawn from an experiment's versions. The shares are averaged over
 * all systems of that size.
 *
 * @param histogram The counts or frequencies of tests on which 0, 1, … N versions failed.
 * @param versions The size of the smaller system, from 1 to N.
 * @example
 * subsetHistogram([90, 6, 3, 1], 2); // → [0.92, 0.06, 0.02]
 */
export function subsetHistogram(histogram: readonly number[], versions: number): number[] {
  let shares = toShares(histogram);
  checkInteger('versions', versions, 1, shares.length - 1);
  while (shares.length > versions + 1) shares = removeOneVersion(shares);
  return shares;
}

/**
 * The failure probability of a voting system, estimated from an experiment with no model of the faults. It averages
 * over all systems that the experiment's versions can form, and is unbiased for Eckhardt and Lee's p_N.
 *
 * With an even number of versions a tie is survived, unless `tie` is 'fails'.
 *
 * @param histogram The counts or frequencies of tests on which 0, 1, … N versions failed.
 * @param options The size of the system, and how many failed versions defeat it.
 * @example
 * observedVotingFailure([90, 6, 3, 1], { versions: 3 }); // → 0.04
 */
export function observedVotingFailure(histogram: readonly number[], options: VotingOptions): number {
  const { versions, k } = checkVoting('observedVotingFailure', options, toShares(histogram).length - 1);
  return Math.min(1, sumFrom(subsetHistogram(histogram, versions), k));
}

/** How often 0, 1, … versions fail if each does so independently, with its own probability. */
export function independentHistogram(probabilities: readonly number[]): number[] {
  return probabilities.reduce(
    (shares: number[], p) => [...shares, 0].map((share, k) => share * (1 - p) + (shares[k - 1] ?? 0) * p),
    [1],
  );
}
