// Finds the header among the first rows of a file, and tells which of the three forms the file has.
import { FaultbookError, quote } from '../../core/index.js';
import { clean, headingKey, isNumeral, looksLikeSentence } from '../csv/cells.js';
import type { CellError, Outcomes } from './cells.js';
import type { TextRow } from '../csv/rows.js';

export interface Column {
  /** Its place in a row, from 0. */
  place: number;
  /** Empty where the file has no header. */
  name: string;
  /** The name in lower case, with one space between its words, for matching. */
  key: string;
  /** Its cleaned cells in the first rows. */
  sample: string[];
}

export interface Layout {
  form: 'matrix' | 'long' | 'histogram';
  /** The columns that hold anything. */
  columns: Column[];
  headerLine?: number;
  /** The last line of the title and the header. The data lie beneath it. */
  topLine: number;
  delimiter: string;
  error: CellError;
  reading: string[];
}

/** The headings that are understood, matched against a column's key. */
export const HEADINGS = {
  test: /^(((test|test ?case|case|input|row|trial|run|sample)( ?(id|no|nr|number|name|index|#))?)|id|index|name|no|nr|#|unnamed 0)$/,
  version: /^(version|variant|program|programme|implementation)( ?(id|no|number|name))?$/,
  outcome: /^(outcome|result|status|verdict|pass fail|(is |has )?(fail|failed|failure|error))$/,
  /** An outcome column under which 1 would hardly mean a failure. */
  success: /^(is |has )?(pass|passed|ok|success|correct)$/,
  group: /^(group|language|team)$/,
  count: /\b(counts?|tests|cases|inputs|occurrences|repeats|weight)\b/,
  frequency: /\b(frequency|frequencies|freq|share|proportion|probability|fraction|percent|percentage)\b|%/,
  /** The number of versions that failed on a test, even where it is called a count. */
  failures:
    /^((total|number of|no of|count of|num|n) ?)?(failures|fails|errors|failed versions|versions failed)$|^(total|num|n) ?failed$|^(fail|failure|failed|error) count$/,
  remark: /^(notes?|comments?|remarks?|description)$|^cumulative\b/,
};

const DELIMITER_NAMES: Record<string, string> = { ',': 'commas', ';': 'semicolons', '\t': 'tabs' };

export const isTally = (key: string): boolean =>
  (HEADINGS.count.test(key) || HEADINGS.frequency.test(key)) && !HEADINGS.failures.test(key);
export const isOutcomeHeading = (key: string): boolean => HEADINGS.outcome.test(key) || HEADINGS.success.test(key);
export const mostly = (texts: string[], is: (text: string) => boolean): boolean =>
  2 * texts.filter(is).length > texts.length;
const filled = (cells: string[]): string[] => cells.filter((cell) => cell !== '');

const isValue = (text: string, outcomes: Outcomes): boolean => isNumeral(text) || outcomes.knows(text);

/** The share of a row's cells that are numbers or outcomes. */
export function valueShare(cells: string[], outcomes: Outcomes): number {
  const texts = filled(cells.map((cell) => clean(cell)));
  return texts.length < 2 ? 0 : texts.filter((text) => isValue(text, outcomes)).length / texts.length;
}

/** A remark such as "# run 3", as opposed to the row of a test called "#3"; or the fence of a block in Markdown. */
export function isComment(cells: string[], outcomes: Outcomes): boolean {
  // Every row comes here, and few can start like a comment: digits and letters do not.
  const first = cells[0].charCodeAt(0);
  if (first >= 48 && first !== 96) return false;
  return /^\s*(#\s*[^\d\s]|```)/.test(cells[0]) && !cells.slice(1).some((cell) => outcomes.knows(cell));
}

function namesLongForm(keys: string[]): boolean {
  return keys.some((key) => HEADINGS.version.test(key)) && keys.some(isOutcomeHeading);
}

function namesHistogram(all: string[]): boolean {
  const keys = all.filter((key) => !HEADINGS.remark.test(key));
  return keys.length > 1 && keys.some(isTally) && keys.filter((key) => !isTally(key)).length <= 1;
}

function isSurelyHeader(cells: string[], outcomes: Outcomes): boolean {
  const keys = filled(cells).map(headingKey);
  if (namesLongForm(keys) || /^failed,(n|number)$/.test(keys.join())) return true;
  if (namesHistogram(keys)) return !cells.some(isNumeral);
  const leads = HEADINGS.test.test(keys[0]) && !outcomes.knows(keys[0]);
  return (
    leads &&
    keys.length > 2 &&
    !filled(cells)
      .slice(1)
      .every((cell) => outcomes.knows(cell))
  );
}

/** A row that may be data is never taken for a header, where a mistake in it would go unseen. */
function mayBeData(cells: string[], outcomes: Outcomes): boolean {
  const texts = filled(cells);
  if (texts.length === 0 || isSurelyHeader(cells, outcomes)) return false;
  const known = texts.filter((text) => outcomes.knows(text));
  if (known.some((text) => text.length > 1 && !isNumeral(text))) return true;
  // Versions may simply be numbered.
  const numbers = HEADINGS.test.test(headingKey(texts[0])) ? texts.slice(1) : texts;
  const counting = numbers.every((text, i) => Number(text) === Number(numbers[0]) + i) && Number(numbers[0]) <= 1;
  if (counting && numbers.length > 1 && known.length < texts.length) return false;
  if (texts.length === 2 && texts.every(isNumeral)) return true;
  return 2 * known.length > texts.length || (texts.length === 3 && outcomes.knows(texts[2]));
}

/** The index of the header, or of the first row of data where there is no header. What lies above is a title. */
function tableStart(rows: TextRow[], outcomes: Outcomes): number {
  const widths = rows.map(({ cells }) => filled(cells).length);
  const plural = widths.filter((width) => width > 1);
  const often = (width: number): number => plural.filter((other) => other === width).length;
  const width = plural.reduce((a, b) => (often(b) >= often(a) ? b : a), 2);
  const isData = (i: number): boolean => widths[i] > 1 && mayBeData(rows[i].cells, outcomes);
  const firstData = rows.findIndex((_, i) => isData(i));
  const above = rows.slice(0, firstData < 0 ? undefined : firstData);
  const sure = above.findLastIndex(({ cells }) => isSurelyHeader(cells, outcomes));
  if (sure >= 0) return sure;
  // pandas heads a series with its name alone, beside the index.
  const [corner, name = ''] = above.at(-1)?.cells ?? [];
  if (width === 2 && corner === '' && widths[above.length - 1] === 1 && /^\p{L}/u.test(name)) return above.length - 1;
  const wide = (least: number): number =>
    above.findIndex(
      ({ cells }, i) => widths[i] > 1 && widths[i] + Number(cells[0] === '') >= least && !isComment(cells, outcomes),
    );
  // R writes no heading over its row names, which leaves the header one cell short.
  return (
    [wide(width), wide(width - 1), firstData].find((index) => index >= 0) ?? widths.findIndex((other) => other > 1)
  );
}

/** The columns of a histogram: without remarks, or the row numbers that pandas and R write under no heading. */
export function histogramColumns(all: Column[]): Column[] {
  const columns = all.filter(({ key }) => !HEADINGS.remark.test(key));
  const named = columns.filter(({ key }) => !/^(unnamed 0)?$/.test(key));
  // Where only counts and frequencies have headings, the other column holds k.
  return named.length > 1 && !named.every(({ key }) => isTally(key)) ? named : columns;
}

function formOf(columns: Column[], outcomes: Outcomes): Layout['form'] {
  if (namesLongForm(columns.map(({ key }) => key))) return 'long';
  if (namesHistogram(histogramColumns(columns).map(({ key }) => key))) return 'histogram';
  const known = (text: string): boolean => outcomes.knows(text);
  const [first, second, third] = columns;
  // Two versions may be numbered 0 and 1, and then every test has two rows.
  const paired = HEADINGS.test.test(first.key) && 2 * new Set(first.sample).size <= first.sample.length + 1;
  if (
    columns.length === 3 &&
    mostly(third.sample, known) &&
    (paired || (!mostly(second.sample, known) && !mostly(first.sample, known)))
  ) {
    const pairs = new Set(first.sample.map((text, i) => `${text}\n${second.sample[i]}`));
    const repeats = [first, second].some(({ sample }) => new Set(sample).size < sample.length);
    if (repeats && pairs.size === first.sample.length && !second.sample.some((text) => known(text) && !isNumeral(text)))
      return 'long';
  }
  const [failed, tally, another] = histogramColumns(columns);
  if (!tally || another) return 'matrix';
  const distinct = new Set(failed.sample).size === failed.sample.length;
  const numeric = mostly(failed.sample, isNumeral) && mostly(tally.sample, isNumeral);
  return numeric && distinct && !tally.sample.every(known) ? 'histogram' : 'matrix';
}

/** The sample with its cells cleaned. A title that its own commas split, as in "Run 1, March", is one cell again. */
function cleanRows(sample: TextRow[], outcomes: Outcomes): TextRow[] {
  const rows = sample.map(({ cells, line }) => ({ cells: cells.map((cell) => clean(cell)), line }));
  const next = sample.findIndex((row) => !looksLikeSentence(row.cells));
  const isResult = ({ cells }: TextRow): boolean =>
    cells.length > 1 && cells.slice(1).every((text) => isValue(text, outcomes));
  if (next < 0 || mayBeData(rows[next].cells, outcomes) || rows.slice(0, next).some(isResult)) return rows;
  return rows.map((row, i) =>
    i < next && !isSurelyHeader(row.cells, outcomes) ? { ...row, cells: [row.cells[0]] } : row,
  );
}

export function layoutOf(sample: TextRow[], delimiter: string, outcomes: Outcomes, file?: string): Layout {
  const rows = cleanRows(sample, outcomes);
  const start = tableStart(rows, outcomes);
  if (start < 0) {
    const fault =
      rows.length === 0
        ? 'The file is empty.'
        : 'No row has two cells, and an experiment needs two or more versions. Part the cells with commas, semicolons or tabs, or give delimiter (--delimiter " ").';
    throw new FaultbookError(fault, { file });
  }
  const header = mayBeData(rows[start].cells, outcomes) ? undefined : rows[start];
  const body = rows.slice(header ? start + 1 : start).filter(({ cells }) => !isComment(cells, outcomes));
  if (body.length === 0)
    throw new FaultbookError('There are no results under this header.', { file, line: header?.line });
  let names = header?.cells ?? [];
  const rowNames = body.every(({ cells }) => filled(cells).length === names.length + 1) && !names.includes('');
  if (header && rowNames && !isSurelyHeader(names, outcomes) && !body.every(({ cells }) => outcomes.knows(cells[0]))) {
    names = ['', ...names];
  }
  // A row that is wider than the header, or than the first row, is a mistake for the form's reader to report.
  const width = (header ? names : body[0].cells).findLastIndex((cell) => cell !== '') + 1;
  const columns = Array.from({ length: width }, (_, place) => {
    const name = (names[place] ?? '').replace(place === 0 ? /^#\s+/ : /^$/, '');
    return { place, name, key: headingKey(name), sample: body.map(({ cells }) => cells[place] ?? '') };
  }).filter(({ name, sample: cells }) => name !== '' || filled(cells).length > 0);
  const error: CellError = (line, place, message) => {
    const name = names[place] ? ` (${quote(names[place])})` : '';
    return new FaultbookError(message, {
      file: [file, `row ${line}, column ${place + 1}${name}`].filter(Boolean).join(', '),
    });
  };
  const parted = `Cells are parted by ${DELIMITER_NAMES[delimiter] ?? quote(delimiter)}`;
  return {
    form: formOf(columns, outcomes),
    columns,
    headerLine: header?.line,
    topLine: header?.line ?? rows[start].line - 1,
    delimiter,
    error,
    reading: [
      `${parted}, and ${header ? `the header is row ${header.line}` : `there is no header: the data start in row ${body[0].line}`}.` +
        (start > 0 ? ' What stands above was taken for a title.' : ''),
    ],
  };
}
