// Finds which columns of a list of runs hold the test, the version and the outcome.
import { FaultbookError } from '../../../papers/base/index.js';
import { isNumeral } from '../../csv/cells.js';
import { chosenColumns, describeColumns, type Column } from '../../csv/table.js';
import type { FileContext, Layout } from './context.js';
import {
  HEADINGS,
  isOutcomeHeading,
  isVersionHeading,
  looksLikeTests,
  looksLikeVersions,
  mayHeadOutcomes,
  meaningOfTrue,
} from './headings.js';
import { Outcomes } from './outcomes.js';

type ColumnOption = 'testColumn' | 'versionColumn' | 'outcomeColumn';

export interface Roles {
  /** Several columns together make one name. */
  test: Column[];
  /** Empty where the whole file is about one version and has no column for it. */
  version: Column[];
  /** A run passes only if all of these pass. */
  outcome: Column[];
  /** Nothing so far tells the tests from the versions, so they are in the documented order. */
  isGuess: boolean;
}

/** The start of a sentence on some columns: 'Column "a" was' or 'Columns "a", "b" were'. */
export const columnsWere = (columns: Column[]): string =>
  columns.length > 1 ? `Columns ${describeColumns(columns)} were` : `Column ${describeColumns(columns)} was`;

/** The error for a role that no column fits, or that several do. */
function ambiguousRoleError(
  option: ColumnOption,
  fitting: Column[],
  { columns, firstLine }: Layout,
  context: FileContext,
): FaultbookError {
  const role = { testColumn: 'test', versionColumn: 'version', outcomeColumn: 'outcome' }[option];
  const fault =
    fitting.length > 1
      ? `Each of the columns ${describeColumns(fitting)} may hold the ${role}.`
      : `It is not clear which of the columns ${describeColumns(columns)} holds the ${role}.`;
  const byFiles = role === 'version' && fitting.length < 2 ? ', or give one file for each version' : '';
  const byAll = role === 'outcome' && fitting.length > 1 ? '. If you name several, a run passes only if all pass' : '';
  return new FaultbookError(
    (formatOption) => `${fault} Choose with the option ${formatOption(option)}${byFiles}${byAll}.`,
    { file: context.options.file, line: firstLine, option },
  );
}

/** Whether two columns never contradict each other in the first rows. */
function agree(first: Column, second: Column, { options }: FileContext): boolean {
  const [a, b] = [first, second].map(({ key, sample }) => {
    const outcomes = new Outcomes(options);
    outcomes.followHeading(meaningOfTrue(key));
    return sample.map((cell) => outcomes.failed(cell));
  });
  return a.every((failed, i) => failed === undefined || b[i] === undefined || failed === b[i]);
}

function findOutcome(free: Column[], layout: Layout, context: FileContext): Column {
  // A number that never changes, such as an epoch of 1, is no sign of outcomes unless its heading or its place is.
  const isConstant = (column: Column): boolean =>
    column !== free.at(-1) &&
    !mayHeadOutcomes(column.key) &&
    new Set(column.sample).size === 1 &&
    isNumeral(column.sample[0]);
  const withOutcomes = free.filter((column) => context.outcomes.isOutcomeColumn(column) && !isConstant(column));
  // A column such as "tests_passed" may hold counts, many of them 0 or 1.
  const holdsCounts = ({ sample }: Column): boolean => sample.some((text) => /^\d+$/.test(text) && Number(text) > 1);
  const headed = withOutcomes.filter((column) => mayHeadOutcomes(column.key) && !holdsCounts(column));
  // The rules go from the most reliable to the least. A column headed "error" more often tells why a run failed than whether it did.
  const candidates = [
    free.filter(({ key }) => key === 'outcome'),
    headed.filter(({ key }) => HEADINGS.success.test(key)),
    headed.filter(({ key }) => isOutcomeHeading(key) && key !== 'error'),
    headed,
    free.filter(({ key }) => isOutcomeHeading(key)),
    withOutcomes.filter(({ sample }) => !sample.every(isNumeral)),
    withOutcomes.length > 1 && layout.columns.length > 3 ? withOutcomes : withOutcomes.slice(-1),
    free.length <= 3 ? free.slice(-1) : [],
  ].find((list) => list.length > 0);
  if (candidates?.length !== 1) throw ambiguousRoleError('outcomeColumn', candidates ?? [], layout, context);
  const [outcome] = candidates;
  const rivals = headed.filter((other) => other.key !== 'error' && !agree(outcome, other, context));
  if (rivals.length > 0 && outcome.key !== 'outcome')
    throw ambiguousRoleError('outcomeColumn', [outcome, ...rivals], layout, context);
  return outcome;
}

