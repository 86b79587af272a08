// Splits Galileo text into statements of words, and reads one statement as a gate or an event.
import { quote, type Place } from '../../../papers/base/index.js';
import type { BasicEvent, Gate, GateType } from '../../../papers/cut-sets/model.js';
import { fail, unsupported } from '../../../text/places.js';

export interface Word extends Place {
  text: string;
  /** A word in quotation marks is always a name. */
  isQuoted: boolean;
}

// Word processors curl quotation marks, to \u201c and \u201d. A bare word ends where a comment starts.
const TOKEN =
  /(\s+|\/\/.*|\/\*[^]*?\*\/)|["\u201c]([^"\u201c\u201d\n]*)["\u201d]|([;=]|(?:[^\s;="\u201c\u201d/]|\/(?![/*]))+)/y;

export function isMark(word: Word | undefined, mark: string): boolean {
  return word !== undefined && !word.isQuoted && word.text === mark;
}

export function splitStatements(text: string, file?: string): Word[][] {
  const statements: Word[][] = [];
  const token = new RegExp(TOKEN);
  let words: Word[] = [];
  // DOS programs end a file with control-Z.
  const end = text.endsWith('\x1a') ? text.length - 1 : text.length;
  for (let line = 1; token.lastIndex < end;) {
    const at = token.lastIndex;
    const [, gap, quoted, bare] =
      token.exec(text) ??
      fail(
        { file, line },
        text[at] === '/'
          ? 'This comment is never closed. End it with */.'
          : 'A quotation mark has no partner on this line.',
      );
    if (gap !== undefined) line += gap.split('\n').length - 1;
    else if (bare !== ';') words.push({ text: quoted ?? bare, isQuoted: quoted !== undefined, file, line });
    else if (words.length > 0) {
      statements.push(words);
      words = [];
    }
  }
  if (words.length > 0) fail(words[0], 'This statement has no end. Put a semicolon after it.');
  return statements;
}

const GATES = new Map<string, GateType>([
  ['and', 'and'],
  ['or', 'or'],
  ['pand', 'priorityAnd'],
  ['pand-incl', 'priorityAnd'],
  ['csp', 'spare'],
  ['wsp', 'spare'],
  ['hsp', 'spare'],
  ['spare', 'spare'],
  ['seq', 'sequence'],
  ['fdep', 'dependency'],
]);

const ATTRIBUTES = new Map<string, 'rate' | 'probability' | 'dormancy'>([
  ['lambda', 'rate'],
  ['prob', 'probability'],
  ['dorm', 'dormancy'],
]);

/** Galileo's attributes for what faultbook does not model, each with the value at which it has no effect. */
const NEUTRAL = new Map([
  ['cov', 1],
  ['res', 0],
  ['repair', 0],
  ['repl', 1],
  ['phases', 1],
]);

const NUMBER = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;
const SUPPORTED_GATES = 'The gates that can be read are and, or, 2of3, vot2, pand, csp, wsp, hsp, seq and fdep.';

/** Storm's `pdep=0.3` and `pand<=` are gates, though they look like attributes. A name alone is an event without data. */
export function isEvent([, second, third]: Word[]): boolean {
  return second === undefined || (isMark(third, '=') && !/^(pdep|pand<|por<)$/i.test(second.text));
}

export function readGate([name, kind, ...inputs]: Word[]): Gate {
  if (kind.isQuoted)
    fail(name, `${quote(name.text)} needs a kind of gate, or an attribute such as lambda=0.001, after it.`);
  const keyword = kind.text.toLowerCase();
  const [, k] = /^(\d+)of\d+$/.exec(keyword) ?? /^vot(\d+)$/.exec(keyword) ?? [];
  const type = k === undefined ? GATES.get(keyword) : 'atLeast';
  if (!type) unsupported(kind, `The gate ${quote(kind.text)} is not supported. ${SUPPORTED_GATES}`);
  if (inputs.length === 0) fail(name, `Gate ${name.text} has no inputs. List them after ${kind.text}.`);
  const stray = inputs.find((input) => isMark(input, '='));
  if (stray) fail(name, `Gate ${name.text} runs into an attribute on line ${stray.line}. Is its semicolon missing?`);
  return { type, inputs: inputs.map(({ text }) => text), ...(k !== undefined && { k: Number(k) }) };
}

export function readEvent([name, ...words]: Word[]): BasicEvent {
  const event: BasicEvent = {};
  const seen = new Set<string>();
  for (let i = 0; i < words.length; i += 3) {
    const [word, equals, given] = words.slice(i, i + 3);
    if (!isMark(equals, '=') || !given) {
      fail(
        words[Math.max(0, i - 1)],
        `Event ${name.text} goes on with ${quote(word.text)}. Write an attribute as name=value, or end the event with a semicolon.`,
      );
    }
    const key = word.text.toLowerCase();
    const field = ATTRIBUTES.get(key);
    if (!field && !NEUTRAL.has(key)) {
      unsupported(
        word,
        `The attribute ${quote(word.text)} of ${name.text} is not supported. An event has lambda or prob, and may have dorm.`,
      );
    }
    if (seen.has(key)) fail(word, `Event ${name.text} has ${key} twice. Keep one.`);
    seen.add(key);
    const value = NUMBER.test(given.text) ? Number(given.text) : NaN;
    if (!Number.isFinite(value)) {
      fail(given, `${key} of ${name.text} must be a number such as 0.5 or 1e-4, but it is ${quote(given.text)}.`);
    }
    if (!field && value !== NEUTRAL.get(key)) {
      unsupported(
        given,
        `${key}=${given.text} of ${name.text} is not supported: only ${key}=${NEUTRAL.get(key)}, which has no effect, can be read.`,
      );
    }
    if (field && (value < 0 || (field !== 'rate' && value > 1))) {
      fail(
        given,
        `${key} of ${name.text} must be ${field === 'rate' ? '0 or more' : 'from 0 to 1'}, but it is ${given.text}.`,
      );
    }
    if (field) event[field] = value;
  }
  if (seen.has('lambda') && seen.has('prob'))
    fail(name, `Event ${name.text} needs either lambda or prob, and not both.`);
  return event;
}
