// Long form: a row for each run of one version on one test, in any order.
import { quote } from '../../../papers/base/index.js';
import { MOST_VERSIONS } from '../../../papers/lyu-he/histogram.js';
import { clean, isTotalLabel } from '../../csv/cells.js';
import { describeColumns, type Column } from '../../csv/table.js';
import type { VersionGroups } from '../statistics/model.js';
import type { FileContext, FormReader, Layout } from './context.js';
import { HEADINGS, meaningOfTrue } from './headings.js';
import { isMissing, isSkipped, type Outcomes } from './outcomes.js';
import { columnsWere, findRoles } from './roles.js';
import { FAILED, MISSING, PASSED, SKIPPED } from './runs.js';
import { TotalRows } from './totals.js';

/** What a cell says of a run, or undefined if it is not understood. */
export function readResult(cell: string | undefined, outcomes: Outcomes): number | undefined {
  const failed = outcomes.failed(cell);
  if (failed !== undefined) return failed ? FAILED : PASSED;
  return isSkipped(cell) ? SKIPPED : isMissing(cell) ? MISSING : undefined;
}

/** Gives 1 and true the meaning that the headings of these columns imply. */
export function followHeadings(columns: Column[], { error, firstLine }: Layout, outcomes: Outcomes): void {
  const [first, ...rest] = columns.filter(({ key }) => meaningOfTrue(key));
  const odd = rest.find(({ key }) => meaningOfTrue(key) !== meaningOfTrue(first.key));
  if (odd) throw error(firstLine, odd.place, 'Some headings speak of passes and others of failures. Use one kind.');
  if (first) outcomes.followHeading(meaningOfTrue(first.key));
}

/** Whether so many of one thing beside so few of another suggest tests beside versions. */
export const outnumbers = (many: number, few: number): boolean => many >= 10 && many >= 4 * few;

/** The name that one or more columns of a row make together. */
export function nameIn(cells: string[], columns: Column[]): string | undefined {
  if (columns.length === 1) return cells[columns[0].place];
  return columns
    .map(({ place }) => (cells[place] ?? '').trim())
    .filter(Boolean)
    .join(' / ');
}

/** Collects the group of each version from a column such as "language". */
export class GroupColumn {
  readonly column: Column | undefined;
  /** The cell that first gave each version's group. */
  private readonly cells: string[] = [];
  private conflict: { version: number; line: number } | undefined;

  constructor(
    columns: Column[],
    private readonly context: FileContext,
  ) {
    const isWanted = context.options.groups === undefined && context.version === undefined;
    this.column = columns.find(({ key }) => isWanted && HEADINGS.group.test(key));
  }

  read(cells: string[], version: number, line: number): void {
    if (!this.column || this.conflict) return;
    const cell = cells[this.column.place] ?? '';
    const first = (this.cells[version] ??= cell);
    if (cell !== first && clean(cell).toLowerCase() !== clean(first).toLowerCase()) this.conflict = { version, line };
  }

  end(): VersionGroups | undefined {
    const { column, conflict, context } = this;
    if (conflict) {
      const version = quote(context.runs.versions.name(conflict.version));
      context.warn(
        `Column ${quote(column!.name)} gives no groups, since it changes for version ${version} on line ${conflict.line}.`,
      );
      return undefined;
    }
    const groups = new Map<string, [string, string[]]>();
    this.cells.forEach((cell, version) => {
      const key = clean(cell).toLowerCase();
      if (key !== '' && !groups.has(key)) groups.set(key, [clean(cell), []]);
      groups.get(key)?.[1].push(context.runs.versions.name(version));
    });
    if (groups.size < 2) return undefined;
    context.note(`Column ${quote(column!.name)} puts the versions in groups.`);
    return Object.fromEntries(groups.values());
  }
}

