// The answer to an exercise: how its author declares it, and how a student's is judged.
import { writeTitle } from '../../figures/formulas.js';
import { MARKDOWN, escapeMarkdown } from '../../figures/table-text.js';
import { DEFAULT_DIGITS, PLAIN, formatNumber } from '../../figures/text.js';
import { checkKeys, checkNonNegative, refuse } from '../../papers/base/index.js';
import { currentHost, show, type Answer, type AnswerOptions } from './display.js';

const DEFAULT_TOLERANCE = 0.01;

/** How the line that `answer` shows begins. A key adds the name of the question to it. */
export const ANSWER_HEADING = '**Answer.**';

/**
 * Declares the answer to an exercise, in its solution. The key shows it, `answers.csv` lists it, and the handout gets a
 * box with a Check button. Call it once for each thing that the exercise asks for.
 *
 * @param value The right answer: a number, true or false (typed as yes or no), or a word.
 * @param options Its label and part, how far off a right answer may be, and its points.
 * @example
 * const risk = votingFailure(0.1, { versions: 3 });
 * answer(risk, { label: 'p_{3}', tolerance: 0.02 });
 * risk; // → 0.028
 */
export function answer(value: number | bigint | boolean | string, options: AnswerOptions = {}): void {
  const keys = ['label', 'tolerance', 'absolute', 'points', 'part', 'inWords'] as const;
  const { label, tolerance, absolute, points, part, inWords } = checkKeys('the options of answer', options, keys);
  if (!['number', 'bigint', 'boolean', 'string'].includes(typeof value) || Number.isNaN(value) || value === '')
    refuse('An answer', value, 'a number, true, false or a word');
  if (label !== undefined && typeof label !== 'string') refuse('label', label, 'a text');
  if (part !== undefined && !/^[a-z]$/.test(part)) refuse('part', part, 'one small letter, such as "b"');
  if (inWords !== undefined && typeof inWords !== 'boolean') refuse('inWords', inWords, 'true or false');
  for (const [name, size] of Object.entries({ tolerance, absolute, points })) checkNonNegative(name, size ?? 0);
  const isNumber = typeof value === 'number' || typeof value === 'bigint';
  const text = typeof value === 'boolean' ? (value ? 'yes' : 'no') : String(value);
  const declared = { value: text, isNumber, label, tolerance, absolute, points, part, inWords };
  currentHost()?.note({ answer: declared });
  const margins = [
    (tolerance ?? DEFAULT_TOLERANCE) > 0 &&
      Number(value) !== 0 &&
      `${formatNumber(100 * (tolerance ?? DEFAULT_TOLERANCE))}%`,
    absolute && formatNumber(absolute),
  ].filter(Boolean);
  const margin = isNumber && margins.length > 0 ? ` (right within ${margins.join(' or ')})` : '';
  const start = label ? `${ANSWER_HEADING} ${typesetLabel(label)}:` : ANSWER_HEADING;
  show({ kind: 'prose', markdown: `${start} ${escapeMarkdown(formatAnswer(declared) + margin)}` });
}

/** A label as Markdown. Prose may hold no HTML, so subscripts and superscripts become formulas. */
function typesetLabel(label: string): string {
  // KaTeX has Greek letters only outside \text.
  const toFormula = (word: string): string => `$${word.replace(/[^_^{}\p{Script=Greek}]+/gu, '\\text{$&}')}$`;
  const scripted = /[\p{L}\p{N}]*(?:[_^]\{[^{}]*\}[\p{L}\p{N}]*)+/gu;
  const title = label.includes('$') ? label : label.replace(scripted, toFormula);
  return writeTitle(title, { ...MARKDOWN, sub: PLAIN.sub, sup: PLAIN.sup });
}

/** The value as a key prints it: with six significant digits, or with as many more as its own Check needs. */
export function formatAnswer(right: Answer): string {
  if (!right.isNumber) return right.value;
  const value = /^-?\d{16,}$/.test(right.value) ? BigInt(right.value) : Number(right.value);
  let digits = DEFAULT_DIGITS;
  while (digits < 17 && judge(formatNumber(value, digits), right) !== 'right') digits++;
  return formatNumber(value, digits);
}

export type Verdict = 'right' | 'close' | 'wrong' | 'unreadable';

/** A text whose meaning is in doubt is "unreadable", and never "wrong". */
export function judge(typed: string, right: Answer): Verdict {
  if (!right.isNumber) return judgeWord(plainWord(typed), plainWord(right.value));
  const withoutPercent = typed.replace(/[%％]\s*$/, '');
  if (/%|\bper ?cent/i.test(right.label ?? '')) return judgeNumber(readNumber(withoutPercent), right);
  const verdict = judgeNumber(readNumber(typed), right);
  // The question may have asked for a percentage, although the label does not say so.
  const isInDoubt = verdict === 'wrong' && judgeNumber(readNumber(withoutPercent), right) !== 'wrong';
  return isInDoubt ? 'unreadable' : verdict;
}

/** How to write an answer that was unreadable. */
export function writingAdvice(typed: string, { isNumber, value }: Answer): string {
  if (!isNumber) return isYesOrNo(plainWord(value)) ? 'Write it as yes or no.' : 'Write it as the word or name alone.';
  if (/[%％]/.test(typed)) return 'Write it as one number, without the % sign.';
  return 'Write it as one number without a unit, such as 0.25, 1/4, 1.2e-5 or 1.2 × 10^-5.';
}

