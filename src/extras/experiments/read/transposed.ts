// A row for each version and a column for each test, as in a leaderboard.
import { isTotalLabel } from '../../csv/cells.js';
import { chosenColumns, describeColumns, type Column } from '../../csv/table.js';
import type { FileContext, FormReader, Layout } from './context.js';
import { HEADINGS, isVersionHeading } from './headings.js';
import { GroupColumn, nameIn, readResult } from './long.js';
import { columnsWere } from './roles.js';
import { FAILED } from './runs.js';
import { TotalRows, withoutSums } from './totals.js';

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
        if (result === undefined) throw error(line, place, outcomes.complaint(cells[place]), 'fail');
        runs.record(test, index, result);
        if (result === FAILED) failures[test]++;
      });
    },
    end: () => void (runs.groups = groups.end()),
  };
  return withoutSums(reader, { labels: version, columns: tests, failures, error }, context);
}
