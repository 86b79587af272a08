// Finds the formulas in Markdown by Jupyter's rule, and has KaTeX typeset what Jupyter's MathJax would.
import katex, { type KatexOptions } from 'katex';
import { escapeXml } from '../../../text/write.js';

export interface Formula {
  /** As it was written, with its delimiters. */
  source: string;
  tex: string;
  isDisplay: boolean;
}

/** Stands for a formula while the Markdown around it is parsed. It holds the formula's index. */
export const PLACEHOLDER = /@@(\d+)@@/g;

const FENCED_CODE = /^[ \t>*+\d.)-]*(?<fence>`{3,}|~{3,})[^`\n]*\n[^]*?(?:^[ \t>]*\k<fence>|(?![^]))/;
const INLINE_CODE = /(?<![`\\])(?<ticks>`+)[^\n]*?[^`\n]\k<ticks>(?!`)/;
const DELIMITER = /\\\\?\$|\\[{}]|\$\$?|\\\\[()[\]]|\\(?:begin|end)\{[a-z]+\*?\}|[{}]|\n\s*\n/;
const COMPLETE = /\\(?:eq)?ref\{[^}\n]*\}|@@/;
const TOKEN = new RegExp([FENCED_CODE, INLINE_CODE, DELIMITER, COMPLETE].map(({ source }) => source).join('|'), 'gm');

const CLOSING: Record<string, string> = { $: '$', $$: '$$', '\\\\(': '\\\\)', '\\\\[': '\\\\]' };

/** Replaces each formula with a placeholder. The text "@@" could be taken for one, so it is listed too, as a string. */
export function extractFormulas(markdown: string): { text: string; formulas: (Formula | string)[] } {
  const source = markdown.replace(/\r\n?/g, '\n');
  const tokens = [...source.matchAll(TOKEN)];
  const formulas: (Formula | string)[] = [];
  const placeholder = (formula: Formula | string): string => `@@${formulas.push(formula) - 1}@@`;
  let [text, position] = ['', 0];
  for (const [i, { 0: token, index }] of tokens.entries()) {
    if (index < position) continue;
    text += source.slice(position, index);
    position = index + token.length;
    const lineSoFar = text.slice(text.lastIndexOf('\n') + 1);
    const closing = findClosing(tokens, i, token !== '$' && lineSoFar.trim() === '');
    if (closing) {
      position = closing.index + closing[0].length;
      const whole = source.slice(index, position);
      const inner = token in CLOSING ? whole.slice(token.length, -token.length) : whole;
      const tex = /^\s*>/.test(lineSoFar) ? inner.replace(/\n[ \t]*(?:> ?)+/g, '\n') : inner;
      text += placeholder({ source: whole, tex, isDisplay: token !== '$' && token !== '\\\\(' });
    } else if (/^\\(eq)?ref/.test(token)) text += placeholder({ source: token, tex: token, isDisplay: false });
    else if (token === '@@') text += placeholder(token);
    // In Jupyter, a plain dollar sign is written with two backslashes.
    else text += token === '\\\\$' ? '\\$' : token;
  }
  return { text: text + source.slice(position), formulas };
}

/**
 * The token that ends the formula which `tokens[start]` opens: the first closing delimiter outside braces or, if the
 * braces do not match, the last one. Only a formula that is a block of its own may hold an empty line.
 */
function findClosing(tokens: RegExpExecArray[], start: number, isBlock: boolean): RegExpExecArray | undefined {
  const opening = tokens[start][0];
  const closing = opening.startsWith('\\begin') ? opening.replace('begin', 'end') : CLOSING[opening];
  let depth = 0;
  let last: RegExpExecArray | undefined;
  for (let i = start + 1; closing && i < tokens.length; i++) {
    const [token] = tokens[i];
    if (token === closing) last = tokens[i];
    if ((token === closing && depth === 0) || (token.trim() === '' && (last || !isBlock))) break;
    if (token === '{') depth++;
    if (token === '}' && depth > 0) depth--;
  }
  return last;
}

const LABEL = /\\label\{([^}]*)\}/g;
const DEFINITION = /\\(?:(?:re)?newcommand|providecommand|g?def|let|DeclareMathOperator)\b/;

/** Whether a note can change how the formulas of other notes look. */
export function affectsOtherNotes(note: string): boolean {
  return DEFINITION.test(note) || note.includes('\\label');
}

function formulasOf(notes: string[]): Formula[] {
  return notes.flatMap((note) => extractFormulas(note).formulas).filter((formula) => typeof formula !== 'string');
}

