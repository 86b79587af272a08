// Long form: a row for each run of one version on one test, in any order.
import { MAX_PATTERNS, MOST_VERSIONS, PatternTally, fromTally } from '../../diversity/index.js';
import { FaultbookError, listed, quote } from '../../core/index.js';
import { clean } from '../csv/cells.js';
import type { Outcomes } from './cells.js';
import { HEADINGS, isOutcomeHeading, isTally } from './layout.js';
import type { Column, Layout } from './layout.js';
import type { ExperimentFileOptions, FormReader } from './options.js';

const keyOf = (cell: string | undefined): string => clean(cell).toLowerCase();

/** A slice of the file's text would keep its whole chunk in memory. */
const copyOf = (slice: string): string => [...slice].join('');

/** Numbers names in their order of first appearance, whatever their letter case. */
class Register {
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
      const key = keyOf(cell);
      if (key === '') return -1;
      index = this.indices.get(key) ?? this.size;
      if (index === this.size) {
        const kept = copyOf(key);
        this.indices.set(kept, index);
        this.spellings.push(cell === key ? kept : copyOf(cell!));
      }
    }
    this.lastCell = cell;
    return (this.lastIndex = index);
  }

  nameOf(index: number): string {
    return [...this.indices.keys()][index];
  }
}

interface Version {
  name: string;
  /** The cell that named its group, as first spelt. */
  group: string;
  /** Two bits for each test: 0 until it is met, then PASSED or FAILED. */
  results: Uint8Array;
}

const [PASSED, FAILED] = [1, 2];

const resultOf = ({ results }: Version, test: number): number => (results[test >>> 2] >>> (2 * (test & 3))) & 3;

function record(version: Version, test: number, result: number): void {
  if (test >>> 2 >= version.results.length) {
    const larger = new Uint8Array(2 * (test >>> 2) + 16);
    larger.set(version.results);
    version.results = larger;
  }
  version.results[test >>> 2] |= result << (2 * (test & 3));
}

/** The test, version and outcome columns. Those of three columns that have unknown headings come in that order. */
function mainColumns({ columns, headerLine, error }: Layout): Column[] {
  const tally = columns.find(({ key }) => key !== 'tests' && isTally(key));
  if (tally)
    throw error(headerLine!, tally.place, 'Long form has a row for each run, and takes no counts. Use a matrix.');
  const kinds = [
    (key: string) => HEADINGS.test.test(key),
    (key: string) => HEADINGS.version.test(key),
    isOutcomeHeading,
  ];
  const found = kinds.map((is, kind) => {
    const all = columns.filter(({ key }) => is(key));
    // Beside "test", a column such as "id" or "index" only numbers the rows.
    const matches = kind === 0 && all.length > 1 ? all.filter(({ key }) => /^(test|case|input)/.test(key)) : all;
    if (all.length > 1 && matches.length !== 1) {
      throw error(
        headerLine!,
        all[1].place,
        `This column and ${quote(all[0].name)} seem to hold the same thing. Rename one.`,
      );
    }
    return matches[0];
  });
  const spare = columns.filter((column) => !found.includes(column));
  if (columns.length !== 3 && found.some((column) => !column)) {
    throw error(headerLine!, columns[0].place, 'Long form needs columns headed test, version and outcome.');
  }
  return found.map((column) => column ?? spare.shift());
}

export function longReader(layout: Layout, outcomes: Outcomes, options: ExperimentFileOptions): FormReader {
  const { columns, error } = layout;
  const { file, maxPatterns = MAX_PATTERNS } = options;
  const main = mainColumns(layout);
  const [testAt, versionAt, outcomeAt] = main.map(({ place }) => place);
  if (HEADINGS.success.test(main[2].key)) outcomes.doubtDigits();
  const group = options.groups ? undefined : columns.find(({ key }) => HEADINGS.group.test(key));
  const others = columns.filter((column) => !main.includes(column) && column !== group);
  const [testNames, versionNames] = [new Register(), new Register()];
  const versions: Version[] = [];
  const groups = new Map<string, { name: string; members: string[] }>();

  function versionOf(cells: string[], line: number): Version {
    const index = versionNames.indexOf(cells[versionAt]);
    if (index < 0) throw error(line, versionAt, 'The cell is empty. Name the version.');
    if (index === MOST_VERSIONS) throw error(line, versionAt, `There are more than ${MOST_VERSIONS} versions.`);
    const cell = (group && cells[group.place]) ?? '';
    if (index === versions.length) {
      const key = keyOf(cell);
      versions.push({ name: clean(cells[versionAt]), group: copyOf(cell), results: new Uint8Array(0) });
      if (key !== '' && !groups.has(key)) groups.set(key, { name: clean(cell), members: [] });
      groups.get(key)?.members.push(versions[index].name);
    }
    if (cell === versions[index].group || keyOf(cell) === keyOf(versions[index].group)) return versions[index];
    throw error(line, group!.place, `An earlier row puts version ${quote(versions[index].name)} in another group.`);
  }

  return {
    row(cells, line) {
      const test = testNames.indexOf(cells[testAt]);
      if (test < 0) throw error(line, testAt, 'The cell is empty. Name the test.');
      if (test === maxPatterns)
        throw error(line, testAt, `There are more than ${maxPatterns} tests. Raise maxPatterns (--max-patterns).`);
      const version = versionOf(cells, line);
      const failed = outcomes.failed(cells[outcomeAt]);
      if (failed === undefined) throw error(line, outcomeAt, outcomes.complaint(cells[outcomeAt]));
      if (resultOf(version, test) !== 0) {
        const run = `Version ${quote(version.name)} already has an outcome on test ${quote(clean(cells[testAt]))}`;
        throw error(line, testAt, `${run}. Remove one of the two rows.`);
      }
      record(version, test, failed ? FAILED : PASSED);
    },
    end() {
      if (versions.length < 2)
        throw new FaultbookError('An experiment needs two or more versions, but this has one.', { file });
      const tally = new PatternTally(versions.length, maxPatterns);
      for (let test = 0; test < testNames.size; test++) {
        versions.forEach((version, v) => {
          const result = resultOf(version, test);
          if (result === FAILED) tally.mark(v);
          if (result !== 0) return;
          const run = `Version ${quote(version.name)} has no outcome on test ${quote(testNames.nameOf(test))}`;
          throw new FaultbookError(`${run}. Every version needs a row for every test.`, { file });
        });
        tally.add(1);
      }
      const own =
        groups.size > 1
          ? Object.fromEntries([...groups.values()].map(({ name, members }) => [name, members]))
          : undefined;
      const names = versions.map(({ name }) => name);
      const reading = [
        `The file is in long form, with the test in column ${testAt + 1}, the version in column ${versionAt + 1} and the outcome in column ${outcomeAt + 1}.`,
        ...(own ? [`Column ${quote(group!.name)} puts the versions in groups.`] : []),
        ...(others.length > 0 ? [`Column ${listed(others.map(({ name }) => quote(name)))} was left out.`] : []),
        outcomes.reading(),
      ];
      return { ...fromTally(names, tally, { tests: options.tests, groups: options.groups ?? own }), reading };
    },
  };
}
