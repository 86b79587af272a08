// Do versions fail together more often, or less often, than chance allows? This test holds at any failure rate.
//
// It counts coincident pairs: a test that k versions failed has k(k − 1)/2 of them. If the versions are independent,
// then given how many tests each failed, the tests that it failed are a random subset of all tests. The count is
// compared with its distribution under that shuffling. docs/reference/experiments.md has the formulas.
import { sum } from 'simple-statistics';
import {
  binomialAtLeast,
  drawHypergeometric,
  logHypergeometricAtLeast,
  logNormalTail,
  seededRandom,
  type Random,
} from '../../../papers/base/index.js';
import type { Experiment } from './model.js';

/** Whether the versions fail together more or less often than they would if they were independent. */
export interface Dependence {
  /** The number of times that two versions failed the same test, summed over all pairs of versions. */
  observed: number;
  /** That number's mean, if the versions failed independently. */
  expected: number;
  /** `observed` over `expected`: above 1 where failures cluster. It is null if fewer than two versions ever fail. */
  ratio: number | null;
  /** The probability of this many coincident pairs or more, if the versions were independent. */
  pValue: number;
  /** The probability of this many or fewer. It is null without each version's own rate, as unequal rates also give fewer. */
  pValueFewer: number | null;
  /** Which of the two p-values, if either, is below 1 − `confidence`. */
  verdict: 'more often' | 'less often' | 'undecided';
  /** How the p-values were found. Unless it is `exact`, a value below 0.001 shows only that the true one is small. */
  method: 'exact' | 'simulation' | 'approximation';
  /** Whether each version had its own failure rate, or all had the mean because a histogram gives no more. */
  rates: 'own' | 'mean';
}

interface Tails {
  more: number;
  fewer: number;
  method: Dependence['method'];
}

interface Moments {
  mean: number;
  variance: number;
  skewness: number;
}

/** With at least this variance and at most this skewness, the count is smooth enough for a gamma curve. */
const SMOOTH = { variance: 100, skewness: 0.4 };
/** By Cantelli's inequality, a count this many standard deviations out has a p-value below any that is simulated. */
const FAR_OUT = 100;
const SHUFFLES = { fewest: 1999, most: 9999 };
/** Shuffling stops once each tail has been hit this often, which gives a p-value to about 7%. */
const ENOUGH_HITS = 200;
/** With many versions, the shuffles are fewer so that about this many versions are shuffled in all. */
const SHUFFLED_VERSIONS = 100_000;

const pairsAmong = (count: number): number => (count * (count - 1)) / 2;

/** The sums of the products of all pairs, and of all triples, of the values. */
function productSums(values: number[]): { pairs: number; triples: number } {
  let [singles, pairs, triples] = [0, 0, 0];
  for (const value of values) {
    triples += pairs * value;
    pairs += singles * value;
    singles += value;
  }
  return { pairs, triples };
}

/** Tests an experiment whose number of tests is known. */
export function testDependence(
  { versions, histogram, failuresByVersion }: Experiment,
  { seed, confidence }: { seed: number; confidence: number },
): Dependence {
  const tests = sum(histogram);
  const total = sum(histogram.map((count, k) => k * count));
  const observed = sum(histogram.map((count, k) => pairsAmong(k) * count));
  // Equal rates expect the most coincidences, so they are the cautious choice where the rates are not known.
  const failures = failuresByVersion ?? Array.from({ length: versions }, (_, v) => Math.floor((total + v) / versions));
  const expected = productSums(failuresByVersion ?? Array(versions).fill(total / versions)).pairs / tests;
  const { more, fewer, method } = tailProbabilities(observed, failures, tests, seededRandom(seed));
  const pValueFewer = failuresByVersion ? fewer : null;
  const level = 1 - confidence;
  return {
    observed,
    expected,
    ratio: expected > 0 ? observed / expected : null,
    pValue: more,
    pValueFewer,
    verdict: more < level ? 'more often' : (pValueFewer ?? 1) < level ? 'less often' : 'undecided',
    method,
    rates: failuresByVersion ? 'own' : 'mean',
  };
}

