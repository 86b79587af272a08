import { checkInteger, checkKeys, seededRandom } from '../../../papers/base/index.js';
import { checkIntensity, type Intensity, type IntensityMass } from '../../../papers/eckhardt-lee/intensity.js';
import { MOST_VERSIONS } from '../../../papers/lyu-he/histogram.js';
import { fromTally, type Experiment } from './model.js';
import { PatternTally } from './patterns.js';

/** The size of a simulated experiment. */
export interface SimulatedExperimentOptions {
  /** The number of versions, from 2 to 1,000. They are named V1, V2, … */
  versions: number;
  /** The number of tests. */
  tests: number;
  /** The seed of the random numbers; 1 by default. */
  seed?: number;
  /** The most distinct patterns of failure to keep; 10,000,000 by default. */
  maxPatterns?: number;
}

/**
 * Simulates an experiment under Eckhardt and Lee's model. Each test draws its θ, and each version then fails it with
 * that probability.
 *
 * @param intensity How the difficulty θ is distributed over the inputs, or a number for a constant θ.
 * @param options The numbers of versions and tests, and the seed.
 * @example
 * simulateExperiment(0.1, { versions: 3, tests: 200, seed: 7 }).tests; // → 200
 */
export function simulateExperiment(intensity: Intensity, options: SimulatedExperimentOptions): Experiment {
  checkKeys('the options of simulateExperiment', options, ['versions', 'tests', 'seed', 'maxPatterns']);
  const law = checkIntensity(intensity);
  const versions = checkInteger('versions', options.versions, 2, MOST_VERSIONS);
  const random = seededRandom(options.seed ?? 1);
  const tally = new PatternTally(versions, options.maxPatterns);
  for (let left = checkInteger('tests', options.tests, 1); left > 0; left--) {
    const theta = law.kind === 'discrete' ? pick(law.masses, random()) : undefined;
    for (let version = 0, failed = 0; version < versions && theta !== 0; version++) {
      // Pólya's urn gives the failures under a beta law without drawing θ itself.
      const chance = law.kind === 'beta' ? (law.alpha + failed) / (law.alpha + law.beta + version) : theta!;
      if (random() >= chance) continue;
      tally.mark(version);
      failed++;
    }
    tally.add(1);
  }
  return fromTally(
    Array.from({ length: versions }, (_, v) => `V${v + 1}`),
    tally,
  );
}

function pick(masses: IntensityMass[], uniform: number): number {
  return (masses.find(({ mass }) => (uniform -= mass) < 0) ?? masses[0]).theta;
}
