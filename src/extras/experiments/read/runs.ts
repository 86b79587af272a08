// Collects outcomes that come one run at a time, in any order and from any number of files.
import { FaultbookError, limitError, listed, quote } from '../../../papers/base/index.js';
import { MOST_VERSIONS } from '../../../papers/lyu-he/histogram.js';
import { clean } from '../../csv/cells.js';
import { fromTally, type Experiment, type VersionGroups } from '../statistics/model.js';
import { MAX_PATTERNS, PatternTally } from '../statistics/patterns.js';
import { Gaps, gapWording } from './gaps.js';
import type { ExperimentFileOptions, Report } from './options.js';

/** What is known of one version on one test. It takes two bits. */
export const [MISSING, PASSED, FAILED, SKIPPED] = [0, 1, 2, 3];

/** Copies a string. V8 keeps a slice as a view, which would hold the file's whole chunk in memory. */
const detach = (slice: string): string => [...slice].join('');

/** Numbers names in their order of first appearance. */
class NameIndex {
  /** People vary the letter case of a name within a table. Programs do not, and `test[a]` is not `test[A]`. */
  ignoresCase = false;
  private readonly indices = new Map<string, number>();
  private lastCell: string | undefined;
  private lastIndex = -1;
  /** How each name was first spelt. Names tend to come round in order, and a guess is faster than a look-up. */
  private readonly spellings: string[] = [];

  get size(): number {
    return this.indices.size;
  }

  /** The index of the cell's name, or −1 for an empty cell. */
  indexOf(cell: string | undefined): number {
    if (cell === this.lastCell) return this.lastIndex;
    const guess = this.lastIndex + 1;
    let index = guess < this.spellings.length && cell === this.spellings[guess] ? guess : this.indices.get(cell!);
    if (index === undefined) {
      const key = this.ignoresCase ? clean(cell).toLowerCase() : (cell ?? '').trim().normalize();
      if (key === '') return -1;
      index = this.indices.get(key) ?? this.size;
      if (index === this.size) {
        const kept = detach(key);
        this.indices.set(kept, index);
        this.spellings.push(cell === key ? kept : detach(cell!));
      }
    }
    this.lastCell = cell;
    return (this.lastIndex = index);
  }

  name(index: number): string {
    return this.ignoresCase ? clean(this.spellings[index]) : this.spellings[index].trim();
  }
}

export class RunTable {
  tests = new NameIndex();
  versions = new NameIndex();
  /** The groups that a column of the file gave. */
  groups: VersionGroups | undefined;
  /** For each version, two bits for each test. */
  private results: Uint8Array[] = [];
  private readonly maxTests: number;
  private repeated: { count: number; example: string } | undefined;

  constructor(private readonly options: ExperimentFileOptions) {
    this.maxTests = options.maxPatterns ?? MAX_PATTERNS;
  }

  private get(test: number, version: number): number {
    return (this.results[version][test >>> 2] >>> (2 * (test & 3))) & 3;
  }

  /** Takes a result for the test and the version with these indices. Its errors have no place in the file yet. */
  record(test: number, version: number, result: number): void {
    if (version >= this.results.length || test >>> 2 >= this.results[version].length) this.grow(test, version);
    const earlier = this.get(test, version);
    if (earlier !== MISSING) result = this.chooseAmongRepeats(earlier, result, test, version);
    this.results[version][test >>> 2] ^= (earlier ^ result) << (2 * (test & 3));
    if (test === this.maxTests) throw limitError(`There are more than ${this.maxTests} tests.`, 'maxPatterns');
  }

  private grow(test: number, version: number): void {
    if (version >= MOST_VERSIONS) {
      throw new FaultbookError(
        (formatOption) =>
          `There are more than ${MOST_VERSIONS} versions. If these are tests, give the option ${formatOption('versionColumn')}.`,
        { code: 'unsupported', option: 'versionColumn' },
      );
    }
    while (this.results.length <= version) this.results.push(new Uint8Array(0));
    const larger = new Uint8Array(Math.max(this.results[version].length, 2 * (test >>> 2) + 16));
    larger.set(this.results[version]);
    this.results[version] = larger;
  }

