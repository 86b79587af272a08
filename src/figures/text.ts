// Numbers and labels as a reader sees them.
import { checkInteger } from '../papers/base/index.js';
import { escapeXml } from '../text/write.js';

export const DEFAULT_DIGITS = 6;

/** How one output format, such as HTML or LaTeX, writes plain text, subscripts and superscripts. */
export interface Medium {
  text: (text: string) => string;
  sub: (escaped: string) => string;
  sup: (escaped: string) => string;
  /** Writes TeX as a formula, in a format that has formulas of its own. */
  formula?: (tex: string) => string;
}

export const HTML: Medium = { text: escapeXml, sub: (s) => `<sub>${s}</sub>`, sup: (s) => `<sup>${s}</sup>` };
export const PLAIN: Medium = { text: (s) => s, sub: (s) => `_${s}`, sup: (s) => `^${s}` };

/** Writes a heading, title or caption in an output format. `_{…}` is a subscript and `^{…}` a superscript; all else stays text. */
export function writeLabel(label: string, medium: Medium): string {
  return label
    .split(/([_^]\{[^{}]*\})/)
    .map((piece, i) =>
      i % 2 === 0 ? medium.text(piece) : (piece[0] === '_' ? medium.sub : medium.sup)(medium.text(piece.slice(2, -1))),
    )
    .join('');
}

/** A number to `digits` significant digits, as a mantissa and, when it is very large or small, a power of ten. */
export function numberParts(value: number | bigint, digits: number): { mantissa: string; exponent?: number } {
  if (typeof value === 'bigint' || (Number.isInteger(value) && Math.abs(value) < 1e12)) {
    return { mantissa: Math.abs(Number(value)) < 1e4 ? String(value) : value.toLocaleString('en-US') };
  }
  if (!Number.isFinite(value)) return { mantissa: String(value).replace('Infinity', '∞') };
  const [mantissa, power] = value.toExponential(digits - 1).split('e');
  const exponent = Number(power);
  if (exponent < -3 || exponent > 5) return { mantissa: mantissa.replace(/\.0*$|(\.\d*[1-9])0+$/, '$1'), exponent };
  const rounded = Number(value.toPrecision(digits));
  return { mantissa: exponent < 4 ? String(rounded) : rounded.toLocaleString('en-US', { maximumFractionDigits: 20 }) };
}

/**
 * Writes a number as plain text, rounded as in a table.
 *
 * @param value The number. A whole number is written in full, up to 10^12 or as a bigint.
 * @param digits Significant digits, from 1 to 17.
 * @example
 * formatNumber(2.2904712e-6, 3); // → '2.29e-6'
 * formatNumber(46188); // → '46,188'
 */
export function formatNumber(value: number | bigint, digits = DEFAULT_DIGITS): string {
  const { mantissa, exponent } = numberParts(value, checkInteger('digits', digits, 1, 17));
  return exponent === undefined ? mantissa : `${mantissa}e${exponent}`;
}

/** A number as a label for `writeLabel`: 2.29047 × 10^{−6}. */
export function numberLabel(value: number | bigint, digits = DEFAULT_DIGITS): string {
  const { mantissa, exponent } = numberParts(value, digits);
  return (exponent === undefined ? mantissa : `${mantissa}\u00a0×\u00a010^{${exponent}}`).replaceAll('-', '−');
}

/**
 * The fewest digits, from `digits` up, at which these numbers read differently from each other and from 1, as
 * reliabilities such as 0.99999 must. Numbers that agree to 13 digits differ only by rounding error, and count as one.
 */
export function digitsToTellApart(values: readonly unknown[], digits: number): number {
  const numbers = [1, ...values.filter((value) => typeof value === 'number')];
  const countAt = (count: number): number => new Set(numbers.map((value) => formatNumber(value, count))).size;
  const different = countAt(13);
  while (digits < 13 && countAt(digits) < different) digits++;
  return digits;
}

// Advance widths of Helvetica and Arial from the space to the tilde, in thousandths of the font size.
const WIDTHS = (
  '278 278 355 556 556 889 667 191 333 333 389 584 278 333 278 278 556 556 556 556 556 556 556 556 556 556 278 278 ' +
  '584 584 584 556 1015 667 667 722 722 667 611 778 722 278 500 667 556 833 722 778 667 778 722 667 611 722 667 944 ' +
  '667 667 611 278 278 278 469 556 333 556 556 500 556 556 278 556 556 222 222 500 222 833 556 556 556 556 333 500 ' +
  '278 556 500 722 500 500 500 334 260 334 584'
)
  .split(' ')
  .map(Number);

/** The font of every plot and drawing. `textWidth` knows its widths. */
export const FONT = 'Arial, Helvetica, Liberation Sans, sans-serif';

/** The width of a line of text in pixels, for laying out a figure where no browser can measure it. */
export function textWidth(text: string, fontSize: number): number {
  let total = 0;
  for (const character of text) {
    const code = character.codePointAt(0)!;
    const hasNoWidth = code === 0x200b || (code >= 0x300 && code < 0x370);
    if (!hasNoWidth) total += WIDTHS[code - 32] ?? (code >= 0x2e80 ? 1000 : 600);
  }
  return (total * fontSize) / 1000;
}
