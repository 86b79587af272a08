// What the end-to-end tests share: the built command, scratch folders and small notebooks.
import { execFile } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { afterAll } from 'vitest';

export const root = path.resolve(import.meta.dirname, '../..');
export const bin = path.join(root, 'bin/faultbook.js');

/** Runs a program to its end, and never rejects. */
export function command(file, args, options = {}) {
  return new Promise((resolve) => {
    execFile(
      file,
      args,
      { maxBuffer: 1e8, ...options, env: { ...process.env, ...options.env } },
      (error, stdout, stderr) => resolve({ status: error ? error.code : 0, stdout, stderr }),
    );
  });
}

export const faultbook = (args, options) => command(process.execPath, [bin, ...args], options);

/** Call at the top of a test file. Gives a function that makes empty folders, with a space and an accent in their paths. */
export function scratchFolders() {
  const base = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'faultbook café ')));
  afterAll(() => fs.rmSync(base, { recursive: true, force: true, maxRetries: 5 }));
  return () => fs.mkdtempSync(path.join(base, 'a '));
}

export const code = (source, ...tags) => ({
  cell_type: 'code',
  execution_count: null,
  metadata: { tags },
  outputs: [],
  source,
});
export const markdown = (source, ...tags) => ({ cell_type: 'markdown', metadata: { tags }, source });

export function notebookOf(...cells) {
  const kernelspec = { name: 'faultbook', display_name: 'TypeScript (faultbook)', language: 'typescript' };
  return {
    cells: cells.map((cell) => (typeof cell === 'string' ? code(cell) : cell)),
    metadata: { kernelspec },
    nbformat: 4,
    nbformat_minor: 4,
  };
}

export function writeNotebook(folder, name, ...cells) {
  const file = path.join(folder, `${name}.ipynb`);
  fs.writeFileSync(file, JSON.stringify(notebookOf(...cells), null, 1));
  return file;
}

export const readJson = (file) => JSON.parse(fs.readFileSync(file, 'utf8').replace(/^\ufeff/, ''));

/** All the plain text that a cell put out. */
export const textOf = (cell) => cell.outputs.flatMap((output) => output.text ?? output.data['text/plain']).join('');

/** Whether the process runs whose id is in the folder's file "pid". */
export function isRunning(folder) {
  try {
    const pid = Number(fs.readFileSync(path.join(folder, 'pid'), 'utf8'));
    // A process that has ended stays listed until its new parent collects it.
    return (
      process.kill(pid, 0) &&
      !(process.platform === 'linux' && /\) Z /.test(fs.readFileSync(`/proc/${pid}/stat`, 'utf8')))
    );
  } catch {
    return false;
  }
}
