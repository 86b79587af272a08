import { checkInteger, checkKeys, refuse } from '../papers/base/index.js';
import type { Prose, Table } from './figure.js';
import { collectKeys, pickColumns, type Key } from './rows.js';
import { DEFAULT_DIGITS } from './text.js';

/** The options of `table`. */
export interface TableOptions<R> {
  /** The columns to show, in order, each with its heading; all by default. In a heading, `_{…}` is a subscript. */
  columns?: { [K in Key<R>]?: string | { heading: string; digits: number } };
  /** Significant digits; 6 by default. Whole numbers are never rounded, and CSV keeps every digit. */
  digits?: number;
  /** The text above the table; none by default. */
  caption?: string;
}

/**
 * Makes a table to show or save, with formatted numbers.
 *
 * @param rows A list of rows. One object in its place gives a table of two columns, with a line for each of its fields.
 * @param options The columns, their headings and the number of digits.
 * @example
 * const made = table([{ versions: 3, failure: 0.028 }], { columns: { versions: 'N', failure: 'p_{N}' }, digits: 3 });
 * made.columns.map((column) => column.heading); // → ['N', 'p_{N}']
 */
export function table<R extends object>(rows: readonly R[] | R, options: TableOptions<R> = {}): Table {
  const { digits = DEFAULT_DIGITS, caption } = checkKeys('the options of table', options, [
    'columns',
    'digits',
    'caption',
  ]);
  const list: readonly object[] = Array.isArray(rows) ? rows : [rows];
  const chosen = Object.entries(
    options.columns ?? Object.fromEntries(collectKeys(list).map((key) => [key, defaultHeading(key)])),
  );
  const columns = (chosen as [string, string | { heading: string; digits: number }][]).map(([key, column]) => {
    const full = typeof column === 'string' ? { heading: column, digits } : column;
    return { key, heading: full.heading, digits: checkInteger('digits', full.digits, 1, 17) };
  });
  const picked = pickColumns(
    list,
    columns.map(({ key }) => key),
  );
  if (Array.isArray(rows)) return { kind: 'table', columns, rows: picked, caption };
  const lines = columns.map(({ key, heading }) => ({ quantity: heading, value: picked[0][key] }));
  // The values share one column, and so the most digits that any of them asks for.
  const most = Math.max(1, ...columns.map((column) => column.digits));
  return table(lines, { columns: { quantity: 'Quantity', value: 'Value' }, digits: most, caption });
}

/** A key that is a plain word gets a capital. One that is a symbol, such as `p` or `theta`, stays as it is. */
function defaultHeading(key: string): string {
  const isWord =
    /^[a-z]{3,}( |$)/.test(key) && !/^(alpha|beta|gamma|delta|eta|theta|lambda|rho|sigma|tau|phi|psi)\b/.test(key);
  return isWord ? key[0].toUpperCase() + key.slice(1) : key;
}

/**
 * Makes computed text to show under a cell.
 *
 * @param markdown Markdown, with formulas between dollar signs. HTML in it stays text.
 * @example
 * const text = prose(`The system fails with $p = ${formatNumber(0.1 ** 2)}$.`);
 * text.markdown; // → 'The system fails with $p = 0.01$.'
 */
export function prose(markdown: string): Prose {
  if (typeof markdown !== 'string') refuse('markdown', markdown, 'a text');
  return { kind: 'prose', markdown };
}
