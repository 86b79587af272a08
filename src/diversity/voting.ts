// What voting buys under Eckhardt and Lee's model. docs/coincident-errors.md derives the formulas.
import { sum } from 'simple-statistics';
import { betaAboveHalf, betaBinomialAtLeast, binomialAtLeast } from '../numerics/index.js';
import { FaultbookError, checkInteger, checkKeys, checkProbability, limitError } from '../core/index.js';
import { checkIntensity, foldedMasses, meetsAsymmetryCondition } from './intensity.js';
import type { BetaIntensity, DiscreteIntensity, Intensity, IntensityMass } from './intensity.js';

/** The size of a voting system, and the rule by which it fails. */
export interface VotingOptions {
  /** The number of versions in the system. */
  versions: number;
  /** The system fails when `k` or more of its versions fail. By default more than half: 2 of 3, 3 of 4, 3 of 5. */
  k?: number;
}

/** The limit of a search over the number of versions. */
export interface VersionSearchOptions {
  /** The largest system to try; 10,001 by default. */
  maxVersions?: number;
}

const MAX_VERSIONS = 10_001;
const LARGEST_SYSTEM = 1e8;

/** The fewest of `versions` that are more than half. */
export function smallestMajority(versions: number): number {
  return Math.floor(versions / 2) + 1;
}

/** Checks the size of a system, which has at most `most` versions, and fills in the default for k. */
export function checkVoting(caller: string, options: VotingOptions, most: number): Required<VotingOptions> {
  checkKeys(`the options of ${caller}`, options, ['versions', 'k']);
  const versions = checkInteger('versions', options.versions, 1, most);
  return { versions, k: checkInteger('k', options.k ?? smallestMajority(versions), 1, versions) };
}

function weightedTails(masses: IntensityMass[], versions: number, k = smallestMajority(versions)): number {
  return sum(masses.map(({ theta, mass }) => mass * binomialAtLeast(k, versions, theta)));
}

function systemFails(law: DiscreteIntensity | BetaIntensity, versions: number, k = smallestMajority(versions)): number {
  if (law.kind === 'beta') return betaBinomialAtLeast(k, versions, law.alpha, law.beta);
  return Math.min(1, weightedTails(law.masses, versions, k));
}

/**
 * The probability that a voting system fails on one input, under Eckhardt and Lee's model. This is their p_N (equation
 * 8), for versions and an input drawn at random. With a number for the intensity, the versions fail independently.
 *
 * @param intensity How the difficulty θ is distributed over the inputs, or a number for a constant θ.
 * @param options The size of the system, and how many failed versions defeat it.
 * @example
 * votingFailure(0.1, { versions: 3 }); // → 0.028
 */
export function votingFailure(intensity: Intensity, options: VotingOptions): number {
  const { versions, k } = checkVoting('votingFailure', options, LARGEST_SYSTEM);
  return systemFails(checkIntensity(intensity), versions, k);
}

/**
 * The failure probability that a majority vote tends to as versions are added. It is the mass above θ = 1/2, and half
 * of the mass at it (Eckhardt and Lee's equation 23).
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

function largestOdd(caller: string, options: VersionSearchOptions): number {
  const { maxVersions = MAX_VERSIONS } = checkKeys(`the options of ${caller}`, options, ['maxVersions']);
  return checkInteger('maxVersions', maxVersions, 1, LARGEST_SYSTEM) - 1 + (maxVersions % 2);
}

function pastLimit(what: string, most: number): FaultbookError {
  return limitError(`${what} is past the limit of ${most} versions.`, 'maxVersions');
}

/**
 * The odd number of versions whose majority fails least often, and that probability. Of equally good numbers it gives
 * the smallest. Where no number is as good as the limit, `versions` is Infinity and `probability` is the limit.
 *
 * @param intensity How the difficulty θ is distributed over the inputs, or a number for a constant θ.
 * @param options The largest system to try.
 * @example
 * const inputs = discreteIntensity([[0.05, 1e-3], [0.6, 1e-5]]);
 * bestVersions(inputs); // → { versions: 7, probability: 7.29566e-6 }
 */
export function bestVersions(
  intensity: Intensity,
  options: VersionSearchOptions = {},
): { versions: number; probability: number } {
  const most = largestOdd('bestVersions', options);
  const law = checkIntensity(intensity);
  // Under a beta law every step from N to N + 2 has the sign of alpha − beta.
  const versions = law.kind === 'beta' ? (law.alpha < law.beta ? Infinity : 1) : leastExcess(law, most);
  return { versions, probability: versions === Infinity ? votingFailureLimit(law) : systemFails(law, versions) };
}

/** p_N less its limit is Σ h(θ; N) over the folded masses, which tells values apart long after p_N itself cannot. */
function leastExcess(law: DiscreteIntensity, most: number): number {
  const folded = foldedMasses(law).filter(({ theta }) => theta > 0);
  if (folded.length === 0) return 1;
  const harmful = folded.filter(({ mass }) => mass < 0);
  // The mass nearest to one half fades last, so it decides from which side the limit is approached.
  let best = { versions: Infinity, excess: folded.at(-1)!.mass > 0 ? 0 : Infinity };
  for (let versions = 1; weightedTails(harmful, versions) < best.excess; versions += 2) {
    if (versions > most) {
      if (best.versions === most) throw pastLimit('The best number of versions', most);
      break;
    }
    const excess = weightedTails(folded, versions);
    if (excess < best.excess) best = { versions, excess };
  }
  return best.versions;
}

/**
 * The smallest odd number of versions whose majority fails less often than a target. It is Infinity where no number is
 * enough.
 *
 * @param intensity How the difficulty θ is distributed over the inputs, or a number for a constant θ.
 * @param target The failure probability, for one input, to get below.
 * @param options The largest system to try.
 * @example
 * versionsNeeded(0.01, 1e-6); // → 7
 */
export function versionsNeeded(intensity: Intensity, target: number, options: VersionSearchOptions = {}): number {
  const most = largestOdd('versionsNeeded', options);
  checkProbability('target', target);
  const law = checkIntensity(intensity);
  const enough = (versions: number): boolean => systemFails(law, versions) < target;
  if (enough(1)) return 1;
  if (meetsAsymmetryCondition(law)) {
    // p_N never rises, so bisection finds the first that is enough.
    let [tooFew, plenty] = [1, most + 2];
    while (plenty - tooFew > 2) {
      const middle = tooFew + 2 * Math.floor((plenty - tooFew) / 4);
      if (enough(middle)) plenty = middle;
      else tooFew = middle;
    }
    if (plenty <= most) return plenty;
  } else if (law.kind === 'discrete') {
    for (let versions = 3; versions <= most; versions += 2) if (enough(versions)) return versions;
  }
  if (bestVersions(law, options).probability >= target) return Infinity;
  throw pastLimit(`The number of versions needed for ${target}`, most);
}
