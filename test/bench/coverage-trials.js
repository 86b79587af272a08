// Simulated experiments whose truth is known exactly, to measure how often each interval of `estimate` covers it.
//
// A population has kinds of test, each with its share of all tests. A version has a failure probability on each kind,
// and given the kind, the versions fail independently. The versions of two groups, A and B, are drawn from it.
// The truth is computed here from those probabilities; only Dugan's equations come from the library.

import { uniformFloat64 } from 'pure-rand/distribution/uniformFloat64';
import { xoroshiro128plus } from 'pure-rand/generator/xoroshiro128plus';

const sum = (values) => values.reduce((a, b) => a + b, 0);
const mean = (values) => sum(values) / values.length;
const pick = (shares, uniform) =>
  Math.max(
    0,
    shares.findIndex((share) => (uniform -= share) < 0),
  );

const SKILLS = [0.2, 0.5, 0.8, 1, 1.2, 2.3];
const RARE = [0.004, 0.06, 0.35];
const HARD = [
  [0.01, 0.3, 0.7, 0.9],
  [0.01, 0.15, 0.9, 0.8],
];
const FREQUENT = [0.97, 0.7, 0.15];
const FAULTY = [0.35, 0.2, 0.35, 0.2, 0.35, 0.2, 0.35, 0.2];

/** `theta(group)` is the mean failure probability of that group on each kind, and `draw` makes one version. */
export const POPULATIONS = {
  // Independent versions, all with the same rate.
  alike: { shares: [1], theta: () => [0.1], draw: () => [0.1] },
  // A quarter of the tests is hard, and not equally so for the two groups.
  'hard tests': { shares: [0.75, 0.14, 0.07, 0.04], theta: (group) => HARD[group], draw: (group) => HARD[group] },
  // Failures are rare, and the worst versions fail over ten times as often as the best.
  'unequal versions': {
    shares: [0.8, 0.16, 0.04],
    theta: () => RARE,
    draw(_, random) {
      const skill = SKILLS[Math.floor(random() * SKILLS.length)];
      return RARE.map((rate) => rate * skill);
    },
  },
  // Most runs fail, as on a hard benchmark.
  'frequent failures': { shares: [0.6, 0.3, 0.1], theta: () => FREQUENT, draw: () => FREQUENT },
  // A version has some of eight faults, and always fails the tests that meet one of its faults.
  'shared faults': {
    shares: [0.76, 0.08, 0.05, 0.04, 0.03, 0.02, 0.01, 0.007, 0.003],
    theta: () => [0, ...FAULTY],
    draw: (_, random) => [0, ...FAULTY.map((rate) => Number(random() < rate))],
  },
};

/** The probabilities that 0, 1, … of these versions fail. */
function histogramOf(versions, shares) {
  const byKind = shares.map((_, kind) =>
    versions.reduce(
      (counts, { [kind]: p }) => [...counts, 0].map((share, k) => share * (1 - p) + (counts[k - 1] ?? 0) * p),
      [1],
    ),
  );
  return byKind[0].map((_, k) => sum(shares.map((share, kind) => share * byKind[kind][k])));
}

/** The probability that a random pair, with one of `firsts` and a different one of `seconds`, fails together. */
function pairFailure(firsts, seconds, shares) {
  const pairs = firsts.flatMap((a, i) => seconds.filter((_, j) => firsts !== seconds || i !== j).map((b) => [a, b]));
  return mean(pairs.map((pair) => histogramOf(pair, shares)[2]));
}

/** Runs one experiment, and lists each of its intervals with the true value. */
export function trial(library, { population, versions: count, tests, resample, seed, samples }) {
  const { analyzeExperiment, estimateRelatedFaults, experiment, subsetHistogram } = library;
  const { shares: trueShares, theta, draw } = POPULATIONS[population];
  const generator = xoroshiro128plus(seed);
  generator.jump();
  const random = () => uniformFloat64(generator);
  const groupOf = (v) => Number(v >= count / 2);
  const names = Array.from({ length: count }, (_, v) => `${'AB'[groupOf(v)]}${v}`);
  const drawn = names.map((_, v) => draw(groupOf(v), random));
  const kinds = Array.from({ length: tests }, () => pick(trueShares, random()));
  const patterns = kinds.map((kind) => ({ failed: names.filter((_, v) => random() < drawn[v][kind]) }));
  const run = experiment({ names, patterns, groups: { A: ['A*'], B: ['B*'] } });
  const found = analyzeExperiment(run, { resample, samples, seed: seed + 1e6 });

  // What is resampled is replaced by its population, and the rest stays as it was drawn.
  const seenShares = trueShares.map((_, kind) => kinds.filter((other) => other === kind).length / tests);
  const shares = resample === 'versions' ? seenShares : trueShares;
  const versions = resample === 'tests' ? drawn : names.map((_, v) => theta(groupOf(v)));
  const histogram = histogramOf(versions, shares);
  const vote = (size, k, all = histogram) => sum(subsetHistogram(all, size).slice(k));
  const [one, two] = [vote(1, 1), vote(2, 2)];
  const [a, b] = [versions.slice(0, count / 2), versions.slice(count / 2)];
  const [meanA, meanB] = [a, b].map((group) => vote(1, 1, histogramOf(group, shares)));
  const mixed = pairFailure(a, b, shares);
  const intervals = [];
  const add = (name, interval, truth) => {
    if (typeof interval?.lower !== 'number') return;
    const covers = interval.lower - 1e-12 <= truth && truth <= interval.upper + 1e-12;
    intervals.push({ name, covers, rough: interval.rough === true });
  };
  for (const row of found.voting) add('voting', row, vote(row.versions, row.k));
  for (const row of found.faults) {
    const { parameters } = estimateRelatedFaults(subsetHistogram(histogram, row.versions));
    add(row.parameter, row, parameters[row.parameter]);
  }
  add('correlation', found.moments.correlationInterval, (two - one ** 2) / (one * (1 - one)));
  add('covariance', found.groups[0], mixed - meanA * meanB);
  add('gain of mixing', found.groups[0].gain, (pairFailure(a, a, shares) + pairFailure(b, b, shares)) / 2 - mixed);
  if (resample !== 'tests') return intervals;

  // The other intervals are always about these versions. Their truth is that of the system picked on all the tests.
  const failure = (members, k) => {
    const system = members.map((name) => drawn[names.indexOf(name)]);
    return sum(histogramOf(system, shares).slice(k));
  };
  const best = failure([found.bestVersion.name], 1);
  for (const row of found.perVersion) add('one version', row, failure([row.name], 1));
  add('best version', found.bestVersion.heldOut, best);
  for (const { versions: size, k, gain } of found.bestVersion.votes) add('gain of a vote', gain, best - vote(size, k));
  const counted = experiment({ histogram: run.histogram, failuresByVersion: run.failuresByVersion });
  for (const { versions: size, k, gain } of analyzeExperiment(counted, { samples, seed }).bestVersion.votes) {
    add('gain of a vote, from a histogram', gain, best - vote(size, k));
  }
  for (const [name, { best: systems, heldOut, gain }] of Object.entries({ pair: found.pairs, triple: found.triples })) {
    add(`best ${name}`, heldOut, failure(systems[0].names, 2));
    add(`gain of the best ${name}`, gain, best - failure(systems[0].names, 2));
  }
  return intervals;
}
