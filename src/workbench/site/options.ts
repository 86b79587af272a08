import type { RunOptions } from '../run/run.js';
import type { RosterOptions } from '../teaching/roster.js';
import type { Paper } from './document.js';

/** The flags of `faultbook build`. */
export interface BuildOptions extends Omit<RunOptions, 'check'>, RosterOptions {
  out: string;
  student?: boolean;
  /** The file with the students' names. */
  roster?: string;
  worksheet?: boolean;
  exam?: boolean;
  varyAnswers?: boolean;
  pdf?: boolean;
  paper: Paper;
  cache?: boolean;
}