/** Tries the rules in order, and throws if the first that matches finds several columns. */
function firstMatch(
  option: ColumnOption,
  rules: Column[][],
  layout: Layout,
  context: FileContext,
): Column[] | undefined {
  const fitting = rules.find((list) => list.length > 0);
  if (fitting && fitting.length > 1) throw ambiguousRoleError(option, fitting, layout, context);
  return fitting;
}

function findTest(
  free: Column[],
  version: Column[] | undefined,
  layout: Layout,
  context: FileContext,
): Column[] | undefined {
  const tasks = free.filter(({ key }) => HEADINGS.task.test(key));
  const tests = tasks.filter(({ key }) => /^(test|case|input)/.test(key));
  const ids = (list: Column[]): Column[] => list.filter(({ key }) => key.endsWith('id'));
  // Beside "test" or "task", a column such as "id" or "index" only numbers the rows.
  const plain = free.filter(({ key }) => HEADINGS.test.test(key) && !HEADINGS.rowNumber.test(key));
  const names = plain.filter(({ key }) => key === 'id' || key === 'name');
  // But a "task" that one version has twice is a category, where "id" or "name" tells its tests apart.
  const isCategory = ({ sample }: Column): boolean =>
    names.length === 1 &&
    HEADINGS.version.test(version?.[0].key ?? '') &&
    new Set(sample.map((text, i) => `${text}\n${version![0].sample[i]}`)).size < sample.length;
  const others = tasks.filter((column) => !isCategory(column));
  const keys = free.filter(({ key }) => key === 'key' && (version ?? context.version) !== undefined);
  return firstMatch('testColumn', [ids(tests), tests, ids(others), others, names, plain, keys], layout, context);
}

/** Goes by the options, then by the headings, and then by what the cells hold. */
export function findRoles(layout: Layout, context: FileContext): Roles {
  const { columns } = layout;
  const options = ['testColumn', 'versionColumn', 'outcomeColumn'] as const;
  const chosen = options.map((option) => chosenColumns(option, columns, context.options));
  const given = chosen.flatMap((list) => list ?? []);
  if (new Set(given).size < given.length)
    throw new FaultbookError('One column cannot hold two of test, version and outcome.');
  let [test, version] = chosen;
  let free = columns.filter((column) => !given.includes(column));
  const outcome = chosen[2] ?? [findOutcome(free, layout, context)];
  free = free.filter((column) => !outcome.includes(column));
  const headed = [HEADINGS.version, HEADINGS.model].map((heading) => free.filter(({ key }) => heading.test(key)));
  if (context.version === undefined) version ??= firstMatch('versionColumn', headed, layout, context);
  test ??= findTest(free, version, layout, context);
  free = free.filter((column) => !test?.includes(column) && !version?.includes(column));
  // A file about one version may name it too, and then must name the same one throughout.
  if (context.version !== undefined) version ??= free.filter(({ key }) => isVersionHeading(key));
  const spare = spareColumns(
    free.filter((column) => !version?.includes(column)),
    Number(!test) + Number(!version),
  );
  if (test && version) return { test, version, outcome, isGuess: false };
  if (spare.length !== Number(!test) + Number(!version))
    throw ambiguousRoleError(version ? 'testColumn' : 'versionColumn', [], layout, context);
  if (test || version) return { test: test ?? spare, version: version ?? spare, outcome, isGuess: false };
  const [first, second] = spare.map(({ sample }) => Number(looksLikeTests(sample)) - Number(looksLikeVersions(sample)));
  if (second > first) spare.reverse();
  return { test: [spare[0]], version: [spare[1]], outcome, isGuess: first === second };
}

/** The columns that may name a test or a version, though their headings do not say so. */
function spareColumns(free: Column[], wanted: number): Column[] {
  const possible = free.filter(
    ({ key }) => !HEADINGS.detail.test(key) && !HEADINGS.remark.test(key) && !mayHeadOutcomes(key),
  );
  if (possible.length <= wanted) return possible;
  const isMeasure = ({ sample }: Column): boolean =>
    sample.every(isNumeral) && sample.some((text) => /[.,]/.test(text));
  const isRowNumber = ({ key, sample }: Column): boolean =>
    (HEADINGS.rowNumber.test(key) || HEADINGS.test.test(key)) &&
    sample.every((text, i) => Number(text) - i === Number(sample[0]));
  return possible.filter((column) => !isMeasure(column) && !isRowNumber(column));
}
