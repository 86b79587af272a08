// points.csv, which holds the points and comments that the teacher gives. No run of `mark` drops any of them.
import { parseNumber } from '../../extras/csv/cells.js';
import { readCsv } from '../../extras/csv/read.js';
import { writeCsv } from '../../figures/csv.js';
import { readBytes } from '../files.js';

export const POINTS_COLUMNS = ['student', 'notebook', 'question', 'answer', 'out of', 'points', 'comment'] as const;

/** `student` is the student's folder. */
export type PointsRow = Record<(typeof POINTS_COLUMNS)[number], string>;

export const pointsKey = (folder: string, notebook: string, question: string): string =>
  JSON.stringify([folder.normalize('NFC'), notebook, question]);

/** The rows that have points or a comment, by `pointsKey`. A later file's row replaces an earlier one's. */
export function readPoints(files: string[], folderOf: (student: string) => string): Map<string, PointsRow> {
  const found = new Map<string, PointsRow>();
  const types = Object.fromEntries(POINTS_COLUMNS.map((column) => [column, 'text' as const]));
  for (const file of files) {
    for (const cells of readCsv<Partial<PointsRow>>(readBytes(file), {
      file,
      types,
      comments: false,
      totalRow: 'keep',
    })) {
      const row = Object.fromEntries(POINTS_COLUMNS.map((column) => [column, cells[column] ?? ''])) as PointsRow;
      if (row.points || row.comment) found.set(pointsKey(folderOf(row.student), row.notebook, row.question), row);
    }
  }
  return found;
}

export function parsePoints(text: string): number | undefined {
  const points = parseNumber(text, '.') ?? parseNumber(text, ',');
  return Number.isFinite(points) ? points : undefined;
}

/** The byte-order mark makes Excel read the names and answers as UTF-8. */
export function pointsCsv(rows: PointsRow[]): string {
  return `\ufeff${writeCsv(POINTS_COLUMNS, rows)}`;
}
