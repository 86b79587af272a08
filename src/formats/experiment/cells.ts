// What one cell says: an outcome, a count or a frequency.
import { FaultbookError, checkList, listed, quote } from '../../core/index.js';
import { DECIMAL_MARKS, clean, isNumeral, parseUnsigned } from '../csv/cells.js';
import type { DecimalMark } from '../csv/options.js';
import type { ExperimentFileOptions } from './options.js';

/** Makes the error for a cell, by its line and the place of its column. */
export type CellError = (line: number, column: number, message: string) => FaultbookError;

/** Reads a column of counts. Since they are whole, only a value such as 1.000 can be read in two ways. */
export class Counts {
  /** The decimal marks under which every count so far is whole. */
  private marks: DecimalMark[];
  private doubt: { text: string; line: number; mark: DecimalMark } | undefined;
  /** Some count has no three decimals, so the column was not saved with them. */
  private settled = false;
  private grouped: string | undefined;

  constructor(
    private readonly column: number,
    private readonly layout: { error: CellError; delimiter: string },
    decimal?: DecimalMark,
  ) {
    this.marks = decimal ? [decimal] : DECIMAL_MARKS;
  }

  read(cell: string | undefined, line: number): number {
    const text = clean(cell);
    if (/^\d{1,15}$/.test(text)) {
      this.settled = true;
      return Number(text);
    }
    const marks = this.marks.filter((mark) => Number.isSafeInteger(parseUnsigned(text, mark)));
    if (marks.length === 0) {
      const fault = text === '' ? 'The count is empty' : `${quote(text)} is not a count`;
      throw this.layout.error(
        line,
        this.column,
        `${fault}. Write whole numbers, 0 or more, all with the same separators.`,
      );
    }
    this.marks = marks;
    const values = marks.map((mark) => parseUnsigned(text, mark)!);
    const count = Math.max(...values);
    if (values.every((value) => value === count)) this.settled = true;
    else this.doubt ??= { text, line, mark: marks[values.indexOf(count)] };
    if (count >= 1000 && /^\d+[.,]\d{3}$/.test(text)) this.grouped ??= `The count ${text} was read as ${count}.`;
    return count;
  }

  /** Stops if a doubt is left. Otherwise it says how thousands were read, if there were any. */
  end(): string[] {
    const { doubt, layout } = this;
    // Where commas part the cells, a comma in a number parts thousands.
    const settled = this.settled || (layout.delimiter === ',' && doubt?.mark === '.');
    if (doubt && !(settled && this.marks.includes(doubt.mark))) {
      const readings = DECIMAL_MARKS.map((mark) => `${parseUnsigned(doubt.text, mark)} (--decimal "${mark}")`);
      throw layout.error(
        doubt.line,
        this.column,
        `${quote(doubt.text)} may be ${readings.join(' or ')}. Give decimal.`,
      );
    }
    return this.grouped ? [this.grouped] : [];
  }
}

const PASSES = ['pass', 'passed', 'ok', 'success', 'correct', '0'];
const FAILURES = ['fail', 'failed', 'failure', 'error', 'wrong', 'incorrect', '1'];
const OPPOSITES = [
  ['1', '0'],
  ['true', 'false'],
  ['yes', 'no'],
];

/** A cell as the word to look up. NumPy writes 1 as 1.000…e+00, but 1.000 alone may be a thousand. */
function wordOf(cell: string | undefined): string {
  return clean(cell)
    .toLowerCase()
    .replace(/^([01])[.,](?:0{1,2}|0{4,}|0+e\+?0+)$|^(0)[.,]000$/, '$1$2');
}

/** Tells passes from failures, and remembers the words that it met. */
export class Outcomes {
  private readonly meanings = new Map<string, boolean>();
  private readonly met = new Map<string, boolean>();
  /** The last spelling of each outcome. Comparing with these is several times faster than a look-up. */
  private lastPass: string | undefined;
  private lastFailure: string | undefined;
  private readonly spellings = new Map<string | undefined, boolean>();
  private readonly stated: string[];

  constructor({ pass = [], fail = [] }: ExperimentFileOptions) {
    const [passes, failures] = [checkList('pass', pass, 0), checkList('fail', fail, 0)].map((list) =>
      list.map((value) => wordOf(String(value))),
    );
    const both = passes.find((word) => failures.includes(word));
    if (both !== undefined) throw new FaultbookError(`${quote(both)} cannot mean both a pass and a failure.`);
    this.stated = [...passes, ...failures];
    if (this.stated.includes('')) throw new FaultbookError('An empty cell cannot be given a meaning. Fill it in.');
    const opposites = (words: string[]): string[] =>
      OPPOSITES.filter((pair) => pair.some((w) => words.includes(w))).flat();
    const layers = [PASSES, FAILURES, opposites(failures), opposites(passes), passes, failures];
    layers.forEach((words, i) => words.forEach((word) => this.meanings.set(word, i % 2 === 1)));
  }

  /** Whether a cell is an outcome at all, even one whose meaning has not been given. */
  knows(cell: string): boolean {
    return this.meanings.has(wordOf(cell)) || OPPOSITES.flat().includes(wordOf(cell));
  }

  /** Takes back the default for 1 and 0, under a heading that suggests the opposite. */
  doubtDigits(): void {
    if (!this.stated.includes('0') && !this.stated.includes('1'))
      ['0', '1'].forEach((digit) => this.meanings.delete(digit));
  }

  /** True for a failure, false for a pass, and undefined for anything else. */
  failed(cell: string | undefined): boolean | undefined {
    if (cell === undefined) return undefined;
    if (cell === this.lastPass) return false;
    if (cell === this.lastFailure) return true;
    let failed = this.spellings.get(cell);
    if (failed === undefined) {
      failed = this.meanings.get(wordOf(cell));
      if (failed === undefined) return undefined;
      this.spellings.set(cell, failed);
      this.met.set(wordOf(cell), failed);
    }
    if (failed) this.lastFailure = cell;
    else this.lastPass = cell;
    return failed;
  }

  /** Why `failed` had no answer for this cell, and what to do. */
  complaint(cell: string | undefined): string {
    const text = clean(cell);
    if (text === '') return 'The cell is empty. Every version needs an outcome on every test.';
    const fault = this.knows(text) ? 'is ambiguous: it may mean a pass or a failure' : 'is not a known outcome';
    const value = /^[\w.-]+$/.test(text) ? text : quote(text);
    const advice = `Say which it is with the option pass or fail (--pass ${value} or --fail ${value}).`;
    const column =
      isNumeral(text) && !this.knows(text)
        ? ' If the column is not a version, head it "test", "count" or "notes".'
        : '';
    return `${quote(text)} ${fault}. ${advice}${column}`;
  }

  reading(): string {
    const sides = [true, false].flatMap((side) => {
      const words = [...this.met].filter(([, failed]) => failed === side).map(([word]) => quote(word));
      return words.length > 0 ? [`${listed(words.sort())} as a ${side ? 'failure' : 'pass'}`] : [];
    });
    return `Outcomes were read with ${sides.join(', and ')}.`;
  }
}
