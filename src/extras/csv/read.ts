// Reads any CSV or TSV file into typed rows. docs/reference/csv.md describes what it accepts.
import {
  FaultbookError,
  checkChoice,
  checkKeys,
  checkList,
  checkObject,
  checkPositive,
  limitError,
  listed,
  quote,
  refuse,
} from '../../papers/base/index.js';
import { DECIMAL_MARKS, clean, isTotalLabel, lastDigitValue, parseNumber } from './cells.js';
import { isValue, readColumns, warn, type CellValue, type TextColumn } from './columns.js';
import { cellsAt, hasRepeats, headsValues, type TableKind, type TextRow } from './header.js';
import type { CsvOptions, CsvRow } from './options.js';
import { TABLE_OPTIONS, TableReader, refuseFileName, refuseStrayCells, type TableHead } from './table.js';

const MAX_MEGABYTES = 50;

/** A table on any subject, so no heading is known. */
const ANY_TABLE: TableKind = {
  isValue,
  isHeader: () => false,
  isData(row, below) {
    const [corner] = row.cells;
    const numbers = row.cells.filter(isValue).map(Number);
    if (numbers.length === 0 || headsValues(row, below, isValue)) return false;
    // Headings can be numbers: years, or whatever stands beside the empty corner of a pandas table.
    if (corner === '' && cellsAt(below, 0).some(Boolean)) return false;
    const isNextYear = (year: number, i: number): boolean => year > 1900 && year < 2100 && year === numbers[0] + i;
    return numbers.length > 1 && !isValue(corner) && numbers.every(isNextYear) ? false : 'unsure';
  },
  mayHaveRowNames(_, body, delimiter) {
    // With commas and numbers, the extra cell may come from a decimal comma instead.
    const mayBeSplitNumber = ({ cells }: TextRow): boolean =>
      delimiter === ',' && cells.some((cell, i) => /^-?\d+$/.test(cell) && /^\d+(e.*|%)?$/i.test(cells[i + 1] ?? ''));
    return !body.every(mayBeSplitNumber) && !hasRepeats(cellsAt(body, 0));
  },
};

/**
 * Reads a CSV or TSV file into rows of numbers, booleans and text, ready for `table` and the plots.
 *
 * It finds the encoding, the delimiter, the decimal mark and the header, and gives each column one type. An empty cell
 * is `undefined`. What could be read in two ways is refused, and the error names the option that settles it. A type
 * argument, as in `readCsv<{ hours: number }>(…)`, tells the compiler the columns; it is not checked against the file.
 *
 * @param content The file's text or bytes, as from `readDataFile('mine.csv')`.
 * @param options What the file leaves open, and its size limit.
 * @example
 * const rows = readCsv('sensor;failures;hours\ngyro;3;1.200,5\nradar;NA;800');
 * rows[0]; // → { sensor: 'gyro', failures: 3, hours: 1200.5 }
 */
export function readCsv<R extends object = CsvRow>(content: string | Uint8Array, options: CsvOptions = {}): R[] {
  checkOptions(options);
  const { head, body } = readTable(content, options);
  const headings = head.headings ?? Array<string>(head.width).fill('');
  body.forEach((row) => checkWidth(row, headings.length, options));
  const total = takeTotalRow(body, options);
  const columns = nameColumns(headings, body, options);
  const values = readColumns(columns, head.delimiter, options);
  if (total && options.totalRow !== 'drop') checkTotal(total, columns, values, options);
  if (!total && options.totalRow !== 'keep' && endsWithSums(body, columns, values)) {
    const advice = 'Give the option totalRow: "drop" to leave it out, or "keep" if it is data.';
    if (options.totalRow === 'drop') body.pop();
    else warn(`This row equals the sum of those above, and was kept. ${advice}`, options, body.at(-1)!.line);
  }
  // Copying a blank row is fast, and keeps a heading such as __proto__ an ordinary key.
  const blank: CsvRow = Object.fromEntries(columns.map(({ name }) => [name, undefined]));
  return body.map((_, i) => {
    const row = { ...blank };
    columns.forEach(({ name }, c) => (row[name] = values[c][i]));
    return row as R;
  });
}

function checkOptions(options: CsvOptions): void {
  const own = ['types', 'missing', 'onWarning', 'maxMegabytes'] as const;
  checkKeys('the options of readCsv', options, [...TABLE_OPTIONS, ...own]);
  const { types = {}, missing = [], onWarning, maxMegabytes = 1 } = options;
  for (const [name, type] of Object.entries(checkObject('types', types))) {
    checkChoice(`The type of column ${quote(name)}`, type, ['number', 'boolean', 'text', 'mixed']);
  }
  checkList('missing', missing, 0);
  if (onWarning !== undefined && typeof onWarning !== 'function') refuse('onWarning', onWarning, 'a function');
  checkPositive('maxMegabytes', maxMegabytes);
}

