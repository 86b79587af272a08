// What voting buys under Eckhardt and Lee's model. docs/reference/coincident-errors.md derives the formulas.
import { sum } from 'simple-statistics';
import {
  betaAboveHalf,
  betaBinomialAtLeast,
  binomialAtLeast,
  checkChoice,
  checkInteger,
  checkKeys,
  refuse,
} from '../base/index.js';
import { checkIntensity, type BetaIntensity, type DiscreteIntensity, type Intensity } from './intensity.js';

/** What a vote does when exactly half of an even number of versions fail. */
export type TieRule = 'fails' | 'succeeds';

/** The size of a voting system, and the rule by which it fails. */
export interface VotingOptions {
  /** The number of versions in the system. */
  versions: number;
  /** The system fails when `k` or more of its versions fail. By default more than half: 2 of 3, 3 of 4, 3 of 5. */
  k?: number;
  /** What a tie does, in place of `k`. By default it `succeeds`, so two failures among four are survived. */
  tie?: TieRule;
}

export const LARGEST_SYSTEM = 1e8;

/** The fewest of `versions` that are more than half. */
export function smallestMajority(versions: number): number {
  return Math.floor(versions / 2) + 1;
}

/** Checks a rule for ties, and fills in its default. */
export function checkTie(tie: TieRule | undefined, byDefault: TieRule): TieRule {
  return checkChoice('tie', tie ?? byDefault, ['fails', 'succeeds']);
}

/** Checks the size of a system, which has at most `most` versions, and works out the k at which it fails. */
export function checkVoting(caller: string, options: VotingOptions, most: number): { versions: number; k: number } {
  const { k, tie } = checkKeys(`the options of ${caller}`, options, ['versions', 'k', 'tie']);
  const versions = checkInteger('versions', options.versions, 1, most);
  if (k !== undefined && tie !== undefined) refuse('tie', tie, 'left out when k is given');
  const byVote = checkTie(tie, 'succeeds') === 'fails' ? Math.ceil(versions / 2) : smallestMajority(versions);
  return { versions, k: checkInteger('k', k ?? byVote, 1, versions) };
}

/** The probability that `k` or more versions fail, by default a majority, under an intensity that has been checked. */
export function majorityFailure(
  law: DiscreteIntensity | BetaIntensity,
  versions: number,
  k = smallestMajority(versions),
): number {
  if (law.kind === 'beta') return betaBinomialAtLeast(k, versions, law.alpha, law.beta);
  return Math.min(1, sum(law.masses.map(({ theta, mass }) => mass * binomialAtLeast(k, versions, theta))));
}

/**
 * The probability that a voting system fails on one input, under Eckhardt and Lee's model. This is their p_N (equation
 * 8), for versions and an input drawn at random. With a number for the intensity, the versions fail independently.
 *
 * With an even number of versions a tie is survived, unless `tie` is 'fails'. In `architectureTree` it fails by default.
 *
 * @param intensity How the difficulty θ is distributed over the inputs, or a number for a constant θ.
 * @param options The size of the system, and how many failed versions defeat it.
 * @example
 * votingFailure(0.1, { versions: 3 }); // → 0.028
 */
export function votingFailure(intensity: Intensity, options: VotingOptions): number {
  const { versions, k } = checkVoting('votingFailure', options, LARGEST_SYSTEM);
  return majorityFailure(checkIntensity(intensity), versions, k);
}

/**
 * The failure probability that a majority vote tends to as versions are added. It is the mass above θ = 1/2, and half
 * of the mass at it (Eckhardt and Lee's equation 23).
 *
 * The limit is the same whatever a tie does.
 *
 * @param intensity How the difficulty θ is distributed over the inputs, or a number for a constant θ.
 * @example
 * const inputs = discreteIntensity([[0.05, 1e-3], [0.6, 1e-5]]);
 * votingFailureLimit(inputs); // → 1e-5
 */
export function votingFailureLimit(intensity: Intensity): number {
  const law = checkIntensity(intensity);
  if (law.kind === 'beta') return betaAboveHalf(law.alpha, law.beta);
  return sum(law.masses.map(({ theta, mass }) => (mass * (1 + Math.sign(theta - 0.5))) / 2));
}
