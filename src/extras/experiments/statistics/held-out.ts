// Cross-validation. The best of many systems is partly the luckiest, so it is scored on tests that did not pick it.
import { sum } from 'simple-statistics';
import { binomialInterval, drawBinomial, seededRandom, type Interval } from '../../../papers/base/index.js';
import { studentQuantile } from './bootstrap.js';
import { wordsPerPattern, type Patterns } from './patterns.js';

/** How often the best version or system fails on tests that did not pick it. */
export interface HeldOut extends Interval {
  /** The share of such tests that it failed. `lower` and `upper` are a confidence interval. */
  probability: number;
}

/** By how much a failure probability falls. If its interval contains 0, the data show no clear difference. */
export interface Gain extends Interval {
  /** The fall, which is negative where the probability rises. */
  estimate: number;
}

/** Half of the tests, to pick on, and the other half, to score on. Both have the bits of the whole experiment. */
export interface Fold {
  training: Patterns;
  scoring: Patterns;
}

/** A value for the tests of one pattern, such as 1 if the system that was picked in that fold fails them. */
export type Score = (pattern: number, fold: number) => number;

const MOST_SPLITS = 5;
/** A large experiment is split less often, so that all splits together take about this many steps. */
const SPLIT_STEPS = 5e7;

/** Splits the tests into random halves, several times. Each split gives two folds, as each half scores the other. */
export function splitTests({ bits, counts }: Patterns, versions: number, seed: number): Fold[] {
  const words = wordsPerPattern(versions);
  // The patterns are sorted so that the order of a file's rows does not change the result.
  const order = Uint32Array.from(counts.keys()).sort((a, b) => {
    let word = 0;
    while (word < words - 1 && bits[a * words + word] === bits[b * words + word]) word++;
    return bits[a * words + word] - bits[b * words + word];
  });
  const steps = (versions ** 3 / 6) * (counts.length / 32 + 20) + 100 * counts.length;
  const splits = Math.min(MOST_SPLITS, Math.ceil(SPLIT_STEPS / steps));
  const random = seededRandom(seed);
  return Array.from({ length: splits }).flatMap(() => {
    const first = { bits, counts: new Float64Array(counts.length) };
    for (const i of order)
      first.counts[i] = counts[i] === 1 ? Math.round(random()) : drawBinomial(counts[i], 0.5, random());
    const second = { bits, counts: counts.map((count, i) => count - first.counts[i]) };
    return [
      { training: first, scoring: second },
      { training: second, scoring: first },
    ];
  });
}

/** The total score of all tests, averaged over the splits. */
function totalScore(folds: Fold[], score: Score): number {
  const totals = folds.map(({ scoring }, fold) =>
    scoring.counts.reduce((total, count, pattern) => (count > 0 ? total + count * score(pattern, fold) : total), 0),
  );
  return sum(totals) / (folds.length / 2);
}

/**
 * Clopper and Pearson's interval, with the average number of failed tests rounded outwards. A pick on all the tests is
 * better than one on half, so the lower end comes from the number that it was `seen` to fail, if that is smaller.
 */
export function heldOutFailure(folds: Fold[], fails: Score, seen: number, tests: number, confidence: number): HeldOut {
  const failures = totalScore(folds, fails);
  return {
    probability: failures / tests,
    lower: binomialInterval(Math.min(seen, Math.floor(failures)), tests, confidence).lower,
    upper: binomialInterval(Math.ceil(failures), tests, confidence).upper,
  };
}

/** The mean of a paired difference between two systems, over the tests that picked neither. */
export function heldOutGain(folds: Fold[], difference: Score, tests: number, confidence: number): Gain {
  const estimate = totalScore(folds, difference) / tests;
  const squares = totalScore(folds, (pattern, fold) => difference(pattern, fold) ** 2);
  const margin = studentQuantile(confidence, Infinity) * Math.sqrt(varianceOfMean(estimate, squares, tests, 1));
  return { estimate, lower: Math.max(-1, estimate - margin), upper: Math.min(1, estimate + margin) };
}

/**
 * The variance of a mean over tests, from the sum of the squares. Two imaginary tests with the `largest` possible value
 * are added to that sum, as in Agresti and Coull's interval, to allow for kinds of test that did not come up.
 */
export function varianceOfMean(mean: number, squares: number, tests: number, largest: number): number {
  return (squares + 2 * largest ** 2 - tests * mean ** 2) / tests ** 2;
}
