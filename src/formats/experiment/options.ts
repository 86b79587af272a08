import type { Experiment, VersionGroups } from '../../diversity/index.js';

export interface ExperimentFileOptions {
  /** The file's name, for messages. */
  file?: string;
  /** N, which a histogram needs unless its last row has a count of 0. */
  versions?: number;
  /** The number of tests in all: for frequencies, or for a file that leaves out tests which every version passed. */
  tests?: number;
  /** For a histogram, the number of tests that each version failed. */
  failuresByVersion?: readonly number[];
  /** Further cell values that mean a pass. One of 1 and 0, true and false, or yes and no settles the other. */
  pass?: readonly string[];
  /** Further cell values that mean a failure, such as 'timeout'. */
  fail?: readonly string[];
  groups?: VersionGroups;
  /** The decimal mark, where a count such as 1.000 could be read both ways. */
  decimal?: '.' | ',';
  /** By default the one of comma, semicolon, tab and bar that makes most sense of the first rows. */
  delimiter?: string;
  /** The code page of a file that is neither UTF-8, UTF-16 nor Windows-1252. It matters only for names. */
  encoding?: string;
  /** The most distinct patterns of failure, and the most tests in long form; 10,000,000 by default. */
  maxPatterns?: number;
  /** The longest row; 1,000,000 characters by default. */
  maxRowLength?: number;
}

/** Reads the rows under the header of one form of file. */
export interface FormReader {
  row(cells: string[], line: number): void;
  end(): Experiment;
}
