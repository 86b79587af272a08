// Eckhardt and Lee's intensity distribution: θ is the share of all versions that fail on an input drawn at random.
import { sum } from 'simple-statistics';
import { FaultbookError, checkKeys, checkList, checkPositive, checkProbability, refuse } from '../base/index.js';

/** One point of a discrete intensity distribution. */
export interface IntensityMass {
  /** The intensity θ: the share of all versions that fail on these inputs. */
  theta: number;
  /** The share of inputs that have this intensity. */
  mass: number;
}

/** An intensity distribution with a few values of θ, as `discreteIntensity` makes it. */
export interface DiscreteIntensity {
  /** Tells it from a beta distribution. */
  kind: 'discrete';
  /** In rising order of θ. The masses add up to 1. */
  masses: IntensityMass[];
}

/** An intensity that has a beta distribution, as `betaIntensity` makes it. */
export interface BetaIntensity {
  /** Tells it from a discrete distribution. */
  kind: 'beta';
  /** The first shape parameter. The mean is alpha / (alpha + beta). */
  alpha: number;
  /** The second shape parameter. */
  beta: number;
}

/** How θ is distributed over the inputs. A plain number is a constant θ, which is the independence model. */
export type Intensity = DiscreteIntensity | BetaIntensity | number;

/** Two sums of masses, or two intensities, that differ by no more than this differ by rounding alone. */
const ROUNDING = 1e-14;

/** Larger parameters describe a constant, and would make the series for the limit slow. */
const MAX_SHAPE = 1e13;

/**
 * Makes an intensity distribution from a few values of θ and their masses. The intensity θ of an input is the share of
 * all versions that fail on it.
 *
 * @param pairs Each θ with the share of inputs that have it. Unless θ = 0 is listed, it gets the share that is left.
 * @example
 * discreteIntensity([[0.1, 0.25]]).masses[0]; // → { theta: 0, mass: 0.75 }
 */
export function discreteIntensity(pairs: readonly (readonly number[])[]): DiscreteIntensity {
  const byTheta = new Map<number, number>();
  checkList('The masses', pairs).forEach((pair, i) => {
    if (!Array.isArray(pair) || pair.length !== 2) refuse(`Mass ${i + 1}`, pair, 'a pair [θ, mass]');
    const theta = checkProbability('θ', pair[0]);
    byTheta.set(theta, (byTheta.get(theta) ?? 0) + checkProbability(`The mass at θ = ${theta}`, pair[1]));
  });
  const total = sum([...byTheta.values()]);
  if (total > 1 + ROUNDING || (byTheta.has(0) && total < 1 - ROUNDING)) {
    throw new FaultbookError(
      `The masses must add up to 1, but they add up to ${Number(total.toPrecision(15))}. ` +
        (byTheta.has(0) ? 'Leave out θ = 0, and it gets what the others leave.' : 'Lower one of them.'),
    );
  }
  if (!byTheta.has(0) && total < 1 - ROUNDING) byTheta.set(0, 1 - total);
  return { kind: 'discrete', masses: [...byTheta].sort(([a], [b]) => a - b).map(([theta, mass]) => ({ theta, mass })) };
}

/**
 * Makes an intensity distribution that follows a beta law.
 *
 * @param parameters The shapes `alpha` and `beta`, each above 0 and at most 1e13; or the `mean` failure probability of
 *   a version and the `correlation` of two versions' failures, each between 0 and 1.
 * @example
 * betaIntensity({ mean: 0.25, correlation: 0.2 }).beta; // → 3
 */
export function betaIntensity(
  parameters: { alpha: number; beta: number } | { mean: number; correlation: number },
): BetaIntensity {
  const given: { alpha?: number; beta?: number; mean?: number; correlation?: number } = parameters;
  if (given?.mean === undefined && given?.correlation === undefined) {
    const { alpha, beta } = checkKeys('the parameters of betaIntensity', given, ['alpha', 'beta']);
    return { kind: 'beta', alpha: checkShape('alpha', alpha), beta: checkShape('beta', beta) };
  }
  checkKeys('the parameters of betaIntensity', given, ['mean', 'correlation']);
  const [mean, correlation] = (['mean', 'correlation'] as const).map((name) => {
    const value = checkProbability(name, given[name]);
    return value > 0 && value < 1 ? value : refuse(name, value, 'above 0 and below 1');
  });
  const weight = (1 - correlation) / correlation;
  return betaIntensity({ alpha: mean * weight, beta: (1 - mean) * weight });
}

