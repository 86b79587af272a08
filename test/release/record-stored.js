// Has a release store one of everything, as a teacher, a reader and a student would. See README.md in this folder.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { chromium } from 'playwright-core';

/** Opens a built page, lets `act` work in it, and saves the browser's storage and the downloaded notebook. */
async function recordPage(browser, file, out, act) {
  const page = await browser.newPage();
  await page.goto(pathToFileURL(file).href);
  await act(page);
  const downloading = page.waitForEvent('download');
  await page.getByRole('button', { name: 'Download notebook' }).first().click();
  await (await downloading).saveAs(path.join(out, 'week1.ipynb'));
  const storage = await page.evaluate(() => ({ ...localStorage }));
  fs.writeFileSync(path.join(out, 'local-storage.json'), `${JSON.stringify(storage, null, 2)}\n`);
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

export async function recordStored(release, out) {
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
