// Reads any CSV or TSV file into typed rows. docs/reference/csv.md describes what it accepts.
import {
  FaultbookError,
  checkChoice,
  checkInteger,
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
import { isValue, readColumns, type CellValue, type TextColumn } from './columns.js';
import { findTable, scoreDelimiter } from './header.js';
import type { CsvOptions, CsvRow } from './options.js';
import { DELIMITED_TEXT_OPTIONS, RowSplitter, refuseFileName, type TextRow } from './rows.js';

const MAX_MEGABYTES = 50;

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
  const { rows, delimiter } = splitRows(content, options);
  const { headings, body } = findTable(rows, options);
  if (lacksRowNameHeading(headings, body, delimiter)) headings.unshift('');
  body.forEach((row) => checkWidth(row, headings.length, options));
  const total = takeTotalRow(body, options);
  const columns = nameColumns(headings, body, options);
  const values = readColumns(columns, delimiter, options);
  if (total && options.totalRow !== 'drop') checkTotal(total, columns, values, options);
  // Copying a blank row is fast, and keeps a heading such as __proto__ an ordinary key.
  const blank: CsvRow = Object.fromEntries(columns.map(({ name }) => [name, undefined]));
  return body.map((_, i) => {
    const row = { ...blank };
    columns.forEach(({ name }, c) => (row[name] = values[c][i]));
    return row as R;
  });
}

function checkOptions(options: CsvOptions): void {
  const own = ['types', 'missing', 'header', 'comments', 'totalRow', 'maxMegabytes'] as const;
  checkKeys('the options of readCsv', options, [...DELIMITED_TEXT_OPTIONS, ...own]);
  const { types = {}, missing = [], header = false, comments = true, totalRow = 'drop', maxMegabytes = 1 } = options;
  for (const [name, type] of Object.entries(checkObject('types', types))) {
    checkChoice(`The type of column ${quote(name)}`, type, ['number', 'boolean', 'text', 'mixed']);
  }
  checkList('missing', missing, 0);
  if (header !== false) checkInteger('header', header, 1);
  checkChoice('comments', comments, [true, false]);
  checkChoice('totalRow', totalRow, ['drop', 'keep']);
  checkPositive('maxMegabytes', maxMegabytes);
}

function splitRows(content: string | Uint8Array, options: CsvOptions): { rows: TextRow[]; delimiter: string } {
  const { file, maxMegabytes = MAX_MEGABYTES } = options;
  const isText = typeof content === 'string';
  if (isText) refuseFileName(content, 'readCsv');
  else if (!(content instanceof Uint8Array)) refuse('content', content, 'the text or the bytes of a file');
  if (content.length > maxMegabytes * 1e6) {
    throw limitError(`The file is over the limit of ${maxMegabytes} MB.`, 'maxMegabytes', { file });
  }
  const rows: TextRow[] = [];
  let delimiter = '';
  const bytes = isText ? new TextEncoder().encode(content) : content;
  if (/^\s*(\{\s*"|\[\s*[{[]|<[?!]|<html)/i.test(new TextDecoder().decode(bytes.subarray(0, 200)))) {
    throw new FaultbookError('This is JSON, XML or HTML, and not CSV. For JSON, use readData.', { file, line: 1 });
  }
  const splitter = new RowSplitter(
    {
      score: scoreDelimiter,
      start: (_, chosen) => void (delimiter = chosen),
      row: (cells, line) => void rows.push({ cells, line }),
    },
    isText ? { ...options, encoding: 'utf-8' } : options,
  );
  splitter.write(bytes);
  splitter.end();
  const words = ({ cells }: TextRow): string[] => cells[0].trim().split(/ +/);
  // "12 100" is also one number, but under a heading of two words it may be two.
  const isSpaced = (row: TextRow): boolean =>
    row.cells.length === 1 &&
    words(row).filter(isValue).length > 1 &&
    (!isValue(row.cells[0]) || words(row).length === words(rows[0]).length);
  if (options.delimiter === undefined && rows.length > 1 && rows.slice(1, 20).every(isSpaced)) {
    throw new FaultbookError(
      (spell) =>
        `Spaces seem to separate the cells. If so, give the option ${spell('delimiter')}: " ", and if not, ",".`,
      { file, line: rows[1].line, option: 'delimiter' },
    );
  }
  return { rows, delimiter };
}

/** R writes no heading over its row names. With commas and numbers, the extra cell may be a decimal comma instead. */
function lacksRowNameHeading(headings: string[], body: TextRow[], delimiter: string): boolean {
  const hasRowName = ({ cells }: TextRow): boolean => cells.length === headings.length + 1 && cells.at(-1) !== '';
  const isNumbered = body.every(({ cells }, i) => cells[0] === String(i + 1));
  const mayBeSplitNumber = ({ cells }: TextRow): boolean =>
    delimiter === ',' && cells.some((cell, i) => /^-?\d+$/.test(cell) && /^\d+(e.*|%)?$/i.test(cells[i + 1] ?? ''));
  if (body.length === 0 || !body.every(hasRowName) || body.every(mayBeSplitNumber)) return false;
  return isNumbered || new Set(body.map(({ cells }) => cells[0])).size === body.length;
}

function checkWidth({ cells, line }: TextRow, width: number, { file }: CsvOptions): void {
  const stray = cells.length > width ? cells.slice(width).find((cell) => clean(cell) !== '') : undefined;
  if (stray !== undefined) {
    const advice = 'Give the column a heading, or put quotes around a cell that has a delimiter in it.';
    throw new FaultbookError(`${quote(clean(stray))} stands outside the table. ${advice}`, { file, line });
  }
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

/** A row of totals may go only if nothing is lost with it: some cell of it is the sum of its column. */
function checkTotal(total: TextRow, columns: PlacedColumn[], values: CellValue[][], { file }: CsvOptions): void {
  const addsUp = columns.some(({ place }, c) => {
    const numbers = values[c].filter((value) => typeof value === 'number');
    const sum = numbers.reduce((a, b) => a + b, 0);
    const text = clean(total.cells[place]);
    const rounding = numbers.every(Number.isInteger) ? 0 : lastDigitValue(text) * (text.endsWith('%') ? 0.01 : 1);
    const slack = Math.min(rounding * numbers.length, Math.abs(sum) / 100) + 1e-9 * Math.abs(sum);
    return DECIMAL_MARKS.some((mark) => Math.abs((parseNumber(text, mark) ?? NaN) - sum) <= slack);
  });
  if (addsUp) return;
  throw new FaultbookError(
    (spell) =>
      `The row of ${quote(clean(total.cells.find(isTotalLabel)))} is not the sum of the rows above it. ` +
      `Give the option ${spell('totalRow')}: "drop" to leave it out, or "keep" to read it as data.`,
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
  const [written, used] = [new Set(headings), new Set<string>()];
  const columns = headings.flatMap((heading, place) => {
    const cells = body.map((row) => row.cells[place] ?? '');
    if (heading === '' && cells.every((cell) => clean(cell) === '')) return [];
    const base = heading || `column${place + 1}`;
    let name = base;
    for (let n = 2; used.has(name) || (name !== heading && written.has(name)); n++) name = `${base}_${n}`;
    used.add(name);
    return [{ name, place, cells, lines }];
  });
  const unknown = Object.keys(types).find((name) => !used.has(name));
  if (unknown === undefined) return columns;
  throw new FaultbookError(
    (spell) => `The option ${spell('types')} names ${quote(unknown)}, but the columns are: ${listed([...used], 30)}.`,
    { file, option: 'types' },
  );
}