function checkShape(name: string, value: unknown): number {
  const shape = checkPositive(name, value);
  return shape <= MAX_SHAPE ? shape : refuse(name, shape, 'at most 1e13 (for a constant intensity, give a number)');
}

/** Checks an intensity, which may have been written out or edited, and turns a constant into a single mass. */
export function checkIntensity(intensity: Intensity): DiscreteIntensity | BetaIntensity {
  if (typeof intensity === 'number') return discreteIntensity([[checkProbability('intensity', intensity), 1]]);
  if (intensity?.kind === 'beta') return betaIntensity({ alpha: intensity.alpha, beta: intensity.beta });
  if (intensity?.kind === 'discrete') {
    return discreteIntensity(checkList('masses', intensity.masses).map(({ theta, mass }) => [theta, mass]));
  }
  return refuse('intensity', intensity, 'a probability, or the result of discreteIntensity or betaIntensity');
}

/** The mean and the spread of an intensity distribution. */
export interface IntensityMoments {
  /** The failure probability of one version drawn at random. */
  mean: number;
  /** By how much two versions fail together more often than independence says. */
  variance: number;
  /** The correlation of two versions' failures: the variance over mean · (1 − mean), or 0 where that is 0. */
  correlation: number;
}

/**
 * The mean, variance and correlation of an intensity distribution. These are Eckhardt and Lee's equations 15 and 16.
 *
 * @param intensity How the difficulty θ is distributed over the inputs, or a number for a constant θ.
 * @example
 * intensityMoments(betaIntensity({ alpha: 1, beta: 3 })).mean; // → 0.25
 */
export function intensityMoments(intensity: Intensity): IntensityMoments {
  const law = checkIntensity(intensity);
  if (law.kind === 'beta') {
    const weight = law.alpha + law.beta;
    const [mean, correlation] = [law.alpha / weight, 1 / (weight + 1)];
    return { mean, variance: mean * (law.beta / weight) * correlation, correlation };
  }
  const mean = sum(law.masses.map(({ theta, mass }) => mass * theta));
  const variance = sum(law.masses.map(({ theta, mass }) => mass * (theta - mean) ** 2));
  return { mean, variance, correlation: mean > 0 && mean < 1 ? variance / (mean * (1 - mean)) : 0 };
}

/**
 * Folds the distribution at one half: each θ below it gets its own mass minus the mass at 1 − θ. The result is in rising
 * order of θ, without the masses that cancel. The failure probability of a majority, minus its limit, depends on these alone.
 */
export function foldedMasses({ masses }: DiscreteIntensity): IntensityMass[] {
  const folded = masses.filter(({ theta }) => theta < 0.5).map((entry) => ({ ...entry }));
  for (const { theta, mass } of masses.filter(({ theta }) => theta > 0.5)) {
    // In doubles 1 − 0.7 is not 0.3.
    const mirror = folded.find((entry) => Math.abs(entry.theta - (1 - theta)) <= Number.EPSILON);
    if (mirror) mirror.mass = Math.abs(mirror.mass - mass) <= ROUNDING * mass ? 0 : mirror.mass - mass;
    else folded.push({ theta: 1 - theta, mass: -mass });
  }
  return folded.filter(({ mass }) => mass !== 0).sort((a, b) => a.theta - b.theta);
}

/**
 * Whether Eckhardt and Lee's Theorem 3 guarantees that a majority vote is no worse than one version. The condition is
 * that every range of θ above one half has no more mass than its mirror image below. It is sufficient, but not
 * necessary.
 *
 * @param intensity How the difficulty θ is distributed over the inputs, or a number for a constant θ.
 * @example
 * meetsAsymmetryCondition(discreteIntensity([[0.6, 1e-5]])); // → false
 */
export function meetsAsymmetryCondition(intensity: Intensity): boolean {
  const law = checkIntensity(intensity);
  return law.kind === 'beta' ? law.alpha <= law.beta : foldedMasses(law).every(({ mass }) => mass > 0);
}
