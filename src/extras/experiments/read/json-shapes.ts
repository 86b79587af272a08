// Finds the records in a file that is one JSON object, as pandas and the harnesses of benchmarks write them.
import { FaultbookError, listed, quote } from '../../../papers/base/index.js';
import { headingKey } from '../../csv/cells.js';
import type { FileContext } from './context.js';
import { isTestHeading, mayHeadOutcomes } from './headings.js';
import type { JsonObject } from './json-values.js';

/** Members that hold the results, beside others that describe the run. */
const RESULT_MEMBERS = ['results', 'tests', 'records', 'data', 'eval', 'rows', 'runs', 'samples'];
export const MAX_NESTING = 4;

export const isObject = (value: unknown): value is JsonObject =>
  typeof value === 'object' && value !== null && !Array.isArray(value);
const isRecordList = (value: unknown): value is JsonObject[] =>
  Array.isArray(value) && value.length > 0 && value.every(isObject);
const isScalar = (value: unknown): boolean => typeof value !== 'object' || value === null;
const holdsScalars = (value: unknown): value is object => !isScalar(value) && Object.values(value!).every(isScalar);
const hasOutcomeField = (record: object): boolean =>
  Object.keys(record).some((name) => mayHeadOutcomes(headingKey(name)));

/** The value that these names lead to, through inner objects. */
export function memberAt(object: JsonObject, path: string[]): unknown {
  let value: unknown = object;
  for (const name of path) value = isObject(value) && Object.hasOwn(value, name) ? value[name] : undefined;
  return value;
}

export function findRecords(document: JsonObject, context: FileContext): JsonObject[] {
  const { records: member, file } = context.options;
  const ask = (fault: string): FaultbookError =>
    new FaultbookError(
      (formatOption) => `${fault} Name the member that holds the records with the option ${formatOption('records')}.`,
      { file, code: 'invalid-file', option: 'records' },
    );
  if (member !== undefined) {
    const inner = memberAt(document, [member]) ?? memberAt(document, member.split('.'));
    if (isRecordList(inner)) return inner;
    if (isObject(inner)) return recordsByShape(inner, context, 1);
    throw ask(`There are no records in ${quote(member)}. The members are ${listed(Object.keys(document).map(quote))}.`);
  }
  const records = recordsByShape(document, context, 0);
  // A member called "results" may be a mere summary, beside a longer list.
  const rival = RESULT_MEMBERS.find((name) => isRecordList(document[name]) && document[name].length > records.length);
  if (rival && !records.every((record) => hasOutcomeField(record)))
    throw ask(`The member ${quote(rival)} has more records than the one that seemed to hold the results.`);
  return records;
}

