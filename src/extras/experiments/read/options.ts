import type { Wording } from '../../../papers/base/index.js';
import type { DelimitedTextOptions } from '../../csv/options.js';
import type { VersionGroups } from '../statistics/model.js';

/** A column or a field, by its heading or by its number from 1. Several together make one name, as model and sample do. */
export type ColumnChoice = string | number | readonly (string | number)[];

/** What to do where a version has no outcome on a test: leave out the test for all versions, or count it one way. */
export type GapRule = 'drop' | 'fail' | 'pass';

/** Which of a version's several outcomes on one test counts. With `worst` any failure does, and with `best` any pass. */
export type RepeatRule = 'first' | 'last' | 'worst' | 'best';

/** The options for reading an experiment. An ordinary file needs none, and an error names the one that would help. */
export interface ExperimentFileOptions extends DelimitedTextOptions {
  /** The number of versions, which a histogram needs unless its last row has a count of 0. */
  versions?: number;
  /** The number of tests in all: for frequencies, or for a file that leaves out tests which every version passed. */
  tests?: number;
  /** For a histogram, the number of tests that each version failed. */
  failuresByVersion?: readonly number[];
  /** Further cell values that mean a pass. One of 1 and 0, true and false, or yes and no settles the other. */
  pass?: readonly string[];
  /** Further cell values that mean a failure, such as 'timeout'. */
  fail?: readonly string[];
  /** Groups of versions to compare. By default a column headed group, language or team gives them. */
  groups?: VersionGroups;
  /** The names of the tests to keep, in which `*` stands for anything; by default all. */
  onlyTests?: readonly string[];
  /** The column that names the test. By default the headings decide, and then the shape of the data. */
  testColumn?: ColumnChoice;
  /** The column that names the version. With several files, it replaces the names of the files. */
  versionColumn?: ColumnChoice;
  /** The column that holds the outcome. With several, a run passes only if all of them pass. */
  outcomeColumn?: ColumnChoice;
  /** The member of a JSON object that holds the records, such as 'samples' or 'report.tests'. */
  records?: string;
  /** What a skipped test counts as. By default it is dropped if every version skipped it, and otherwise refused. */
  skipped?: GapRule;
  /** What a test counts as if some version has no outcome on it. By default it is refused. */
  missing?: GapRule;
  /** Which outcome counts if a version has several on one test. By default they are refused. */
  repeats?: RepeatRule;
  /** The most distinct patterns of failure, and the most tests that are listed run by run; 10,000,000 by default. */
  maxPatterns?: number;
  /** The largest JSON object or XML element that is held in memory at once, in megabytes; 100 by default. */
  maxMegabytes?: number;
  /** How warnings write the name of an option. By default it is unchanged; the command line gives its flag. */
  spellOption?: (option: string) => string;
}

/** Where a reader says what it did. A sentence that several files give is kept once. */
export interface Report {
  /** Adds a sentence on how the file was read. */
  note(sentence: string): void;
  /** Adds a sentence on something that was guessed or left out. */
  warn(sentence: Wording): void;
}

/** The results of one version, among several files. */
export interface ExperimentFile {
  /** The file's text or bytes. */
  content: string | Uint8Array;
  /** The file's name. */
  file: string;
  /** The version's name; by default the file's, without its ending. Files with the same version are read as one. */
  version?: string;
}
