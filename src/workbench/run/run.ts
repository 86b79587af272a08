// `faultbook run`: executes notebooks and stores or checks their outputs.
import path from 'node:path';
import { FaultbookError } from '../../papers/base/index.js';
import { checkWritable, readBytes, writeWhole } from '../files.js';
import { notebookText } from '../ipynb.js';
import { checkDistinctNames, loadJobs, runJobs } from './batch.js';
import { CellFailure, execute, warningsOf } from './execute.js';
import { staleCells, withOutputs } from './outputs.js';
import { applyParameters } from './parameters.js';

export interface RunOptions {
  out?: string;
  /** Compares the stored outputs with a fresh run, and writes nothing. */
  check?: boolean;
  parameters: Map<string, string>;
  timeout?: number;
  allowTypeErrors?: boolean;
  report: (line: string) => void;
}

/** Resolves to the number of notebooks that failed or are stale. */
export async function runNotebooks(
  paths: string[],
  { out, check, parameters, timeout, allowTypeErrors, report }: RunOptions,
): Promise<number> {
  const jobs = applyParameters(loadJobs(paths), parameters);
  if (out !== undefined) checkDistinctNames(jobs);
  const targetOf = (file: string): string => (out === undefined ? file : path.join(out, path.basename(file)));
  if (!check) for (const { file } of jobs) checkWritable(targetOf(file));
  return runJobs(jobs, report, async ({ file, bytes, notebook, layout }) => {
    const run = await execute(notebook, file, { timeout, allowTypeErrors });
    for (const warning of warningsOf(run, file)) report(warning);
    const fresh = withOutputs(notebook, run.results);
    if (check) {
      const stale = staleCells(notebook, fresh);
      if (stale.length === 0) return 'up to date';
      const more =
        stale.length > 1 ? `, as are those of cell${stale.length > 2 ? 's' : ''} ${stale.slice(1).join(', ')}` : '';
      throw new CellFailure(
        file,
        notebook.cells,
        stale[0] - 1,
        `Its stored outputs are stale${more}. "faultbook run" renews them.`,
      );
    }
    if (out === undefined && Buffer.compare(readBytes(file), bytes) !== 0) {
      throw new FaultbookError('It was changed while it ran, so it is left as it is now. Run it again.', { file });
    }
    writeWhole(targetOf(file), notebookText(fresh, layout));
    return `wrote ${targetOf(file)}`;
  });
}
