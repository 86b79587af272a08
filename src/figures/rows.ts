import { FaultbookError, checkList, checkObject, listed, quote, refuse } from '../papers/base/index.js';
import type { Row, Value } from './figure.js';

/** The name of a column, in rows of type `R`. */
export type Key<R> = keyof R & string;

/** Every key that some row has, in the order of first appearance. */
export function collectKeys(rows: readonly object[]): string[] {
  const keys = new Set<string>();
  rows.forEach((row, i) => Object.keys(checkObject(`row ${i + 1}`, row)).forEach((key) => keys.add(key)));
  return [...keys];
}

/** The chosen columns of the rows. A list in a cell, such as a cut set, becomes its items with commas between. */
export function pickColumns(rows: readonly object[], keys: readonly string[]): Row[] {
  const known = collectKeys(checkList('rows', rows, 0));
  const missing = keys.find((key) => !known.includes(key));
  if (missing !== undefined && rows.length > 0) {
    throw new FaultbookError(`The rows have no column ${quote(missing)}. They have: ${listed(known, 30)}.`);
  }
  return rows.map((row, i) => Object.fromEntries(keys.map((key) => [key, checkCell((row as Row)[key], key, i)])));
}

function checkCell(value: unknown, key: string, index: number): Value {
  if (Array.isArray(value)) return value.map((item) => checkCell(item, key, index)).join(', ');
  if (Number.isNaN(value) || typeof value === 'function' || (typeof value === 'object' && value !== null)) {
    refuse(`Column ${key} of row ${index + 1}`, value, 'a number, a text, true, false or empty');
  }
  return value as Value;
}

/** Checks that three columns hold estimates and the ends of their intervals. A cell may be empty. */
export function checkIntervals(rows: readonly Row[], estimate: string, lower: string, upper: string): void {
  rows.forEach((row, i) => {
    const text = [estimate, lower, upper].find((key) => ['string', 'boolean'].includes(typeof row[key]));
    if (text !== undefined) refuse(`Column ${text} of row ${i + 1}`, row[text], 'a number or empty');
    const [from, to] = [row[lower] ?? -Infinity, row[upper] ?? Infinity];
    if (from > to) refuse(`Column ${lower} of row ${i + 1}`, from, `at most its ${upper}, which is ${to}`);
  });
}
