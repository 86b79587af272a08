// Tells which of the four forms a table has, and starts the reader for it.
import { FaultbookError } from '../../../papers/base/index.js';
import { isNumeral, mostly } from '../../csv/cells.js';
import type { Column } from '../../csv/table.js';
import { withPlacedErrors, type FileContext, type FormReader, type Layout } from './context.js';
import {
  HEADINGS,
  histogramColumns,
  holdsNumbers,
  isOutcomeHeading,
  isTestHeading,
  isVersionHeading,
  looksLikeTests,
  mayHeadOutcomes,
  namesHistogram,
} from './headings.js';
import { histogramReader } from './histogram.js';
import { longReader, outnumbers } from './long.js';
import { matrixReader, transposedReader } from './matrix.js';
import type { ExperimentFileOptions } from './options.js';
import type { Outcomes } from './outcomes.js';

export type Form = 'matrix' | 'transposed' | 'long' | 'histogram';

type Option = keyof ExperimentFileOptions;

/** For each form: its reader, what a message calls it, and the options that do not apply to it. */
export const FORMS: Record<Form, { start: typeof longReader; called: string; needless: Option[] }> = {
  matrix: { start: matrixReader, called: 'a matrix', needless: ['failuresByVersion', 'repeats'] },
  transposed: {
    start: transposedReader,
    called: 'a table with a row for each version',
    needless: ['failuresByVersion', 'testColumn'],
  },
  long: { start: longReader, called: 'a list of runs', needless: ['failuresByVersion'] },
  histogram: {
    start: histogramReader,
    called: 'a histogram',
    needless: ['groups', 'pass', 'fail', 'testColumn', 'skipped', 'missing', 'repeats'],
  },
};

/** Starts the reader of a form. An error in a row gets the place of that row. */
export function startForm(form: Form, layout: Layout, context: FileContext): FormReader {
  refuseOptions(FORMS[form], context.options);
  return withPlacedErrors(FORMS[form].start(layout, context), context.options.file);
}

export function refuseOptions(
  { called, needless }: { called: string; needless: Option[] },
  options: ExperimentFileOptions,
): void {
  const option = needless.find((name) => options[name] !== undefined);
  if (option === undefined) return;
  const { file } = options;
  throw new FaultbookError((formatOption) => `The option ${formatOption(option)} does not apply to ${called}.`, {
    file,
    option,
  });
}

const hasOutcomeWords = ({ sample }: Column, outcomes: Outcomes): boolean =>
  sample.some((text) => outcomes.knows(text) && !isNumeral(text));

/** Goes by the options and the headings first, and by the shape of the first rows where those leave it open. */
export function findForm({ columns, hasHeader }: Layout, context: FileContext): Form {
  const { outcomes, options } = context;
  if (context.version !== undefined || options.outcomeColumn !== undefined) return 'long';
  const withOutcomes = columns.filter((column) => outcomes.isOutcomeColumn(column) && !HEADINGS.test.test(column.key));
  const namesOutcome =
    columns.some(({ key }) => isOutcomeHeading(key)) ||
    withOutcomes.filter(({ key }) => mayHeadOutcomes(key)).length === 1;
  const versions = columns.filter(
    (column) =>
      HEADINGS.version.test(column.key) || (HEADINGS.model.test(column.key) && !hasOutcomeWords(column, outcomes)),
  );
  const namesTests = options.testColumn !== undefined || columns.some(({ key }) => HEADINGS.task.test(key));
  // Headings for both the version and the outcome mean a list of runs.
  if (
    versions.length > 0 &&
    namesOutcome &&
    (namesTests || withOutcomes.length <= 3 || !looksTransposed(columns, withOutcomes))
  )
    return 'long';
  if (options.versionColumn !== undefined)
    return withOutcomes.length > 1 && !namesTests && !namesOutcome ? 'transposed' : 'long';
  if (namesHistogram(histogramColumns(columns).map(({ key }) => key))) return 'histogram';
  // No heading names the form, so the cells decide.
  if (hasLongShape(columns, outcomes)) return 'long';
  if (hasHistogramShape(columns, outcomes)) return 'histogram';
  const listsVersions = versions.some((column) => !withOutcomes.includes(column));
  if (holdsOneOutcome(columns, withOutcomes, outcomes) || (namesTests && listsVersions)) return 'long';
  // What is left is a grid of outcomes. Its rows can be versions only if they have names and the columns have headings.
  const hasRowNames = !withOutcomes.includes(columns[0]) || columns[0].key === '';
  if (namesTests || !hasHeader || !hasRowNames || withOutcomes.length < 2) return 'matrix';
  return findOrientation(columns, withOutcomes, context);
}

