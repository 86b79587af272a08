// A row for each version and a column for each test, as in a leaderboard.
import { isTotalLabel } from '../../csv/cells.js';
import type { FileContext, FormReader } from './context.js';
import { TotalRows } from './gaps.js';
import { HEADINGS, isVersionHeading } from './headings.js';
import { GroupColumn, nameIn, readResult } from './long.js';
import { chosenColumns, columnsWere, describeColumns } from './roles.js';
import type { Layout } from './table.js';

/** What people work out from the outcomes of a row. */
const SUMMARY = /^(mean|average|avg|rank|n? ?(passed|solved|failed)|(pass|failure) rate)$/;

export function transposedReader(layout: Layout, context: FileContext): FormReader {
  const { columns, error, firstLine } = layout;
  const { runs, outcomes } = context;
  const version = chosenColumns('versionColumn', columns, context) ?? [
    columns.find(({ key }) => isVersionHeading(key)) ?? columns[0],
  ];
  const groups = new GroupColumn(columns, context);
  const rest = columns.filter((column) => !version.includes(column) && column !== groups.column);
  const unused = rest.filter(
    ({ key, place }) =>
      isTotalLabel(key) ||
      (place === 0 && layout.hasHeader && HEADINGS.rowNumber.test(key)) ||
      [SUMMARY, HEADINGS.score, HEADINGS.failures, HEADINGS.remark].some((heading) => heading.test(key)),
  );
  const tests = rest.filter((column) => !unused.includes(column));
  tests.forEach(({ name, place }, i) => {
    if (runs.tests.indexOf(name || `column ${place + 1}`) === i) return;
    throw error(firstLine, place, 'An earlier column is headed like this one. Rename or remove one.');
  });
  const totals = new TotalRows(context, error);
  context.note(
    `The table has a row for each version, named in column ${describeColumns(version)}, and a column for each test.`,
  );
  if (unused.length > 0) context.note(`${columnsWere(unused)} not taken for a test, and left out.`);
  return {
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
      });
    },
    end: () => void (runs.groups = groups.end()),
  };
}