export function longReader(layout: Layout, context: FileContext): FormReader {
  const { columns, error, firstLine } = layout;
  const { runs, outcomes, options } = context;
  const count = columns.find(({ key }) => HEADINGS.rowCount.test(key));
  if (count && options.outcomeColumn === undefined) {
    throw error(firstLine, count.place, 'Long form has a row for each run, and takes no counts. Use a matrix.');
  }
  const roles = findRoles(layout, context);
  const { outcome } = roles;
  let { test, version, isGuess } = roles;
  const free = columns.filter((column) => ![...test, ...version, ...outcome].includes(column));
  const groups = new GroupColumn(isGuess ? [] : free, context);
  const skipFlag = free.find(({ key }) => /^(is )?skip(ped)?$/.test(key));
  const totals = new TotalRows(context, error);
  const fileVersion = options.versionColumn === undefined ? context.version : undefined;
  let namedVersion: string | undefined;
  followHeadings(outcome, layout, outcomes);

  /** With several columns of outcomes, one failure fails the run, and it passes only if all pass. */
  function resultOf(cells: string[], line: number): number | undefined {
    let combined = PASSED;
    for (const { place } of outcome) {
      const result = readResult(cells[place], outcomes);
      if (result === undefined && totals.take(cells, line)) return undefined;
      if (result === undefined) throw error(line, place, outcomes.explainUnknown(cells[place]), 'fail');
      if (result === FAILED || combined === PASSED) combined = result;
    }
    return combined;
  }

  function swapIfVersionsOutnumberTests(): void {
    // It takes twice the evidence to depart from the documented order.
    if (!outnumbers(runs.versions.size / 2, runs.tests.size)) return;
    runs.transpose();
    [test, version, isGuess] = [version, test, false];
    warnOfOrder('The column with far more names was taken for the tests');
  }

  function warnOfOrder(reason: string): void {
    const taken = `column ${describeColumns(test)} for the tests, and column ${describeColumns(version)} for the versions`;
    context.warn(
      (formatOption) =>
        `The headings do not say which column holds the tests. ${reason}: ${taken}. ` +
        `Choose with the options ${formatOption('testColumn')}, ${formatOption('versionColumn')} and ${formatOption('outcomeColumn')}.`,
    );
  }

  function checkOneVersion(cells: string[], line: number): void {
    const name = clean(nameIn(cells, version));
    if (name === (namedVersion ??= name)) return;
    const fault = `With several files each is one version, but this one has both ${quote(namedVersion)} and ${quote(name)}.`;
    const advice = (formatOption: (option: string) => string): string =>
      `To take the versions from this column, give the option ${formatOption('versionColumn')}.`;
    throw error(line, version[0].place, (formatOption) => `${fault} ${advice(formatOption)}`, 'versionColumn');
  }

  return {
    row(cells, line) {
      const testName = nameIn(cells, test);
      const versionName = fileVersion ?? nameIn(cells, version);
      const isFlagged = skipFlag && /^(true|yes|1)$/i.test(clean(cells[skipFlag.place]));
      const result = isFlagged ? SKIPPED : resultOf(cells, line);
      if (result === undefined || ((!result || !testName || !versionName) && totals.take(cells, line))) return;
      totals.checkNoneYet();
      if (fileVersion !== undefined && version.length > 0) checkOneVersion(cells, line);
      const [t, v] = [runs.tests.indexOf(testName), runs.versions.indexOf(versionName)];
      if (t < 0) throw error(line, test[0].place, 'The cell is empty. Name the test.');
      if (v < 0) throw error(line, version[0].place, 'The cell is empty. Name the version.');
      groups.read(cells, v, line);
      runs.record(t, v, result);
      // The table has no room for more versions, so the shape must be judged before the end.
      if (isGuess && v === MOST_VERSIONS - 1) swapIfVersionsOutnumberTests();
    },
    end() {
      if (isGuess) swapIfVersionsOutnumberTests();
      if (isGuess && !outnumbers(runs.tests.size, runs.versions.size))
        warnOfOrder('They were taken in the usual order');
      const versionAt = fileVersion === undefined ? `, the version in column ${describeColumns(version)}` : '';
      context.note(
        `Each row is one run, with the test in column ${describeColumns(test)}${versionAt} and the outcome in column ${describeColumns(outcome)}${outcome.length > 1 ? ', which must all pass' : ''}.`,
      );
      // The default for digits suits the documented headings. Benchmarks mostly write 1 for a pass.
      if (layout.delimiter === '' || version.some(({ key }) => HEADINGS.model.test(key))) outcomes.doubtsDigits = true;
      const lastTest = runs.tests.size > 0 ? runs.tests.name(runs.tests.size - 1) : '';
      if (isTotalLabel(lastTest))
        context.warn(`${quote(lastTest)} was read as a test. If it is a total, remove its rows.`);
      runs.groups = groups.end();
      const unused = free.filter((column) => column !== groups.column && column !== skipFlag);
      if (unused.length > 0) context.note(`${columnsWere(unused)} left out.`);
      return undefined;
    },
  };
}
