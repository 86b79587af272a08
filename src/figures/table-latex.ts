import { escapeLatex } from '../core/index.js';
import type { Table } from './figure.js';
import { cellsOf } from './table-text.js';
import { numberParts, writeLabel } from './text.js';
import type { Medium } from './text.js';

/** Symbols that pdfLaTeX cannot set from UTF-8, each followed by the name of its command. */
const SYMBOLS =
  'αalpha βbeta γgamma δdelta εvarepsilon ζzeta ηeta θtheta ιiota κkappa λlambda μmu νnu ξxi πpi ρrho σsigma τtau ' +
  'υupsilon φphi χchi ψpsi ωomega ΓGamma ΔDelta ΘTheta ΛLambda ΞXi ΠPi ΣSigma ΦPhi ΨPsi ΩOmega ∞infty ≤leq ≥geq ' +
  '≠neq ≈approx ×times →rightarrow ←leftarrow ¬neg ∧wedge ∨vee ∪cup ∩cap ∅emptyset ∈in √surd';

const REPLACEMENTS = new Map([
  ...SYMBOLS.split(' ').map((entry): [string, string] => [entry[0], `$\\${entry.slice(1)}$`]),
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
  const { headings, lines, numeric } = cellsOf(table, LATEX, numberLatex);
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
