// A grid of outcomes: with a row for each test and a column for each version, or transposed, as in a leaderboard.
import { FaultbookError, quote } from '../../../papers/base/index.js';
import { MOST_VERSIONS } from '../../../papers/lyu-he/histogram.js';
import { isNumeral, isTotalLabel, mostly } from '../../csv/cells.js';
import { chosenColumns, describeColumns, type Column } from '../../csv/table.js';
import { fromTally } from '../statistics/model.js';
import { PatternTally } from '../statistics/patterns.js';
import type { FileContext, FormReader, Layout } from './context.js';
import { Counts } from './counts.js';
import { Gaps, gapWording, unnamedTestsError } from './gaps.js';
import { HEADINGS, isVersionHeading, meaningOfTrue } from './headings.js';
import { GroupColumn, followHeadings, nameIn, readResult } from './long.js';
import { isMissing, isSkipped, type Outcomes } from './outcomes.js';
import { columnsWere } from './roles.js';
import { FAILED } from './runs.js';
import { TotalRows, withoutSums } from './totals.js';

type Role = 'test' | 'count' | 'remark' | 'version';

/** These head counts only over numbers that are no outcomes, since a version may be called N. */
const MAYBE_COUNT = /^(n|anzahl|(n|num|number of|no of) ?(tests|cases|inputs)|tests|cases|inputs)$/;
/** What people work out from the outcomes of a row. */
const DERIVED = /^(majority|majority vote|vote|voted|(any|all|majority) (fail|failed))$/;

const countsUp = (texts: string[]): boolean => texts.every((text, i) => Number(text) === Number(texts[0]) + i);

/**
 * Whether a first column under an unknown heading names the tests. A column of numbers might be counts instead. It is
 * taken for names if it goes up by one, or if it rises and some pattern comes twice, which a table of counts would merge.
 */
function namesTests([{ sample }, ...rest]: Column[], outcomes: Outcomes): boolean {
  const texts = sample.filter((text) => !isTotalLabel(text));
  if (texts.every((text) => outcomes.knows(text)) || new Set(texts).size < texts.length) return false;
  // A few words among numbers are more likely slips than names.
  if (!mostly(texts, isNumeral)) return !texts.some((text) => outcomes.knows(text));
  const patterns = new Set(texts.map((_, i) => rest.map((column) => column.sample[i]).join()));
  const rising = texts.every((text, i) => i === 0 || Number(text) > Number(texts[i - 1]));
  return countsUp(texts) || (rising && patterns.size < texts.length);
}

function findRole(column: Column, index: number, layout: Layout, outcomes: Outcomes): Role {
  const { columns, hasHeader, firstLine, error } = layout;
  const { key, name, place, sample } = column;
  if (HEADINGS.rowCount.test(key)) return 'count';
  if (HEADINGS.test.test(key)) return 'test';
  if (isTotalLabel(key) || [HEADINGS.failures, DERIVED, HEADINGS.remark].some((heading) => heading.test(key)))
    return 'remark';
  const outcomesOnly = sample.every((text) => outcomes.knows(text));
  // pandas heads its totals "All".
  if (key === 'all' && !outcomesOnly) return 'remark';
  if (HEADINGS.task.test(key) && !outcomesOnly) return 'test';
  if (index === 0 && (namesTests(columns, outcomes) || (hasHeader && name === ''))) return 'test';
  const likeCounts = mostly(sample, (text) => isNumeral(text) && Number(text) !== 0) && !countsUp(sample);
  if (MAYBE_COUNT.test(key) && !outcomesOnly && likeCounts) return 'count';
  if (hasHeader && name === '') throw error(firstLine, place, 'This column has no heading. Name its version.');
  if (
    sample.length > 1 &&
    sample.every(isNumeral) &&
    2 * sample.filter((text) => outcomes.knows(text)).length < sample.length
  ) {
    const advice =
      'If they number the tests, head the column "test". If they count repeated rows, head it "count". ' +
      'To leave it out, head it "notes".';
    throw error(firstLine, place, `This column has numbers that are not outcomes. ${advice}`);
  }
  return 'version';
}

/** The columns that play each role. */
function findRoles(layout: Layout, context: FileContext): Record<Role, Column[]> {
  const { columns, error, firstLine } = layout;
  const chosen = chosenColumns('testColumn', columns, context.options) ?? [];
  const roles: Record<Role, Column[]> = { test: [], count: [], remark: [], version: [] };
  columns.forEach((column, i) =>
    roles[chosen.includes(column) ? 'test' : findRole(column, i, layout, context.outcomes)].push(column),
  );
  const { version: versions, count } = roles;
  if (versions.length < 2 || versions.length > MOST_VERSIONS) {
    const message = `A matrix needs a column for each of 2 to ${MOST_VERSIONS} versions, but it has ${versions.length}.`;
    throw new FaultbookError(message, { file: context.options.file, line: firstLine });
  }
  const twice =
    count[1] ?? versions.find(({ name }, v) => name !== '' && versions.findIndex((other) => other.name === name) < v);
  if (twice) throw error(firstLine, twice.place, 'An earlier column is headed like this one. Rename or remove one.');
  return roles;
}

