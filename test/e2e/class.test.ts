// A teacher's own notebook, built for a class.
import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { gunzipSync } from 'node:zlib';
import { beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { readCsv } from '../../src/library.js';
import { launchChromium } from '../../src/workbench/site/chromium.js';
import { code, command, faultbook, markdown, readJson, scratchFolders, textOf, writeNotebook } from '../support/cli.js';

const scratch = scratchFolders();
const cwd = scratch();
const NAMES = ['Müller, Zoë', 'A/B <i>Tester</i>', 'Li Wei', 'Li Wei', '=Zed'];
const FOLDERS = ['Müller-Zoë', 'A-B-i-Tester-i', 'Li-Wei', 'Li-Wei-2', 'Zed'];
const CELLS = [
  markdown('# Pumps\n\nHow many do we need?'),
  "import { answer, readData, table, variant } from 'faultbook';\nconst seen: number[] = [];",
  code('const seed = 1;', 'parameters'),
  markdown('A long chapter that a worksheet leaves out.'),
  'const yours = variant(seed, { p: [0.11, 0.13, 0.17], n: [5, 6] });\nseen.push(yours.p);\ntable([{ ...yours, seen: seen.length }])',
  markdown('**Exercise 1.** How likely is it that all $n$ pumps fail?'),
  code(
    "const secretPower = yours.p ** yours.n + readData('secret.json').zero;\nanswer(secretPower, { label: 'All fail' });",
    'Solution',
  ),
  markdown('The secret is independence.', 'solutions'),
  markdown('**Exercise 2.** Complete the function.'),
  'function any(p: number): number {\n  // BEGIN SOLUTION\n  const secret = 1 - p;\n  return 1 - secret ** yours.n;\n  // END SOLUTION\n}',
  'any(yours.p)',
  markdown('**Exercise 3.** Is that wise?\n\n<!-- BEGIN SOLUTION -->\nA secret no.\n<!-- END SOLUTION -->'),
];

async function build(...args) {
  const result = await faultbook(['build', 'pumps.ipynb', ...args], { cwd });
  expect(result.status, result.stderr).toBe(0);
  return result;
}
const read = (...parts) => fs.readFileSync(path.join(cwd, ...parts), 'utf8');
const pdfText = async (...parts) => (await command('pdftotext', [path.join(cwd, ...parts), '-'])).stdout;

/** The numbers that a student's notebook shows. */
function numbersOf(out, folder) {
  const { cells } = readJson(path.join(cwd, out, 'students', folder, 'pumps.ipynb'));
  const [p, n, seen] = textOf(cells[4]).trim().split('\n').at(-1).trim().split(/\s+/).map(Number);
  return { p, n, seen, seed: cells[2].source.join('') };
}

let progress;
beforeAll(async () => {
  writeNotebook(cwd, 'pumps', ...CELLS);
  fs.writeFileSync(path.join(cwd, 'secret.json'), '{ "zero": 0, "note": "secret" }');
  fs.writeFileSync(path.join(cwd, 'class.txt'), `${NAMES.join('\n')}\n`.replace('\n', '\n\n'));
  progress = (await build('--roster', 'class.txt', '--out', 'class', '--pdf')).stderr;
});

describe('faultbook build --roster', () => {
  it('gives each student other numbers, and lists the answers that follow from them', () => {
    const numbers = FOLDERS.map((folder) => numbersOf('class', folder));
    expect(new Set(numbers.map(({ p, n }) => `${p} ${n}`)).size).toBe(5);
    expect(numbers.map(({ seen }) => seen)).toEqual([1, 1, 1, 1, 1]);
    const rows = readCsv(read('class/answers.csv'));
    expect(rows).toEqual(
      numbers.map(({ p, n }, i) => ({
        student: i === 3 ? 'Li Wei (2)' : NAMES[i],
        notebook: 'pumps',
        question: 1,
        answer: p ** n,
      })),
    );
    expect(progress).toMatch(/line 2: This row is blank.*line 5: The name of line 4 is repeated.*student 5 of 5/s);
  });

  it("keeps each student's numbers when a late one is added, and gives the same for their seed alone", async () => {
    fs.writeFileSync(path.join(cwd, 'later.txt'), [...NAMES, 'Aaron Late'].join('\n'));
    const { stderr } = await build('--roster', 'later.txt', '--out', 'later');
    // Six students need all six variants, the published one too.
    expect(stderr).toContain(`"Aaron Late" gets the notebook's own numbers`);
    for (const folder of FOLDERS) expect(numbersOf('later', folder)).toEqual(numbersOf('class', folder));
    const [seed] = numbersOf('class', 'Zed').seed.match(/\d+/);
    await build('--student', '--out', 'one/students/Zed', '-p', `seed=${seed}`);
    expect(numbersOf('one', 'Zed')).toEqual(numbersOf('class', 'Zed'));
    expect(read('one/students/Zed/pumps.ipynb').match(/const seed/g)).toHaveLength(1);
  });

  it('says so when the notebook has too few variants', async () => {
    fs.writeFileSync(path.join(cwd, 'many.txt'), 'abcdefg'.split('').join('\n'));
    const result = await faultbook(['build', 'pumps.ipynb', '--roster', 'many.txt', '--out', 'many'], { cwd });
    expect(result).toMatchObject({ status: 2, stderr: expect.stringMatching(/only 6 variants, and the roster has 7/) });
    expect(fs.existsSync(path.join(cwd, 'many'))).toBe(false);
  });

  it("puts no solution, result or other student into a student's files, and all of the solutions into the key", async () => {
    for (const [i, folder] of FOLDERS.entries()) {
      const { p, n } = numbersOf('class', folder);
      const html = read('class/students', folder, 'pumps.html');
      const content = JSON.parse(gunzipSync(Buffer.from(html.match(/data-pack="content">([^<]*)/)[1], 'base64')));
      expect(Object.keys(content.files)).not.toContain('secret.json');
      const texts = [
        html.replace(/<script.*?<\/script>|<style>.*?<\/style>/gs, ''),
        JSON.stringify({ ...content, files: [] }),
        ...['pumps.ipynb', 'index.html'].map((file) =>
          read('class/students', folder, file).replace(/<style>.*?<\/style>/s, ''),
        ),
        await pdfText('class/students', folder, 'pumps.pdf'),
      ];
      const results = [p ** n, 1 - (1 - p) ** n].map((value) => value.toExponential().replace('.', '').slice(1, 5));
      const others = ['Müller', 'Tester', 'Wei', 'Wei', '=Zed'].filter((name) => !NAMES[i].includes(name));
      for (const text of texts) expect(text).not.toMatch(new RegExp(['secret', ...results, ...others].join('|'), 'i'));
      expect(texts.at(-1)).toContain(`Name: ${NAMES[i]}`);
      expect(await pdfText('class/keys', folder, 'pumps.pdf')).toMatch(
        new RegExp(`secretPower.*All fail: .*${results[0].slice(0, 3)}.*secret no`, 's'),
      );
    }
  });

  it('lets a student compute, check an answer, reload, and download it all', async () => {
    const browser = await launchChromium();
    onTestFinished(() => browser.close());
    const page = await browser.newPage({ viewport: { width: 360, height: 700 } });
    await page.goto(pathToFileURL(path.join(cwd, 'class/students/Zed/pumps.html')).href);
    const { p, n } = numbersOf('class', 'Zed');
    await page.locator('.work').first().getByRole('button', { name: 'Edit' }).click();
    await page.locator('.work [role=textbox]').fill('yours.p ** yours.n');
    await page.keyboard.press('Shift+Enter');
    expect(Number(await page.locator('.work .output').innerText())).toBeNear(p ** n);

    const box = page.getByRole('textbox', { name: 'Answer 1. All fail' });
    const percent = `${(100 * p ** n).toFixed(8).replace('.', ',')}%`;
    for (const [typed, verdict] of [
      [String(2 * p ** n), 'Wrong.'],
      [String(1.05 * p ** n), 'Close, but not yet right.'],
      [percent, 'Right.'],
    ]) {
      await box.fill(typed);
      await page.getByRole('button', { name: 'Check' }).click();
      await page.locator('output').getByText(verdict).waitFor();
    }
    await page.getByRole('textbox', { name: 'Answer 3.' }).fill('It <b>depends</b>.\nMostly.');
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
    await page.reload();
    await expect.poll(() => box.inputValue(), { timeout: 60_000 }).toBe(percent);
    const downloading = page.waitForEvent('download');
    await page.getByRole('button', { name: 'Download notebook' }).click();
    const sources = readJson(await (await downloading).path()).cells.map((cell) => [cell.source].flat().join(''));
    expect(sources).toEqual(
      expect.arrayContaining([
        'yours.p ** yours.n',
        `**Answer 1.** All fail: ${percent}`,
        '**Answer 3.** It \\<b\\>depends\\</b\\>.\nMostly.',
      ]),
    );
  });
});

it('prints a worksheet with a line for the name, the numbers and the exercises, on Letter paper', async () => {
  await build('--worksheet', '--pdf', '--paper', 'Letter', '--out', 'sheet');
  const { stdout } = await command('pdfinfo', ['sheet/pumps.pdf'], { cwd });
  expect(stdout).toMatch(/Pages: +[12]\n.*612 x 792/s);
  const text = await pdfText('sheet/pumps.pdf');
  expect(text).toMatch(/^Pumps\s+Name:.*0\.1[137].*Exercise 1.*All fail.*Your code here.*Exercise 3/s);
  expect(text + read('sheet/pumps.html')).not.toMatch(/secret|long chapter|variant\(/i);
});

it("hands out a notebook that runs in the student's folder, with the files that it needs and no others", async () => {
  const folder = scratch();
  fs.mkdirSync(path.join(folder, 'data'));
  const files = { 'data/rates.json': '7', 'secret.json': '1', 'model.ts': 'export const twice = (x) => 2 * x;' };
  for (const [name, text] of Object.entries(files)) fs.writeFileSync(path.join(folder, name), text);
  const cells = [
    "import { readData } from 'faultbook';\nimport { twice } from './model';\nreadData('chen.json');",
    "twice(readData('rates.json'))",
    code("readData('secret.json')", 'solution'),
  ];
  const out = scratch();
  const handOut = () =>
    faultbook(['build', writeNotebook(folder, 'own', ...cells), '--student', '--out', out], { cwd: folder });
  fs.writeFileSync(path.join(out, 'rates.json'), 'other work');
  expect((await handOut()).stderr).toMatch(/rates.json: A file that own uses would replace it/);
  fs.rmSync(path.join(out, 'rates.json'));
  await handOut();
  expect(fs.readdirSync(out).filter((name) => !name.endsWith('.html'))).toEqual([
    'model.ts',
    'own.ipynb',
    'rates.json',
  ]);
  const result = await faultbook(['run', 'own.ipynb'], { cwd: out });
  expect(result.status, result.stderr).toBe(0);
  expect(textOf(readJson(path.join(out, 'own.ipynb')).cells[1])).toBe('14\n');
});

it('warns, once, of random numbers that the key does not share, and of an answer outside a solution', async () => {
  const cells = [CELLS[1], CELLS[2], 'const p = seed + Math.random();\np', markdown('Exercise 1'), 'answer(p)'];
  const file = writeNotebook(scratch(), 'careless', ...cells);
  const { stderr } = await faultbook(['build', file, '--roster', 'class.txt', '--out', scratch()], { cwd });
  expect(stderr.match(/cell \d (calls answer|gave another result)/g)).toEqual([
    'cell 5 calls answer',
    'cell 3 gave another result',
    'cell 5 gave another result',
  ]);
  expect(progress).not.toMatch(/warning: pumps/);
});

it('refuses a handout that would hold a file with a solution in it', async () => {
  const folder = scratch();
  fs.writeFileSync(
    path.join(folder, 'model.ts'),
    'export const a = 1;\n// BEGIN SOLUTION\nexport const b = 2;\n// END SOLUTION',
  );
  const file = writeNotebook(folder, 'leaky', "import { a } from './model';");
  const result = await faultbook(['build', file, '--student'], { cwd: folder });
  expect(result).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/would hold model.ts, which has a solution/),
  });
});
