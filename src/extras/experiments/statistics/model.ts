// The results of running N versions on the same tests.
import { sum } from 'simple-statistics';
import {
  FaultbookError,
  checkInteger,
  checkKeys,
  checkList,
  checkObject,
  drawHypergeometric,
  listed,
  quote,
  refuse,
  seededRandom,
} from '../../../papers/base/index.js';
import { MOST_VERSIONS, toShares } from '../../../papers/lyu-he/histogram.js';
import {
  PatternTally,
  failuresOfEach,
  forEachFailure,
  histogramWithin,
  wordsPerPattern,
  type Patterns,
} from './patterns.js';

/** For each group, such as a language or a team, the names of its versions. In a name, `*` stands for anything. */
export type VersionGroups = Record<string, readonly string[]>;

/**
 * The results of running several versions on the same tests. `readExperiment`, `experiment` and `simulateExperiment`
 * make one.
 */
export interface Experiment {
  /** The number of versions, N. */
  versions: number;
  /** The number of tests, or null where only frequencies are known. */
  tests: number | null;
  /** Entry k is the number of tests on which exactly k versions failed; their share where `tests` is null. */
  histogram: number[];
  /** The number of tests that each version failed, where that is known. */
  failuresByVersion?: number[];
  /** The names of the versions. A histogram has none. */
  names?: string[];
  /** Which versions failed together. A histogram does not say. */
  patterns?: Patterns;
  /** The versions of each group, if there are groups. */
  groups?: VersionGroups;
  /** How the file was read, in sentences. */
  reading: string[];
  /** What the reader had to guess or leave out, if anything, in sentences. */
  warnings?: string[];
}

/** An experiment as a paper prints it. */
export interface HistogramData {
  /** The number of tests on which 0, 1, … versions failed, or frequencies that add up to 1. */
  histogram: readonly number[];
  /** N, where the histogram leaves out its last zeros. */
  versions?: number;
  /** The number of tests, which turns frequencies into counts. */
  tests?: number;
  /** The number of tests that each version failed. Without it, all versions are taken to have the mean rate. */
  failuresByVersion?: readonly number[];
  /** Where the data come from. It is a note for people, and is not used. */
  source?: string;
}

/** An experiment in full: which versions failed together, and how often. */
export interface PatternData {
  /** The names of the versions. */
  names: readonly string[];
  /** The versions that failed together, and on how many tests: by default one. */
  patterns: readonly { failed: readonly string[]; count?: number }[];
  /** The number of tests in all. Every version passed those that the patterns leave out. */
  tests?: number;
  /** Groups of versions to compare, such as languages; by default none. */
  groups?: VersionGroups;
  /** Where the data come from. It is a note for people, and is not used. */
  source?: string;
}

/** A part of another experiment. To take tests by name, give `readExperiment` the option `onlyTests`. */
export interface SubsetData {
  /** The whole experiment. */
  from: Experiment;
  /** The names of the versions to keep, in which `*` stands for anything; by default all. */
  versions?: readonly string[];
  /** How many tests to draw at random, or a function that is given a test's failed versions and says if it is kept. */
  tests?: number | ((failed: string[]) => boolean);
  /** The seed of that draw; 1 by default. */
  seed?: number;
}

/** Printed frequencies are rounded, so they add up to 1 only this nearly. */
export const FREQUENCY_TOLERANCE = 0.011;

/**
 * Makes an experiment from a histogram, from a list of the versions that failed together, or from part of another.
 *
 * @param data The histogram; the names of the versions and their patterns of failure; or the part to take.
 * @example
 * experiment({ names: ['A', 'B'], patterns: [{ failed: ['A'], count: 3 }], tests: 10 }).histogram; // → [7, 3, 0]
 * const run = readExperiment('A,B,C,count\n0,0,0,90\n1,0,0,6\n1,1,0,4');
 * experiment({ from: run, versions: ['B', 'C'] }).histogram; // → [96, 4, 0]
 */
export function experiment(data: HistogramData | PatternData | SubsetData): Experiment {
  checkObject('data', data);
  if ('from' in data) return fromSubset(data);
  return 'histogram' in data ? fromHistogram(data) : fromList(data);
}