export function matrixReader(layout: Layout, context: FileContext): FormReader {
  const { error } = layout;
  const { options, outcomes, note } = context;
  const { test: tests, count: counted, remark: remarks, version: versions } = findRoles(layout, context);
  if (options.onlyTests && tests.length === 0) throw unnamedTestsError(options.file);
  const names = versions.map(({ name }, v) => name || `V${v + 1}`);
  const places = versions.map(({ place }) => place);
  const counts = counted.length > 0 ? new Counts(counted[0].place, layout, options.decimal) : undefined;
  const tally = new PatternTally(names.length, options.maxPatterns);
  const [gaps, totals] = [new Gaps(options), new TotalRows(context, error)];
  if (versions.every(({ key }) => meaningOfTrue(key))) followHeadings(versions, layout, outcomes);
  note(`The file is a matrix, with a row for each test and a column for each of ${names.length} versions.`);
  if (tests.length > 0) note(`Column ${describeColumns(tests)} names the tests.`);
  if (counts) note(`Column ${describeColumns(counted)} says how many tests each row stands for.`);
  if (remarks.length > 0) note(`${columnsWere(remarks)} not taken for a version, and left out.`);
  let [rows, kept] = [0, 0];
  const failures = names.map(() => 0);

  /** What a cell counts as that is neither a pass nor a failure. */
  function ruleForGap(cells: string[], line: number, place: number): string {
    const kind = isMissing(cells[place]) ? 'missing' : isSkipped(cells[place]) ? 'skipped' : undefined;
    if (!kind) throw error(line, place, outcomes.explainUnknown(cells[place]), 'fail');
    const name = (): string => (tests.length > 0 ? quote(nameIn(cells, tests)) : `row ${line}`);
    const rule = gaps.rule(
      kind,
      rows,
      name,
      places.every((other) => isSkipped(cells[other])),
    );
    if (rule) return rule;
    throw error(
      line,
      place,
      gapWording(kind === 'missing' ? 'The cell is empty, or has no outcome.' : 'The test was skipped.', kind),
      kind,
    );
  }

  const reader: FormReader = {
    row(cells, line) {
      const isExcluded = gaps.excludes(() => nameIn(cells, tests) ?? '');
      let isKept = !isExcluded;
      for (let version = 0; version < places.length; version++) {
        const failed = outcomes.failed(cells[places[version]]);
        if (failed === false) continue;
        if (failed === undefined && totals.take(cells, line)) return tally.add(0);
        const rule = failed ? 'fail' : isExcluded ? 'drop' : ruleForGap(cells, line, places[version]);
        if (failed) failures[version]++;
        if (rule === 'fail') tally.mark(version);
        else if (rule === 'drop') isKept = false;
      }
      totals.checkNoneYet();
      const count = counts ? counts.read(cells[counted[0].place], line) : 1;
      tally.add(isKept ? count : 0);
      rows++;
      if (isKept) kept += count;
      else if (!isExcluded) gaps.dropped += count;
    },
    end() {
      counts?.end().forEach(note);
      const total = gaps.finish(context, kept, { file: options.file });
      return fromTally(names, tally, { tests: total, groups: options.groups });
    },
  };
  return withoutSums(reader, { labels: tests, columns: versions, failures, error }, context);
}

/** What people work out from the outcomes of a row. */
const SUMMARY = /^(mean|average|avg|rank|n? ?(passed|solved|failed)|(pass|failure) rate)$/;

export function transposedReader(layout: Layout, context: FileContext): FormReader {
  const { columns, error, firstLine } = layout;
  const { runs, outcomes } = context;
  const version = chosenColumns('versionColumn', columns, context.options) ?? [
    columns.find(({ key }) => isVersionHeading(key)) ?? columns[0],
  ];
  const groups = new GroupColumn(columns, context);
  const rest = columns.filter((column) => !version.includes(column) && column !== groups.column);
  const isUnused = ({ key, place }: Column): boolean =>
    isTotalLabel(key) ||
    (place === 0 && layout.hasHeader && HEADINGS.rowNumber.test(key)) ||
    [SUMMARY, HEADINGS.score, HEADINGS.failures, HEADINGS.remark].some((heading) => heading.test(key));
  const [unused, tests] = [rest.filter(isUnused), rest.filter((column) => !isUnused(column))];
  const failures = tests.map(() => 0);
  tests.forEach(({ name, place }, i) => {
    if (runs.tests.indexOf(name || `column ${place + 1}`) === i) return;
    throw error(firstLine, place, 'An earlier column is headed like this one. Rename or remove one.');
  });
  const totals = new TotalRows(context, error);
  context.note(
    `The table has a row for each version, named in column ${describeColumns(version)}, and a column for each test.`,
  );
  if (unused.length > 0) context.note(`${columnsWere(unused)} not taken for a test, and left out.`);
  const reader: FormReader = {
    row(cells, line) {
      const name = nameIn(cells, version) ?? '';
      if (isTotalLabel(name)) return void totals.take(cells, line);
      totals.checkNoneYet();
      const index = runs.versions.indexOf(name);
      if (index < 0) throw error(line, version[0].place, 'The cell is empty. Name the version.');
      groups.read(cells, index, line);
      tests.forEach(({ place }, test) => {
        const result = readResult(cells[place], outcomes);
        if (result === undefined) throw error(line, place, outcomes.explainUnknown(cells[place]), 'fail');
        runs.record(test, index, result);
        if (result === FAILED) failures[test]++;
      });
    },
    end: () => void (runs.groups = groups.end()),
  };
  return withoutSums(reader, { labels: version, columns: tests, failures, error }, context);
}
