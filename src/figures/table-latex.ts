import { escapeLatex } from '../text/write.js';
import type { Table } from './figure.js';
import { writeCells } from './table-text.js';
import { TEX_SYMBOLS } from './formulas.js';
import { numberParts, writeLabel, type Medium } from './text.js';

const REPLACEMENTS = new Map([
  // pdfLaTeX cannot set these from UTF-8.
  ...[...TEX_SYMBOLS].map(([name, symbol]): [string, string] => [symbol, `$\\${name}$`]),
  ['−', '$-$'],
  // After the \\ that ends a row, these would be read as its options.
  ['[', '{[}'],
  ['*', '{*}'],
  ['\n', ' '],
  ['\u00a0', '~'],
]);

const LATEX: Medium = {
  text: (text) => [...escapeLatex(text)].map((mark) => REPLACEMENTS.get(mark) ?? mark).join(''),
  sub: (text) => `\\textsubscript{${text}}`,
  sup: (text) => `\\textsuperscript{${text}}`,
};

function numberLatex(value: number | bigint, digits: number): string {
  const { mantissa, exponent } = numberParts(value, digits);
  const power = exponent === undefined ? '' : ` \\times 10^{${exponent}}`;
  return `$${mantissa.replaceAll(',', '{,}').replace('∞', '\\infty')}${power}$`;
}

/** A booktabs tabular; inside a floating table if there is a caption. */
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
  const { caption } = table;
  const whole =
    caption === undefined
      ? tabular
      : ['\\begin{table}', '\\centering', `\\caption{${writeLabel(caption, LATEX)}}`, ...tabular, '\\end{table}'];
  return ['% Needs \\usepackage{booktabs}', ...whole, ''].join('\n');
}
