// TeX between dollar signs, in titles, headings and captions. LaTeX and Markdown keep it. Plots and pages have no MathJax,
// so there it becomes Unicode with subscripts and superscripts.
import { HTML, writeLabel, type Medium } from './text.js';

/** Greek letters and mathematical signs, by the names of their TeX commands. */
export const TEX_SYMBOLS = new Map(
  (
    'αalpha βbeta γgamma δdelta εvarepsilon ζzeta ηeta θtheta ιiota κkappa λlambda μmu νnu ξxi πpi ρrho σsigma τtau ' +
    'υupsilon φphi χchi ψpsi ωomega ΓGamma ΔDelta ΘTheta ΛLambda ΞXi ΠPi ΣSigma ΦPhi ΨPsi ΩOmega ∞infty ≤leq ≥geq ' +
    '≠neq ≈approx ×times →rightarrow ←leftarrow ¬neg ∧wedge ∨vee ∪cup ∩cap ∅emptyset ∈in √surd ∂partial ∑sum ∏prod ℓell'
  )
    .split(' ')
    .map((entry) => [entry.slice(1), entry[0]]),
);

/** Unicode's combining marks, by the names of their TeX commands. */
export const TEX_ACCENTS = new Map(Object.entries({ hat: '\u0302', bar: '\u0304', tilde: '\u0303', dot: '\u0307' }));

const TRANSLATIONS = new Map([
  ...TEX_SYMBOLS,
  ...Object.entries({ epsilon: 'ε', varphi: 'φ', le: '≤', ge: '≥', ne: '≠', to: '→', cdot: '·', pm: '±', sim: '~' }),
  ...Object.entries({ '%': '%', mid: '|', ldots: '…', dots: '…', left: '', right: '' }),
  ...[',', ';', ' ', 'quad'].map((space): [string, string] => [space, ' ']),
  ...['log', 'ln', 'exp', 'min', 'max', 'Pr'].map((word): [string, string] => [word, word]),
]);

/** The further commands that may go into a LaTeX file. None of them reads a file or defines anything. */
const OTHER_COMMANDS = (
  'text mathrm mathbf mathit mathsf mathtt mathcal mathbb boldsymbol operatorname frac tfrac binom sqrt int lim ' +
  'overline widehat widetilde vec prime cdots ll gg propto equiv subset subseteq lfloor rfloor lceil rceil { } _ ! |'
).split(' ');

/** Pandoc's rule, which leaves "$5 and $6" as text; nor does a formula start inside a name such as `Outer$Inner$`. */
const FORMULA = /(?<![\w\\$])\$(?!\s)([^$\n]+)(?<![\s\\])\$(?![\d$])/;
const COMMAND = /\\([a-z]+|.)/gi;

/** The formula as a label for `writeLabel`, if it has only letters, signs, accents, subscripts and superscripts. */
function texToLabel(tex: string): string | undefined {
  const marked = tex
    .replace(/\\(?:text|mathrm)\{([^{}_^]*)\}|-/g, (_, words?: string) => (words === undefined ? '−' : `{${words}}`))
    .replace(COMMAND, (command, name: string) => TRANSLATIONS.get(name) ?? command)
    .replace(/\\overline(?![a-z])/g, '\\bar')
    .replace(
      /\\(?:wide)?(hat|bar|tilde|dot)(?![a-z]) *(?:\{(\p{L})\}|(\p{L}))/gu,
      (_, name: string, braced?: string, bare?: string) => `{${braced ?? bare}${TEX_ACCENTS.get(name)}}`,
    );
  const pieces = marked.split(/([_^](?:\{(?:[^{}_^]|\{[^{}_^]*\})*\}|[^\\{}_^]))/u);
  if (marked.includes('\\') || pieces.some((piece, i) => i % 2 === 0 && /[_^]/.test(piece))) return undefined;
  return pieces
    .map((piece) => piece.replace(/[{}]/g, ''))
    .map((piece, i) => (i % 2 === 0 ? piece : `${piece[0]}{${piece.slice(1)}}`))
    .join('');
}

/** Whether LaTeX can take the formula as it stands: its commands are known, and its braces are balanced. */
function isPlainMath(tex: string): boolean {
  const isKnown = (name: string): boolean =>
    TRANSLATIONS.has(name) || TEX_ACCENTS.has(name) || OTHER_COMMANDS.includes(name);
  let rest = tex.replace(COMMAND, (command, name: string) => (isKnown(name) ? 'x' : command));
  if (/[\\%#&]|[_^]([_^}]|$)/.test(rest)) return false;
  while (/\{[^{}]*\}/.test(rest)) rest = rest.replace(/\{[^{}]*\}/g, '');
  return !/[{}]/.test(rest);
}

/** As `writeLabel`, with formulas. One that the format cannot show stays as it was typed. */
export function writeTitle(title: string, medium: Medium): string {
  const write = (piece: string, i: number): string => {
    if (i % 2 === 0) return writeLabel(piece, medium);
    if (medium.formula && isPlainMath(piece)) return medium.formula(piece);
    const label = texToLabel(piece);
    return label === undefined ? medium.text(`$${piece}$`) : writeLabel(label, medium);
  };
  return title.split(FORMULA).map(write).join('');
}

/** Whether Plotly would hand this text to MathJax. */
export function isTex(text: string): boolean {
  return text.startsWith('$') && /^\$[^$]+\$$/.test(text);
}

/** A text of a plain Plotly figure that is one formula, as Plotly's own markup. Any other text stays as it is. */
export function translateTex(text: string): string {
  const label = isTex(text) ? texToLabel(text.slice(1, -1)) : undefined;
  return label === undefined ? text : writeLabel(label, HTML);
}