/** The parts of a formula that can each have a number. */
function rowsOf(tex: string): string[] {
  return /\\begin\{(align|alignat|gather|eqnarray)\*?\}/.test(tex) ? tex.split(/(?=\\\\|\\end\{)/) : [tex];
}

/** Typesets the formulas of one note, with the macros of the notes above it and the labels of all notes. */
export class Typesetter {
  /** KaTeX adds to these the macros that formulas define. */
  private readonly macros: KatexOptions['macros'] = { '\\mbox': '\\text{#1}' };
  /** The number of each labelled equation, or the tag that its author gave it. */
  private readonly tags = new Map<string, string>();

  /** `notes` are the notebook's Markdown cells. If `note` is not among them, it counts as the last. */
  constructor(note: string, notes: string[]) {
    const place = notes.includes(note) ? notes.indexOf(note) : notes.length;
    let count = 0;
    for (const row of formulasOf([...notes, note].filter(affectsOtherNotes)).flatMap(({ tex }) => rowsOf(tex))) {
      const label = row.match(/\\label\{([^}]*)\}/)?.[1];
      if (label === undefined || this.tags.has(label)) continue;
      this.tags.set(label, row.match(/\\tag\*?\{([^}]*)\}/)?.[1] ?? String(++count));
    }
    for (const formula of formulasOf(notes.slice(0, place).filter(affectsOtherNotes)))
      if (DEFINITION.test(formula.tex)) this.html(formula);
  }

  /** A browser may break the line after a formula, so the punctuation `mark` that follows one goes inside it. */
  html({ source, tex, isDisplay }: Formula, mark = ''): string {
    const displayMode = isDisplay || /\\begin\{(align|alignat|equation|gather|eqnarray|multline|CD)\*?\}/.test(tex);
    const [inside, outside] = mark && !displayMode ? [`\\text{${mark}}`, ''] : ['', mark];
    const anchors = [...tex.matchAll(LABEL)].map(([, label]) => `<span id="${this.anchor(label)}"></span>`);
    try {
      const html = katex.renderToString(toKatex(this.withNumbers(tex, displayMode)) + inside, {
        displayMode,
        macros: this.macros,
        globalGroup: true,
        strict: false,
        trust: (context) => context.command === '\\href' && context.url.startsWith('#'),
      });
      return anchors.join('') + html + outside;
    } catch (error) {
      const reason = error instanceof katex.ParseError ? error.rawMessage : (error as Error).message;
      return `<code class="katex-error" title="${escapeXml(reason)}">${escapeXml(source)}</code>${mark}`;
    }
  }

  private anchor(label: string): string {
    return `equation-${[...this.tags.keys()].indexOf(label) + 1}`;
  }

  /** KaTeX has no labels, so each becomes a tag, and each reference becomes a link. */
  private withNumbers(tex: string, isDisplay: boolean): string {
    const tagged = rowsOf(tex).map((row) =>
      row.replace(LABEL, (_, label) => (isDisplay && !/\\tag\b/.test(row) ? `\\tag{${this.tags.get(label)}}` : '')),
    );
    return tagged.join('').replace(/\\(eq)?ref\{([^}]*)\}/g, (_, brackets, label) => {
      const tag = this.tags.get(label);
      if (tag === undefined) throw new Error(`No equation has the label ${label}`);
      return `\\href{#${this.anchor(label)}}{\\text{${brackets ? `(${tag})` : tag}}}`;
    });
  }
}

/** Rewrites what MathJax takes and KaTeX does not. */
function toKatex(tex: string): string {
  return (
    tex
      .replace(/\\require\{\w+\}/g, '')
      .replace(
        /\\DeclareMathOperator(\*?)\s*\{(\\\w+)\}\s*\{((?:[^{}]|\{[^}]*\})*)\}/g,
        '\\def$2{\\operatorname$1{$3}}',
      )
      // MathJax does not mind whether a command exists already.
      .replace(/\\(?:re)?newcommand\*?\s*(?:\{(\\[a-z]+)\}|(\\[a-z]+))/gi, '\\def$1$2{}\\renewcommand{$1$2}')
      // A row "a &=& b" becomes "a &= b". The rows of a matrix within it stay as they are.
      .replace(/(?<=\\begin\{eqnarray\*?\})[^]*(?=\\end\{eqnarray)/, (rows) =>
        rows.replace(/\\begin\{(\w+)\}[^]*?\\end\{\1\}|(&(?:(?!\\\\|\\begin)[^&])*)&/g, (all, _, two) => two ?? all),
      )
      .replace(/\{eqnarray\*?\}/g, '{align}')
      .replace(/\{multline\*?\}/g, '{gather}')
      // Jupyter does not number equations by itself.
      .replace(/(\\(?:begin|end)\{(?:equation|align|alignat|gather))\}/g, '$1*}')
  );
}
