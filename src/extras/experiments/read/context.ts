// What the readers of the different formats and forms share.
import { FaultbookError, type Wording } from '../../../papers/base/index.js';
import type { Column } from '../../csv/table.js';
import type { Experiment } from '../statistics/model.js';
import type { ExperimentFileOptions, Report } from './options.js';
import type { Outcomes } from './outcomes.js';
import type { RunTable } from './runs.js';

/** The reading of one file. */
export interface FileContext extends Report {
  options: ExperimentFileOptions;
  outcomes: Outcomes;
  /** Collects the outcomes that are listed run by run, from all the files. */
  runs: RunTable;
  /** The version that this whole file is about, where there are several files. */
  version?: string;
}

/** Reads the bytes of one file. `end` gives the experiment, or nothing if the outcomes went into `runs`. */
export interface FormatReader {
  write(chunk: Uint8Array): void;
  end(): Experiment | undefined;
}

/** Reads the rows of one form of table. Its `end` is like that of a format's reader. */
export interface FormReader {
  row(cells: string[], line: number): void;
  end(): Experiment | undefined;
}

export const MAX_MEGABYTES = 100;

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

/** The same reader, whose errors get the place of the row that was being read, unless they name a line of their own. */
export function withPlacedErrors(reader: FormReader, file: string | undefined): FormReader {
  const row: FormReader['row'] = (cells, line) => {
    try {
      reader.row(cells, line);
    } catch (error) {
      throw error instanceof FaultbookError ? error.within({ file, line: error.line ?? line }) : error;
    }
  };
  return { row, end: reader.end };
}