function fromHistogram(data: HistogramData): Experiment {
  checkKeys('an experiment', data, ['histogram', 'versions', 'tests', 'failuresByVersion', 'source']);
  const given = checkList('histogram', data.histogram);
  const versions = checkInteger('versions', data.versions ?? given.length - 1, 2, MOST_VERSIONS);
  const most = given.findLastIndex((count) => count !== 0);
  if (most > versions)
    throw new FaultbookError(`The histogram has tests on which ${most} versions failed, but versions is ${versions}.`);
  let histogram = Array.from({ length: versions + 1 }, (_, k) => (k < given.length ? given[k] : 0));
  const shares = toShares(histogram);
  const total = sum(histogram);
  const counted = histogram.every(Number.isSafeInteger);
  if (!counted && Math.abs(total - 1) > FREQUENCY_TOLERANCE) {
    throw new FaultbookError(
      `A histogram holds whole counts, or frequencies that add up to 1. These add up to ${total}.`,
    );
  }
  const tests = data.tests === undefined ? (counted ? total : null) : checkInteger('tests', data.tests, 1);
  if (tests === null) histogram = shares;
  else if (!counted || total === 1) histogram = frequenciesToCounts(histogram, tests);
  else if (tests !== total) refuse('tests', tests, `the histogram's total, ${total}`);
  const made = { versions, tests, histogram, reading: [] };
  return data.failuresByVersion ? { ...made, failuresByVersion: checkFailures(data.failuresByVersion, made) } : made;
}

/** Rounds frequencies to counts. The largest count is adjusted to make the total right, as it changes least by that. */
function frequenciesToCounts(frequencies: number[], tests: number): number[] {
  const counts = frequencies.map((frequency) => Math.round(frequency * tests));
  const lost = frequencies.findIndex((frequency, k) => frequency > 0 && counts[k] === 0);
  if (lost >= 0) refuse('tests', tests, `large enough for the frequency ${frequencies[lost]} to be one test or more`);
  counts[counts.indexOf(Math.max(...counts))] += tests - sum(counts);
  return counts;
}

function checkFailures(failures: readonly number[], { versions, tests, histogram }: Experiment): number[] {
  if (tests === null)
    throw new FaultbookError('The failures of each version need the number of tests as well.', { option: 'tests' });
  if (checkList('failuresByVersion', failures).length !== versions) {
    throw new FaultbookError(`There are ${versions} versions, but the failures of ${failures.length} are given.`);
  }
  const total = sum(failures.map((count, v) => checkInteger(`The failures of version ${v + 1}`, count, 0, tests)));
  const implied = sum(histogram.map((count, k) => k * count));
  if (total !== implied) {
    throw new FaultbookError(`The failures of the versions add up to ${total}, but the histogram has ${implied}.`);
  }
  return [...failures];
}

function fromList(data: PatternData): Experiment {
  checkKeys('an experiment', data, ['names', 'patterns', 'tests', 'groups', 'source']);
  const names = [...checkList('names', data.names, 2)];
  checkInteger('The number of versions', names.length, 2, MOST_VERSIONS);
  names.forEach((name, v) => {
    if (typeof name !== 'string' || names.indexOf(name) < v) refuse(`Name ${v + 1}`, name, 'a text unlike the others');
  });
  const tally = new PatternTally(names.length);
  for (const pattern of checkList('patterns', data.patterns, 0)) {
    const { failed, count = 1 } = checkKeys('a pattern', pattern, ['failed', 'count']);
    for (const name of checkList('failed', failed, 0)) {
      tally.mark(
        names.includes(name) ? names.indexOf(name) : refuse('A failed version', name, `one of ${listed(names)}`),
      );
    }
    tally.add(checkInteger('count', count));
  }
  return fromTally(names, tally, data);
}