function recordsByShape(document: JsonObject, context: FileContext, depth: number): JsonObject[] {
  const entries = Object.entries(document);
  const values = Object.values(document);
  const { columns, data, index } = document;
  if (Array.isArray(columns) && Array.isArray(data) && data.every(Array.isArray)) {
    // This is what pandas calls "split".
    return data.map((row, i) => ({
      ...(Array.isArray(index) && { '': index[i] }),
      ...Object.fromEntries(columns.map((name, c) => [name, row[c]])),
    }));
  }
  if (Array.isArray(document.resolved_ids ?? document.resolved)) return resolvedInstances(document, context);
  if (Array.isArray(document.testResults)) return jestTests(document.testResults.filter(isObject));
  if (values.every(isScalar)) {
    const isOneRecord = entries.some(([name]) => isTestHeading(headingKey(name))) && hasOutcomeField(document);
    return isOneRecord ? [document] : entries.map(([test, value]) => ({ test, value }));
  }
  const lists = entries.filter(([, value]) => isRecordList(value));
  const member =
    RESULT_MEMBERS.find((name) => !isScalar(document[name])) ?? (lists.length === 1 ? lists[0][0] : undefined);
  const inner = member === undefined ? undefined : document[member];
  if (depth < MAX_NESTING && (isRecordList(inner) || isObject(inner))) {
    context.note(`The results were taken from the member ${quote(member)}.`);
    return isRecordList(inner) ? inner : recordsByShape(inner, context, depth + 1);
  }
  // In the shapes that follow, the name of each member is that of a test or a version, or of a column.
  if (values.every((value) => isRecordList(value) || (Array.isArray(value) && value.length === 0))) {
    return entries.flatMap(([key, list]) =>
      isRecordList(list) ? list.map((record) => ({ key, ...record })) : [{ key }],
    );
  }
  if (values.every(isObject) && values.some(hasOutcomeField))
    return entries.map(([key, record]) => ({ key, ...(record as object) }));
  if (values.every(holdsScalars)) return fromColumns(entries as [string, JsonObject][]);
  throw new FaultbookError(
    (formatOption) =>
      `No results were found in this JSON object, whose members are ${listed(entries.map(([name]) => quote(name)))}. ` +
      `Name the one that holds them with the option ${formatOption('records')}, or write a list of records, such as ` +
      '{"test": "t1", "version": "A", "passed": true}.',
    { file: context.options.file, code: 'unsupported' },
  );
}

/** Each member is a column, as a list or by row name: pandas' default. Two levels of names may also be versions and tests. */
function fromColumns(columns: [string, JsonObject][]): JsonObject[] {
  const keys = columns.map(([name]) => headingKey(name));
  if (!keys.some((key) => mayHeadOutcomes(key) || isTestHeading(key))) {
    return columns.flatMap(([outer, cells]) =>
      Object.entries(cells).map(([inner, value]) => ({ 'inner key': inner, 'outer key': outer, value })),
    );
  }
  const rows = new Set(columns.flatMap(([, cells]) => Object.keys(cells)));
  return [...rows].map((row) => ({
    '': row,
    ...Object.fromEntries(columns.map(([name, cells]) => [name, cells[row]])),
  }));
}

/** SWE-bench's report lists the instances of each kind. Those that were not run count as skipped. */
function resolvedInstances(report: JsonObject, context: FileContext): JsonObject[] {
  const ids = (...names: string[]): unknown[] =>
    names.flatMap((name) => (Array.isArray(report[name]) ? report[name] : []));
  const attempted = ['submitted_ids', 'unresolved_ids', 'unresolved', 'generated'];
  if (!attempted.some((name) => Array.isArray(report[name]))) {
    throw new FaultbookError(
      'This report lists the resolved instances but not all the others, so those that every version failed would be lost. ' +
        'Add a list "unresolved_ids".',
      { file: context.options.file, code: 'unsupported' },
    );
  }
  context.note(
    'An instance that was evaluated and not resolved is a failure, even if its patch was empty or it ended in an error.',
  );
  // Predictions may be submitted and never evaluated. Only a report that lists the unresolved ones shows which.
  const failed = Array.isArray(report.unresolved_ids)
    ? attempted.slice(1)
    : report.completed_ids
      ? ['completed_ids']
      : attempted;
  const outcomes = new Map([
    ...ids('incomplete_ids', 'submitted_ids').map((id) => [id, 'skipped'] as const),
    ...ids(...failed, 'error_ids', 'empty_patch_ids', 'no_generation').map((id) => [id, 'unresolved'] as const),
    ...ids('resolved_ids', 'resolved').map((id) => [id, 'resolved'] as const),
  ]);
  return [...outcomes].map(([instance, outcome]) => ({ instance, outcome }));
}

/** The report of Jest or Vitest has a list of tests for each source file. The file's path differs between versions. */
function jestTests(files: JsonObject[]): JsonObject[] {
  return files
    .flatMap(({ assertionResults }) => (isRecordList(assertionResults) ? assertionResults : []))
    .map(({ fullName, status }) => ({ test: fullName, status }));
}
