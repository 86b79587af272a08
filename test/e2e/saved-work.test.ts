// Nothing that a reader types or opens is lost: over undo, tabs, builds, students and downloads.
import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, afterEach, beforeAll, beforeEach, describe, expect, it } from 'vitest';
import { readAnswers, readHandout } from '../../src/workbench/page/editor/answer-box.js';
import { launchChromium } from '../../src/workbench/site/chromium.js';
import { builtPage } from '../support/built.js';
import { code, command, faultbook, markdown, readJson, scratchFolders, textOf } from '../support/cli.js';
import { isolated } from '../support/jupyter.js';

const scratch = scratchFolders();
const lesson = (rate, ...more) => [
  markdown('# Pumps'),
  "import { answer, linePlot, variant } from 'faultbook';",
  code('const seed = 1;', 'parameters'),
  `const rate = ${rate};`,
  'const { n } = variant(seed, { n: [2, 3, 4] });\nlinePlot([{ x: 1, y: rate }, { x: 2, y: n }], { x: "x", y: "y" })',
  ...more,
  markdown('## Numbers\n\nExercise 1. How many?'),
  code('answer(n)', 'solution'),
  markdown('## Words\n\nExercise 2. Why?'),
  markdown('Because.', 'solution'),
];

let browser, context, older, newer, roster, errors;
beforeAll(async () => {
  [browser, older, newer, roster] = await Promise.all([
    launchChromium(),
    builtPage('pumps', lesson(1), { flags: ['--student'] }),
    builtPage('pumps', lesson(2, markdown('A new remark.')), { flags: ['--student'] }),
    builtPage('pumps', lesson(1), { files: { 'class.txt': 'Li Wei\nLi Wei\n' }, flags: ['--roster', 'class.txt'] }),
  ]);
});
afterAll(() => browser.close());
beforeEach(async () => {
  [context, errors] = [await browser.newContext(), []];
  context.setDefaultTimeout(60_000);
  context.on('weberror', (event) => errors.push(event.error().message));
});
afterEach(async () => {
  await context.close();
  expect(errors).toEqual([]);
});

async function openTab(file) {
  const page = await context.newPage();
  await page.goto(pathToFileURL(file).href);
  return page;
}
const blank = () => openTab(path.join(older.site, 'blank.html'));
const soon = (read) => expect.poll(read, { timeout: 60_000 });
const press = (scope, name) => scope.getByRole('button', { name, exact: true }).first().click();
const box = (page, question) => page.getByRole('textbox', { name: `Answer ${question}.` });
const codeOf = (page) => page.locator('.code > pre').allTextContents();
const codeCell = (page, index) => page.locator('section:has(> .code)').nth(index);
const stored = (page, text) => soon(() => page.evaluate(() => Object.values(localStorage).join())).toContain(text);

async function write(section, text) {
  await section.waitFor();
  if ((await section.getByRole('textbox').count()) === 0) await press(section, 'Edit');
  await section.getByRole('textbox').fill(text);
}

async function runAll(page) {
  await press(page, 'Run all');
  await page
    .getByRole('status')
    .getByText(/^(Done|There is an error)/)
    .waitFor();
}

async function giveName(page, name) {
  await page.getByLabel('Your name').fill(name);
  await page.keyboard.press('Enter');
}

async function download(page) {
  const downloading = page.waitForEvent('download');
  await press(page, 'Download notebook');
  const file = path.join(scratch(), (await downloading).suggestedFilename());
  await (await downloading).saveAs(file);
  return file;
}

/** Runs a notebook in place, through Jupyter's own client, and has Jupyter save it. */
async function runInJupyter(file) {
  const env = { ...process.env, ...isolated(scratch()) };
  await faultbook(['kernel', 'install'], { env });
  const args = ['nbconvert', '--to', 'notebook', '--execute', '--inplace', file];
  const { status, stderr } = await command('jupyter', args, { env });
  expect(status, stderr).toBe(0);
  return readJson(file);
}

it('deletes one cell on a double click, and undoes many steps after a run and a reload', async () => {
  const page = await blank();
  await write(codeCell(page, 0), '0');
  for (const i of [1, 2, 3]) {
    await press(codeCell(page, i - 1), 'Add code');
    await write(codeCell(page, i), String(i));
  }
  await codeCell(page, 0).getByRole('button', { name: 'Delete' }).dblclick();
  expect(await codeOf(page)).toEqual(['1', '2', '3']);
  await press(codeCell(page, 2), 'Move up');
  await press(codeCell(page, 0), 'Delete');
  await write(codeCell(page, 0), '33');
  await runAll(page);
  await page.reload();
  for (let i = 0; i < 3; i++) await press(page, 'Undo');
  expect(await codeOf(page)).toEqual(['0', '1', '2', '33']);
});

