// `node test/release/record.js FOLDER` records the built checkout as a release: its surface, the numbers of its
// notebooks, and one of everything that it stores for a teacher, a reader and a student.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { chromium } from 'playwright-core';
import { createServer } from 'vite';
import { jsonOutputsOf, surfaceOf } from './surface.js';

const release = path.resolve(import.meta.dirname, '../..');
const writeJson = (file, value) => fs.writeFileSync(file, `${JSON.stringify(value, null, 2)}\n`);

/** Opens a built page, lets `act` work in it, and saves the browser's storage and the downloaded notebook. */
async function recordPage(browser, file, out, act) {
  const page = await browser.newPage();
  await page.goto(pathToFileURL(file).href);
  await act(page);
  const downloading = page.waitForEvent('download');
  await page.getByRole('button', { name: 'Download notebook' }).first().click();
  await (await downloading).saveAs(path.join(out, 'week1.ipynb'));
  const storage = await page.evaluate(() => ({ ...localStorage }));
  writeJson(path.join(out, 'local-storage.json'), storage);
  await page.close();
}

async function edit(page, section, text) {
  await section.getByRole('button', { name: 'Edit' }).click();
  await section.getByRole('textbox').fill(text);
  await page.keyboard.press('Shift+Enter');
  await page.getByRole('status').getByText('Done').waitFor();
}

/** Sets one edit aside, and then makes another, with a new cell and a note. */
async function asReader(page) {
  const parameters = page.locator('section.parameters');
  await edit(page, parameters, 'const seed = 99;');
  await page.getByRole('button', { name: 'Back to the original' }).click();
  await page.reload();
  await edit(page, parameters, 'const seed = 4;');
  for (const [button, text] of [
    ['Add note', 'My *note* on $p^n$'],
    ['Add code', 'seed * 10.5'],
  ]) {
    await parameters.getByRole('button', { name: button }).click();
    await page.locator('[role=textbox]:focus').fill(text);
    await page.keyboard.press('Shift+Enter');
  }
  await page.locator('.output').getByText('42', { exact: true }).waitFor();
}

/** Gives a right answer as a percentage with a decimal comma, a wrong one, a word, and two lines of text. */
async function asStudent(page) {
  await edit(page, page.locator('.work').first(), 'yours.p ** yours.n');
  const allFail = Number(await page.locator('.work .output').innerText());
  for (const [question, text] of [
    ['1a', `${(100 * allFail).toFixed(8).replace('.', ',')}%`],
    ['1b', '0.9'],
    ['2', 'Parallel'],
    ['3', 'It <b>depends</b>.\nMostly not.'],
  ]) {
    await page.getByRole('textbox', { name: `Answer ${question}.` }).fill(text);
  }
  await page.getByRole('button', { name: 'Check' }).first().click();
  await page.locator('output').getByText('Right.').waitFor();
}

async function recordStored(out) {
  const cwd = fs.mkdtempSync(path.join(os.tmpdir(), 'faultbook-'));
  fs.cpSync(path.join(import.meta.dirname, 'inputs'), cwd, { recursive: true });
  const faultbook = (...args) =>
    execFileSync(process.execPath, [path.join(release, 'bin/faultbook.js'), ...args], { cwd });
  faultbook('build', 'week1.ipynb');
  faultbook('build', 'week1.ipynb', '--roster', 'roster.csv', '--out', 'class');
  faultbook('run', 'week1.ipynb', '--out', path.join(out, 'executed'));
  // A page holds its own copy of the library, a megabyte long, and no later release reads it.
  fs.cpSync(path.join(cwd, 'class'), path.join(out, 'class'), {
    recursive: true,
    filter: (file) => !file.endsWith('.html'),
  });
  fs.cpSync(path.join(release, 'data'), path.join(out, 'data'), { recursive: true });

  const library = await import(pathToFileURL(path.join(release, 'dist/index.js')));
  const model = (name) => fs.readFileSync(path.join(release, 'data', name));
  fs.writeFileSync(
    path.join(out, 'written.xml'),
    library.writeOpenPsa(library.readOpenPsa(model('reactor-quench.xml'))),
  );
  fs.writeFileSync(
    path.join(out, 'written.dft'),
    library.writeGalileo(library.readGalileo(model('flight-computer.dft')).tree),
  );

  const browser = await chromium.launch({ executablePath: process.env.CHROME_PATH ?? '/usr/bin/chromium' });
  try {
    await recordPage(browser, path.join(cwd, 'site/week1.html'), path.join(out, 'page'), asReader);
    const handout = path.join(cwd, 'class/students/Müller-Zoë/week1.html');
    await recordPage(browser, handout, path.join(out, 'handout'), asStudent);
  } finally {
    await browser.close();
    fs.rmSync(cwd, { recursive: true });
  }
}

async function recordSurface(out) {
  const outputs = jsonOutputsOf(release);
  writeJson(path.join(out, 'json-outputs.json'), outputs);
  writeJson(path.join(out, 'surface.json'), await surfaceOf(release, outputs));
}

async function recordNotebooks(out) {
  // Vite loads the TypeScript of src/, as it does for the tests.
  const vite = await createServer({ root: release, server: { middlewareMode: true, ws: false, watch: null } });
  const { recordText, runNotebook } = await vite.ssrLoadModule('/test/release/notebooks.ts');
  const scratch = fs.mkdtempSync(path.join(os.tmpdir(), 'faultbook-'));
  fs.mkdirSync(path.join(out, 'notebooks'));
  for (const file of fs.readdirSync(path.join(release, 'notebooks')).filter((name) => name.endsWith('.ipynb'))) {
    const notebook = JSON.parse(fs.readFileSync(path.join(release, 'notebooks', file), 'utf8'));
    const cells = notebook.cells.flatMap(({ cell_type, source }, i) =>
      cell_type === 'code' ? { cell: i + 1, code: [source].flat().join('') } : [],
    );
    const results = await runNotebook(cells, scratch);
    const [error] = results.flatMap(({ errors }) => errors);
    if (error) throw new Error(`${file} failed: ${error}`);
    fs.writeFileSync(path.join(out, 'notebooks', `${path.parse(file).name}.json`), recordText(cells, results));
  }
  fs.rmSync(scratch, { recursive: true });
  await vite.close();
}

if (process.argv.length !== 3 || fs.existsSync(process.argv[2])) {
  console.error('Name one folder that does not exist yet, as in: node test/release/record.js test/release/COMMIT');
  process.exit(2);
}
const out = path.resolve(process.argv[2]);
fs.mkdirSync(out);
await recordSurface(out);
await recordNotebooks(out);
await recordStored(out);
