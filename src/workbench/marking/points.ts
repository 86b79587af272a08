// points.csv, which holds the points and comments that the teacher gives. No run of `mark` drops any of them.
import { cellText, clean, parseNumber } from '../../extras/csv/cells.js';
import type { TableKind } from '../../extras/csv/header.js';
import { TableReader, type TableHead } from '../../extras/csv/table.js';
import { writeCsv } from '../../figures/csv.js';
import { FaultbookError } from '../../papers/base/index.js';
import { readBytes } from '../files.js';

export const POINTS_COLUMNS = ['student', 'notebook', 'question', 'answer', 'out of', 'points', 'comment'] as const;

/** `student` is the student's folder. */
export type PointsRow = Record<(typeof POINTS_COLUMNS)[number], string>;

export const pointsKey = (folder: string, notebook: string, question: string): string =>
  JSON.stringify([folder.normalize('NFC'), notebook, question]);

const POINTS_TABLE: TableKind = {
  isValue: (cell) => parsePoints(cell) !== undefined,
  isHeader: ({ cells }) => cells.some((cell) => cell.toLowerCase() === 'points'),
  isData: () => false,
  mayHaveRowNames: () => false,
};

/** The rows that have points or a comment, by `pointsKey`. A later file's row replaces an earlier one's. */
export function readPoints(files: string[], folderOf: (student: string) => string): Map<string, PointsRow> {
  const rows = files.flatMap(readRows).filter(({ points, comment }) => points || comment);
  return new Map(rows.map((row) => [pointsKey(folderOf(row.student), row.notebook, row.question), row]));
}

/** Every cell stays text, since the questions 1.1 and 1.10 differ. */
function readRows(file: string): PointsRow[] {
  const rows: PointsRow[] = [];
  let headings: string[] = [];
  const start = (head: TableHead): void => {
    headings = head.headings?.map((heading) => clean(heading).toLowerCase()) ?? [];
    const absent = ['student', 'notebook', 'question', 'points'].find((column) => !headings.includes(column));
    if (absent) throw new FaultbookError(`The column "${absent}" is missing.`, { file, line: head.line });
  };
  const row = (cells: string[], line: number): void => {
    if (cells.length > headings.length)
      throw new FaultbookError('This row has more cells than the header. Put a cell with a comma in quotes.', {
        file,
        line,
      });
    const entries = POINTS_COLUMNS.map((column) => [column, cellText(cells[headings.indexOf(column)] ?? '')]);
    rows.push(Object.fromEntries(entries));
  };
  const reader = new TableReader(POINTS_TABLE, { start, row }, { file, comments: false });
  reader.write(readBytes(file));
  reader.end();
  return rows;
}

export function parsePoints(text: string): number | undefined {
  const points = parseNumber(text, '.') ?? parseNumber(text, ',');
  return Number.isFinite(points) ? points : undefined;
}

/** The byte-order mark makes Excel read the names and answers as UTF-8. */
export function pointsCsv(rows: PointsRow[]): string {
  return `\ufeff${writeCsv(POINTS_COLUMNS, rows)}`;
}
