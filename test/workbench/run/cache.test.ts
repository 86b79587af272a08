import path from 'node:path';
import { expect, it } from 'vitest';
import { cachedRun } from '../../../src/workbench/run/cache.js';
import { notebookOf, scratchFolders } from '../../support/cli.js';

const scratch = scratchFolders();

it.each([
  ["import { show } from 'faultbook';\nconst words = { '95% from': 'the Date of a process' };", 1],
  ["import fs from 'node:fs';", 2],
  ["export * from './mine';", 2],
  ["await import('node:fs');", 2],
  ['Date.now();', 2],
  ['`${Math.random()}`', 2],
])('runs %j %i times in two builds', async (source, times) => {
  const file = path.join(scratch(), 'a.ipynb');
  let runs = 0;
  const run = async () => ({ results: [[{ stream: 'stdout', text: `${++runs}` }]], notes: [] });
  await cachedRun(notebookOf(source), file, run);
  expect((await cachedRun(notebookOf(source), file, run)).results[0][0].text).toBe(`${times}`);
});
