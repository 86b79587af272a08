// Chunks of bytes in, rows of cells out, holding no more than a chunk at a time.
import Papa from 'papaparse';
import { FaultbookError, checkChoice, checkInteger, quote, refuse, type Wording } from '../../papers/base/index.js';
import { decodeText, joinBytes, markedEncoding } from '../../text/decode.js';
import { DECIMAL_MARKS } from './cells.js';
import type { DelimitedTextOptions } from './options.js';
import { readPlainRows } from './plain-rows.js';

export interface TextRow {
  cells: string[];
  line: number;
}

export interface RowTarget {
  /** How much the first rows look like a table when one delimiter splits them. The highest score wins. */
  score(sample: TextRow[]): number;
  /** Called once, with the first rows that are not blank. Then `row` gets every such row, those included. */
  start(sample: TextRow[], delimiter: string): void;
  row(cells: string[], line: number): void;
}

export const DELIMITED_TEXT_OPTIONS = ['file', 'delimiter', 'decimal', 'encoding', 'maxRowLength'] as const;

const DELIMITERS = ['\t', ';', '|', ','];
/** This many rows at the top of a file decide its delimiter and its header. */
export const SAMPLE_ROWS = 100;
const MAX_ROW_LENGTH = 1_000_000;
/** Small blocks keep the cells of a block short-lived, which is what keeps memory low. */
export const BLOCK_BYTES = 1 << 16;
const [LINE_FEED, CARRIAGE_RETURN] = [10, 13];

const isBlank = (cells: string[]): boolean => cells.every((cell) => cell.trim() === '');

/** A reader takes what is in a file. Given the file's name by mistake, it would find a table with no rows. */
export function refuseFileName(content: string, reader: string): void {
  if (!/^[^\n\r]*\.(csv|tsv|txt|dat|jsonl?|xml|xlsx?)$|^[\p{L}\d_ .:/\\~-]{1,200}$/iu.test(content)) return;
  const name = quote(content);
  throw new FaultbookError(
    `${name} looks like the name of a file, but ${reader} takes its content. Write ${reader}(readDataFile(${name})).`,
  );
}

/** Splits a stream of bytes into rows, after finding its encoding and its delimiter. */
export class RowSplitter {
  private bytes: Uint8Array = new Uint8Array(0);
  private marked: string | undefined;
  private opened = false;
  private text = '';
  private line = 1;
  private delimiter: string | undefined;

  constructor(
    private readonly target: RowTarget,
    private readonly options: DelimitedTextOptions,
  ) {
    const { delimiter, decimal, maxRowLength } = options;
    if (decimal !== undefined) checkChoice('decimal', decimal, DECIMAL_MARKS);
    if (maxRowLength !== undefined) checkInteger('maxRowLength', maxRowLength, 1);
    if (delimiter !== undefined && !(typeof delimiter === 'string' && /^[^"\r\n]$/.test(delimiter))) {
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
    const delimiter = (this.delimiter ??= this.start(last));
    if (delimiter === undefined) return;
    const rest = this.text.slice(readPlainRows(this.text, delimiter, this.take));
    const { data, errors, meta } = wholeRows(rest, delimiter);
    const faulty = errors[0]?.row;
    this.text = rest.slice(meta.cursor);
    data.forEach((cells, i) => {
      if (i === faulty) {
        throw this.error(
          (spell) =>
            'A quoted cell goes on after its closing quote. Inside quotes, write a quote twice. If the delimiter is ' +
            `not ${quote(delimiter)}, set the option ${spell('delimiter')}.`,
        );
      }
      this.take(cells, countLines(cells));
    });
    this.checkLength(this.text.length);
  }

  private readonly take = (cells: string[], lines = 1): void => {
    if (!isBlank(cells)) this.target.row(cells, this.line);
    this.line += lines;
  };

  /** Picks the delimiter once enough rows have come. The sample is the same however the chunks fall. */
  private start(last: boolean): string | undefined {
    const filled = [...this.text.matchAll(/[^\s,;|].*\n/g)];
    if (filled.length < SAMPLE_ROWS && !last) return undefined;
    // Excel writes and obeys a first line such as "sep=;".
    const [declaration = '', declared] = /^"?sep=(.)"?[ \t]*(?=\n)/i.exec(this.text) ?? [];
    const final = filled[SAMPLE_ROWS - 1];
    const head = this.text.slice(declaration.length, final && final.index + final[0].length);
    this.text = this.text.slice(declaration.length);
    if (head.includes('\0'))
      throw this.error('The file has zero bytes in it, so it is not plain text. Save it as CSV, in UTF-8.');
    const chosen = this.options.delimiter ?? declared;
    const trials = (chosen ? [chosen] : DELIMITERS).map((delimiter) => {
      const sample = numberRows(wholeRows(head, delimiter).data);
      return { delimiter, sample, score: this.target.score(sample) };
    });
    const best = trials.reduce((a, b) => (b.score > a.score ? b : a));
    if (best.sample.length === 0 && head.includes('"')) throw this.error('A quote opens here and is never closed.');
    this.target.start(best.sample, best.delimiter);
    return best.delimiter;
  }

  private checkLength(length: number): void {
    const { maxRowLength = MAX_ROW_LENGTH } = this.options;
    if (length <= maxRowLength) return;
    throw new FaultbookError(
      (spell) =>
        `A row is over the limit of ${maxRowLength} characters. Close any open quote, or raise the option ${spell('maxRowLength')}.`,
      { file: this.options.file, line: this.line, code: 'limit', option: 'maxRowLength' },
    );
  }

  private error(message: Wording): FaultbookError {
    return new FaultbookError(message, { file: this.options.file, line: this.line });
  }
}

/** The rows of the text, without an unfinished last one. */
function wholeRows(text: string, delimiter: string): Papa.ParseResult<string[]> {
  return new Papa.Parser({ delimiter, newline: '\n' }).parse(text, 0, true);
}

function countLines(cells: string[]): number {
  return cells.reduce((lines, cell) => (cell.includes('\n') ? lines + cell.split('\n').length - 1 : lines), 1);
}

function numberRows(rows: string[][]): TextRow[] {
  let next = 1;
  return rows.flatMap((cells) => {
    const line = next;
    next += countLines(cells);
    return isBlank(cells) ? [] : [{ cells, line }];
  });
}
