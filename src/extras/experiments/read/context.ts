// What the readers of the different formats and forms share.
import type { Experiment } from '../statistics/model.js';
import type { ExperimentFileOptions } from './options.js';
import type { Outcomes } from './outcomes.js';
import type { RunTable } from './runs.js';
import type { Report } from './table.js';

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
