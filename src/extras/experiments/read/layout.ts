// Finds the header among the first rows of an experiment's CSV file, under any title.
import { FaultbookError, quote, renderMessage } from '../../../papers/base/index.js';
import { clean, headingKey, isNumeral, isTotalLabel, looksLikeSentence } from '../../csv/cells.js';
import type { TextRow } from '../../csv/rows.js';
import type { FileContext } from './context.js';
import {
  HEADINGS,
  isOutcomeHeading,
  isTestHeading,
  isVersionHeading,
  mayHeadOutcomes,
  namesHistogram,
} from './headings.js';
import { isTruthValue, type Outcomes } from './outcomes.js';
import type { CellError, Layout } from './table.js';

const DELIMITER_NAMES: Record<string, string> = { ',': 'a comma', ';': 'a semicolon', '\t': 'a tab' };

const filled = (cells: string[]): string[] => cells.filter((cell) => cell !== '');

const isValue = (text: string, outcomes: Outcomes): boolean => isNumeral(text) || outcomes.knows(text);

/** The share of a row's cells that are numbers or outcomes. */
export function valueShare(cells: string[], outcomes: Outcomes): number {
  const texts = filled(cells.map((cell) => clean(cell)));
  return texts.length < 2 ? 0 : texts.filter((text) => isValue(text, outcomes)).length / texts.length;
}

/** Whether a row is a comment such as "# run 3", or the fence of a block in Markdown. A test called "#3" is neither. */
export function isComment(cells: string[], outcomes: Outcomes): boolean {
  // Every row comes here, and few can start like a comment: digits and letters do not.
  const first = cells[0].charCodeAt(0);
  if (first >= 48 && first !== 96) return false;
  return /^\s*(#\s*[^\d\s]|```)/.test(cells[0]) && !cells.slice(1).some((cell) => outcomes.knows(cell));
}

function namesLongForm(keys: string[]): boolean {
  return keys.some((key) => HEADINGS.version.test(key)) && keys.some(isOutcomeHeading);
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

/** The index of a header with a heading such as "passed", which would otherwise be taken for an outcome; or −1. */
function findOutcomeHeader(rows: TextRow[], outcomes: Outcomes): number {
  const index = rows.findIndex(({ cells }, i) => {
    const known = [...cells.keys()].filter((place) => outcomes.knows(cells[place]));
    const below = rows.slice(i + 1).filter((row) => !isComment(row.cells, outcomes));
    if (known.length === 0) return false;
    const next = below[0]?.cells ?? [];
    if (filled(cells).length < Math.max(2, filled(next).length - 1)) return false;
    const recurs = (place: number): boolean => below.some((row) => row.cells[place] === cells[place]);
    const names = [isTestHeading, isVersionHeading].filter((isHeading) =>
      cells.some((cell, place) => isHeading(headingKey(cell)) && !recurs(place)),
    );
    // pandas heads the values of a series with 0.
    if (names.length === 2 && known.length === 1) return true;
    if (cells.some(isNumeral) || !known.every((place) => mayHeadOutcomes(headingKey(cells[place])))) return false;
    const headsTruthValues = (place: number): boolean => !recurs(place) && isTruthValue(next[place] ?? '');
    // In a row of data, the test or the version would come again.
    const isUnlikeData =
      filled(cells).length > 2 && below.length > 2 && !cells.some((cell, place) => cell !== '' && recurs(place));
    return (known.length === 1 && (names.length > 0 || isUnlikeData)) || known.every(headsTruthValues);
  });
  if (index < 0) return -1;
  // A row above that is as wide, and is no sentence, is the real header or already data.
  const isTable = ({ cells }: TextRow): boolean =>
    filled(cells).length >= filled(rows[index].cells).length &&
    !looksLikeSentence(cells) &&
    !isComment(cells, outcomes);
  return rows.slice(0, index).some(isTable) ? -1 : index;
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

export function findLayout(sample: TextRow[], delimiter: string, context: FileContext): Layout {
  const {
    outcomes,
    options: { file },
  } = context;
  const rows = cleanRows(sample, outcomes);
  const named = findOutcomeHeader(rows, outcomes);
  const start = named >= 0 ? named : tableStart(rows, outcomes);
  if (start < 0) {
    if (rows.length === 0) throw new FaultbookError('The file is empty.', { file, code: 'invalid-file' });
    throw new FaultbookError(
      (spell) =>
        'No row has two cells, and an experiment needs two or more versions. ' +
        `Separate the cells with commas, semicolons or tabs, or give the option ${spell('delimiter')}.`,
      { file, code: 'invalid-file', option: 'delimiter' },
    );
  }
  // In a file about one version, a first row such as "t1,0" is a result.
  const isRun = context.version !== undefined && rows[start].cells.some(isTruthValue);
  const header = named < 0 && (isRun || mayBeData(rows[start].cells, outcomes)) ? undefined : rows[start];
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
  // A last row of totals says nothing of what the columns hold.
  const typical = body.length > 1 && body.at(-1)!.cells.some(isTotalLabel) ? body.slice(0, -1) : body;
  const columns = Array.from({ length: width }, (_, place) => {
    const name = (names[place] ?? '').replace(place === 0 ? /^#\s+/ : /^$/, '');
    return { place, name, key: headingKey(name), sample: typical.map(({ cells }) => cells[place] ?? '') };
  }).filter(({ name, sample: cells }) => name !== '' || filled(cells).length > 0);
  const error: CellError = (line, place, message, option) => {
    const column = `Column ${place + 1}${names[place] ? ` (${quote(names[place])})` : ''}`;
    return new FaultbookError((spell) => `${column}: ${renderMessage(message, spell)}`, { file, line, option });
  };
  const top = header ? `the header is row ${header.line}` : `there is no header: the data start in row ${body[0].line}`;
  context.note(`The delimiter is ${DELIMITER_NAMES[delimiter] ?? quote(delimiter)}, and ${top}.`);
  if (start > 0) context.note('What stands above was taken for a title.');
  return { columns, hasHeader: header !== undefined, firstLine: rows[start].line, delimiter, error };
}
