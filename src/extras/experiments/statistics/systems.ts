// The actual pairs and triples of an experiment's versions.
import {
  binomialInterval,
  checkConfidence,
  choose,
  checkChoice,
  checkInteger,
  checkKeys,
  checkPositive,
  limitError,
} from '../../../papers/base/index.js';
import { checkTie, type TieRule } from '../../../papers/eckhardt-lee/voting.js';
import { heldOutFailure, heldOutGain, splitTests, type Fold, type Gain, type HeldOut, type Score } from './held-out.js';
import { requirePatterns, type Experiment } from './model.js';
import { countBits, failedWithin, failuresOfEach, forEachFailure, versionMask, type Patterns } from './patterns.js';

/** How often two versions failed together. */
export interface VersionPair {
  /** The name of one version. */
  first: string;
  /** The name of the other. */
  second: string;
  /** The number of tests that both failed. */
  failures: number;
  /** The number that independence predicts. */
  expected: number;
}

/** One actual pair or triple of versions, and how often it failed. */
export interface RankedSystem {
  /** The names of its versions. */
  names: string[];
  /** The number of tests that the system failed. */
  failures: number;
  /** The share of tests that it failed. For one of the best this is too low, and the ranking's `heldOut` is fair. */
  probability: number;
  /** The upper end of Clopper and Pearson's interval. It holds for a system chosen beforehand, but not for the best. */
  upper: number;
}

/** The best and the worst systems of one size. */
export interface SystemRanking {
  /** The number of systems that the versions can form. */
  systems: number;
  /** How many of them failed no test. */
  neverFailed: number;
  /** The systems with the fewest failures. Among equals, those whose versions come first in the experiment. */
  best: RankedSystem[];
  /** The systems with the most failures. */
  worst: RankedSystem[];
  /** How the best system does on tests that did not pick it. This is the figure to quote. */
  heldOut: HeldOut;
  /** By how much the best system beats the best single version, on tests that picked neither. */
  gain: Gain;
}

/** The options of `rankSystems`. */
export interface SystemRankingOptions {
  /** 2 for pairs, or 3 for majority triples. */
  versions: 2 | 3;
  /** What a pair does when one version fails. By default it `succeeds`. */
  tie?: TieRule;
  /** How many of the best and of the worst to list; 3 by default. */
  count?: number;
  /** The confidence level of the intervals; 0.95 by default. */
  confidence?: number;
  /** The seed of the random halves of the tests behind `heldOut`; 1 by default. */
  seed?: number;
  /** The limit on the work; 3e9 steps by default, which take some seconds. A step is one system on 32 patterns. */
  maxSteps?: number;
}

const MAX_STEPS = 3e9;

/**
 * The patterns with two or more failures, transposed: each version has a column of bits, so that one AND compares 32
 * patterns. A count is split into powers of two, and its pattern is stored once for each. All the patterns in one
 * word share the same power, which is that word's weight.
 */
interface Columns {
  columns: Int32Array[];
  weights: Float64Array;
}

function transposePatterns(patterns: Patterns, versions: number): Columns {
  const everyone = versionMask([...Array(versions).keys()], versions);
  const byDigit: number[][] = [];
  patterns.counts.forEach((count, pattern) => {
    if (failedWithin(patterns, pattern, everyone) < 2) return;
    for (let digit = 0; count > 0; digit++, count = Math.floor(count / 2)) {
      byDigit[digit] ??= [];
      if (count % 2 === 1) byDigit[digit].push(pattern);
    }
  });
  const weights = new Float64Array(
    byDigit.flatMap((list, digit) => Array(Math.ceil(list.length / 32)).fill(2 ** digit)),
  );
  const columns = Array.from({ length: versions }, () => new Int32Array(weights.length));
  let start = 0;
  for (const list of byDigit) {
    list.forEach((pattern, i) =>
      forEachFailure(patterns, pattern, everyone.length, (version) => (columns[version][start + (i >>> 5)] |= 1 << i)),
    );
    start += Math.ceil(list.length / 32);
  }
  return { columns, weights };
}

/** Calls `visit` with every pair or triple, and the number of tests on which two or more of its versions failed. */
function forEachSystem(
  patterns: Patterns,
  versions: number,
  size: number,
  maxSteps: number,
  visit: (members: number[], failures: number) => void,
): void {
  const { columns, weights } = transposePatterns(patterns, versions);
  // Visiting a system costs about as much as 20 steps.
  const steps = choose(versions, size) * (weights.length + 20);
  if (steps > checkPositive('maxSteps', maxSteps)) {
    throw limitError(
      `Comparing all systems of ${size} takes ${steps} steps, over the limit of ${maxSteps}.`,
      'maxSteps',
    );
  }
  const outvoted = (a: Int32Array, b: Int32Array, c: Int32Array): number => {
    let failures = 0;
    for (let i = 0; i < weights.length; i++) failures += weights[i] * countBits((a[i] & b[i]) | (c[i] & (a[i] | b[i])));
    return failures;
  };
  const flawless = new Int32Array(weights.length);
  for (let a = 0; a < columns.length; a++) {
    for (let b = a + 1; b < columns.length; b++) {
      if (size === 2) visit([a, b], outvoted(columns[a], columns[b], flawless));
      else for (let c = b + 1; c < columns.length; c++) visit([a, b, c], outvoted(columns[a], columns[b], columns[c]));
    }
  }
}

