// A real Jupyter, started as a user starts it.
import { spawn } from 'node:child_process';
import path from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { launchChromium } from '../../src/workbench/site/chromium.js';
import { bin } from './cli.js';

/** Keeps Jupyter away from the user's own settings and kernels. */
export const isolated = (folder) =>
  Object.fromEntries(
    ['DATA', 'CONFIG', 'RUNTIME'].map((name) => [`JUPYTER_${name}_DIR`, path.join(folder, `.${name}`)]),
  );

/** Runs `faultbook lab` in a folder until the test ends. Gives a page, and a function that opens a path of the server in it. */
export async function startJupyter(cwd, viewport = { width: 1200, height: 900 }) {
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
  const page = await browser.newPage({ viewport });
  page.setDefaultTimeout(180_000);
  return { page, open: (address) => page.goto(`${origin}/${address}${token}`) };
}

/** Shows a value under the pointer, and zooms in on a dragged box. The plot's first trace must have markers. */
export async function drivePlot(page, plot) {
  await plot.scrollIntoViewIfNeeded();
  const point = await plot.locator('.point').nth(1).boundingBox();
  await page.mouse.move(point.x + point.width / 2, point.y + point.height / 2, { steps: 3 });
  await plot.locator('.hovertext').waitFor();
  const width = () => plot.evaluate(({ layout }) => layout.xaxis.range[1] - layout.xaxis.range[0]);
  const before = await width();
  await page.mouse.down();
  await page.mouse.move(point.x + 90, point.y + 40, { steps: 5 });
  await page.mouse.up();
  await expect.poll(width, { timeout: 60_000 }).toBeLessThan(before / 2);
}

export const PLOT_CELL = '({ data: [{ x: new Float64Array([1, 2, 3]), y: [1, 5, 9] }] })';
