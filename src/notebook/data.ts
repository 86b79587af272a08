// The papers' tables and the example models, and the user's own files beside them.
import fs from 'node:fs';
import path from 'node:path';
import { decodeText } from '../formats/index.js';
import { FaultbookError, checkKeys, listed, messageOf, quote, refuse } from '../core/index.js';
import { readBytes } from './files.js';
import { currentHost } from './kernel/host.js';
import { packagePath } from './package.js';

/**
 * The bytes of a file, for a reader such as `readOpenPsa`. It is looked for in the working folder (a notebook's is
 * its own folder), then in data/ and ../data/, and last among the files that come with faultbook.
 */
export function readDataFile(name: string, options: { maxMegabytes?: number } = {}): Uint8Array {
  if (typeof name !== 'string') refuse('name', name, 'a file name');
  const { maxMegabytes } = checkKeys('the options of readDataFile', options, ['maxMegabytes']);
  for (const folder of ['.', 'data', '../data', packagePath('data')]) {
    const file = path.resolve(folder, name);
    currentHost()?.touch(file);
    if (fs.existsSync(file)) return readBytes(file, maxMegabytes);
  }
  const shipped = fs.readdirSync(packagePath('data')).filter((entry) => entry.includes('.'));
  throw new FaultbookError(
    `There is no file ${quote(name)} here, in data/ or in ../data/. faultbook comes with ${listed(shipped, 30)}.`,
  );
}

/** The content of a JSON file, found as by `readDataFile`. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any -- as JSON.parse, so that a cell needs no cast
export function readData<T = any>(name: string, options: { maxMegabytes?: number } = {}): T {
  return parseJson(readDataFile(name, options), name).value as T;
}

/** JSON is Unicode by its standard, so a code page is refused and not guessed. */
export function parseJson(bytes: Uint8Array, file: string): { text: string; value: unknown } {
  const text = decodeText(bytes, { file, encoding: 'utf-8' });
  try {
    return { text, value: JSON.parse(text) };
  } catch (error) {
    const position = messageOf(error).match(/at position (\d+)/)?.[1];
    const line = position === undefined ? undefined : text.slice(0, Number(position)).split('\n').length;
    const cause = messageOf(error)
      .replace(/( in JSON)? at position.*/, '')
      .replace(/\s+/g, ' ');
    throw new FaultbookError(`This is not valid JSON (${cause}).`, { file, line });
  }
}
