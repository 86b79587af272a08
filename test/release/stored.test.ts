// What release d6a23ae stored, as record.js had it do, opens whole today.
import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { probability, readCsv, readGalileo, readOpenPsa } from '../../src/index.js';
import { launchChromium } from '../../src/workbench/site/chromium.js';
import { faultbook, readJson, root, scratchFolders, textOf } from '../support/cli.js';
import { differences } from './differences.js';

const scratch = scratchFolders();
const cwd = scratch();
const stored = (...parts) => path.join(import.meta.dirname, 'd6a23ae', ...parts);
/** The text of each cell, without the preamble that a download adds. */
const sourcesOf = ({ cells }) =>
  cells.map((cell) => [cell.source].flat().join('')).filter((text) => !text.startsWith('// faultbook preamble'));
const HANDOUT = 'class/students/Müller-Zoë/week1.html';

async function succeed(...args) {
  const result = await faultbook(args, { cwd });
  expect(result.status, result.stderr).toBe(0);
}

let browser;
beforeAll(async () => {
  browser = await launchChromium();
  fs.cpSync(path.join(import.meta.dirname, 'inputs'), cwd, { recursive: true });
  await succeed('build', 'week1.ipynb');
  fs.cpSync(stored('class'), path.join(cwd, 'class'), { recursive: true });
  await succeed('build', 'week1.ipynb', '--roster', 'roster.csv', '--out', 'class');
});
afterAll(() => browser.close());

/** Opens a page of today's build in a browser that holds `storage`. */
async function open(file, storage = {}) {
  const page = await browser.newPage();
  page.setDefaultTimeout(120_000);
  await page.goto(pathToFileURL(path.join(cwd, file)).href);
  await page.evaluate((entries) => Object.assign(localStorage, entries) && undefined, storage);
  await page.reload();
  return page;
}

async function download(page, button) {
  const downloading = page.waitForEvent('download');
  await button.click();
  return readJson(await (await downloading).path());
}

const downloadNotebook = (page) => download(page, page.getByRole('button', { name: 'Download notebook' }).first());

describe.each([
  ['page', 'site/week1.html', 2],
  ['handout', HANDOUT, 1],
])("a %s's saved work", (kind, file, count) => {
  const storage = readJson(stored(kind, 'local-storage.json'));
  const drafts = Object.values(storage).map((text) => sourcesOf(JSON.parse(text).notebook));

  it('can all be had back from the page that is built today', async () => {
    expect(drafts).toHaveLength(count);
    const page = await open(file, storage);
    // The newest work is restored at once, or else it is offered like the work that was set aside.
    await page
      .getByText(/are restored|Download them/)
      .first()
      .waitFor();
    const found = [await downloadNotebook(page)];
    for (const button of await page.getByRole('button', { name: 'Download them' }).all()) {
      found.push(await download(page, button));
    }
    expect(found.map(sourcesOf)).toEqual(expect.arrayContaining(drafts));
  });

  it('opens whole from its download', async () => {
    const page = await open('site/blank.html');
    await page.setInputFiles('header input[accept]', stored(kind, 'week1.ipynb'));
    await page.getByText('Opened week1.ipynb').waitFor();
    expect(sourcesOf(await downloadNotebook(page))).toEqual(sourcesOf(readJson(stored(kind, 'week1.ipynb'))));
  });
});

it("shows a student's saved answers in their boxes", async () => {
  const page = await open(HANDOUT, readJson(stored('handout/local-storage.json')));
  await page
    .getByText(/are restored|Restore them/)
    .first()
    .waitFor();
  for (const button of await page.getByRole('button', { name: 'Restore them' }).all()) await button.click();
  await page
    .getByText(/are restored/)
    .first()
    .waitFor();
  const typed = ['1a', '1b', '2', '3'].map((name) =>
    page.getByRole('textbox', { name: `Answer ${name}.` }).inputValue(),
  );
  expect(await Promise.all(typed)).toEqual(['0,00048268%', '0.9', 'Parallel', 'It <b>depends</b>.\nMostly not.']);
});

// Seed 2 deals p = 0.13 and n = 6, as answers.csv shows: 0.13 ** 6 is 0.000004826809.
it.each([
  ['page', /^42$/m],
  ['handout', /^0\.000004826809/m],
  ['executed', /All fail/],
  ['class/students/Müller-Zoë', /0\.13 +6/],
])('runs the notebook in %s, and keeps its cells and their metadata', async (folder, output) => {
  const out = scratch();
  await succeed('run', stored(folder, 'week1.ipynb'), '--out', out);
  const [was, is] = [stored(folder), out].map((place) => readJson(path.join(place, 'week1.ipynb')));
  const withoutOutputs = was.cells.map(({ cell_type, id, metadata, source }) => ({
    cell_type,
    ...(id && { id }),
    metadata,
    source,
  }));
  expect(is).toMatchObject({ ...was, cells: withoutOutputs });
  expect(is.cells.flatMap((cell) => (cell.outputs ? textOf(cell) : [])).join('\n')).toMatch(output);
});

it('keeps a class that is built again: the same folders, seeds and answers', async () => {
  const types = { question: 'text', answer: 'text' };
  const answers = (folder) => readCsv(fs.readFileSync(path.join(folder, 'answers.csv')), { types });
  const today = path.join(cwd, 'class');
  expect(answers(today)).toMatchObject(answers(stored('class')));
  const students = fs.readdirSync(stored('class/students'));
  expect(fs.readdirSync(path.join(today, 'students'))).toEqual(students);
  const seedOf = (folder, student) =>
    sourcesOf(readJson(path.join(folder, 'students', student, 'week1.ipynb')))
      .join()
      .match(/const seed = \d+/)[0];
  for (const student of students) expect(seedOf(today, student)).toBe(seedOf(stored('class'), student));

  // A first build deals the same, except for seed 2, which has the numbers of the notebook's own seed.
  const fresh = scratch();
  await succeed('build', 'week1.ipynb', '--roster', 'roster.csv', '--out', fresh);
  expect(students.filter((student) => seedOf(fresh, student) !== seedOf(today, student))).toEqual(['Müller-Zoë']);
});

it.each(fs.readdirSync(stored('data'), { recursive: true }).filter((file) => file.endsWith('.json')))(
  'still ships all that data/%s held',
  (file) => {
    const [was, is] = [stored('data'), path.join(root, 'data')].map((folder) => readJson(path.join(folder, file)));
    expect(differences(was, is, `data/${file}`)).toEqual([]);
  },
);

it('reads the Open-PSA and Galileo files that the release wrote', () => {
  const outputs = Object.entries(readJson(stored('json-outputs.json')));
  const was = (model) => outputs.find(([command]) => command.includes(model))[1].results[0].probability;
  const [quench] = readOpenPsa(fs.readFileSync(stored('written.xml'))).trees;
  expect(probability(quench, { time: 8760 })).toBeNear(was('reactor-quench.xml'));
  const { tree } = readGalileo(fs.readFileSync(stored('written.dft')));
  expect(probability(tree, { time: 8760 })).toBeNear(was('flight-computer.dft'));
});
