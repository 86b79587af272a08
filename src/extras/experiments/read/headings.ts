// The headings that are understood. Each is matched against a heading's key, which is its words in lower case.
import { isNumeral, mostly } from '../../csv/cells.js';
import type { Column } from '../../csv/table.js';

const TEST_WORDS = 'task|problem|instance|example|question|item|exercise|challenge|puzzle|prompt|node|doc|bug|issue';
const PASS_WORDS = 'pass|passed|ok|success|successful|succeeded|correct|solved|resolved|accepted|pass ?(at )?1';

export const HEADINGS = {
  /** In a matrix these never head a version. Some, such as "id", may only number the rows. */
  test: /^(((test|test ?case|case|input|row|trial|run|sample)( ?(id|no|nr|number|name|index|#))?)|id|index|name|no|nr|#|unnamed 0)$/,
  /** The names that benchmarks give to a test. */
  task: new RegExp(`^(test|test ?case|case|input|${TEST_WORDS})( ?(id|no|nr|number|name|index|idx|#))?$`),
  version: /^(version|variant|program|programme|implementation)( ?(id|no|number|name))?$/,
  /** The names that benchmarks give to a version. In a matrix, a version may itself be called so. */
  model:
    /^(model|agent|llm|system|solver|submission|impl|engine|candidate|author|student)( ?(id|no|number|name|name or path))?$/,
  /** Outcome headings that do not say what 1 or true would mean. */
  outcome: /^(test )?(outcome|result|status|verdict|pass fail)$/,
  /** Outcome headings under which 1 and true mean a pass. */
  success: new RegExp(`^(is |has |was |all |tests? )?(${PASS_WORDS})$`),
  /** Outcome headings under which 1 and true mean a failure. */
  failure: new RegExp(`^(is |has |was )?(fail|failed|failure|error|wrong|incorrect|(not |un)(${PASS_WORDS}))$`),
  score: /^(score|reward|acc|accuracy|exact match)$/,
  group: /^(group|language|team)$/,
  count: /\b(counts?|tests|cases|inputs|occurrences|repeats|weight)\b/,
  /** A count of the tests that one row stands for, and of nothing else. */
  rowCount: /^(counts?|weight|repeats|occurrences|frequency|freq|number of tests|test count)$/,
  frequency: /\b(frequency|frequencies|freq|share|proportion|probability|fraction|percent|percentage)\b|%/,
  /** The number of versions that failed on a test, even where it is called a count. */
  failures:
    /^((total|number of|no of|count of|num|n) ?)?(failures|fails|errors|failed versions|versions failed)$|^(total|num|n) ?failed$|^(fail|failure|failed|error) count$/,
  remark: /^(notes?|comments?|remarks?|description)$|^cumulative\b/,
  /** What is recorded about a run, and names neither its test nor its version. */
  detail:
    /\b(completion|solution|code|output|response|answer|message|log|time|duration|seconds|ms|tokens|cost|date|timestamp)\b/,
  /** The row numbers that pandas and R write. */
  rowNumber: /^(unnamed 0)?$/,
};

const PASS_ENDING = new RegExp(`(?<!\\bnot) (${PASS_WORDS})$|^(passed|solved|correct|resolved) `);
const FAILURE_ENDING = new RegExp(` (fail|failed|not (${PASS_WORDS}))$|^failed `);

/** What 1 and true mean under a heading such as "solved" or "alpha_passed", if it says. */
export function meaningOfTrue(key: string): 'pass' | 'failure' | undefined {
  if (HEADINGS.failure.test(key) || FAILURE_ENDING.test(key)) return 'failure';
  return HEADINGS.success.test(key) || HEADINGS.score.test(key) || PASS_ENDING.test(key) ? 'pass' : undefined;
}

export const isOutcomeHeading = (key: string): boolean =>
  HEADINGS.outcome.test(key) || HEADINGS.success.test(key) || HEADINGS.failure.test(key);

/** Also takes headings such as "score" and "plus_status". */
export const mayHeadOutcomes = (key: string): boolean =>
  isOutcomeHeading(key) || meaningOfTrue(key) !== undefined || / (status|result|outcome)$/.test(key);

export const isTestHeading = (key: string): boolean => HEADINGS.test.test(key) || HEADINGS.task.test(key);
export const isVersionHeading = (key: string): boolean => HEADINGS.version.test(key) || HEADINGS.model.test(key);

/** Whether a heading is that of a histogram's counts or frequencies. */
export const isTally = (key: string): boolean =>
  (HEADINGS.count.test(key) || HEADINGS.frequency.test(key)) && !HEADINGS.failures.test(key);

export function namesHistogram(all: string[]): boolean {
  const keys = all.filter((key) => !HEADINGS.remark.test(key));
  return keys.length > 1 && keys.some(isTally) && keys.filter((key) => !isTally(key)).length <= 1;
}

/** Whether names are like those of tests: task-7, test_login or HumanEval/7. */
export function looksLikeTests(names: string[]): boolean {
  const pattern = new RegExp(`^(test|case|input|${TEST_WORDS})([\\W_]|\\d)|^(t|tc|q)[\\W_]?\\d+$|^\\w+/\\d+$`, 'i');
  return names.length > 0 && names.every((name) => pattern.test(name));
}

/** Whether names are like those of versions: v2 or impl-7. */
export function looksLikeVersions(names: string[]): boolean {
  return names.every((name) => /^(v|ver|version|variant|impl|prog|program|model|agent)[\W_]?\d+$/i.test(name));
}

/** The columns of a histogram: without remarks, or the row numbers that pandas and R write under no heading. */
export function histogramColumns(all: Column[]): Column[] {
  const columns = all.filter(({ key }) => !HEADINGS.remark.test(key));
  const named = columns.filter(({ key }) => !HEADINGS.rowNumber.test(key));
  // Where only counts and frequencies have headings, the other column holds the number of failed versions.
  return named.length > 1 && !named.every(({ key }) => isTally(key)) ? named : columns;
}

export const holdsNumbers = ({ sample }: Column): boolean => mostly(sample, isNumeral);
