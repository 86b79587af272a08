// How many versions to use under Eckhardt and Lee's model. docs/reference/coincident-errors.md derives the method.
//
// The "excess" of a system is the failure probability of its majority minus the limit of that probability. It is a sum
// of binomial tails over the folded masses. Those tails soon underflow, so everything here compares logarithms.
import {
  logBinomialAtLeast,
  checkInteger,
  checkKeys,
  checkProbability,
  limitError,
  type FaultbookError,
} from '../base/index.js';
import {
  checkIntensity,
  foldedMasses,
  meetsAsymmetryCondition,
  type DiscreteIntensity,
  type Intensity,
  type IntensityMass,
} from './intensity.js';
import { LARGEST_SYSTEM, majorityFailure, smallestMajority, votingFailureLimit } from './voting.js';

/** The limit of a search over the number of versions. */
export interface VersionSearchOptions {
  /** The largest system to try; 10,001 by default. */
  maxVersions?: number;
}

const MAX_VERSIONS = 10_001;

/** The number sign · exp(log), which may be far below the smallest double. */
interface SignedLog {
  sign: number;
  log: number;
}

const toSignedLog = (value: number): SignedLog => ({ sign: Math.sign(value), log: Math.log(Math.abs(value)) });
const ZERO = toSignedLog(0);

function isLess(a: SignedLog, b: SignedLog): boolean {
  return a.sign === b.sign ? a.sign * (a.log - b.log) < 0 : a.sign < b.sign;
}

function add(a: SignedLog, b: SignedLog): SignedLog {
  if (a.log < b.log) return add(b, a);
  if (b.sign === 0) return a;
  const factor = 1 + a.sign * b.sign * Math.exp(b.log - a.log);
  // Terms that differ by rounding alone cancel.
  return factor < 1e-14 ? ZERO : { sign: a.sign, log: a.log + Math.log(factor) };
}

/** The folded masses that can make a version fail, from the θ nearest to one half downwards. */
function massesFromHalf(law: DiscreteIntensity): IntensityMass[] {
  return foldedMasses(law)
    .filter(({ theta }) => theta > 0)
    .reverse();
}

/** The running sums of mass × exp(logWeight(θ)). The last one is the whole sum. */
function runningSums(masses: IntensityMass[], logWeight: (theta: number) => number): SignedLog[] {
  let total = ZERO;
  return masses.map(
    ({ theta, mass }) =>
      (total = add(total, { sign: Math.sign(mass), log: Math.log(Math.abs(mass)) + logWeight(theta) })),
  );
}

function excessSums(masses: IntensityMass[], versions: number): SignedLog[] {
  return runningSums(masses, (theta) => logBinomialAtLeast(smallestMajority(versions), versions, theta));
}

/** The excess falls from N to N + 2 versions by a positive multiple of the last of these sums. */
function gainSums(masses: IntensityMass[], versions: number): SignedLog[] {
  const logGain = (theta: number): number =>
    Math.log1p(-2 * theta) + smallestMajority(versions) * (Math.log(theta) + Math.log1p(-theta));
  return runningSums(masses, logGain);
}

/**
 * The odd size with the least excess, or Infinity if none is as good as the limit.
 *
 * As versions are added, the term of a θ nearer to one half fades more slowly than the terms after it. So once all the
 * running sums of the gain have one sign, they keep it, and the search is over. For the same reason, no larger system
 * has an excess below both 0 and the least running sum of the excess.
 */
function leastExcess(masses: IntensityMass[], most: number): number {
  let best: { versions: number; excess?: SignedLog } = { versions: 1 };
  const consider = (versions: number, excess: SignedLog): void => {
    if (!best.excess || isLess(excess, best.excess)) best = { versions, excess };
  };
  let wasFalling = true;
  for (let versions = 1; versions <= most && masses.length > 0; versions += 2) {
    const gains = gainSums(masses, versions);
    const isFalling = gains.at(-1)!.sign > 0;
    if (wasFalling && !isFalling) consider(versions, excessSums(masses, versions).at(-1)!);
    wasFalling = isFalling;
    if (gains.every(({ sign }) => sign <= 0)) break;
    if (gains.every(({ sign }) => sign >= 0) && isFalling) {
      consider(Infinity, ZERO);
      break;
    }
    if (versions < most) continue;
    if (masses[0].mass > 0) consider(Infinity, ZERO);
    const { excess } = best;
    if (!excess || [ZERO, ...excessSums(masses, most)].some((bound) => isLess(bound, excess))) {
      throw pastLimit('The best number of versions may be', most);
    }
  }
  return best.versions;
}

function largestOdd(caller: string, options: VersionSearchOptions): number {
  const { maxVersions = MAX_VERSIONS } = checkKeys(`the options of ${caller}`, options, ['maxVersions']);
  return checkInteger('maxVersions', maxVersions, 1, LARGEST_SYSTEM) - 1 + (maxVersions % 2);
}

function pastLimit(subject: string, most: number): FaultbookError {
  return limitError(`${subject} past the limit of ${most} versions.`, 'maxVersions');
}

/**
 * The odd number of versions whose majority fails least often, and that probability. Of equally good numbers it gives
 * the smallest. Where no number is as good as the limit, `versions` is Infinity and `probability` is the limit. An odd
 * number cannot tie.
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
  const versions = law.kind === 'beta' ? (law.alpha < law.beta ? Infinity : 1) : leastExcess(massesFromHalf(law), most);
  return { versions, probability: versions === Infinity ? votingFailureLimit(law) : majorityFailure(law, versions) };
}

/**
 * The smallest odd number of versions whose majority fails less often than a target. It is Infinity where no number is
 * enough. An odd number cannot tie.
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
  const limit = votingFailureLimit(law);
  // Near its limit the failure probability rounds to the limit, and only the excess tells it from the target.
  const masses = law.kind === 'discrete' && Math.abs(target - limit) <= 1e-3 * limit ? massesFromHalf(law) : undefined;
  const isEnough = (versions: number): boolean =>
    masses
      ? isLess(excessSums(masses, versions).at(-1) ?? ZERO, toSignedLog(target - limit))
      : majorityFailure(law, versions) < target;
  if (isEnough(1)) return 1;
  if (meetsAsymmetryCondition(law)) {
    if (limit >= target) return Infinity;
    // The failure probability never rises, so bisection finds the first size that is enough.
    let [tooFew, plenty] = [1, most + 2];
    while (plenty - tooFew > 2) {
      const middle = tooFew + 2 * Math.floor((plenty - tooFew) / 4);
      if (isEnough(middle)) plenty = middle;
      else tooFew = middle;
    }
    if (plenty <= most) return plenty;
  } else if (law.kind === 'discrete') {
    for (let versions = 3; versions <= most; versions += 2) if (isEnough(versions)) return versions;
    const bounds = [ZERO, ...excessSums(massesFromHalf(law), most)];
    if (!bounds.some((bound) => isLess(bound, toSignedLog(target - limit)))) return Infinity;
  }
  if (bestVersions(law, options).versions !== Infinity || limit >= target) return Infinity;
  throw pastLimit(`The number of versions needed for ${target} is`, most);
}
