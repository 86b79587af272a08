import { checkInteger, checkKeys, refuse } from '../core/index.js';
import type { Prose, Table } from './figure.js';
import { keysOf, pickColumns } from './rows.js';
import type { Key } from './rows.js';
import { DEFAULT_DIGITS } from './text.js';

export interface TableOptions<R> {
  /** The columns to show, in order, each with its heading. In a heading, `_{…}` is a subscript. The default is all. */
  columns?: { [K in Key<R>]?: string | { heading: string; digits: number } };
  /** Significant digits; 6 by default. Whole numbers are never rounded, and CSV keeps every digit. */
  digits?: number;
  caption?: string;
}

/** A table of rows. One object, in place of a list, gives a line for each of its values, named by `columns`. */
export function table<R extends object>(rows: readonly R[] | R, options: TableOptions<R> = {}): Table {
  const { digits = DEFAULT_DIGITS, caption } = checkKeys('the options of table', options, [
    'columns',
    'digits',
    'caption',
  ]);
  const list: readonly object[] = Array.isArray(rows) ? rows : [rows];
  const chosen = Object.entries(
    options.columns ?? Object.fromEntries(keysOf(list).map((key) => [key, headingOf(key)])),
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
function headingOf(key: string): string {
  const isWord =
    /^[a-z]{3,}( |$)/.test(key) && !/^(alpha|beta|gamma|delta|eta|theta|lambda|rho|sigma|tau|phi|psi)\b/.test(key);
  return isWord ? key[0].toUpperCase() + key.slice(1) : key;
}

/** Computed text to `show`: Markdown, with formulas between dollar signs. HTML in it stays text. */
export function prose(markdown: string): Prose {
  if (typeof markdown !== 'string') refuse('markdown', markdown, 'a text');
  return { kind: 'prose', markdown };
}
