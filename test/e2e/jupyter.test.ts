// Our kernel under real Jupyter: needs jupyter-nbconvert and jupyter-notebook.
import { spawn } from 'node:child_process';
import path from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { launchChromium } from '../../src/notebook/site/chromium.js';
import { bin, command, faultbook, readJson, root, scratchFolders, textOf, writeNotebook } from '../support/cli.js';
import { EXPLORER_CELLS, driveExplorer } from '../support/explorer.js';

const scratch = scratchFolders();

/** Keeps Jupyter away from the user's own settings and kernels. */
const isolated = (folder) =>
  Object.fromEntries(['DATA', 'CONFIG', 'RUNTIME'].map((name) => [`JUPYTER_${name}_DIR`, path.join(folder, name)]));

it('runs a shipped notebook through nbconvert, after kernel install', async () => {
  const folder = scratch();
  const env = isolated(folder);
  expect((await faultbook(['kernel', 'install'], { env })).status).toBe(0);
  const source = path.join(root, 'notebooks/01-cut-sets.ipynb');
  const result = await command(
    'jupyter',
    ['nbconvert', '--to', 'notebook', '--execute', source, '--output-dir', folder],
    { env },
  );
  expect(result.status, result.stderr).toBe(0);
  const cells = readJson(path.join(folder, '01-cut-sets.ipynb')).cells.filter((cell) => cell.outputs);
  expect(cells.map(textOf).join('')).toContain('0.08915');
  expect(cells.flatMap((cell) => cell.outputs).some((output) => output.data?.['image/svg+xml'])).toBe(true);
});

it("has a slider that plots Node's numbers in a live notebook, opened by faultbook lab", async () => {
  const cwd = scratch();
  writeNotebook(cwd, 'live', ...EXPLORER_CELLS);
  const args = [bin, 'lab', '--no-browser', '--allow-root', '--ip=127.0.0.1'];
  const lab = spawn(process.execPath, args, { cwd, env: { ...process.env, ...isolated(cwd) } });
  const ended = new Promise((resolve) => lab.on('close', resolve));
  const browser = await launchChromium();
  onTestFinished(() => Promise.all([browser.close(), lab.kill(), ended]), 120_000);
  let log = '';
  lab.stderr.on('data', (chunk) => (log += chunk));
  const ADDRESS = /(http:\/\/127.0.0.1:\d+)\/\S*(\?token=\w+)/;
  await expect.poll(() => log, { timeout: 120_000 }).toMatch(ADDRESS);
  const [, origin, token] = log.match(ADDRESS);

  const page = await browser.newPage();
  page.setDefaultTimeout(180_000);
  await page.goto(`${origin}/notebooks/live.ipynb${token}`);
  await page.waitForFunction(() => window.Jupyter?.notebook?.kernel?.info_reply?.banner);
  await page.evaluate(() => window.Jupyter.notebook.execute_all_cells());
  await driveExplorer(page);
});

it('says how to get Jupyter, or use VS Code, when there is none', async () => {
  const result = await faultbook(['lab'], { env: { PATH: scratch() } });
  expect(result).toMatchObject({ status: 2, stderr: expect.stringMatching(/pip install jupyterlab.*VS Code/s) });
});