/** A table with a column for each test may end with a summary such as "score". */
const looksTransposed = (columns: Column[], withOutcomes: Column[]): boolean =>
  columns.some((column) => isVersionHeading(column.key) && new Set(column.sample).size === column.sample.length) &&
  withOutcomes.length >= columns.length - 3;

/** Three columns whose first two never repeat as a pair, though one of them repeats. */
function hasLongShape(columns: Column[], outcomes: Outcomes): boolean {
  if (columns.length !== 3) return false;
  const [first, second, third] = columns;
  const known = (text: string): boolean => outcomes.knows(text);
  // Two versions may be numbered 0 and 1, and then every test has two rows.
  const paired = HEADINGS.test.test(first.key) && 2 * new Set(first.sample).size <= first.sample.length + 1;
  if (!mostly(third.sample, known) || (!paired && (mostly(first.sample, known) || mostly(second.sample, known))))
    return false;
  const pairs = new Set(first.sample.map((text, i) => `${text}\n${second.sample[i]}`));
  const repeats = [first, second].some(({ sample }) => new Set(sample).size < sample.length);
  return repeats && pairs.size === first.sample.length && !hasOutcomeWords(second, outcomes);
}

function hasHistogramShape(columns: Column[], outcomes: Outcomes): boolean {
  const [failed, tally, another] = histogramColumns(columns);
  if (!tally || another || !holdsNumbers(failed) || !holdsNumbers(tally)) return false;
  if (isTestHeading(failed.key) && isOutcomeHeading(tally.key)) return false;
  return new Set(failed.sample).size === failed.sample.length && !tally.sample.every((text) => outcomes.knows(text));
}

/** A matrix has a column of outcomes for each of two or more versions. A table with one, beside names, lists runs. */
function holdsOneOutcome(columns: Column[], withOutcomes: Column[], outcomes: Outcomes): boolean {
  if (withOutcomes.length > 0 && withOutcomes.every(({ key }) => isOutcomeHeading(key))) return true;
  const outcomeColumns = new Set(withOutcomes);
  const others = columns.filter((column) => !outcomeColumns.has(column) && !HEADINGS.remark.test(column.key));
  const names = others.filter((column) => !holdsNumbers(column) && !hasOutcomeWords(column, outcomes));
  const unexplained = names.filter(({ key }) => !HEADINGS.test.test(key) && !HEADINGS.rowNumber.test(key));
  if (withOutcomes.some(({ key }) => mayHeadOutcomes(key))) return others.length > 1 && unexplained.length > 1;
  return (
    withOutcomes.length === 1 &&
    others.length > 1 &&
    names.length > 0 &&
    !others.some((column) => hasOutcomeWords(column, outcomes))
  );
}

/** Whether the rows of a table of outcomes are its tests, as is usual, or its versions. */
function findOrientation(columns: Column[], withOutcomes: Column[], context: FileContext): Form {
  const labels = columns.find(({ key }) => isVersionHeading(key.replace(/s$/, ''))) ?? columns[0];
  if (
    withOutcomes.includes(labels) ||
    (HEADINGS.test.test(labels.key) && labels.key !== 'name') ||
    looksLikeTests(labels.sample)
  )
    return 'matrix';
  const key = labels.key.replace(/s$/, '');
  const rows = labels.sample.length;
  if (HEADINGS.version.test(key) || looksLikeTests(withOutcomes.map(({ name }) => name))) return 'transposed';
  const isModel = HEADINGS.model.test(key);
  if (isModel && !outnumbers(rows, withOutcomes.length)) return 'transposed';
  if (isModel || outnumbers(withOutcomes.length, rows)) {
    context.warn(
      (formatOption) =>
        `Each row was taken for a test, and each column for a version. If the rows are the versions, give the option ` +
        `${formatOption('versionColumn')}: ${labels.place + 1}. If they are the tests, ${formatOption('testColumn')}: ${labels.place + 1} says so.`,
    );
  }
  return 'matrix';
}