function readTable(content: string | Uint8Array, options: CsvOptions): { head: TableHead; body: TextRow[] } {
  const { file, maxMegabytes = MAX_MEGABYTES } = options;
  const isText = typeof content === 'string';
  if (isText) refuseFileName(content, 'readCsv');
  else if (!(content instanceof Uint8Array)) refuse('content', content, 'the text or the bytes of a file');
  if (content.length > maxMegabytes * 1e6) {
    throw limitError(`The file is over the limit of ${maxMegabytes} MB.`, 'maxMegabytes', { file });
  }
  const bytes = isText ? new TextEncoder().encode(content) : content;
  if (/^\s*(\{\s*"|\[\s*[{[]|<[?!]|<html)/i.test(new TextDecoder().decode(bytes.subarray(0, 200)))) {
    throw new FaultbookError('This is JSON, XML or HTML, and not CSV. For JSON, use readData.', { file, line: 1 });
  }
  const body: TextRow[] = [];
  let head!: TableHead;
  const reader = new TableReader(
    ANY_TABLE,
    { start: (found) => (head = found), row: (cells, line) => body.push({ cells, line }) },
    isText ? { ...options, encoding: 'utf-8' } : options,
  );
  reader.write(bytes);
  reader.end();
  const words = ({ cells }: { cells: string[] }): string[] => cells[0].trim().split(/ +/);
  // "12 100" is also one number, but under a heading of two words it may be two.
  const isSpaced = (row: TextRow): boolean =>
    row.cells.length === 1 &&
    words(row).filter(isValue).length > 1 &&
    (!isValue(row.cells[0]) || words(row).length === words({ cells: head.headings ?? body[0].cells }).length);
  if (options.delimiter === undefined && body.length > 0 && body.slice(0, 20).every(isSpaced)) {
    throw new FaultbookError(
      (formatOption) =>
        `Spaces seem to separate the cells. If so, give the option ${formatOption('delimiter')}: " ", and if not, ",".`,
      { file, line: body[0].line, option: 'delimiter' },
    );
  }
  return { head, body };
}

function checkWidth({ cells, line }: TextRow, width: number, { file }: CsvOptions): void {
  refuseStrayCells({ cells, line }, (place) => place < width, file);
  if (cells.length === 1 && width > 1) {
    const advice = 'If it is a note, start it with #. If it is data, add the delimiters of its empty cells.';
    throw new FaultbookError(`${quote(clean(cells[0]))} is alone in a table of ${width} columns. ${advice}`, {
      file,
      line,
    });
  }
}

/** Removes a last row that is labelled as the total, and returns it. */
function takeTotalRow(body: TextRow[], { totalRow }: CsvOptions): TextRow | undefined {
  if (totalRow === 'keep' || body.length < 2) return undefined;
  const { cells } = body.at(-1)!;
  const place = cells.findIndex((cell) => clean(cell) !== '');
  if (place < 0 || !isTotalLabel(cells[place]) || !cells.some(isValue)) return undefined;
  // A label that other rows have too is a category.
  return body.slice(0, -1).some((row) => row.cells[place] === cells[place]) ? undefined : body.pop();
}

/** Whether a cell is the sum of the numbers among some values, as far as rounding allows. */
function isSumOf(cell: string | undefined, values: CellValue[]): boolean {
  const numbers = values.filter((value) => typeof value === 'number');
  const sum = numbers.reduce((a, b) => a + b, 0);
  const text = clean(cell);
  const rounding = numbers.every(Number.isInteger) ? 0 : lastDigitValue(text) * (text.endsWith('%') ? 0.01 : 1);
  const slack = Math.min(rounding * numbers.length, Math.abs(sum) / 100) + 1e-9 * Math.abs(sum);
  return DECIMAL_MARKS.some((mark) => Math.abs((parseNumber(text, mark) ?? NaN) - sum) <= slack);
}

/** Whether every number in the last row is the sum of its column, whatever the row is called. */
function endsWithSums(body: TextRow[], columns: PlacedColumn[], values: CellValue[][]): boolean {
  const numeric = [...columns.keys()].filter((c) => typeof values[c].at(-1) === 'number');
  // A single sum of two terms, as in 1, 2, 3, is too often chance.
  const countTerms = (): number => numeric.flatMap((c) => values[c].slice(0, -1).filter(Boolean)).length;
  const isSum = (c: number): boolean =>
    !values[c].some((value) => value === Infinity || value === -Infinity) &&
    isSumOf(columns[c].cells.at(-1), values[c].slice(0, -1));
  return body.length > 2 && numeric.every(isSum) && countTerms() > 2;
}

/** A row of totals may go only if nothing is lost with it: some cell of it is the sum of its column. */
function checkTotal(total: TextRow, columns: PlacedColumn[], values: CellValue[][], { file }: CsvOptions): void {
  if (columns.some(({ place }, c) => isSumOf(total.cells[place], values[c]))) return;
  throw new FaultbookError(
    (formatOption) =>
      `The row of ${quote(clean(total.cells.find(isTotalLabel)))} is not the sum of the rows above it. ` +
      `Give the option ${formatOption('totalRow')}: "drop" to leave it out, or "keep" to read it as data.`,
    { file, line: total.line, option: 'totalRow' },
  );
}

interface PlacedColumn extends TextColumn {
  /** Its place in a row, from 0. */
  place: number;
}

/** The columns that hold anything, each under a name of its own: `column3` for no heading, `rate_2` for a repeat. */
function nameColumns(headings: string[], body: TextRow[], { types = {}, file }: CsvOptions): PlacedColumn[] {
  const lines = body.map(({ line }) => line);
  const [written, used, repeats] = [new Set(headings), new Set<string>(), new Map<string, number>()];
  const columns = headings.flatMap((heading, place) => {
    const cells = body.map((row) => row.cells[place] ?? '');
    if (heading === '' && cells.every((cell) => clean(cell) === '')) return [];
    const base = heading || `column${place + 1}`;
    let name = base;
    while (used.has(name) || (name !== heading && written.has(name))) {
      repeats.set(base, (repeats.get(base) ?? 1) + 1);
      name = `${base}_${repeats.get(base)}`;
    }
    used.add(name);
    return [{ name, place, cells, lines }];
  });
  const unknown = Object.keys(types).find((name) => !used.has(name));
  if (unknown === undefined) return columns;
  throw new FaultbookError(
    (formatOption) =>
      `The option ${formatOption('types')} names ${quote(unknown)}, but the columns are: ${listed([...used], 30)}.`,
    { file, option: 'types' },
  );
}
