// Counts of tests, which may be written with separators between their thousands.
import { quote } from '../../../papers/base/index.js';
import { DECIMAL_MARKS, clean, parseUnsigned } from '../../csv/cells.js';
import type { DecimalMark } from '../../csv/options.js';
import type { CellError } from './context.js';

/** Reads a column of counts. Since they are whole, only a value such as 1.000 can be read in two ways. */
export class Counts {
  /** The decimal marks under which every count so far is whole. */
  private marks: DecimalMark[];
  /** The first count that has two readings, and the mark under which it is the larger. */
  private ambiguous: { text: string; line: number; mark: DecimalMark } | undefined;
  /** Whether some count has only one reading. That shows that the column was not saved with three decimals. */
  private settled = false;
  /** A sentence on how the first count with a separator was read. */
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
    else this.ambiguous ??= { text, line, mark: marks[values.indexOf(count)] };
    if (count >= 1000 && /^\d+[.,]\d{3}$/.test(text)) this.grouped ??= `The count ${text} was read as ${count}.`;
    return count;
  }

  /** Refuses the column if it still has two readings. Otherwise it says how thousands were read, if there were any. */
  end(): string[] {
    const { ambiguous, layout } = this;
    // Where the delimiter is a comma, a comma in a number separates thousands.
    const settled = this.settled || (layout.delimiter === ',' && ambiguous?.mark === '.');
    if (ambiguous && !(settled && this.marks.includes(ambiguous.mark))) {
      const readings = (formatOption: (option: string) => string): string[] =>
        DECIMAL_MARKS.map((mark) => `${parseUnsigned(ambiguous.text, mark)} (${formatOption('decimal')} "${mark}")`);
      const wording = (formatOption: (option: string) => string): string =>
        `${quote(ambiguous.text)} may be ${readings(formatOption).join(' or ')}. Give that option.`;
      throw layout.error(ambiguous.line, this.column, wording, 'decimal');
    }
    return this.grouped ? [this.grouped] : [];
  }
}
