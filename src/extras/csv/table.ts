// The one reader of tables: chunks of bytes in, a header and rows of data out, holding no more than a chunk at a time.
// readCsv, readExperiment and the roster use it. docs/reference/csv.md has its rules.
import {
  FaultbookError,
  checkChoice,
  checkInteger,
  listed,
  quote,
  refuse,
  type Wording,
} from '../../papers/base/index.js';
import { decodeText, joinBytes, markedEncoding } from '../../text/decode.js';
import { DECIMAL_MARKS, cellText, clean, headingKey } from './cells.js';
import {
  cellsAt,
  cleanRow,
  findStart,
  isComment,
  isMarkdownRule,
  usualWidth,
  type TableKind,
  type TextRow,
} from './header.js';
import type { DelimitedTextOptions } from './options.js';
import { splitRows } from './split.js';

/** What the first rows show of a table. */
export interface TableHead {
  delimiter: string;
  /** Undefined if the table has no header. */
  headings: string[] | undefined;
  /** The line of the header, or else of the first row. */
  line: number;
  /** The first rows of data, with cleaned cells. */
  sample: TextRow[];
  /** The usual number of cells in a row. */
  width: number;
}

export interface TableTarget {
  /** Called once, before any row. */
  start(head: TableHead): void;
  row(cells: string[], line: number): void;
  /** Gets each row that is left out, apart from the header. */
  skip?(row: TextRow, reason: 'blank' | 'a rule' | 'a title' | 'a comment' | 'the header again'): void;
}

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

export const TABLE_OPTIONS = [
  'file',
  'delimiter',
  'decimal',
  'encoding',
  'maxRowLength',
  'header',
  'comments',
  'totalRow',
] as const;

const DELIMITERS = ['\t', ';', '|', ','];
/** This many rows at the top of a file decide its delimiter and its header. */
export const SAMPLE_ROWS = 100;
/** This many cells at the start of a row are enough to judge a delimiter. */
const SAMPLE_CELLS = 50;
const MAX_ROW_LENGTH = 1_000_000;
/** Small blocks keep the cells of a block short-lived, which is what keeps memory low. */
export const BLOCK_BYTES = 1 << 16;
const [LINE_FEED, CARRIAGE_RETURN] = [10, 13];

const isBlank = (cells: string[]): boolean => cells.every((cell) => cell.trim() === '');

/** A fast test that spares most rows the slow ones: no comment, rule or blank row starts with a letter or a digit. */
function startsPlainly(cell: string): boolean {
  const code = cell.charCodeAt(0);
  return (code >= 48 && code <= 57) || (code >= 65 && code <= 90) || (code >= 97 && code <= 122);
}

/** A reader takes what is in a file. Given the file's name by mistake, it would find a table with no rows. */
export function refuseFileName(content: string, reader: string): void {
  if (!/^[^\n\r]*\.(csv|tsv|txt|dat|jsonl?|xml|xlsx?)$|^[\p{L}\d_ .:/\\~-]{1,200}$/iu.test(content)) return;
  const name = quote(content);
  throw new FaultbookError(
    `${name} looks like the name of a file, but ${reader} takes its content. Write ${reader}(readDataFile(${name})).`,
  );
}

/** Finds the encoding, the delimiter and the header of a stream of bytes, and hands its rows to the target. */
export class TableReader {
  private bytes: Uint8Array = new Uint8Array(0);
  private marked: string | undefined;
  private opened = false;
  private text = '';
  private line = 1;
  private head: TableHead | undefined;
  /** The cells of the header as they are written. */
  private header: string[] | undefined;

