// Cells as people and spreadsheets write them: stray characters, numbers in any country's style, and headings.
import type { DecimalMark } from './options.js';

/** A cell without its stray spaces, invisible marks, and the quotes that a spreadsheet or a space left on it. */
export function clean(cell = ''): string {
  if (/^[\w.+/-]*$|^[\w.+/-]+( [\w.+/-]+)+$/.test(cell)) return cell;
  const bare = cell
    .normalize('NFKC')
    .replace(/\p{Cf}|\cZ/gu, '')
    .replace(/\s+/g, ' ')
    .trim();
  return bare.replace(/^=?"(.*)"$|^'(.*?)'?$/, '$1$2').trim();
}

/** A heading in lower case with one space between its words, so that `taskId` and `Task_ID` match alike. */
export function headingKey(name: string): string {
  return name
    .replace(/(\p{Ll})(\p{Lu})(?=\p{Ll})/gu, '$1 $2')
    .toLowerCase()
    .replace(/[^\p{L}\d#%]+/gu, ' ')
    .trim();
}

/** Whether a cell is the label of a row or a column of totals. */
export function isTotalLabel(cell: string): boolean {
  return /^(grand )?(total|totals|sum)$/.test(headingKey(cell));
}

export const mostly = (texts: string[], is: (text: string) => boolean): boolean =>
  2 * texts.filter(is).length > texts.length;

/** A cell as text. It loses its outer spaces, and the apostrophe or ="…" that kept a spreadsheet from evaluating it. */
export function cellText(cell: string): string {
  const text = cell.replace(/^[\p{Cf}\s]+|\cZ/gu, '').trimEnd();
  const quoted = /^(="|[^\S ]\s*")/.test(cell) ? /^=?"(.*)"$/.exec(text) : null;
  return quoted ? quoted[1] : text.replace(/^'(?=[=+\-@\t\n\d])/, '');
}

export const DECIMAL_MARKS: DecimalMark[] = ['.', ','];

const NUMERALS = {
  '.': /^\+?(\d+|[1-9]\d{0,2}([, '’_]\d{2,3})*[, '’_]\d{3}|(?=\.\d))(\.\d*)?(e[-+]?\d+)?$/i,
  ',': /^\+?(\d+|[1-9]\d{0,2}([. '’_]\d{2,3})*[. '’_]\d{3}|(?=,\d))(,\d*)?(e[-+]?\d+)?$/i,
};

/** A cleaned cell as a number that is not negative, if it is one with this decimal mark. `shift` moves the point. */
export function parseUnsigned(text: string, mark: DecimalMark, shift = 0): number | undefined {
  if (!NUMERALS[mark].test(text)) return undefined;
  const plain = text.replace(mark === '.' ? /[, '’_]/g : /[. '’_]/g, '').replace(',', '.');
  if (shift === 0) return Number(plain);
  // Changing the exponent rounds once. Dividing would round twice, and 0.07% would not be 0.0007.
  const [digits, exponent = 0] = plain.split(/e/i);
  return Number(`${digits}e${Number(exponent) + shift}`);
}

/** Whether a cleaned cell is a number or a percentage that is not negative, with either decimal mark. */
export function isNumeral(text: string): boolean {
  return DECIMAL_MARKS.some((mark) => parseUnsigned(text.replace(/ ?%$/, ''), mark) !== undefined);
}

/** Any cell as a number, if it is one with this decimal mark. It may be negative, infinite or a percentage. */
export function parseNumber(cell: string, mark: DecimalMark): number | undefined {
  if (/^-?\d+$/.test(cell) || (mark === '.' && /^-?\d+(\.\d+)?(e[-+]?\d+)?$/i.test(cell))) return Number(cell);
  // Cleaning would turn 10² into 102.
  if (/\p{No}/u.test(cell)) return undefined;
  const text = clean(cell).replace(/[−–‐]/g, '-');
  const [, minus, body, percent] = /^(-?)(.*?)( ?%)?$/.exec(text)!;
  const size = /^\+?(inf|infinity|∞)$/i.test(body) ? Infinity : parseUnsigned(body, mark, percent ? -2 : 0);
  return size !== undefined && minus ? -size : size;
}

/** What one unit in the last digit of a numeral is worth. */
export function lastDigitValue(text: string): number {
  const [mantissa, exponent = '0'] = text.replace(/ ?%$/, '').split(/e/i);
  return 10 ** (Number(exponent) - (mantissa.split(/[.,]/)[1]?.length ?? 0));
}
