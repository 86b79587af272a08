// The answer to an exercise: how its author declares it, and how a student's is judged.
import { escapeMarkdown } from '../../figures/table-text.js';
import { PLAIN, formatNumber, writeLabel } from '../../figures/text.js';
import { checkKeys, checkNonNegative, refuse } from '../../papers/base/index.js';
import { currentHost, show, type Answer } from './display.js';

/** What a student's answer is held to. */
export interface AnswerOptions {
  /** What is asked for, which the student sees beside the box. `_{…}` is a subscript. The default is "Answer". */
  label?: string;
  /** The relative error that is still right; 0.01 by default. Use 0 for a count. */
  tolerance?: number;
  /** The absolute error that is still right, for a value at or near zero; 0 by default. */
  absolute?: number;
  /** What `faultbook mark` gives for a right answer; 1 by default. */
  points?: number;
}

const DEFAULT_TOLERANCE = 0.01;

/**
 * Declares the answer to an exercise, in its solution. The key shows it, `answers.csv` lists it, and the handout gets a
 * box with a Check button. Call it once for each thing that the exercise asks for.
 *
 * @param value The right answer: a number, true or false (typed as yes or no), or a word.
 * @param options Its label, how far off a right answer may be, and its points.
 * @example
 * const risk = votingFailure(0.1, { versions: 3 });
 * answer(risk, { label: 'p_{3}', tolerance: 0.02 });
 * risk; // → 0.028
 */
export function answer(value: number | bigint | boolean | string, options: AnswerOptions = {}): void {
  const { label, tolerance, absolute, points } = checkKeys('the options of answer', options, [
    'label',
    'tolerance',
    'absolute',
    'points',
  ]);
  if (!['number', 'bigint', 'boolean', 'string'].includes(typeof value) || Number.isNaN(value) || value === '')
    refuse('An answer', value, 'a number, true, false or a word');
  if (label !== undefined && typeof label !== 'string') refuse('label', label, 'a text');
  for (const [name, size] of Object.entries({ tolerance, absolute, points })) checkNonNegative(name, size ?? 0);
  const isNumber = typeof value === 'number' || typeof value === 'bigint';
  const text = typeof value === 'boolean' ? (value ? 'yes' : 'no') : String(value);
  currentHost()?.note({ answer: { value: text, isNumber, label, tolerance, absolute, points } });
  const margins = [
    (tolerance ?? DEFAULT_TOLERANCE) > 0 &&
      Number(value) !== 0 &&
      `${formatNumber(100 * (tolerance ?? DEFAULT_TOLERANCE))}%`,
    absolute && formatNumber(absolute),
  ].filter(Boolean);
  const margin = isNumber && margins.length > 0 ? ` (right within ${margins.join(' or ')})` : '';
  const line = `${label ? `${writeLabel(label, PLAIN)}: ` : ''}${isNumber ? formatNumber(value as number) : text}${margin}`;
  show({ kind: 'prose', markdown: `**Answer.** ${escapeMarkdown(line)}` });
}

export type Verdict = 'right' | 'close' | 'wrong' | 'unreadable';

/** "Close" is within 10%, or five times the tolerance if that is more. */
export function judge(
  typed: string,
  { value, isNumber, tolerance = DEFAULT_TOLERANCE, absolute = 0 }: Answer,
): Verdict {
  if (!isNumber) return plainWord(typed) === plainWord(value) ? 'right' : 'wrong';
  const readings = readNumber(typed);
  if (readings.length === 0) return 'unreadable';
  const right = Number(value);
  if (readings.includes(right)) return 'right';
  if (!Number.isFinite(right)) return 'wrong';
  const error = Math.min(...readings.map((reading) => Math.abs(reading - right)));
  // The last term forgives the rounding of doubles, as in 0.1 + 0.2.
  const allowed = Math.max(tolerance * Math.abs(right), absolute) + 1e-13 * Math.abs(right);
  return error <= allowed ? 'right' : error <= Math.max(5 * allowed, 0.1 * Math.abs(right)) ? 'close' : 'wrong';
}

function plainWord(text: string): string {
  const word = text
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[\s,;_-]+/g, ' ')
    .replace(/\.$/, '')
    .trim();
  return word === 'true' ? 'yes' : word === 'false' ? 'no' : word;
}

/** The numbers that a text can mean. There are two for `1,234`, whose comma may or may not be a decimal mark. */
export function readNumber(typed: string): number[] {
  const text = typed
    .replace(/[⁺⁻⁰¹²³⁴-⁹]+/g, '^$&')
    .normalize('NFKC')
    .replace(/[−–]/g, '-')
    .replace(/[\s'’{}()]|^\s*[=≈~]/g, '')
    .toLowerCase();
  if (/^\+?(∞|inf|infinite|infinity)$/.test(text)) return [Infinity];
  const [top, bottom, ...more] = text.split('/');
  if (bottom !== undefined)
    return more.length > 0 ? [] : readNumber(top).flatMap((a) => readNumber(bottom).map((b) => a / b));
  const match = text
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
