// Our kernel in JupyterLab, in a real browser. `jupyter lab` must work; see docs/contributing.md.
import fs from 'node:fs';
import path from 'node:path';
import { expect, it } from 'vitest';
import { faultbook, readJson, scratchFolders, writeNotebook } from '../support/cli.js';
import { EXPLORER_CELLS, driveExplorer } from '../support/explorer.js';
import { PLOT_CELL, drivePlot, startJupyter } from '../support/jupyter.js';

const scratch = scratchFolders();
/** With SCREENSHOTS set to a folder, pictures of the window go there. */
const screenshot = (page, name) =>
  process.env.SCREENSHOTS && page.screenshot({ path: path.join(process.env.SCREENSHOTS, `${name}.png`) });

async function menu(page, ...labels) {
  await page.locator('.lm-MenuBar-itemLabel').getByText(labels[0], { exact: true }).click();
  for (const label of labels.slice(1))
    await page.locator('.lm-Menu-itemLabel').getByText(label, { exact: true }).click();
}

async function openNotebook({ page, open }, name) {
  await open(`lab/workspaces/w${name.replace(/\W/g, '')}/tree/${name}`);
  // Before a kernel is attached, Run All only clears the cells. The status bar names the kernel once there is one.
  await page.getByText('TypeScript (faultbook) | Idle').waitFor();
}

/** The contrast between the text of each table cell and what lies behind it, by the WCAG's formula. */
function contrasts() {
  const channels = (colour) => colour.match(/[\d.]+/g).map(Number);
  const linear = (value) => (value <= 10 ? value / 3294 : ((value / 255 + 0.055) / 1.055) ** 2.4);
  const luminance = ([r, g, b]) => 0.2126 * linear(r) + 0.7152 * linear(g) + 0.0722 * linear(b) + 0.05;
  const behind = (element) => {
    const colour = channels(getComputedStyle(element).backgroundColor);
    const opacity = colour[3] ?? 1;
    if (opacity === 1) return colour;
    return behind(element.parentElement).map((value, i) => value + opacity * (colour[i] - value));
  };
  return [...document.querySelectorAll('.jp-OutputArea td, .jp-OutputArea th')].map((cell) => {
    const both = [luminance(channels(getComputedStyle(cell).color)), luminance(behind(cell))];
    return Math.max(...both) / Math.min(...both);
  });
}

it("has live plots, sliders over the reader's own model, figures and tables that follow the dark theme, and real errors", async () => {
  const cwd = scratch();
  fs.writeFileSync(path.join(cwd, 'rates.csv'), 'part,rate\npump,0.01\nvalve,0.02\nfan,0.03\n');
  const tables = `import { readCsv, readDataFile, show, table } from 'faultbook';
    import { sum } from 'simple-statistics';
    const rows = readCsv(readDataFile('rates.csv'));
    const total = (k: number) => k * sum(rows.map((row) => row.rate));
    show(table(rows));
    explore({ k: { type: 'integer', min: 1, max: 9, value: 1 } }, ({ k }) => table([...rows, { part: 'all', rate: total(k) }]));`;
  const surface = "({ data: [{ type: 'surface', z: [[1, 2], [3, 5]] }] })";
  const drawing = `import { drawTree, faultTree, or } from 'faultbook';
    drawTree(faultTree(or('A', 'B'), { A: 0.1, B: 0.2 }));`;
  writeNotebook(cwd, 'mine', PLOT_CELL, ...EXPLORER_CELLS, tables, drawing, surface, 'outvoted(1, 2)');
  const jupyter = await startJupyter(cwd, { width: 1200, height: 3200 });
  const { page } = jupyter;
  await openNotebook(jupyter, 'mine.ipynb');
  await menu(page, 'Settings', 'Theme', 'JupyterLab Dark');
  await page.locator('body[data-jp-theme-light=false]').waitFor({ state: 'attached' });
  await page.locator('#jupyterlab-splash').waitFor({ state: 'detached' });
  await menu(page, 'Run', 'Run All Cells');
  await page.getByText('cell [3], line 1, in outvoted').waitFor();

  await drivePlot(page, page.locator('.fb-plot .js-plotly-plot').first());
  await driveExplorer(page);
  await page.getByRole('slider', { name: 'k' }).press('ArrowRight');
  await page.getByRole('cell', { name: '0.12' }).hover();
  await page.locator('.fb-plot .gl-container canvas').first().waitFor({ state: 'attached' });
  await page.getByRole('button', { name: 'Pin' }).last().click();
  await page.getByRole('columnheader', { name: 'pin 1' }).waitFor();
  const table = page.locator('.fb-stored:has(table)');
  await table.getByRole('button', { name: 'Save' }).click();
  const [saved] = await Promise.all([
    page.waitForEvent('download'),
    table.getByRole('button', { name: 'CSV' }).click(),
  ]);
  expect(fs.readFileSync(await saved.path(), 'utf8')).toBe(fs.readFileSync(path.join(cwd, 'rates.csv'), 'utf8'));
  await screenshot(page, 'lab-dark');
  const found = await page.evaluate(contrasts);
  expect(found.length).toBeGreaterThan(16);
  expect(Math.min(...found)).toBeGreaterThan(7);

  const pictures = page.locator('.jp-OutputArea :is(.fb-plotly, img):visible');
  const areInverted = () =>
    pictures.evaluateAll((all) => all.map((one) => /invert/.test(getComputedStyle(one).filter)));
  expect(await pictures.count()).toBeGreaterThan(2);
  expect(await areInverted()).not.toContain(false);
  await menu(page, 'Settings', 'Theme', 'JupyterLab Light');
  await expect.poll(areInverted, { timeout: 60_000 }).not.toContain(true);
});

