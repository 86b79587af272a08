// Finds, loads and runs several notebooks side by side.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { FaultbookError } from '../../papers/base/index.js';
import { readBytes } from '../files.js';
import { parseNotebook, type Layout, type Notebook } from '../ipynb.js';
import { CellFailure } from './execute.js';

export interface Job {
  file: string;
  /** The file's name without its folder and ending. */
  name: string;
  bytes: Uint8Array;
  notebook: Notebook;
  layout: Layout;
}

/** A folder stands for the notebooks in its notebooks/, or else in itself. */
function notebookFolder(folder: string): string {
  const inner = path.join(folder, 'notebooks');
  return fs.existsSync(inner) ? inner : folder;
}

function notebookFiles(given: string): string[] {
  if (!fs.existsSync(given) || !fs.statSync(given).isDirectory()) return [given];
  const folder = notebookFolder(given);
  const names = fs.readdirSync(folder).filter((name) => /^[^.].*\.ipynb$/i.test(name));
  if (names.length > 0) return names.sort().map((name) => path.join(folder, name));
  throw new FaultbookError(
    `There are no notebooks in ${path.resolve(folder)}. Name some, or make a working folder with "faultbook init DIR".`,
  );
}

export function loadJobs(paths: string[]): Job[] {
  const files = new Map(
    (paths.length > 0 ? paths : ['.']).flatMap(notebookFiles).map((file) => [path.resolve(file), file]),
  );
  return [...files.values()].map((file) => {
    const bytes = readBytes(file);
    return { file, name: path.parse(file).name, bytes, ...parseNotebook(bytes, file) };
  });
}

/** Refuses two notebooks whose results would be one file, also where the file system ignores case. */
export function checkDistinctNames(jobs: Job[]): void {
  const seen = new Map<string, string>();
  for (const { name, file } of jobs) {
    const other = seen.get(name.toLowerCase());
    if (other) throw new FaultbookError(`${other} and ${file} would be written to the same file. Rename one of them.`);
    seen.set(name.toLowerCase(), file);
  }
}

/**
 * Does `work` for each job, a few at once, and reports each with the word that `work` returns. A failed notebook does
 * not stop the others. Resolves to the number that failed.
 */
export async function runJobs<J extends Job>(
  jobs: J[],
  report: (line: string) => void,
  work: (job: J) => Promise<string>,
): Promise<number> {
  const waiting = [...jobs];
  let [done, failed] = [0, 0];
  const worker = async (): Promise<void> => {
    for (let job = waiting.shift(); job; job = waiting.shift()) {
      const started = performance.now();
      const outcome = await work(job).catch((error: unknown) => {
        if (error instanceof CellFailure) return error;
        waiting.length = 0;
        throw error;
      });
      const seconds = ((performance.now() - started) / 1000).toFixed(1);
      report(
        `[${++done}/${jobs.length}] ${job.name}: ${typeof outcome === 'string' ? outcome : 'FAILED'} (${seconds} s)`,
      );
      if (typeof outcome === 'string') continue;
      failed++;
      report(`error: ${outcome.message}`);
    }
  };
  report(`Running ${jobs.length === 1 ? jobs[0].name : `${jobs.length} notebooks`} on tslab…`);
  await Promise.all(Array.from({ length: Math.min(os.availableParallelism(), 4) }, worker));
  return failed;
}