  constructor(
    private readonly kind: TableKind,
    private readonly target: TableTarget,
    private readonly options: DelimitedTextOptions,
  ) {
    const { delimiter = ',', decimal = '.', maxRowLength = 1, header = false, comments = true } = options;
    checkChoice('decimal', decimal, DECIMAL_MARKS);
    checkInteger('maxRowLength', maxRowLength, 1);
    if (header !== false) checkInteger('header', header, 1);
    checkChoice('comments', comments, [true, false]);
    checkChoice('totalRow', options.totalRow ?? 'drop', ['drop', 'keep']);
    if (!(typeof delimiter === 'string' && /^[^"\r\n]$/.test(delimiter))) {
      refuse('delimiter', delimiter, 'one character, and not a quote or a line end');
    }
  }

  write(chunk: Uint8Array): void {
    for (let start = 0; start < chunk.length; start += BLOCK_BYTES) {
      this.bytes = joinBytes(this.bytes, chunk.subarray(start, start + BLOCK_BYTES));
      if (this.bytes.length < 4) continue;
      this.open();
      this.decode(this.beforeLastLineEnd());
      this.checkLength(this.bytes.length / (this.marked?.startsWith('utf-16') ? 2 : 1));
      this.split(false);
    }
  }

  end(): void {
    this.open();
    this.decode(this.bytes.length);
    this.text += '\n';
    this.split(true);
    if (this.text !== '') throw this.error('A quote opens here and is never closed.');
  }

  private open(): void {
    if (this.opened) return;
    this.opened = true;
    this.marked = markedEncoding(this.bytes);
    const start = String.fromCharCode(...this.bytes.subarray(0, 7)).replace('\xef\xbb\xbf', '');
    if (['PK\x03\x04', '\xd0\xcf\x11\xe0', '\x1f\x8b'].some((mark) => start.startsWith(mark))) {
      throw this.error('This is a workbook or a compressed file. Save or unpack it as CSV.');
    }
  }

  /** Where to cut the bytes. A cut just before a line end splits neither a character nor a CR LF. */
  private beforeLastLineEnd(): number {
    const { bytes, marked } = this;
    const unit = marked?.startsWith('utf-16') ? 2 : 1;
    const low = marked === 'utf-16be' ? 1 : 0;
    const endsLine = (at: number): boolean =>
      (bytes[at + low] === LINE_FEED || bytes[at + low] === CARRIAGE_RETURN) &&
      (unit === 1 || bytes[at + 1 - low] === 0);
    let at = bytes.length - (bytes.length % unit) - unit;
    while (at > 0 && !endsLine(at)) at -= unit;
    while (at > 0 && endsLine(at - unit)) at -= unit;
    return at;
  }

  private decode(length: number): void {
    const { file, encoding } = this.options;
    this.text += decodeText(this.bytes.subarray(0, length), { file, encoding: this.marked ?? encoding });
    this.bytes = this.bytes.subarray(length);
  }

  private split(last: boolean): void {
    if (!this.head) this.start(last);
    if (!this.head) return;
    this.text = this.text.slice(splitRows(this.text, this.head.delimiter, this.take));
    this.checkLength(this.text.length);
  }

  private readonly take = (cells: string[], lines: number, isMalformed: boolean): void => {
    const { head, header, line, target } = this;
    if (isMalformed) throw this.malformed(head!.delimiter, line);
    this.line += lines;
    if (header && line === head!.line) return;
    if (!startsPlainly(cells[0])) {
      if (isBlank(cells)) return target.skip?.({ cells, line }, 'blank');
      if (isMarkdownRule({ cells, line })) return target.skip?.({ cells, line }, 'a rule');
      if (line >= head!.line && isComment({ cells, line }, head!.width, this.kind, this.options))
        return target.skip?.({ cells, line }, 'a comment');
    }
    if (line < head!.line) target.skip?.({ cells, line }, 'a title');
    else if (this.repeatsHeader(cells)) target.skip?.({ cells, line }, 'the header again');
    else target.row(cells, line);
  };

  /** Files that were joined end to end repeat their header. */
  private repeatsHeader(cells: string[]): boolean {
    const { header } = this;
    return cells.length > 1 && header?.[1] === cells[1].trim() && header.every((cell, i) => cell === cells[i]?.trim());
  }

  /** Finds the delimiter and the header once enough rows have come. The sample is the same however the chunks fall. */
  private start(last: boolean): void {
    const { kind, options } = this;
    const whole = this.text.slice(0, this.text.lastIndexOf('\n') + 1);
    const filled = [...whole.matchAll(/[^\s,;|][^\n]*\n/g)];
    const wanted = SAMPLE_ROWS + (options.header || 1) - 1;
    if (filled.length < wanted && !last) return;
    // Excel writes and obeys a first line such as "sep=;".
    const [declaration = '', declared] = /^"?sep=(.)"?[ \t]*(?=\n)/i.exec(this.text) ?? [];
    const final = filled[wanted - 1];
    const opening = this.text.slice(declaration.length, final && final.index + final[0].length);
    this.text = this.text.slice(declaration.length);
    if (opening.includes('\0'))
      throw this.error('The file has zero bytes in it, so it is not plain text. Save it as CSV, in UTF-8.');
    const chosen = options.delimiter ?? declared;
    const { delimiter, rows, width, malformed } = (chosen ? [chosen] : DELIMITERS)
      .map((one) => tryDelimiter(opening, one, kind, options.header || 1))
      .reduce((a, b) => (b.score > a.score ? b : a));
    if (malformed) throw this.malformed(delimiter, malformed);
    if (rows.length === 0 && opening.includes('"')) throw this.error('A quote opens here and is never closed.');
    if (options.header && rows[0]?.line !== options.header) {
      throw new FaultbookError(
        (formatOption) => `The option ${formatOption('header')} names this line, but no row starts on it.`,
        { file: options.file, line: options.header, option: 'header' },
      );
    }
    const { line, isHeader } =
      options.header === undefined || rows.length === 0
        ? findStart(rows, width, kind, options)
        : { line: rows[0].line, isHeader: options.header !== false };
    const header = rows.find((row) => isHeader && row.line === line);
    this.header = header?.cells.map((cell) => cell.trim());
    const sample = rows
      .filter((row) => row.line >= line && row !== header && !this.repeatsHeader(row.cells))
      .filter((row) => !isComment(row, width, kind, options))
      .map(cleanRow);
    const headings = header?.cells.map((cell) => cellText(cell).replace(/\s+/g, ' '));
    if (header && headings) {
      headings[0] = headings[0].replace(/^# (?!of )/, '');
      // R writes no heading over its row names.
      const hasOneMore = ({ cells }: TextRow): boolean => cells.length === headings.length + 1 && cells.at(-1) !== '';
      if (sample.length > 0 && sample.every(hasOneMore) && kind.mayHaveRowNames(cleanRow(header), sample, delimiter))
        headings.unshift('');
    }
    this.target.start((this.head = { delimiter, headings, line, sample, width }));
  }

  private malformed(delimiter: string, line: number): FaultbookError {
    return this.error(
      (formatOption) =>
        'A quoted cell goes on after its closing quote. Inside quotes, write a quote twice. If the delimiter is ' +
        `not ${quote(delimiter)}, set the option ${formatOption('delimiter')}.`,
      line,
    );
  }

  private checkLength(length: number): void {
    const { maxRowLength = MAX_ROW_LENGTH } = this.options;
    if (length <= maxRowLength) return;
    throw new FaultbookError(
      (formatOption) =>
        `A row is over the limit of ${maxRowLength} characters. Close any open quote, or raise the option ${formatOption('maxRowLength')}.`,
      { file: this.options.file, line: this.line, code: 'limit', option: 'maxRowLength' },
    );
  }

  private error(message: Wording, line = this.line): FaultbookError {
    return new FaultbookError(message, { file: this.options.file, line });
  }
}

/** Splits the opening of a file. A delimiter scores for rows of one width, and for cells that are values. */
function tryDelimiter(
  opening: string,
  delimiter: string,
  kind: TableKind,
  firstLine: number,
): { delimiter: string; rows: TextRow[]; width: number; score: number; malformed?: number } {
  const rows: TextRow[] = [];
  let line = 1;
  let malformed: number | undefined;
  splitRows(opening, delimiter, (cells, lines, isMalformed) => {
    if (isMalformed) malformed ??= line;
    else if (line >= firstLine && !isBlank(cells) && !isMarkdownRule({ cells, line })) rows.push({ cells, line });
    line += lines;
  });
  const width = usualWidth(rows);
  const valueShare = (cells: string[]): number => cells.filter(kind.isValue).length / cells.length;
  const points = rows.map(({ cells }) => Number(cells.length === width) + valueShare(cells.slice(0, SAMPLE_CELLS)) / 2);
  const score = width < 2 ? (malformed ? -1 : 0) : points.reduce((a, b) => a + b);
  return { delimiter, rows, width, score, malformed };
}

/** The columns that have a heading, or anything in the rows of the sample. */
export function sampleColumns(headings: string[], sample: TextRow[], width: number): Column[] {
  return Array.from({ length: width }, (_, place) => {
    const name = clean(headings[place]);
    return { place, name, key: headingKey(name), sample: cellsAt(sample, place) };
  }).filter((column) => column.name !== '' || column.sample.some((cell) => cell !== ''));
}

/** Columns for a message: by heading, or else by number. */
export const describeColumns = (columns: Column[]): string =>
  listed(columns.map(({ place, name }) => (name ? quote(name) : String(place + 1))));

/** The columns that an option names by heading or by number, if it is given. */
export function chosenColumns<Option extends string>(
  option: Option,
  columns: Column[],
  options: { file?: string } & { [name in Option]?: string | number | readonly (string | number)[] },
): Column[] | undefined {
  if (options[option] === undefined) return undefined;
  const find = (wanted: string | number): Column | undefined =>
    columns.find(({ name }) => typeof wanted === 'string' && name === clean(wanted)) ??
    columns.find(({ key }) => typeof wanted === 'string' && key !== '' && key === headingKey(wanted)) ??
    columns.find(({ place }) => place + 1 === Number(wanted));
  const list = [options[option]].flat() as (string | number)[];
  // The command line splits a heading that has a comma in it.
  const whole = list.length > 1 && !list.every(find) && find(list.join(', '));
  return (whole ? [whole.name] : list).map((wanted) => {
    const found = find(wanted);
    if (found) return found;
    throw new FaultbookError(
      (formatOption) =>
        `The option ${formatOption(option)} names ${quote(wanted)}, but the columns are ${describeColumns(columns)}.`,
      { file: options.file, option },
    );
  });
}

/** Refuses a row that has anything in a place where the table has no column. */
export function refuseStrayCells({ cells, line }: TextRow, hasColumn: (place: number) => boolean, file?: string): void {
  const stray = cells.findIndex((cell, place) => !hasColumn(place) && cell !== '' && clean(cell) !== '');
  if (stray < 0) return;
  const advice = 'Give the column a heading, or put quotes around a cell that has a delimiter in it.';
  const fault = `Column ${stray + 1}: ${quote(clean(cells[stray]))} stands outside the table.`;
  throw new FaultbookError(`${fault} ${advice}`, { file, line });
}
