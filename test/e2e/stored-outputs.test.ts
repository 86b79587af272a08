// What `faultbook run --check notebooks` checks, on the runs that building the pages has already made.
import path from 'node:path';
import { beforeAll, expect, it } from 'vitest';
import { loadJobs } from '../../src/workbench/run/batch.js';
import { cachedRun } from '../../src/workbench/run/cache.js';
import { execute } from '../../src/workbench/run/execute.js';
import { staleCells, withOutputs } from '../../src/workbench/run/outputs.js';
import { NOTEBOOKS, NOTEBOOK_NAMES, shippedSite } from '../support/built.js';

beforeAll(() => shippedSite().then(() => {}));

it.each(NOTEBOOK_NAMES)('%s stores the outputs that it gives today', async (name) => {
  const [{ notebook, file }] = loadJobs([path.join(NOTEBOOKS, `${name}.ipynb`)]);
  const { results } = await cachedRun(notebook, file, () => execute(notebook, file));
  const stale = staleCells(notebook, withOutputs(notebook, results));
  expect(stale, `These cells are stale. "faultbook run notebooks/${name}.ipynb" renews them`).toEqual([]);
});
