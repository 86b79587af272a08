// Splits Galileo text into statements of words.
import type { Place } from '../../../papers/base/index.js';
import { fail } from '../../../text/places.js';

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