function fromSubset(data: SubsetData): Experiment {
  const {
    from,
    versions = ['*'],
    tests,
    seed = 1,
  } = checkKeys('a subset', data, ['from', 'versions', 'tests', 'seed']);
  const { names: all, patterns, tests: total } = requirePatterns(from, 'Taking a subset');
  const wanted = new Set(checkList('versions', versions).flatMap((name) => matching(all, name)));
  const names = all.filter((_, v) => wanted.has(v));
  checkInteger('The number of versions that are kept', names.length, 2);
  const places = all.map((name) => names.indexOf(name));
  const random = seededRandom(seed);
  const tally = new PatternTally(names.length, patterns.counts.length);
  let [unseen, toDraw] = [total, typeof tests === 'function' ? total : checkInteger('tests', tests ?? total, 1, total)];
  patterns.counts.forEach((count, i) => {
    const failed: string[] = [];
    forEachFailure(patterns, i, wordsPerPattern(all.length), (v) => {
      failed.push(all[v]);
      if (places[v] >= 0) tally.mark(places[v]);
    });
    const drawn = drawHypergeometric(unseen, count, toDraw, random);
    [unseen, toDraw] = [unseen - count, toDraw - drawn];
    tally.add(typeof tests === 'function' && !tests(failed) ? 0 : drawn);
  });
  const groups = [...groupMembers(all, from.groups ?? {})]
    .map(([group, members]) => [group, members.filter((v) => wanted.has(v)).map((v) => all[v])] as const)
    .filter(([, members]) => members.length > 0);
  const made = fromTally(names, tally, { groups: groups.length > 1 ? Object.fromEntries(groups) : undefined });
  const note = `Of ${all.length} versions and ${total} tests, ${names.length} versions and ${made.tests} tests were kept.`;
  return { ...made, reading: [...from.reading, note], ...(from.warnings && { warnings: from.warnings }) };
}

/** Completes an experiment from its collected patterns. */
export function fromTally(
  names: string[],
  tally: PatternTally,
  { tests, groups }: { tests?: number; groups?: VersionGroups } = {},
): Experiment {
  const versions = names.length;
  if (tests !== undefined) {
    const listedTests = tally.patterns().counts.reduce((a, b) => a + b, 0);
    tally.add(checkInteger('tests', tests, Math.max(1, listedTests)) - listedTests);
  }
  const patterns = tally.patterns();
  const histogram = histogramWithin(patterns, [...names.keys()], versions);
  const failuresByVersion = failuresOfEach(patterns, versions);
  const total = checkInteger('The number of tests', sum(histogram), 1);
  const made = { versions, tests: total, histogram, failuresByVersion, names, patterns, reading: [] };
  if (groups === undefined) return made;
  const members = [...groupMembers(names, groups)].map(([group, list]) => [group, list.map((v) => names[v])]);
  return { ...made, groups: Object.fromEntries(members) };
}

/** The indices of each group's versions among the names. No version is in two groups, though some may be in none. */
export function groupMembers(names: readonly string[], groups: VersionGroups): Map<string, number[]> {
  const owners = new Map<number, string>();
  const entries = Object.entries(checkObject('groups', groups)).map(([group, wanted]): [string, number[]] => {
    const members = new Set(checkList(`The group ${quote(group)}`, wanted).flatMap((name) => matching(names, name)));
    for (const v of members) {
      if (owners.has(v)) {
        throw new FaultbookError(`Version ${quote(names[v])} is in both ${quote(owners.get(v))} and ${quote(group)}.`);
      }
      owners.set(v, group);
    }
    return [group, [...members]];
  });
  return new Map(entries);
}

/** Matches the names that are like any of these, in which `*` stands for anything. */
export function namePattern(wanted: readonly string[]): RegExp {
  const sources = wanted.map((name) =>
    String(name)
      .replace(/[\\^$.+?()[\]{}|]/g, '\\$&')
      .replace(/\*+/g, '.*'),
  );
  return new RegExp(`^(${sources.join('|')})$`, 'is');
}

function matching(names: readonly string[], wanted: string): number[] {
  if (names.includes(wanted)) return [names.indexOf(wanted)];
  const pattern = namePattern([wanted]);
  const found = [...names.keys()].filter((v) => pattern.test(names[v]));
  if (found.length > 0) return found;
  throw new FaultbookError(`No version has a name like ${quote(wanted)}. The versions are ${listed(names)}.`);
}

export function checkExperiment(given: Experiment): Experiment {
  const ok = Array.isArray(given?.histogram) && given.versions === given.histogram.length - 1 && 'tests' in given;
  return ok ? given : refuse('experiment', given, 'the result of readExperiment, experiment or simulateExperiment');
}

/** Returns the names and patterns of an experiment, and refuses one that has only a histogram. */
export function requirePatterns(
  given: Experiment,
  analysis: string,
): { names: string[]; patterns: Patterns; tests: number } {
  const { names, patterns, tests } = checkExperiment(given);
  if (names && patterns && tests !== null) return { names, patterns, tests };
  throw new FaultbookError(
    `${analysis} needs to know which versions failed on each test, and a histogram does not say.`,
    { code: 'unsupported' },
  );
}
