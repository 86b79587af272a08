// The actual pairs and triples of an experiment's versions.
import { binomialInterval, checkConfidence, choose } from '../../numerics/index.js';
import { FaultbookError, checkChoice, checkInteger, checkKeys, checkPositive } from '../../core/index.js';
import { detailsOf } from './model.js';
import type { Experiment } from './model.js';
import { countBits, failedWithin, forEachFailure, maskOf } from './patterns.js';
import type { Patterns } from './patterns.js';

export interface VersionPair {
  first: string;
  second: string;
  /** The number of tests that both failed, and the number that independence predicts. */
  failures: number;
  expected: number;
}

export interface RankedSystem {
  names: string[];
  /** The number of tests on which two or more of these versions failed, and their share. */
  failures: number;
  probability: number;
  /** The upper end of Clopper and Pearson's interval. It does not allow for having picked the system out of many. */
  upper: number;
}

export interface SystemRanking {
  /** The number of systems, and of those that failed no test. */
  systems: number;
  neverFailed: number;
  /** Of equals, those whose versions come first. */
  best: RankedSystem[];
  worst: RankedSystem[];
}

export interface RankingOptions {
  /** 2 for pairs, which fail when both versions do, or 3 for majority triples. */
  versions: 2 | 3;
  /** How many of the best and of the worst to list; 3 by default. */
  count?: number;
  confidence?: number;
  /** A step compares one system on 32 patterns of failure; 3e9 by default, which takes some seconds. */
  maxSteps?: number;
}

const MAX_STEPS = 3e9;

/**
 * The patterns with two or more failures, turned on their side: a column of bits for each version, so that one AND
 * compares 32 patterns. A pattern stands once for each binary digit of its count, and a word has one digit's weight.
 */
interface Columns {
  columns: Int32Array[];
  weights: Float64Array;
}

function columnsOf(patterns: Patterns, versions: number): Columns {
  const everyone = maskOf([...Array(versions).keys()], versions);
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
  experiment: Experiment,
  size: number,
  maxSteps: number,
  visit: (members: number[], failures: number) => void,
): void {
  const { names, patterns } = detailsOf(experiment, 'Comparing pairs or triples');
  const { columns, weights } = columnsOf(patterns, names.length);
  // Visiting a system costs about as much as 20 steps.
  const steps = choose(names.length, size) * (weights.length + 20);
  if (steps > checkPositive('maxSteps', maxSteps)) {
    throw new FaultbookError(
      `Comparing all systems of ${size} takes ${steps} steps, over the limit of ${maxSteps}. Raise maxSteps (--max-steps).`,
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

/** How often each two versions failed together, as rows for a heat map. A version with itself has its own failures. */
export function versionPairs(experiment: Experiment, options: { maxSteps?: number } = {}): VersionPair[] {
  const { maxSteps = MAX_STEPS } = checkKeys('the options of versionPairs', options, ['maxSteps']);
  const { names, tests } = detailsOf(experiment, 'Comparing pairs');
  const own = experiment.failuresByVersion!;
  const both = own.map((failures) => own.map(() => failures));
  forEachSystem(experiment, 2, maxSteps, ([a, b], failures) => (both[a][b] = both[b][a] = failures));
  return names.flatMap((first, a) =>
    names.map((second, b) => ({
      first,
      second,
      failures: both[a][b],
      expected: a === b ? own[a] : (own[a] * own[b]) / tests,
    })),
  );
}

/** The best and the worst of all pairs, or of all majority triples, of an experiment's versions. */
export function rankSystems(experiment: Experiment, options: RankingOptions): SystemRanking {
  checkKeys('the options of rankSystems', options, ['versions', 'count', 'confidence', 'maxSteps']);
  const { count = 3, confidence = 0.95, maxSteps = MAX_STEPS } = options;
  const { names, tests } = detailsOf(experiment, 'Comparing pairs or triples');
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
  forEachSystem(experiment, size, maxSteps, (members, failures) => {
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
  return { systems: choose(names.length, size), neverFailed, best: best.map(describe), worst: worst.map(describe) };
}
