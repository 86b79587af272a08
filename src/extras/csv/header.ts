// Finds the header among the first rows of a table, under any titles and comments.
import { FaultbookError, quote } from '../../papers/base/index.js';
import { clean, mostly } from './cells.js';
import type { DelimitedTextOptions } from './options.js';

export interface TextRow {
  cells: string[];
  line: number;
}

/** What a reader knows of its kind of table. The rows that it gets have cleaned cells. */
export interface TableKind {
  /** Whether a cell holds a value, such as a number, and so is unlikely to be a heading. */
  isValue(cell: string): boolean;
  /** Whether the words of a row show that it is the header. */
  isHeader(row: TextRow, below: TextRow[]): boolean;
  /** Whether the first row of the table holds data and not headings. If it may be either, the user is asked. */
  isData(row: TextRow, below: TextRow[]): boolean | 'unsure';
  /** Whether rows that have one cell more than the header may start with their names, as R writes them. */
  mayHaveRowNames(header: TextRow, body: TextRow[], delimiter: string): boolean;
}

export const filledCells = (cells: string[]): string[] => cells.filter((cell) => cell !== '');
export const cellsAt = (rows: TextRow[], place: number): string[] => rows.map(({ cells }) => cells[place] ?? '');
export const hasRepeats = (cells: string[]): boolean => new Set(cells).size < cells.length;
export const cleanRow = ({ cells, line }: TextRow): TextRow => ({ cells: cells.map((cell) => clean(cell)), line });

/** The number of cells up to the last one that is not empty. */
export const filledWidth = ({ cells }: TextRow): number => cells.findLastIndex((cell) => clean(cell) !== '') + 1;
const startsWithHash = ({ cells }: TextRow): boolean => /^\s*#(?!N\/A)/i.test(cells[0]);

/** Whether a row may be a sentence that its own commas split, as in "Run 1, March, 2026". */
const looksLikeSentence = ({ cells }: TextRow): boolean =>
  cells.slice(1).every((cell) => cell === '' || cell.startsWith(' '));

/** The fence of a block in Markdown, or the rule under the header of its table. */
export const isMarkdownRule = ({ cells }: TextRow): boolean =>
  cells[0].startsWith('```') ||
  (cells.some((cell) => cell.includes('---')) && cells.every((cell) => /^[\s:-]*$/.test(cell)));