  private chooseAmongRepeats(earlier: number, later: number, test: number, version: number): number {
    if (later === MISSING) return earlier;
    const { repeats } = this.options;
    if (repeats === undefined) {
      const fault = `Version ${quote(this.versions.name(version))} already has an outcome on test ${quote(this.tests.name(test))}.`;
      throw new FaultbookError(
        (formatOption) =>
          `${fault} If it ran several times, give the option ${formatOption('repeats')}: "first", "last", "worst" or "best". ` +
          `If another column tells the runs apart, add it to ${formatOption('testColumn')} or ${formatOption('versionColumn')}.`,
        { option: 'repeats' },
      );
    }
    this.repeated ??= { count: 0, example: `${quote(this.versions.name(version))} on ${quote(this.tests.name(test))}` };
    this.repeated.count++;
    if (earlier === SKIPPED || later === SKIPPED) return Math.min(earlier, later);
    if (repeats === 'first' || repeats === 'last') return repeats === 'first' ? earlier : later;
    return repeats === 'worst' ? Math.max(earlier, later) : Math.min(earlier, later);
  }

  /** Makes the tests the versions, and the versions the tests. */
  transpose(): void {
    const before = new RunTable(this.options);
    before.results = this.results;
    [this.tests, this.versions, this.results] = [this.versions, this.tests, []];
    for (let test = 0; test < before.results.length; test++) {
      for (let version = 0; version < this.versions.size; version++)
        this.record(test, version, before.get(version, test));
    }
  }

  /** The experiment, once every test has an outcome from every version or an option says what to do without. */
  finish(report: Report, file: string | undefined): Experiment {
    const { options, tests, versions } = this;
    const names = Array.from({ length: versions.size }, (_, v) => versions.name(v));
    if (names.length < 2) {
      const fault = `An experiment needs two or more versions, but there is ${names.length === 1 ? `only ${quote(names[0])}` : 'none'}.`;
      throw new FaultbookError(`${fault} Give one file for each version, or a file that names several.`, { file });
    }
    this.grow(0, names.length - 1);
    const tally = new PatternTally(names.length, this.maxTests);
    const gaps = new Gaps(options);
    let kept = 0;
    for (let test = 0; test < tests.size; test++) {
      if (gaps.excludes(() => tests.name(test))) continue;
      let isKept = true;
      for (let version = 0; version < names.length; version++) {
        const result = this.get(test, version);
        if (result === PASSED) continue;
        const rule = result === FAILED ? 'fail' : this.ruleForGap(gaps, test, version, file);
        if (rule === 'fail') tally.mark(version);
        else if (rule === 'drop') isKept = false;
      }
      tally.add(Number(isKept));
      if (isKept) kept++;
      else gaps.dropped++;
    }
    if (this.repeated) {
      const { count, example } = this.repeated;
      report.warn(
        `Where a version ran a test more than once, as ${example} did, its ${options.repeats} outcome was taken. Outcomes set aside: ${count}.`,
      );
    }
    const total = gaps.finish(report, kept, { file });
    return fromTally(names, tally, { tests: total, groups: options.groups ?? this.groups });
  }

  private ruleForGap(gaps: Gaps, test: number, version: number, file: string | undefined): string {
    const kind = this.get(test, version) === SKIPPED ? 'skipped' : 'missing';
    const name = (): string => quote(this.tests.name(test));
    const isSkippedByAll = !this.options.skipped && this.results.every((_, v) => this.get(test, v) === SKIPPED);
    const rule = gaps.rule(kind, test, name, isSkippedByAll);
    if (rule) return rule;
    const others: string[] = [];
    for (let other = test + 1; other < this.tests.size; other++) {
      if (this.get(other, version) === this.get(test, version)) others.push(this.tests.name(other));
    }
    const more = others.length > 0 ? `, and also ${listed(others, 3)}` : '';
    const fault = `Version ${quote(this.versions.name(version))} ${kind === 'skipped' ? 'skipped' : 'has no outcome on'} test ${name()}${more}.`;
    throw new FaultbookError(gapWording(fault, kind), { code: 'invalid-file', file, option: kind });
  }
}