describe('two tabs', () => {
  it('of the blank page hold two notebooks, and the last comes back when both are closed', async () => {
    const first = await blank();
    await write(codeCell(first, 0), 'first');
    const second = await blank();
    for (const text of ['a', 'b', 'c']) {
      await write(codeCell(second, 0), `second ${text}`);
      await write(codeCell(first, 0), `first ${text}`);
    }
    await stored(second, 'first c');
    for (const [page, text] of [
      [first, 'first c'],
      [second, 'second c'],
    ]) {
      await page.reload();
      await soon(() => codeOf(page)).toEqual([text]);
      expect(await page.locator('.notice').count()).toBe(1);
    }
    for (const page of [first, second]) await page.close();
    const third = await blank();
    await soon(() => codeOf(third)).toEqual(['first c']);
  });

  it('of a handout share their answers, and neither disturbs the sentence that is being typed', async () => {
    const file = path.join(roster.site, 'students/Li-Wei/pumps.html');
    const [first, second] = [await openTab(file), await openTab(file)];
    await box(first, 2).pressSequentially('It ');
    await soon(() => box(second, 2).inputValue()).toBe('It ');
    await box(second, 1).fill('3');
    await soon(() => box(first, 1).inputValue()).toBe('3');
    await first.keyboard.type('depends.');
    await soon(() => box(second, 2).inputValue()).toBe('It depends.');
    for (const page of [first, second]) expect(await page.locator('.notice').count()).toBe(0);
  });
});

it('lets a box for words grow with its text, and prints all of it', async () => {
  const page = await openTab(older.file);
  const text = Array.from({ length: 40 }, (_, i) => `Line ${i}`).join('\n');
  await box(page, 2).fill(text);
  await soon(() => box(page, 2).evaluate((field) => field.scrollHeight - field.clientHeight)).toBe(0);
  await page.emulateMedia({ media: 'print' });
  const printed = await page.locator('.field:has(textarea)').evaluate((field) => {
    const { content, visibility } = getComputedStyle(field, '::after');
    return { content, visibility };
  });
  expect(printed).toEqual({ content: expect.stringContaining('Line 39'), visibility: 'visible' });
});

it('carries edits and answers into a newer build, and shows those that no longer fit', async () => {
  const file = path.join(scratch(), 'pumps.html');
  fs.copyFileSync(older.file, file);
  const page = await openTab(file);
  await write(codeCell(page, 2), 'const rate = 7;');
  await write(page.locator('.work').first(), 'n');
  await box(page, 1).fill('3');
  fs.copyFileSync(newer.file, file);
  await page.reload();
  await press(page, 'Restore them');
  await page.reload();
  await soon(() => page.locator('.notice pre').allTextContents()).toEqual(['const rate = 7;']);
  expect(await codeOf(page)).toEqual(expect.arrayContaining(['const rate = 2;', 'n']));
  expect(await page.locator('main').innerText()).toContain('A new remark.');
  expect(await page.locator('nav a, h2#Words').count()).toBe(3);
  expect(await box(page, 1).inputValue()).toBe('3');
  await press(page, 'Check');
  await page
    .locator('output')
    .getByText(/Right|Wrong/)
    .waitFor();
});

