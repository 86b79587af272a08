// Rows of totals at the foot of a table. They are never left out, or counted as results, in silence.
import { quote } from '../../../papers/base/index.js';
import { clean, isTotalLabel, parseNumber } from '../../csv/cells.js';
import type { Column } from '../../csv/table.js';
import { withPlacedErrors, type CellError, type FileContext, type FormReader } from './context.js';
import type { Report } from './options.js';

/** Leaves out the rows of totals at the foot of a table. */
export class TotalRows {
  private first: { line: number; place: number; label: string } | undefined;

  constructor(
    private readonly report: Report,
    private readonly error: CellError,
  ) {}

  /** Takes a row that cannot be read as data, if it is labelled as a total. */
  take(cells: string[], line: number): boolean {
    const place = cells.findIndex((cell) => cell === 'All' || isTotalLabel(cell));
    if (place < 0) return false;
    this.first ??= { line, place, label: clean(cells[place]) };
    this.report.note(`Row ${line} holds totals, and was left out.`);
    return true;
  }

  /** Call this for each row of data, which must not come after the totals. */
  checkNoneYet(): void {
    if (!this.first) return;
    const { line, place, label } = this.first;
    throw this.error(line, place, `${quote(label)} seems to label totals, but more results follow. Remove the row.`);
  }
}

/** A table with an outcome in each cell: a matrix, or one with a row for each version. */
interface Grid {
  /** The columns that name a row. */
  labels: Column[];
  columns: Column[];
  /** The failures so far in each of the columns, which the reader keeps up to date. */
  failures: number[];
  error: CellError;
}

/**
 * Holds back each row until the next comes, so that the last can be compared with the sums of those above, whatever it
 * is called. Sums that are all 0 or 1 could be outcomes too, and then the row's name decides.
 */
export function withoutSums(reader: FormReader, grid: Grid, context: FileContext): FormReader {
  const { labels, columns, failures, error } = grid;
  const { totalRow } = context.options;
  const placed = withPlacedErrors(reader, context.options.file);
  let held: string[] | undefined;
  let [heldLine, rows] = [0, 0];
  const isCalledTotal = (cells: string[]): Column | undefined =>
    labels.find(({ place }) => /tot|sum/i.test(cells[place]) && isTotalLabel(cells[place]));
  const mayBeOutcomes = (cells: string[]): boolean => columns.every(({ place }) => /^[01]$/.test(clean(cells[place])));
  /** A name without its digits, which t1 and t30 share. */
  const stem = (name = ''): string => clean(name).replace(/\d+/g, '');

  function release(cells: string[]): void {
    const label = totalRow !== 'keep' && isCalledTotal(cells);
    if (label && mayBeOutcomes(cells))
      throw error(
        heldLine,
        label.place,
        'This row may be a test or the totals. Rename the test, or remove the totals.',
      );
    placed.row(cells, heldLine);
    rows++;
  }

  function isSums(cells: string[]): boolean {
    const written = columns.map(
      ({ place }) => parseNumber(cells[place] ?? '', '.') ?? parseNumber(cells[place] ?? '', ','),
    );
    const matches =
      written.every((sum, c) => sum === failures[c]) || written.every((sum, c) => sum === rows - failures[c]);
    if (!matches || rows === 0) return false;
    if (!mayBeOutcomes(cells) || isCalledTotal(cells) || totalRow === 'drop') return true;
    // A row of zeros, or the copy of a single row, adds up by chance.
    if (rows < 2 || written.filter(Boolean).length < 2) return false;
    const stems = labels.slice(0, 1).flatMap(({ sample }) => [...new Set(sample.slice(0, rows).map(stem))]);
    if (stems.length === 1) return stem(cells[labels[0].place]) !== stems[0];
    context.warn(
      (formatOption) =>
        `Row ${heldLine} equals the sum of the rows above, but was read as results. ` +
        `Give the option ${formatOption('totalRow')}: "drop" if it holds totals, or "keep" if not.`,
    );
    return false;
  }

  return {
    row(cells, line) {
      if (held) release(held);
      held = cells;
      heldLine = line;
    },
    end() {
      if (!held || totalRow === 'keep' || !isSums(held)) {
        if (held) release(held);
      } else if (isCalledTotal(held) || totalRow) context.note(`Row ${heldLine} holds totals, and was left out.`);
      else {
        context.warn(
          (formatOption) =>
            `Row ${heldLine} equals the sum of the rows above, and was left out. ` +
            `If it holds results, give the option ${formatOption('totalRow')}: "keep".`,
        );
      }
      return reader.end();
    },
  };
}
