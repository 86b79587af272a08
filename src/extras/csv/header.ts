// Finds the table in the rows of a file: its header, and the rows of data among titles and comments.
import { FaultbookError, quote } from '../../papers/base/index.js';
import { clean, looksLikeSentence } from './cells.js';
import { cellText, isValue } from './columns.js';
import type { CsvOptions } from './options.js';
import { SAMPLE_ROWS, type TextRow } from './rows.js';

const isFilled = (cell: string | undefined): boolean => clean(cell) !== '';
/** The number of cells up to the last one that is not empty. */
const filledWidth = ({ cells }: TextRow): number => cells.findLastIndex(isFilled) + 1;
const startsWithHash = ({ cells }: TextRow): boolean => /^\s*#(?!N\/A)/i.test(cells[0]);
/** The fence of a block in Markdown, or the rule under the header of its table. */
const isMarkdownRule = ({ cells }: TextRow): boolean =>
  cells[0].startsWith('```') ||
  (cells.some((cell) => cell.includes('---')) && cells.every((cell) => /^[\s:-]*$/.test(cell)));

/** The commonest number of cells in a row. Titles stand at the top, so only the later half of the rows counts. */
function usualWidth(sample: TextRow[]): number {
  const plain = sample.filter((row) => !startsWithHash(row) && !isMarkdownRule(row));
  const rows = plain.length > 1 ? plain : sample;
  const widths = rows.slice(rows.length > 3 ? rows.length >> 1 : 0).map(({ cells }) => cells.length);
  const count = (width: number): number => widths.filter((other) => other === width).length;
  return widths.toSorted((a, b) => count(b) - count(a) || b - a)[0] ?? 0;
}

/** How well a delimiter splits the first rows: into rows of one width, and into cells that are numbers. */
export function scoreDelimiter(sample: TextRow[]): number {
  const width = usualWidth(sample);
  if (width < 2) return 0;
  return sample.reduce(
    (score, { cells }) => score + Number(cells.length === width) + cells.filter(isValue).length / cells.length / 2,
    0,
  );
}

function isComment(row: TextRow, width: number, { comments, file }: CsvOptions): boolean {
  if (!startsWithHash(row)) return false;
  if (comments !== undefined) return comments;
  const { cells, line } = row;
  // A name such as #3 or #ff0000 in a full row is data.
  const isName = /^\s*#[^\s#]/.test(cells[0]) || clean(cells[0]) === '#';
  if (isName && cells.length === width && (width === 1 || filledWidth(row) > 1)) return false;
  if (cells.length !== width || looksLikeSentence(cells) || !cells.slice(1).some(isValue)) return true;
  throw new FaultbookError(
    (spell) =>
      `The row of ${quote(clean(cells[0]))} may be data or a comment. ` +
      `Give the option ${spell('comments')}: true to leave out every line that starts with #, or false to keep them.`,
    { file, line, option: 'comments' },
  );
}

/** Whether some cell of `row` is a word above a column that is mostly numbers or booleans. */
function headsValues({ cells }: TextRow, below: TextRow[]): boolean {
  return cells.some((cell, place) => {
    const column = below.map((row) => row.cells[place]).filter(isFilled);
    const isHeading = /\p{L}/u.test(cell) && !isValue(cell) && !/^(na|nan|n\/a|null|none)$/i.test(clean(cell));
    return isHeading && 2 * column.filter(isValue).length > column.length;
  });
}

/** Headings can be numbers: years, or whatever stands beside the empty corner of a pandas table. */
function mayBeHeader(row: TextRow, below: TextRow[]): boolean {
  const numbers = row.cells.filter(isValue).map(Number);
  if (numbers.length === 0 || headsValues(row, below)) return true;
  if (!isFilled(row.cells[0]) && below.some(({ cells }) => isFilled(cells[0]))) return true;
  const isNextYear = (year: number, i: number): boolean => year > 1900 && year < 2100 && year === numbers[0] + i;
  return numbers.length > 1 && !isValue(row.cells[0]) && numbers.every(isNextYear);
}

function findHeader(sample: TextRow[], width: number, options: CsvOptions): TextRow {
  const rows = sample.filter(
    (row) => options.comments === false || !startsWithHash(row) || !isComment(row, width, options),
  );
  if (rows.length === 0) throw new FaultbookError('The file has no rows.', { file: options.file });
  const tableWidth = Math.min(width, Math.max(...rows.filter(({ cells }) => cells.length <= width).map(filledWidth)));
  const isWordsOverValues = (i: number): boolean =>
    i < rows.length && !rows[i].cells.some(isValue) && headsValues(rows[i], rows.slice(i + 1));
  const isTitle = (row: TextRow, i: number): boolean => {
    if (filledWidth(row) < Math.min(2, tableWidth)) return true;
    const next = rows.findIndex((other, j) => j > i && !looksLikeSentence(other.cells));
    if (next >= 0 && looksLikeSentence(row.cells) && (row.cells.length > width || isWordsOverValues(next))) return true;
    // A short row such as "Operator,Kim" is a title if a wider header follows it.
    const wide = rows.findIndex((other, j) => j > i && filledWidth(other) >= tableWidth);
    return filledWidth(row) < tableWidth && wide >= 0 && (isWordsOverValues(wide) || row.cells.length < width - 1);
  };
  const start = Math.max(
    0,
    rows.findIndex((row, i) => !isTitle(row, i)),
  );
  const [first, ...below] = rows.slice(start);
  if (mayBeHeader(first, below)) return first;
  // NumPy writes its header as a comment.
  const above = sample[sample.indexOf(first) - 1];
  if (above && startsWithHash(above) && above.cells.length === width) return above;
  const singleColumn = above?.cells.length === 1 && width === 2 && first.cells.every((cell) => /^-?\d/.test(cell));
  throw new FaultbookError(
    (spell) =>
      `The table starts with ${quote(first.cells.map((cell) => clean(cell)))}, which may be headings or data. ` +
      `Give the option ${spell('header')}: ${first.line} if they are headings, or false if the file has none.` +
      (singleColumn ? ` If it is one column with decimal commas, give ${spell('delimiter')}: ";".` : ''),
    { file: options.file, line: first.line, option: 'header' },
  );
}

/** The headings as they are written, and the rows of data. Without a header every heading is empty. */
export function findTable(all: TextRow[], options: CsvOptions): { headings: string[]; body: TextRow[] } {
  const { header: line, file } = options;
  const rows = all.filter((row) => !isMarkdownRule(row) && row.line >= (line || 0));
  const sample = rows.slice(0, SAMPLE_ROWS);
  const width = usualWidth(sample);
  if (line && rows[0]?.line !== line) {
    throw new FaultbookError((spell) => `The option ${spell('header')} names this line, but no row starts on it.`, {
      file,
      line,
      option: 'header',
    });
  }
  const header = line === undefined ? findHeader(sample, width, options) : line === false ? undefined : rows[0];
  const headings = header?.cells.map((cell) => cellText(cell).replace(/\s+/g, ' ')) ?? Array<string>(width).fill('');
  // Files that were joined end to end repeat their header.
  const repeatsHeader = ({ cells }: TextRow): boolean =>
    width > 1 && header !== undefined && header.cells.every((cell, place) => cell.trim() === cells[place]?.trim());
  const body = rows.filter(
    (row) => row.line > (header?.line ?? 0) && !repeatsHeader(row) && !isComment(row, width, options),
  );
  return { headings: headings.map((name, place) => (place === 0 ? name.replace(/^# (?!of )/, '') : name)), body };
}