describe('on a shared computer', () => {
  it("keeps two namesakes of a roster apart, and their download says whose it is after Jupyter's save", async () => {
    const first = await openTab(path.join(roster.site, 'students/Li-Wei/pumps.html'));
    await box(first, 2).fill('Of the first');
    await stored(first, 'Of the first');
    const second = await openTab(path.join(roster.site, 'students/Li-Wei-2/pumps.html'));
    await box(second, 1).fill('c*psi*t');
    const file = await download(second);
    expect(await second.locator('.notice').count()).toBe(0);
    expect(path.basename(file)).toBe('pumps-Li-Wei-2.ipynb');
    // The plot that the page was built with.
    expect(readJson(file).cells[4].outputs[0].data).toHaveProperty(['image/svg+xml']);
    const notebook = await runInJupyter(file);
    expect(readHandout(notebook)).toMatchObject({ notebook: 'pumps', id: 'Li-Wei-2' });
    expect(Object.fromEntries(readAnswers(notebook))).toEqual({ 1: 'c*psi*t', 2: '' });
  });

  it('asks for the name without a roster, keeps the work under it, and prints it on every page', async () => {
    const ada = await openTab(older.file);
    await box(ada, 1).fill('1');
    ada.once('dialog', (dialog) => dialog.accept('Ada "Lovelace"'));
    expect(path.basename(await download(ada))).toBe('pumps-Ada-Lovelace.ipynb');
    const pdf = path.join(scratch(), 'print.pdf');
    await ada.pdf({ path: pdf, format: 'A6' });
    const sheets = (await command('pdftotext', [pdf, '-'])).stdout.split('\f').slice(0, -1);
    expect(sheets.length).toBeGreaterThan(1);
    for (const sheet of sheets) expect(sheet).toContain('Ada "Lovelace"');
    await ada.close();

    const page = await openTab(older.file);
    await giveName(page, 'Bob');
    expect([await box(page, 1).inputValue(), await page.locator('.notice').count()]).toEqual(['', 0]);
    await box(page, 1).fill('2');
    // The question whether this is a correction of the name is answered with Cancel.
    await giveName(page, 'ada "lovelace"');
    await soon(() => box(page, 1).inputValue()).toBe('1');
    await giveName(page, 'Bob');
    await page.reload();
    await soon(() => box(page, 1).inputValue()).toBe('2');
    page.once('dialog', (dialog) => dialog.accept());
    await giveName(page, 'Bob Smith');
    const notebook = readJson(await download(page));
    expect([readHandout(notebook).student, readAnswers(notebook).get('1')]).toEqual(['Bob Smith', '2']);
  });
});

describe("a reader's file with the name of one of ours", () => {
  const CELL = `import { readCsv, readDataFile, show } from 'faultbook';
const [{ failures, hours }] = readCsv(readDataFile('sensors.csv').slice(0, 1000));
console.log(Number(failures) / Number(hours));
show({ data: [{ y: [1, 2] }] });`;
  const SENSORS = 'sensor,failures,hours\nmine,2,1000\n';
  const result = (notebook) => textOf(notebook.cells.at(-1)).split('\n')[0];

  async function downloadWith(content) {
    const page = await blank();
    await write(page.locator('section:has(> .note)'), '# Our sensors');
    await page.setInputFiles('header input[multiple]', {
      name: 'sensors.csv',
      mimeType: 'text/csv',
      buffer: Buffer.from(content),
    });
    await page.getByText('Opened sensors.csv').waitFor();
    await write(codeCell(page, 0), CELL);
    await page.reload();
    await runAll(page);
    return { page, file: await download(page) };
  }

  async function reopen(file) {
    const page = await browser.newPage();
    await page.goto(pathToFileURL(path.join(older.site, 'blank.html')).href);
    await page.setInputFiles('header input[accept]', file);
    await page.getByText('Opened Our-sensors.ipynb').waitFor();
    await runAll(page);
    return page
      .locator('.output')
      .innerText()
      .finally(() => page.close());
  }

  it('outlives a reload, and is the one that the download reads in a page, on the kernel and in Jupyter', async () => {
    const { file } = await downloadWith(SENSORS);
    expect(path.basename(file)).toBe('Our-sensors.ipynb');
    expect(result(readJson(file))).toBe('0.002');
    expect(readJson(file).cells.at(-1).outputs[1].data['image/svg+xml'][0]).toMatch(/^<svg/);
    expect(await faultbook(['run', file])).toMatchObject({ status: 0 });
    expect(result(readJson(file))).toBe('0.002');
    expect(result(await runInJupyter(file))).toBe('0.002');
    expect(await reopen(file)).toMatch(/^0.002/);

    // A reader who skips the preamble gets our example, and is told so.
    const notebook = readJson(file);
    const skipped = path.join(path.dirname(file), 'skipped.ipynb');
    fs.writeFileSync(skipped, JSON.stringify({ ...notebook, cells: notebook.cells.slice(-1) }));
    expect(result(await runInJupyter(skipped))).toMatch(/example "sensors.csv", but Our-sensors.ipynb has/);
  });

  it('is asked for if it is too large to travel', async () => {
    const large = SENSORS + '\n'.repeat(5e6);
    const { page, file } = await downloadWith(large);
    await page.getByText('does not hold sensors.csv').waitFor();
    expect(await reopen(file)).toMatch(/your own file "sensors.csv"/);
    expect(await faultbook(['run', file])).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/Put that file beside/),
    });
    fs.writeFileSync(path.join(path.dirname(file), 'sensors.csv'), large);
    await faultbook(['run', file]);
    expect(result(readJson(file))).toBe('0.002');
  });
});