/** Calls `visit` with every system of one, two or three versions, and the number of tests that `k` or more failed. */
function scoreSystems(
  patterns: Patterns,
  versions: number,
  { size, k, maxSteps }: { size: number; k: number; maxSteps: number },
  visit: (members: number[], failures: number) => void,
): void {
  if (k === 2) return forEachSystem(patterns, versions, size, maxSteps, visit);
  const own = failuresOfEach(patterns, versions);
  if (size === 1) return own.forEach((failures, version) => visit([version], failures));
  forEachSystem(patterns, versions, 2, maxSteps, ([a, b], both) => visit([a, b], own[a] + own[b] - both));
}

/** Picks the best system on each fold's training tests. The score is 1 on the tests that this system fails. */
export function failureOfPick(folds: Fold[], versions: number, size: number, k: number): Score {
  const masks = folds.map(({ training }) => {
    let best = { members: [0], failures: Infinity };
    // The limit on the work was checked on all the tests.
    scoreSystems(training, versions, { size, k, maxSteps: Number.MAX_VALUE }, (members, failures) => {
      if (failures < best.failures) best = { members, failures };
    });
    return versionMask(best.members, versions);
  });
  return (pattern, fold) => Number(failedWithin(folds[fold].scoring, pattern, masks[fold]) >= k);
}

/**
 * How often each two versions failed together, as rows for a table or a heat map. A version paired with itself has its
 * own failures.
 *
 * @param experiment The result of `readExperiment`, `experiment` or `simulateExperiment`.
 * @param options The limit on the work.
 * @example
 * const run = readExperiment('A,B,C,count\n0,0,0,90\n1,0,0,6\n1,1,0,4');
 * versionPairs(run)[1]; // → { first: 'A', second: 'B', failures: 4, expected: 0.4 }
 */
export function versionPairs(
  experiment: Experiment,
  options: {
    /** The limit on the work; 3e9 steps by default, as for `rankSystems`. */
    maxSteps?: number;
  } = {},
): VersionPair[] {
  const { maxSteps = MAX_STEPS } = checkKeys('the options of versionPairs', options, ['maxSteps']);
  const { names, patterns, tests } = requirePatterns(experiment, 'Comparing pairs');
  const own = experiment.failuresByVersion!;
  const both = own.map((failures) => own.map(() => failures));
  forEachSystem(patterns, names.length, 2, maxSteps, ([a, b], failures) => (both[a][b] = both[b][a] = failures));
  return names.flatMap((first, a) =>
    names.map((second, b) => ({
      first,
      second,
      failures: both[a][b],
      expected: a === b ? own[a] : (own[a] * own[b]) / tests,
    })),
  );
}

/**
 * The best and the worst of all pairs, or of all majority triples, of an experiment's versions.
 *
 * The best system's own score flatters it, since the same tests picked it. `heldOut` says what to expect on new tests.
 * A pair survives a tie, and so fails only when both versions do, unless `tie` is 'fails'.
 *
 * @param experiment The result of `readExperiment`, `experiment` or `simulateExperiment`.
 * @param options The size of the systems, and how many to list.
 * @example
 * const run = readExperiment('A,B,C,count\n0,0,0,90\n1,0,0,6\n1,1,0,4');
 * rankSystems(run, { versions: 2 }).worst[0].names; // → ['A', 'B']
 */
export function rankSystems(experiment: Experiment, options: SystemRankingOptions): SystemRanking {
  checkKeys('the options of rankSystems', options, ['versions', 'tie', 'count', 'confidence', 'seed', 'maxSteps']);
  const { count = 3, confidence = 0.95, seed = 1, maxSteps = MAX_STEPS } = options;
  const { names, patterns, tests } = requirePatterns(experiment, 'Comparing pairs or triples');
  const size = checkInteger('versions', checkChoice('versions', options.versions, [2, 3]), 2, names.length);
  checkInteger('count', count, 1);
  checkConfidence(confidence);
  type Entry = { members: number[]; failures: number };
  const [best, worst]: Entry[][] = [[], []];
  const keep = (list: Entry[], sign: number, members: number[], failures: number): void => {
    let place = list.length;
    while (place > 0 && sign * failures < sign * list[place - 1].failures) place--;
    if (place < count) list.splice(place, 0, { members, failures });
    if (list.length > count) list.pop();
  };
  let neverFailed = 0;
  const k = checkTie(options.tie, 'succeeds') === 'fails' && size === 2 ? 1 : 2;
  scoreSystems(patterns, names.length, { size, k, maxSteps }, (members, failures) => {
    if (failures === 0) neverFailed++;
    keep(best, 1, members, failures);
    keep(worst, -1, members, failures);
  });
  const describe = ({ members, failures }: Entry): RankedSystem => ({
    names: members.map((version) => names[version]),
    failures,
    probability: failures / tests,
    upper: binomialInterval(failures, tests, confidence).upper,
  });
  const folds = splitTests(patterns, names.length, seed);
  const [system, single] = [failureOfPick(folds, names.length, size, k), failureOfPick(folds, names.length, 1, 1)];
  return {
    systems: choose(names.length, size),
    neverFailed,
    best: best.map(describe),
    worst: worst.map(describe),
    heldOut: heldOutFailure(folds, system, best[0].failures, tests, confidence),
    gain: heldOutGain(folds, (pattern, fold) => single(pattern, fold) - system(pattern, fold), tests, confidence),
  };
}
