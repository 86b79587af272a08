import { checkInteger, checkKeys, refuse } from '../papers/base/index.js';
import type { Prose, Row, Table } from './figure.js';
import { checkIntervals, collectKeys, pickColumns, type Key } from './rows.js';
import { DEFAULT_DIGITS } from './text.js';

/** How `table` shows one column. */
export interface ColumnOptions<R> {
  /** The heading; by default the column's name. */
  heading?: string;
  /** Significant digits; by default the table's. */
  digits?: number;
  /** The column with the lower end of an interval. With `upper`, a cell reads "estimate [lower, upper]". */
  lower?: Key<R>;
  /** The column with the upper end. */
  upper?: Key<R>;
}

/** The options of `table`. In a heading or the caption, `_{…}` is a subscript, and `$p_3$` a formula. */
export interface TableOptions<R> {
  /** The columns to show, in order, each with its heading; all by default. */
  columns?: { [K in Key<R>]?: string | ColumnOptions<R> };
  /** Significant digits; 6 by default. Whole numbers are never rounded, and CSV keeps every digit. */
  digits?: number;
  /** The text above the table; none by default. */
  caption?: string;
  /** The name for LaTeX's `\ref`, such as `'tab:failure'`; none by default. */
  label?: string;
  /** The most rows that a notebook displays; 1,000 by default. `save` writes all. */
  maxRows?: number;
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
  checkKeys('the options of table', options, ['columns', 'digits', 'caption', 'label', 'maxRows']);
  const { digits = DEFAULT_DIGITS, caption, label } = options;
  if (label !== undefined && !(typeof label === 'string' && /^[\w:./+-]+$/.test(label))) {
    refuse('label', label, "made of letters, digits and the signs : . / + - _, as in 'tab:failure'");
  }
  const list: readonly object[] = Array.isArray(rows) ? rows : [rows];
  const chosen = options.columns ? Object.entries(options.columns) : collectKeys(list).map((key) => [key, {}]);
  const columns = (chosen as [string, string | ColumnOptions<Row>][]).map(([key, given]) => {
    const column = typeof given === 'string' ? { heading: given } : given;
    const { heading = defaultHeading(key), lower, upper } = column ?? refuse(`Column ${key}`, column, 'a heading');
    const plain = { key, heading, digits: checkInteger('digits', column.digits ?? digits, 1, 17) };
    checkKeys(`column ${key}`, column, ['heading', 'digits', 'lower', 'upper']);
    if (lower === undefined && upper === undefined) return plain;
    if (lower === undefined || upper === undefined) refuse(`Column ${key}`, column, 'given both lower and upper');
    return { ...plain, lower, upper };
  }) as Table['columns'];
  const picked = pickColumns(list, tableKeys(columns));
  for (const { key, lower, upper } of columns) if (lower && upper) checkIntervals(picked, key, lower, upper);
  const made: Table = { kind: 'table', columns, rows: picked, caption, ...(label !== undefined && { label }) };
  if (options.maxRows !== undefined) made.maxRows = checkInteger('maxRows', options.maxRows, 1);
  return Array.isArray(rows) ? made : withLineForEachColumn(made);
}

/** The keys of the rows that these columns show. */
export function tableKeys(columns: Table['columns']): string[] {
  return [...new Set(columns.flatMap(({ key, lower = key, upper = key }) => [key, lower, upper]))];
}

/** Turns a table of one row on its side. */
function withLineForEachColumn({ columns, rows: [row], ...rest }: Table): Table {
  const rows = columns.map(({ key, heading, lower, upper }) => ({
    quantity: heading,
    value: row[key],
    ...(lower && upper && { lower: row[lower], upper: row[upper] }),
  }));
  // The values share one column, and so the most digits that any of them asks for.
  const digits = Math.max(1, ...columns.map((column) => column.digits));
  const ends = columns.some(({ lower }) => lower) && { lower: 'lower', upper: 'upper' };
  const quantity = { key: 'quantity', heading: 'Quantity', digits, formulas: true };
  return { ...rest, columns: [quantity, { key: 'value', heading: 'Value', digits, ...ends }], rows };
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
