// A table of results, whatever format it came in, and the ways to report on it.
import { FaultbookError, type Wording } from '../../../papers/base/index.js';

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

/** Makes the error for a cell, from its line and the place of its column. */
export type CellError = (line: number, place: number, message: Wording, option?: string) => FaultbookError;

/** The columns of a table, whether it came as CSV or as JSON records. */
export interface Layout {
  /** The columns that hold anything. */
  columns: Column[];
  hasHeader: boolean;
  /** The line of the header, or else of the first row. */
  firstLine: number;
  /** Empty for JSON. */
  delimiter: string;
  error: CellError;
}

/** Gives an error the place of the row that was being read, unless it names a line of its own. */
export function placeError(error: unknown, file: string | undefined, line: number): unknown {
  return error instanceof FaultbookError ? error.within({ file, line: error.line ?? line }) : error;
}

/** Where a reader says what it did. A sentence that several files give is kept once. */
export interface Report {
  /** Adds a sentence on how the file was read. */
  note(sentence: string): void;
  /** Adds a sentence on something that was guessed or left out. */
  warn(sentence: Wording): void;
}
