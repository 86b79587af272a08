// The papers' tables and the example models, and the user's own files beside them.
import fs from 'node:fs';
import path from 'node:path';
import { FaultbookError, checkKeys, listed, quote, refuse } from '../papers/base/index.js';
import { parseJson } from '../text/json.js';
import { attachedName } from './cells/attached-files.js';
import { currentHost } from './cells/display.js';
import { readBytes } from './files.js';
import { packagePath } from './package.js';

/** How a data file is read. */
export interface DataFileOptions {
  /** The largest file to read, in MB; 256 by default. */
  maxMegabytes?: number;
}

/**
 * The bytes of a file, for a reader such as `readCsv` or `readOpenPsa`. It is looked for in the working folder (a
 * notebook's is its own folder), then in data/ and ../data/, and last among the files that come with faultbook.
 * A notebook that was downloaded from a page reads the files that it has brought along before any of those.
 *
 * @param name The file's name, or its path from one of those folders.
 * @param options The limit on the file's size.
 * @example
 * const rows = readCsv(readDataFile('sensors.csv'));
 * Object.keys(rows[0]); // → ['sensor', 'failures', 'hours']
 */
export function readDataFile(name: string, options: DataFileOptions = {}): Uint8Array {
  if (typeof name !== 'string') refuse('name', name, 'a file name');
  const { maxMegabytes } = checkKeys('the options of readDataFile', options, ['maxMegabytes']);
  const host = currentHost();
  const key = host?.attached && attachedName(host.attached, name);
  const attached = key ? host.attached!.get(key) : undefined;
  if (attached) {
    const file = path.resolve(name);
    if (fs.statSync(file, { throwIfNoEntry: false })?.isFile() && Buffer.compare(fs.readFileSync(file), attached) !== 0)
      console.warn(
        `This notebook reads its own copy of ${quote(name)}, which differs from the file beside it. To read that file, delete its line in the cell "faultbook preamble".`,
      );
    host!.note({ file, read: { name, bytes: attached } });
    return Buffer.from(attached);
  }
  for (const folder of ['.', 'data', '../data', packagePath('data')]) {
    const file = path.resolve(folder, name);
    let bytes = fs.existsSync(file) ? readBytes(file, maxMegabytes) : undefined;
    // The notebook was made with the reader's own file, so our example of the same name is not the one.
    if (key && bytes && isShipped(name, bytes)) bytes = undefined;
    host?.note({ file, read: bytes && { name, bytes } });
    if (bytes) return bytes;
  }
  if (key) {
    const problem = `This notebook was made with your own file ${quote(name)}, and does not hold it.`;
    throw new FaultbookError(`${problem} Put that file beside the notebook.`, { code: 'invalid-file' });
  }
  throw new FaultbookError(
    `There is no file ${quote(name)} here, in data/ or in ../data/. faultbook comes with ${listed(shippedDataFiles(), 30)}.`,
    { code: 'invalid-file' },
  );
}

/**
 * The content of a JSON file, which is found as by `readDataFile`.
 *
 * @param name The file's name.
 * @param options The limit on the file's size.
 * @example
 * readData('knight-leveson.json').histogram[1]; // → 15206
 */
// eslint-disable-next-line @typescript-eslint/no-explicit-any -- as JSON.parse, so that a cell needs no cast
export function readData<T = any>(name: string, options: DataFileOptions = {}): T {
  return parseJson(readDataFile(name, options), name).value as T;
}

/** In Jupyter a reader may skip the preamble, and would then get our example in place of their own file. */
export function warnOfPreamble({ name, bytes }: { name: string; bytes: Uint8Array }): void {
  if (!isShipped(name, bytes)) return;
  const line = JSON.stringify(`// ${JSON.stringify(name)} `).slice(0, -1);
  const holder = fs
    .readdirSync('.', { withFileTypes: true })
    .find((entry) => entry.isFile() && entry.name.endsWith('.ipynb') && fs.readFileSync(entry.name).includes(line));
  if (!holder) return;
  const advice = 'To read that one, run its cell "faultbook preamble" first.';
  console.warn(`This is faultbook's example ${quote(name)}, but ${holder.name} has a file of its own. ${advice}`);
}

export function shippedDataFiles(): string[] {
  return fs.readdirSync(packagePath('data')).filter((entry) => entry.includes('.'));
}

/** Whether a file is one of those, and is unchanged. A `content` that is text is in base64. */
export function isShipped(name: string, content: string | Uint8Array): boolean {
  if (!shippedDataFiles().includes(name)) return false;
  return shippedData(name) === (typeof content === 'string' ? content : Buffer.from(content).toString('base64'));
}

/** One of those files, in base64. */
export function shippedData(name: string): string {
  return fs.readFileSync(packagePath('data', name), 'base64');
}