/** "Close" is within 10%, or five times the tolerance if that is more. */
function judgeNumber(readings: number[], { value, tolerance = DEFAULT_TOLERANCE, absolute = 0 }: Answer): Verdict {
  if (readings.length === 0) return 'unreadable';
  const right = Number(value);
  if (readings.includes(right)) return 'right';
  if (!Number.isFinite(right)) return 'wrong';
  const error = Math.min(...readings.map((reading) => Math.abs(reading - right)));
  // The last term forgives the rounding of doubles, as in 0.1 + 0.2.
  const allowed = Math.max(tolerance * Math.abs(right), absolute) + 1e-13 * Math.abs(right);
  return error <= allowed ? 'right' : error <= Math.max(5 * allowed, 0.1 * Math.abs(right)) ? 'close' : 'wrong';
}

/** Both texts have been through `plainWord`. */
function judgeWord(typed: string, right: string): Verdict {
  if (typed === right) return 'right';
  if (isYesOrNo(right)) return isYesOrNo(typed) ? 'wrong' : 'unreadable';
  // "In parallel" and "not parallel" both hold the word "parallel", so a person has to read them.
  const words = (text: string): string => ` ${text.replace(/[^\p{L}\p{N}]+/gu, ' ').trim()} `;
  return typed === '' || words(typed).includes(words(right)) ? 'unreadable' : 'wrong';
}

function isYesOrNo(word: string): boolean {
  return word === 'yes' || word === 'no';
}

function plainWord(text: string): string {
  const word = text
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[\s,;_-]+/g, ' ')
    .trim()
    .replace(/ ?\.$/, '');
  return word === 'true' ? 'yes' : word === 'false' ? 'no' : word;
}

/** The numbers that a text can mean. There are two for `1,234`, whose comma may or may not be a decimal mark. */
export function readNumber(typed: string): number[] {
  const text = typed
    .replace(/[⁺⁻⁰¹²³⁴-⁹]+/g, '^$&')
    .replace(/[¼-¾⅐-⅞]/g, ' $&')
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[−–]/g, '-')
    .replace(/⁄/g, '/')
    .replace(/^\s*[=≈~]/, '')
    // A space counts only between digits, where it groups thousands or stands before a fraction.
    .replace(/\s+/g, ' ')
    .replace(/(?<![\d.,]) | (?!\d)/g, '')
    .replace(/(\^|\*\*|e)[({]([+-]?\d+)[)}]/g, '$1$2');
  return readForm(text).filter((reading) => !Number.isNaN(reading));
}

/** Reads a mixed number, a bracketed number with a power of ten, a fraction or a decimal. It does no other arithmetic. */
function readForm(text: string): number[] {
  if (/^[+-]?(∞|inf|infinite|infinity)$/.test(text)) return [text[0] === '-' ? -Infinity : Infinity];
  const mixed = text.match(/^([+-]?)(\d+) (\d{1,2})\/(\d+)$/);
  if (mixed) return [Number(`${mixed[1]}1`) * (Number(mixed[2]) + Number(mixed[3]) / Number(mixed[4]))];
  const bracketed = text.match(/^([+-]?)\(([^()%]*)\)([e×x*·⋅%][^/]*)?$/);
  if (bracketed) {
    const [, sign, inside, scale = ''] = bracketed;
    return readDecimal(`${sign}1${scale}`).flatMap((factor) => readForm(inside).map((value) => value * factor));
  }
  const [top, bottom, ...more] = text.split('/');
  if (bottom === undefined) return readDecimal(text);
  // In 1/3*10^-5 and in 1/2%, the end may belong to the 3 or the 2, or to the whole fraction.
  if (more.length > 0 || /^(?!\().*[\d.,][×x*·⋅]10|%/.test(bottom)) return [];
  return readForm(top).flatMap((a) => readForm(bottom).map((b) => a / b));
}

function readDecimal(text: string): number[] {
  const match = text
    .replace(/(?<=\d)[ '’](?=\d{3}(?!\d))|(?<=[.,](\d{3} )*\d{3}) /g, '')
    .replace(/^([+-]?)(?=10(\^|\*\*))/, (_, sign: string) => `${sign}1*`)
    .match(/^([+-]?)([\d.,]*\d[.,]?)(?:(?:e|[×x*·⋅]10(?:\^|\*\*))([+-]?\d+))?(%?)$/);
  if (!match) return [];
  const [, sign, digits, power = '0', percent] = match;
  const spellings = [
    /^(\d*|[1-9]\d{0,2}(,\d{3})+)(\.\d*)?$/.test(digits) && digits.replaceAll(',', ''),
    /^(\d*|[1-9]\d{0,2}(\.\d{3})+),\d*$|^[1-9]\d{0,2}(\.\d{3}){2,}$/.test(digits) &&
      digits.replaceAll('.', '').replace(',', '.'),
  ];
  return spellings.flatMap((plain) => (plain ? Number(`${sign}${plain}e${Number(power) - (percent ? 2 : 0)}`) : []));
}

/** Hides an answer from a glance and from a search of the page. It is no secret from a student who reads this code. */
export function scramble(value: Answer): string {
  return btoa(String.fromCharCode(...mask(new TextEncoder().encode(JSON.stringify(value)))));
}

export function unscramble(text: string): Answer {
  return JSON.parse(new TextDecoder().decode(mask(Uint8Array.from(atob(text), (letter) => letter.charCodeAt(0)))));
}

function mask(bytes: Uint8Array): Uint8Array {
  return bytes.map((byte, i) => byte ^ (Math.imul(i + bytes.length, 0x9e3779b1) >>> 24));
}
