import { escapeLatex } from '../text/write.js';
import type { Table } from './figure.js';
import { TEX_ACCENTS, TEX_SYMBOLS, writeTitle } from './formulas.js';
import { writeCells } from './table-text.js';
import { numberParts, type Medium } from './text.js';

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
