// A table as HTML, plain text or Markdown. Whatever is in a cell stays text, and only titles have formulas.
import type { Row, Table, Value } from './figure.js';
import { writeTitle } from './formulas.js';
import { HTML, PLAIN, formatNumber, numberLabel, writeLabel, type Medium } from './text.js';

interface Cells {
  headings: string[];
  lines: string[][];
  /** For each column, whether it holds numbers and so is set flush right. */
  numeric: boolean[];
}

function isNumeric(value: Value): value is number | bigint {
  return typeof value === 'number' || typeof value === 'bigint';
}

/** The headings and cells of a table as texts in one output format. `number` writes the numbers. */
export function writeCells(
  table: Table,
  medium: Medium,
  number: (value: number | bigint, digits: number) => string,
): Cells {
  const write = (value: Value, { digits, formulas }: Table['columns'][number]): string => {
    if (isNumeric(value)) return number(value, digits);
    const text = typeof value === 'boolean' ? (value ? 'yes' : 'no') : (value ?? '');
    return formulas ? writeTitle(text, medium) : writeLabel(text, medium);
  };
  const cell = (row: Row, column: Table['columns'][number]): string => {
    const [lower, upper] = [column.lower, column.upper].map((key) => (key ? write(row[key], column) : ''));
    const estimate = write(row[column.key], column);
    if (!lower && !upper) return estimate;
    return `${estimate ? `${estimate} [` : medium.text('[')}${lower}, ${upper}]`;
  };
  return {
    headings: table.columns.map(({ heading }) => writeTitle(heading, medium)),
    lines: table.rows.map((row) => table.columns.map((column) => cell(row, column))),
    numeric: table.columns.map(({ key }) => table.rows.some((row) => isNumeric(row[key]))),
  };
}

export function tableHtml(table: Table): string {
  const { headings, lines, numeric } = writeCells(table, HTML, (value, digits) =>
    writeLabel(numberLabel(value, digits), HTML),
  );
  const row = (tag: string, cells: string[]): string =>
    `<tr>${cells.map((cell, i) => `<${tag} style="text-align:${numeric[i] ? 'right' : 'left'}">${cell}</${tag}>`).join('')}</tr>`;
  return [
    '<table>',
    `<thead>${row('th', headings)}</thead>`,
    '<tbody>',
    ...lines.map((line) => row('td', line)),
    '</tbody>',
    '</table>',
  ].join('\n');
}

/** Every cell padded to the width of its column; the headings come first. */
function padCells({ headings, lines, numeric }: Cells): string[][] {
  const all = [headings, ...lines];
  const widths = headings.map((_, i) => all.reduce((width, line) => Math.max(width, line[i].length), 3));
  return all.map((line) => line.map((cell, i) => (numeric[i] ? cell.padStart(widths[i]) : cell.padEnd(widths[i]))));
}

/** For a terminal. */
export function tableText(table: Table): string {
  const [headings, ...lines] = padCells(writeCells(table, PLAIN, formatNumber));
  const body = [headings, headings.map((heading) => '-'.repeat(heading.length)), ...lines];
  const caption = table.caption === undefined ? [] : [writeTitle(table.caption, PLAIN)];
  return [...caption, ...body.map((line) => line.join('  ').trimEnd())].join('\n');
}

/** One line of Markdown that shows this text as it is. */
export function escapeMarkdown(text: string): string {
  return text.replace(/[\\`*_[\]<>|$&~#]/g, '\\$&').replace(/\r?\n/g, ' ');
}

/** In a formula, these would end a cell or open an HTML tag. */
const TEX_NAMES: Record<string, string> = { '|': '\\vert ', '\\|': '\\Vert ', '<': '\\lt ', '>': '\\gt ' };

export const MARKDOWN: Medium = {
  ...HTML,
  text: escapeMarkdown,
  formula: (tex) => `$${tex.replace(/\\?\||[<>]/g, (sign) => TEX_NAMES[sign]).trimEnd()}$`,
};

export function tableMarkdown(table: Table): string {
  const cells = writeCells(table, MARKDOWN, formatNumber);
  const [headings, ...lines] = padCells(cells);
  const rule = headings.map(({ length }, i) => (cells.numeric[i] ? `${'-'.repeat(length - 1)}:` : '-'.repeat(length)));
  const body = [headings, rule, ...lines].map((line) => `| ${line.join(' | ')} |`);
  return [...body, ...(table.caption === undefined ? [] : ['', writeTitle(table.caption, MARKDOWN)]), ''].join('\n');
}