/** The commonest number of cells in a row. Titles stand at the top, so only the later half of the rows counts. */
export function usualWidth(sample: TextRow[]): number {
  const plain = sample.filter((row) => !startsWithHash(row) || (row.cells.length > 1 && /^#\d/.test(row.cells[0])));
  const rows = plain.length > 1 ? plain : sample;
  const widths = rows.slice(rows.length > 3 ? rows.length >> 1 : 0).map(({ cells }) => cells.length);
  const count = (width: number): number => widths.filter((other) => other === width).length;
  return widths.toSorted((a, b) => count(b) - count(a) || b - a)[0] ?? 0;
}

export function isComment(
  row: TextRow,
  width: number,
  kind: TableKind,
  { comments, file }: DelimitedTextOptions,
): boolean {
  if (!startsWithHash(row)) return false;
  if (comments !== undefined) return comments;
  const { cells, line } = row;
  // A name such as #3 or #ff0000 is data, if it starts a full row or one with values.
  const isName = /^\s*#[^\s#]/.test(cells[0]) || clean(cells[0]) === '#';
  if (isName && cells.length === width && (width === 1 || filledWidth(row) > 1)) return false;
  if (looksLikeSentence(row) || !cells.slice(1).some(kind.isValue)) return true;
  if (isName || cells.length !== width) return !isName;
  throw new FaultbookError(
    (formatOption) =>
      `The row of ${quote(clean(cells[0]))} may be data or a comment. ` +
      `Give the option ${formatOption('comments')}: true to leave out every line that starts with #, or false to keep them.`,
    { file, line, option: 'comments' },
  );
}

/** Whether some cell of a row is a word above a column that mostly holds values. */
export function headsValues({ cells }: TextRow, below: TextRow[], isValue: (cell: string) => boolean): boolean {
  const isWord = (cell: string): boolean => /\p{L}/u.test(cell) && !/^(na|nan|n\/a|null|none)$/i.test(cell);
  return cells.some(
    (cell, place) => isWord(cell) && !isValue(cell) && mostly(filledCells(cellsAt(below, place)), isValue),
  );
}

const recursBelow = ({ cells }: TextRow, below: TextRow[]): boolean =>
  cells.some((cell, place) => cell !== '' && cellsAt(below, place).includes(cell));

/** The index of the first row that does not have the shape of a title. `written` has the rows before cleaning. */
function skipTitles(written: TextRow[], rows: TextRow[], width: number, kind: TableKind): number {
  const widths = rows.map(filledWidth);
  const tableWidth = Math.min(width, Math.max(...widths.filter((_, i) => rows[i].cells.length <= width)));
  const holdsValues = ({ cells }: TextRow): boolean => mostly(filledCells(cells), kind.isValue);
  const startsTable = (i: number): boolean => {
    const [row, ...below] = rows.slice(i);
    if (kind.isHeader(row, below)) return true;
    if (row.cells.some(kind.isValue)) return false;
    // In a table of words, the cells of a column come again and its heading does not.
    const repeats = (_: string, place: number): boolean => place === 0 || hasRepeats(cellsAt(below, place));
    return headsValues(row, below, kind.isValue) || (row.cells.every(repeats) && !recursBelow(row, below));
  };
  const isTitle = (row: TextRow, i: number): boolean => {
    if (widths[i] < tableWidth && filledCells(row.cells).length < 2) return true;
    const next = written.findIndex((other, j) => j > i && !looksLikeSentence(other));
    if (next >= 0 && looksLikeSentence(written[i])) {
      if (row.cells.length > width || (!rows.slice(i + 1, next).some(holdsValues) && startsTable(next))) return true;
    }
    // A short row such as "Operator,Kim" is a title if a wider header follows it.
    const wide = widths.findIndex((other, j) => j > i && other >= tableWidth);
    const isShort = widths[i] < tableWidth || (tableWidth > 1 && filledCells(row.cells).length === 1);
    const isFarTooShort = row.cells.length < width - 1 && !holdsValues(row) && !kind.isHeader(row, rows.slice(i + 1));
    return isShort && wide >= 0 && (startsTable(wide) || isFarTooShort);
  };
  return Math.max(
    0,
    rows.findIndex((row, i) => !isTitle(row, i)),
  );
}

/** The line on which the table starts, and whether that line is a header. */
export function findStart(
  sample: TextRow[],
  width: number,
  kind: TableKind,
  options: DelimitedTextOptions,
): { line: number; isHeader: boolean } {
  const isHeaderAfterHash = (row: TextRow): boolean => row.cells.length === width && kind.isHeader(cleanRow(row), []);
  const written = sample.filter((row) => !isComment(row, width, kind, options) || isHeaderAfterHash(row));
  if (written.length === 0) throw new FaultbookError('The file has no rows.', { file: options.file });
  const rows = written.map(cleanRow);
  const start = skipTitles(written, rows, width, kind);
  // A title may be as wide as the table. Then the header is known by its words, among the rows above the data.
  let [header, dataRows] = [-1, 0];
  for (let i = start; i < rows.length && dataRows < (header < 0 ? 2 : 1); i++) {
    if (kind.isHeader(rows[i], rows.slice(i + 1))) [header, dataRows] = [i, 0];
    else if ((header >= 0 || rows[i].cells.some(kind.isValue)) && kind.isData(rows[i], rows.slice(i + 1))) dataRows++;
  }
  if (header >= 0) return { line: rows[header].line, isHeader: true };
  const [first, ...below] = rows.slice(start);
  const ask = (doubt: string, advice: string): FaultbookError =>
    new FaultbookError(
      (formatOption) =>
        `The table starts with ${quote(first.cells)}, which may be headings or ${doubt}. ` +
        `Give the option ${formatOption('header')}: ${first.line} if they are headings, or ${advice}.` +
        (isOneColumn ? ` If it is one column with decimal commas, give ${formatOption('delimiter')}: ";".` : ''),
      { file: options.file, line: first.line, option: 'header' },
    );
  const above = sample[sample.indexOf(written[start]) - 1];
  const isOneColumn = above?.cells.length === 1 && width === 2 && first.cells.every((cell) => /^-?\d/.test(cell));
  const isData = kind.isData(first, below);
  if (!isData) {
    const [next, ...rest] = below;
    const isShort = next?.cells.length === width && first.cells.length < width && filledWidth(next) === width;
    if (!isShort || next.cells.some(kind.isValue) || recursBelow(next, rest))
      return { line: first.line, isHeader: true };
    throw ask('a note above them', `${next.line} if the next row has them`);
  }
  if (above) {
    // NumPy writes its header as a comment.
    const fits = above.cells.length === width && (isData === 'unsure' || !looksLikeSentence(above));
    const isHeader = (fits && startsWithHash(above)) || kind.isHeader(cleanRow(above), rows.slice(start));
    if (isHeader) return { line: above.line, isHeader };
  }
  if (isData === 'unsure') throw ask('data', 'false if the file has none');
  return { line: first.line, isHeader: false };
}
