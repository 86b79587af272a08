// A table as HTML, plain text, Markdown or LaTeX. Whatever is in a cell stays text, and only titles have formulas.
import { escapeLatex } from '../text/write.js';
import type { Row, Table, Value } from './figure.js';
import { TEX_ACCENTS, TEX_SYMBOLS, writeTitle } from './formulas.js';
import {
  HTML,
  PLAIN,
  digitsToTellApart,
  formatNumber,
  numberLabel,
  numberParts,
  writeLabel,
  type Medium,
} from './text.js';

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
    const ends = [column.lower, column.upper].map((key) => (key ? row[key] : undefined));
    // Ends that round to the same number would claim that the estimate is exact.
    const style = column.lower ? { ...column, digits: digitsToTellApart(ends, column.digits) } : column;
    const [estimate, lower, upper] = [row[column.key], ...ends].map((value) => write(value, style));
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

/** pdfLaTeX cannot set these from UTF-8. */
const COMMANDS = new Map([...TEX_SYMBOLS, ...TEX_ACCENTS].map(([name, symbol]) => [symbol, `\\${name}`]));

const REPLACEMENTS = new Map([
  // After the \\ that ends a row, these would be read as its options.
  ['[', '{[}'],
  ['*', '{*}'],
  ['\n', ' '],
  ['\u00a0', '~'],
]);

/** One character, with its accent if it has one, as a formula. It is undefined if the character needs none. */
function asMath(character: string): string | undefined {
  const [letter, accent] = character;
  const base = letter === '−' ? '-' : COMMANDS.get(letter);
  return COMMANDS.has(accent) ? `${COMMANDS.get(accent)}{${base ?? letter}}` : base;
}

const CHARACTER = /\p{L}[\u0302-\u0304\u0307]|./gsu;

const LATEX: Medium = {
  text: (text) =>
    escapeLatex(text).replace(CHARACTER, (one) => (asMath(one) ? `$${asMath(one)}$` : (REPLACEMENTS.get(one) ?? one))),
  formula: (tex) => `$${tex.replace(CHARACTER, (one) => (asMath(one) ? `${asMath(one)} ` : one))}$`,
  sub: (text) => `\\textsubscript{${text}}`,
  sup: (text) => `\\textsuperscript{${text}}`,
};

function numberLatex(value: number | bigint, digits: number): string {
  const { mantissa, exponent } = numberParts(value, digits);
  const power = exponent === undefined ? '' : ` \\times 10^{${exponent}}`;
  return `$${mantissa.replaceAll(',', '{,}').replace('∞', '\\infty')}${power}$`;
}

/** A booktabs tabular; inside a floating table if there is a caption or a label. */
export function tableLatex(table: Table): string {
  const { headings, lines, numeric } = writeCells(table, LATEX, numberLatex);
  const row = (cells: string[]): string => `${cells.join(' & ')} \\\\`;
  const columns = numeric.map((isNumeric) => (isNumeric ? 'r' : 'l')).join('');
  const tabular = [
    `\\begin{tabular}{${columns}}`,
    '\\toprule',
    row(headings),
    '\\midrule',
    ...lines.map(row),
    '\\bottomrule',
    '\\end{tabular}',
  ];
  const { caption, label } = table;
  const head = [`\\caption{${writeTitle(caption ?? '', LATEX)}}`, ...(label ? [`\\label{${label}}`] : [])];
  const floats = (caption ?? label) !== undefined;
  const whole = floats ? ['\\begin{table}', '\\centering', ...head, ...tabular, '\\end{table}'] : tabular;
  const needsAms = /\\(text|binom|tfrac|mathbb|boldsymbol|operatorname)\b/.test(whole.join());
  return [`% Needs \\usepackage{booktabs${needsAms ? ',amsmath,amssymb' : ''}}`, ...whole, ''].join('\n');
}