it('finishes Run All on every shipped notebook, while files come and go beside them', async () => {
  const cwd = scratch();
  await faultbook(['init', '.'], { cwd });
  const folder = path.join(cwd, 'notebooks');
  const jupyter = await startJupyter(cwd);
  const { page } = jupyter;
  for (const name of fs.readdirSync(folder).filter((file) => file.endsWith('.ipynb'))) {
    const notebook = readJson(path.join(folder, name));
    const last = { ...notebook.cells.findLast((cell) => cell.outputs), id: 'last', outputs: [] };
    notebook.cells.push({ ...last, source: "require('node:fs').writeFileSync('finished', '');" });
    fs.writeFileSync(path.join(folder, name), JSON.stringify(notebook));
    await openNotebook(jupyter, `notebooks/${name}`);
    await menu(page, 'Run', 'Run All Cells');
    const isFinished = () => {
      fs.writeFileSync(path.join(folder, `${Date.now()}.txt`), '');
      return fs.existsSync(path.join(folder, 'finished'));
    };
    await expect.poll(isFinished, { timeout: 180_000, interval: 300, message: name }).toBe(true);
    await page.locator('.jp-Notebook-ExecutionIndicator[data-status=idle]').waitFor();
    await screenshot(page, `lab-${name}`);
    fs.rmSync(path.join(folder, 'finished'));
    await menu(page, 'Kernel', 'Shut Down Kernel');
  }
}, 1_800_000);

it('completes a name of the library with Tab, and shows its signature inside the call with Shift+Tab', async () => {
  const cwd = scratch();
  writeNotebook(cwd, 'help', '');
  const jupyter = await startJupyter(cwd);
  const { page } = jupyter;
  await openNotebook(jupyter, 'help.ipynb');
  const cell = page.locator('.jp-Cell .cm-content');
  await cell.pressSequentially('minimalCutS');
  // JupyterLab drops an answer that takes over a second, as one may on a busy machine.
  const afterTab = async () => {
    if ((await cell.innerText()) === 'minimalCutS') await page.keyboard.press('Tab');
    return cell.innerText();
  };
  await expect.poll(afterTab, { timeout: 60_000, interval: 2000 }).toBe('minimalCutSets');
  await page.keyboard.type('(tree, ');
  await page.keyboard.press('Shift+Tab');
  expect(await page.locator('.jp-Tooltip').innerText()).toMatch(/^minimalCutSets\(tree: /);
  await screenshot(page, 'signature');
});
