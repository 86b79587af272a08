// Tests on which some version has no outcome. They are never left out in silence.
import { FaultbookError, listed, refuse, type Place, type Wording } from '../../../papers/base/index.js';
import { namePattern } from '../statistics/model.js';
import type { ExperimentFileOptions, GapRule, Report } from './options.js';

/** Why there is no outcome. Each kind has the option of the same name. */
export type GapKind = 'skipped' | 'missing';

const EXAMPLES = 3;
const HANDLING = {
  drop: 'left out',
  fail: 'counted as failed by that version',
  pass: 'counted as passed by that version',
};

/** A statement that there is no outcome, followed by the advice on what to do about it. */
export function gapWording(fault: string, kind: GapKind): Wording {
  return (formatOption) =>
    `${fault} Give the option ${formatOption(kind)}: "drop" leaves out such tests for all versions, and "fail" or "pass" counts them so.`;
}

export function unnamedTestsError(file: string | undefined): FaultbookError {
  const message: Wording = (formatOption) =>
    `The option ${formatOption('onlyTests')} needs a file that names its tests.`;
  return new FaultbookError(message, { file, option: 'onlyTests' });
}

/** Applies the options `skipped`, `missing` and `onlyTests`, and counts the tests that each affects. */
export class Gaps {
  private readonly found = new Map<string, { count: number; last: number; examples: string[] }>();
  /** The number of tests that were left out. */
  dropped = 0;

  private readonly wanted: RegExp | undefined;
  /** The names in `onlyTests` that no test has matched so far. */
  private unmatched: { name: string; pattern: RegExp }[];

  constructor(private readonly options: ExperimentFileOptions) {
    this.wanted = options.onlyTests && namePattern(options.onlyTests);
    this.unmatched = (options.onlyTests ?? []).map((name) => ({ name, pattern: namePattern([name]) }));
  }

  /** Whether the option `onlyTests` leaves out this test. */
  excludes(name: () => string): boolean {
    if (this.wanted === undefined) return false;
    const test = name();
    if (!this.wanted.test(test)) return true;
    this.unmatched = this.unmatched.filter(({ pattern }) => !pattern.test(test));
    return false;
  }

  /** The rule for one gap in the test with this index, or undefined if no option gives one. */
  rule(kind: GapKind, test: number, name: () => string, skippedByAll: boolean): GapRule | undefined {
    const rule = this.options[kind] ?? (skippedByAll ? 'drop' : undefined);
    if (rule === undefined) return undefined;
    const cause =
      kind === 'missing' ? 'lacked by some version' : `skipped by ${this.options.skipped ? 'some' : 'every'} version`;
    const what = `${cause}, and ${HANDLING[rule]}`;
    const entry = this.found.get(what) ?? { count: 0, last: -1, examples: [] };
    this.found.set(what, entry);
    if (entry.last !== test && entry.count++ < EXAMPLES) entry.examples.push(name());
    entry.last = test;
    return rule;
  }

  /** Warns of what was done, and gives the number of tests in all that is left of the option `tests`. */
  finish(report: Report, testsKept: number, place: Place): number | undefined {
    if (testsKept === 0 && this.dropped > 0) {
      throw new FaultbookError('No test has an outcome from every version. Do they all name their tests alike?', place);
    }
    if (this.wanted && testsKept === 0) refuse('onlyTests', this.options.onlyTests, 'like the name of some test');
    if (this.wanted) report.note(`Only tests named like ${listed(this.options.onlyTests!)} were kept.`);
    if (this.unmatched.length > 0)
      report.warn(`No test is named like ${listed(this.unmatched.map(({ name }) => name))}.`);
    if (this.wanted && (this.options.tests ?? 0) > testsKept + this.dropped) {
      report.warn(
        `The ${this.options.tests} tests in all were taken to be the chosen tests, not those of the whole experiment.`,
      );
    }
    for (const [what, { count, examples }] of this.found) {
      const names = listed(examples) + (count > EXAMPLES ? ` and ${count - EXAMPLES} more` : '');
      report.warn(`${count === 1 ? '1 test was' : `${count} tests were`} ${what}: ${names}.`);
    }
    return this.options.tests && this.options.tests - this.dropped;
  }
}
