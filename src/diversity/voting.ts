// What voting buys under Eckhardt and Lee's model. docs/coincident-errors.md derives the formulas.
import { sum } from 'simple-statistics';
import { betaAboveHalf, betaBinomialAtLeast, binomialAtLeast } from '../numerics/index.js';
import { FaultbookError, checkInteger, checkKeys, checkProbability } from '../core/index.js';
import { checkIntensity, foldedMasses, meetsAsymmetryCondition } from './intensity.js';
import type { BetaIntensity, DiscreteIntensity, Intensity, IntensityMass } from './intensity.js';

export interface VotingOptions {
  /** The number of versions in the system. */
  versions: number;
  /** The system fails when `k` or more of its versions fail. By default more than half: 2 of 3, 3 of 4, 3 of 5. */
  k?: number;
}

export interface VersionSearchOptions {
  /** The largest system to try; 10,001 by default. */
  maxVersions?: number;
}

const MAX_VERSIONS = 10_001;
const LARGEST_SYSTEM = 1e8;

/** The fewest of `versions` that are more than half. */
export function majorityOf(versions: number): number {
  return Math.floor(versions / 2) + 1;
}

/** Checks the size of a system, which has at most `most` versions, and fills in the default for k. */
export function checkVoting(caller: string, options: VotingOptions, most: number): Required<VotingOptions> {
  checkKeys(`the options of ${caller}`, options, ['versions', 'k']);
  const versions = checkInteger('versions', options.versions, 1, most);
  return { versions, k: checkInteger('k', options.k ?? majorityOf(versions), 1, versions) };
}

function weightedTails(masses: IntensityMass[], versions: number, k = majorityOf(versions)): number {
  return sum(masses.map(({ theta, mass }) => mass * binomialAtLeast(k, versions, theta)));
}

function failureOf(law: DiscreteIntensity | BetaIntensity, versions: number, k = majorityOf(versions)): number {
  if (law.kind === 'beta') return betaBinomialAtLeast(k, versions, law.alpha, law.beta);
  return Math.min(1, weightedTails(law.masses, versions, k));
}

/**
 * p_N, the probability that a system of versions drawn at random fails on an input drawn at random (equation 8).
 * With a number y for the intensity this is h(y; N), and with the mean intensity it is the independence model.
 */
export function votingFailure(intensity: Intensity, options: VotingOptions): number {
  const { versions, k } = checkVoting('votingFailure', options, LARGEST_SYSTEM);
  return failureOf(checkIntensity(intensity), versions, k);
}

/** What p_N tends to as N grows: the mass above θ = 1/2, and half of the mass at it (equation 23). */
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
  return new FaultbookError(`${what} is past the limit of ${most} versions. Raise the option maxVersions.`);
}

/**
 * The odd number of versions with the least p_N, and that probability. Of equals it is the smallest.
 * Where no system is as good as the limit, `versions` is Infinity and `probability` is the limit.
 */
export function bestVersions(
  intensity: Intensity,
  options: VersionSearchOptions = {},
): { versions: number; probability: number } {
  const most = largestOdd('bestVersions', options);
  const law = checkIntensity(intensity);
  // Under a beta law every step from N to N + 2 has the sign of alpha − beta.
  const versions = law.kind === 'beta' ? (law.alpha < law.beta ? Infinity : 1) : leastExcess(law, most);
  return { versions, probability: versions === Infinity ? votingFailureLimit(law) : failureOf(law, versions) };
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

/** The smallest odd number of versions whose p_N is below `target`, or Infinity where no number is enough. */
export function versionsNeeded(intensity: Intensity, target: number, options: VersionSearchOptions = {}): number {
  const most = largestOdd('versionsNeeded', options);
  checkProbability('target', target);
  const law = checkIntensity(intensity);
  const enough = (versions: number): boolean => failureOf(law, versions) < target;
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