function tailProbabilities(observed: number, all: number[], tests: number, random: Random): Tails {
  // A version that fails no test, or every test, adds the same number of pairs however the tests are shuffled.
  const failures = all.filter((count) => count > 0 && count < tests).sort((a, b) => b - a);
  const alwaysFailing = all.filter((count) => count === tests).length;
  const pairs = observed - pairsAmong(alwaysFailing) * tests - alwaysFailing * sum(failures);
  if (failures.length < 2) return { more: 1, fewer: 1, method: 'exact' };
  if (failures.length === 2) {
    // This is Fisher's exact test.
    const [first, second] = failures;
    const more = Math.exp(logHypergeometricAtLeast(pairs, tests, first, second));
    const fewer = Math.exp(logHypergeometricAtLeast(second - pairs, tests, tests - first, second));
    return { more, fewer, method: 'exact' };
  }
  const moments = momentsUnderShuffling(failures, tests);
  const approximate = gammaTails(pairs, moments);
  const isSmooth = moments.variance >= SMOOTH.variance && Math.abs(moments.skewness) <= SMOOTH.skewness;
  if (isSmooth || Math.abs(pairs - moments.mean) > FAR_OUT * Math.sqrt(moments.variance)) return approximate;
  return simulatedTails(pairs, failures, tests, random, approximate);
}

/** The exact first three moments of the number of coincident pairs. */
function momentsUnderShuffling(failures: number[], tests: number): Moments {
  const squares = productSums(failures.map((count) => (count * (tests - count)) / tests));
  const cubes = productSums(failures.map((count) => (count * (tests - count) * (tests - 2 * count)) / tests ** 2));
  const variance = squares.pairs / (tests - 1);
  const withinPairs = tests > 2 ? (cubes.pairs * tests) / ((tests - 1) * (tests - 2)) : 0;
  const third = withinPairs + (6 * squares.triples) / (tests - 1) ** 2;
  return { mean: productSums(failures).pairs / tests, variance, skewness: third / variance ** 1.5 };
}

/** The tails of the gamma curve with these moments (Pearson's type III), by Wilson and Hilferty's cube root. */
function gammaTails(pairs: number, { mean, variance, skewness }: Moments): Tails {
  const normalScore = (count: number): number => {
    const z = (count - mean) / Math.sqrt(variance);
    const root = Math.cbrt(1 + (skewness * z) / 2);
    // This is 6(root − 1)/skewness + skewness/6, in a form that also holds at no skewness.
    return (3 * z) / (root * root + root + 1) + skewness / 6;
  };
  const [more, fewer] = [normalScore(pairs - 0.5), -normalScore(pairs + 0.5)].map((z) => Math.exp(logNormalTail(z)));
  if (skewness <= SMOOTH.skewness) return { more, fewer, method: 'approximation' };
  // The cube root fails where coincidences are very rare. There the count is close to a Poisson one of this variance.
  const poisson = binomialAtLeast(Math.round(pairs - mean + variance), 1e12, variance / 1e12);
  return { more: Math.max(more, poisson), fewer, method: 'approximation' };
}

/** Besag and Clifford's sequential Monte Carlo p-values (Biometrika, 1991), which hold their size exactly. */
function simulatedTails(pairs: number, failures: number[], tests: number, random: Random, approximate: Tails): Tails {
  const most = Math.max(SHUFFLES.fewest, Math.min(SHUFFLES.most, Math.floor(SHUFFLED_VERSIONS / failures.length)));
  const hits = { more: 0, fewer: 0 };
  let shuffles = 0;
  for (; shuffles < most && Math.min(hits.more, hits.fewer) < ENOUGH_HITS; shuffles++) {
    const shuffled = shuffledPairs(failures, tests, random);
    if (shuffled >= pairs) hits.more++;
    if (shuffled <= pairs) hits.fewer++;
  }
  // Where no shuffle got as far as the data, the curve says roughly how much smaller the p-value is.
  const [more, fewer] = (['more', 'fewer'] as const).map((side) =>
    Math.min((hits[side] + 1) / (shuffles + 1), hits[side] === 0 ? approximate[side] : 1),
  );
  return { more, fewer, method: 'simulation' };
}

/** The coincident pairs of one shuffle. Only its histogram is drawn, so a million tests cost no more than a hundred. */
function shuffledPairs(failures: number[], tests: number, random: Random): number {
  const histogram = [tests];
  let pairs = 0;
  for (let toPlace of failures) {
    if (histogram[histogram.length - 1] > 0) histogram.push(0);
    // Going down from the top, the tests that move up one class are not drawn again.
    for (let k = histogram.length - 2, left = tests; toPlace > 0; k--) {
      if (histogram[k] === 0) continue;
      const hit = drawHypergeometric(left, histogram[k], toPlace, random);
      left -= histogram[k];
      toPlace -= hit;
      histogram[k] -= hit;
      histogram[k + 1] += hit;
      pairs += k * hit;
    }
  }
  return pairs;
}
