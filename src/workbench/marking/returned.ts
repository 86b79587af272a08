// Finds the notebooks in what a teacher got back: files under any names, folders and zip files. No code in them is run.
import fs from 'node:fs';
import path from 'node:path';
import { unzipSync, type UnzipFileInfo } from 'fflate';
import { FaultbookError } from '../../papers/base/index.js';
import { decodeText } from '../../text/decode.js';
import { fileError } from '../files.js';
import { cellSource, type Handout, type Notebook } from '../ipynb.js';
import { findAnswerBox, readAnswers, readHandout } from '../page/editor/answer-box.js';
import { defaultSeed } from '../run/parameters.js';

/** Something for the teacher to look into. It stops nothing. */
export interface Problem {
  kind: 'missing' | 'blank' | 'doubled' | 'damaged' | 'too large' | 'unknown' | 'mismatch' | 'classmate' | 'points';
  text: string;
}

/** What marking needs of one returned handout. */
export interface Returned extends Partial<Handout> {
  /** Its path, which goes on into any zip file that holds it. */
  file: string;
  seed?: number;
  answers: Map<string, string>;
  /** The texts of its other Markdown cells. */
  texts: string[];
}

/** Students may each hand in a zip file, which a course system puts into another. */
const MAX_ZIP_DEPTH = 3;
/** What operating systems and Jupyter leave in folders. */
const CLUTTER = /(^|[\\/])(\.[^.\\/]|__MACOSX|node_modules([\\/]|$)|Thumbs\.db$|desktop\.ini$)/;
/** Files that are not worth opening. Office files are among them because they are zip files inside. */
const OTHER_FORMATS = /\.(html?|pdf|png|jpe?g|gif|heic|svg|mp4|mov|csv|(doc|xls|ppt)x?|od[tsp])$/i;

/** Orders "week1.ipynb" before "week1 (1).ipynb" and "week1-1.ipynb", which browsers and course systems name later copies. */
function byName(a: string, b: string): number {
  const stem = (name: string): string => name.replace(/\.\w+$/, '');
  return stem(a).localeCompare(stem(b), 'en', { numeric: true });
}

export class ReturnedFiles {
  readonly handouts: Returned[] = [];
  readonly problems: Problem[] = [];
  /** Real paths, so that a file that is given twice is read once, and a link to a folder above ends the search. */
  private readonly seen = new Set<string>();
  /** The bytes that the current zip file may still unpack to, with those inside it. */
  private room = 0;

  /** The class's own folder is passed over where it lies inside a folder that is given. */
  constructor(
    private readonly classFolder: string,
    private readonly maxMegabytes: number,
  ) {}

  add(file: string, isGiven = true): void {
    try {
      const real = fs.realpathSync(file);
      if (this.seen.has(real) || (!isGiven && real === fs.realpathSync(this.classFolder))) return;
      this.seen.add(real);
      const stats = fs.statSync(file);
      this.room = this.maxMegabytes * 1e6;
      if (stats.isDirectory()) {
        const names = fs.readdirSync(file).filter((name) => !CLUTTER.test(name));
        for (const name of names.sort(byName)) this.add(path.join(file, name), false);
      } else if (stats.isFile()) this.open(file, stats.size, () => fs.readFileSync(file), 0);
      else this.list('unknown', file, 'It is not an ordinary file.');
    } catch (error) {
      if (isGiven) throw fileError('read', file, error);
      this.problems.push({ kind: 'damaged', text: fileError('read', file, error).message });
    }
  }

  private open(file: string, size: number, read: () => Uint8Array, depth: number): void {
    if (OTHER_FORMATS.test(file)) return this.list('unknown', file, 'It is not a notebook.');
    if (size > this.room) {
      const fault = `${depth > 0 ? 'With it, the zip file unpacks to more than' : 'It is over'} the limit of ${this.maxMegabytes} MB.`;
      return this.list('too large', file, `${fault} Raise the option --max-megabytes.`);
    }
    if (depth > 0) this.room -= size;
    try {
      const bytes = read();
      if (bytes[0] === 0x50 && bytes[1] === 0x4b) this.openZip(file, bytes, depth);
      else if (/\.ipynb$/i.test(file) || bytes.subarray(0, 8).includes(0x7b)) this.openNotebook(file, bytes);
      else this.list('unknown', file, 'It is not a notebook or a zip file.');
    } catch (error) {
      const cause =
        error instanceof FaultbookError ? error.message : `It cannot be read (${(error as Error).message}).`;
      this.list('damaged', file, cause);
    }
  }

  /** Each entry is unpacked by itself, into memory only, so that a damaged one spoils no other. */
  private openZip(file: string, bytes: Uint8Array, depth: number): void {
    if (depth === MAX_ZIP_DEPTH) return this.list('unknown', file, `It lies in ${depth} other zip files. Unpack it.`);
    const entries: UnzipFileInfo[] = [];
    unzipSync(bytes, { filter: (entry) => entries.push(entry) < 0 });
    for (const [index, { name, size, originalSize }] of [...entries.entries()].sort((a, b) =>
      byName(a[1].name, b[1].name),
    )) {
      if (name.endsWith('/') || CLUTTER.test(name)) continue;
      // Entries are chosen by their place, since two may have the same name.
      let place = 0;
      const read = (): Uint8Array => unzipSync(bytes, { filter: () => place++ === index })[name];
      this.open(`${file}/${entryName(name)}`, Math.max(size, originalSize), read, depth + 1);
    }
  }

  /** Unlike `parseNotebook`, this takes any kernel: a Jupyter that lacks ours saves the notebook with Python's. */
  private openNotebook(file: string, bytes: Uint8Array): void {
    const notebook: Notebook = JSON.parse(decodeText(bytes));
    const handout = Array.isArray(notebook?.cells) && readHandout(notebook);
    if (!handout) return this.list('unknown', file, 'It is not a handout of faultbook.');
    const prose = notebook.cells.filter((cell) => cell.cell_type === 'markdown' && !findAnswerBox(cell));
    this.handouts.push({
      ...handout,
      student: String(handout.student ?? ''),
      file,
      seed: defaultSeed(notebook),
      answers: readAnswers(notebook),
      texts: prose.map((cell) => cellSource(cell).trim()).filter(Boolean),
    });
  }

  private list(kind: Problem['kind'], file: string, text: string): void {
    this.problems.push({ kind, text: `${file}: ${text}` });
  }
}

/** Many programs write names in UTF-8 without saying so, and fflate then reads them as Latin-1. */
function entryName(name: string): string {
  return /[^\0-\xff]/.test(name) ? name : decodeText(Buffer.from(name, 'latin1'));
}
