// The whole loop of a course: build for a roster, answer, download, zip and mark.
import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { gunzipSync } from 'node:zlib';
import { zipSync } from 'fflate';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { readCsv, variant } from '../../src/library.js';
import { launchChromium } from '../../src/workbench/site/chromium.js';
import { code, faultbook, markdown, readJson, scratchFolders, writeNotebook } from '../support/cli.js';
import { startJupyter } from '../support/jupyter.js';

const scratch = scratchFolders();
const cwd = scratch();
const GRID = { p: [0.11, 0.13, 0.17], n: [5, 6, 7] };
const START = [
  "import { answer, table, variant } from 'faultbook';",
  code('const seed = 1;', 'parameters'),
  `const yours = variant(seed, ${JSON.stringify(GRID)});\ntable([yours])`,
];
const STUDENTS = {
  'Zoë-Müller': 'Zoë Müller,s1001,zoe@example.org',
  'Li-Wei': 'Li Wei,s1002,li@example.org',
  'Ann-Lee': 'Ann Lee,s1003,ann@example.org',
};

const read = (...parts) => fs.readFileSync(path.join(cwd, ...parts), 'utf8');
const writeRoster = (...rows) => fs.writeFileSync(path.join(cwd, 'roster.csv'), ['Name,ID,Email', ...rows].join('\n'));

async function succeed(...args) {
  const result = await faultbook(args, { cwd });
  expect(result.status, result.stderr).toBe(0);
  return result;
}
const build = (name, out, ...flags) =>
  succeed('build', `${name}.ipynb`, '--roster', 'roster.csv', '--out', out, ...flags);

/** The numbers of a student's handout, from its seed. */
function numbersOf(out, folder, name = 'week1') {
  return variant(Number(read(out, 'students', folder, `${name}.ipynb`).match(/const seed = (\d+)/)[1]), GRID);
}

let browser;
beforeAll(async () => {
  writeNotebook(
    cwd,
    'week1',
    markdown('# Week 1'),
    ...START,
    markdown('**Exercise 1.** How likely is it that all $n$ pumps fail?'),
    code("answer(yours.p ** yours.n, { label: 'All fail', points: 2 });", 'solution'),
    markdown('**Exercise 2.** Are the pumps independent?'),
    markdown('They share a power supply.', 'solution'),
  );
  const question = markdown('**Exercise 1.** How many pumps work if one fails?');
  writeNotebook(cwd, 'week2', markdown('# Week 2'), ...START, question, code('answer(yours.n - 1);', 'solution'));
  writeRoster(...Object.values(STUDENTS));
  await build('week1', 'class', '--exam');
  browser = await launchChromium();
});
afterAll(() => browser.close());

async function open(...parts) {
  const page = await browser.newPage();
  page.setDefaultTimeout(120_000);
  await page.goto(pathToFileURL(path.join(cwd, ...parts)).href);
  return page;
}

async function download(page, name) {
  const downloading = page.waitForEvent('download');
  await page.getByRole('button', { name }).first().click();
  return fs.readFileSync(await (await downloading).path());
}

describe('an exam', () => {
  it('has no Check, and no answer in its page', () => {
    const html = read('class/students/Li-Wei/week1.html');
    const content = JSON.parse(gunzipSync(Buffer.from(html.match(/data-pack="content">([^<]*)/)[1], 'base64')));
    expect(content.checks.filter(Boolean)).toEqual([]);
    expect(content.notebook).not.toMatch(/answer\(|power supply/);
    expect(html).not.toContain('<button>Check');
    expect(html).toMatch(/Answer 1\..*<input type="text"/);
  });

  it('is refused if a cell that students see declares an answer', async () => {
    const file = writeNotebook(scratch(), 'careless', ...START, markdown('Exercise 1'), 'answer(yours.p)');
    const out = path.join(scratch(), 'out');
    const result = await faultbook(['build', file, '--exam', '--out', out], { cwd });
    expect(result).toMatchObject({ status: 2, stderr: expect.stringContaining('An exam must hold no answer') });
    expect(fs.existsSync(out)).toBe(false);
  });
});

it('marks what students downloaded, and keeps the points that the teacher types into the page', async () => {
  const { p, n } = numbersOf('class', 'Zoë-Müller');
  const typed = { 'Zoë-Müller': '=No: <b>c*psi*t</b>\nis shared.', 'Li-Wei': 'Yes.' };
  const files = {};
  for (const [folder, words] of Object.entries(typed)) {
    const page = await open('class/students', folder, 'week1.html');
    await page.getByRole('textbox', { name: 'Answer 1.' }).fill((p ** n).toPrecision(3));
    await page.getByRole('textbox', { name: 'Answer 2.' }).fill(words);
    files[`${Object.keys(files).length}_assignsubmission_file/homework.ipynb`] = await download(
      page,
      'Download notebook',
    );
  }
  fs.writeFileSync(path.join(cwd, 'all.zip'), zipSync(files));
  const { stdout, stderr } = await succeed('mark', 'all.zip', '--class', 'class', '--json');
  expect(JSON.parse(stdout)).toMatchObject([
    { student: 'Zoë Müller', notebook: 'week1', question: '1', expected: p ** n, status: 'right', points: 2 },
    { given: typed['Zoë-Müller'], expected: null, status: 'to-read', points: null },
    { student: 'Li Wei', status: 'wrong', points: 0 },
    { given: 'Yes.', status: 'to-read' },
    { student: 'Ann Lee', status: 'missing' },
    { status: 'missing' },
  ]);
  expect(stderr).toMatch(/missing: "Ann Lee".*classmate: "Li Wei".* the numbers of "Zoë Müller"/s);

  const page = await open('class/marks.html');
  const card = page.getByRole('group', { name: 'Zoë Müller' });
  expect(await card.locator('.written').innerText()).toBe(typed['Zoë-Müller']);
  await card.getByLabel('Points').fill('0,5');
  await card.getByLabel('Comment').fill('Say <what> is shared.');
  await page.reload();
  fs.writeFileSync(path.join(cwd, 'points (1).csv'), await download(page, 'Download points.csv'));
  await succeed('mark', 'points (1).csv', '--class', 'class');
  await succeed('mark', 'all.zip', '--class', 'class');
  expect(read('class/marks.csv').split('\n')).toEqual([
    'student,id,email,week1 total,week1 1,week1 2',
    `${STUDENTS['Zoë-Müller']},2.5,2,0.5`,
    `${STUDENTS['Li-Wei']},0,0,`,
    `${STUDENTS['Ann-Lee']},,,`,
    '',
  ]);
  const feedback = await (await open('class/feedback/Zoë-Müller.html')).locator('main').innerText();
  expect(feedback).toMatch(/2.5 of 3 points.*Right.*<b>c\*psi\*t<\/b>.*Say <what> is shared/s);
});

it('marks a notebook that a student answered and saved in Jupyter', async () => {
  const folder = scratch();
  fs.copyFileSync(path.join(cwd, 'class/students/Ann-Lee/week1.ipynb'), path.join(folder, 'mine.ipynb'));
  const { p, n } = numbersOf('class', 'Ann-Lee');
  const { page, open: openInJupyter } = await startJupyter(folder);
  await openInJupyter('notebooks/mine.ipynb');
  await page.waitForFunction(() => window.Jupyter?.notebook?.kernel?.info_reply?.banner);
  for (const [question, text] of [
    ['Answer 1.', (p ** n).toExponential(3)],
    ['Answer 2.', 'No, c*psi*t.'],
  ]) {
    await page.locator('.text_cell_render').getByText(question).dblclick();
    await page.locator('.text_cell.selected .CodeMirror').click();
    await page.keyboard.press('Control+End');
    await page.keyboard.type(text);
    await page.keyboard.press('Escape');
  }
  await page.locator('#save-notbook button').click();
  await expect
    .poll(() => fs.readFileSync(path.join(folder, 'mine.ipynb'), 'utf8'), { timeout: 60_000 })
    .toContain('psi');
  const copy = path.join(scratch(), 'class');
  fs.cpSync(path.join(cwd, 'class/class.json'), path.join(copy, 'class.json'));
  const { stdout } = await succeed('mark', folder, '--class', copy, '--json');
  expect(JSON.parse(stdout).filter(({ student }) => student === 'Ann Lee')).toMatchObject([
    { status: 'right', points: 2 },
    { given: 'No, c*psi*t.', status: 'to-read' },
  ]);
});

it("adds to a class all term, and keeps each student's numbers and pages", async () => {
  fs.cpSync(path.join(cwd, 'class'), path.join(cwd, 'term'), { recursive: true });
  const before = Object.keys(STUDENTS).map((folder) => numbersOf('term', folder));
  writeRoster('Bo New,s1004,bo@example.org', 'Ann Lee-Ode,s1003,ann@example.org', STUDENTS['Li-Wei']);
  const { stderr } = await build('week1', 'term');
  expect(stderr).toMatch(/New in the class: "Bo New".*No longer on the roster: "Zoë Müller".*with --exam before/s);
  expect(Object.keys(STUDENTS).map((folder) => numbersOf('term', folder))).toEqual(before);
  expect([...before, variant(1, GRID)]).not.toContainEqual(numbersOf('term', 'Bo-New'));

  const handout = read('term/students/Li-Wei/week1.html');
  await build('week2', 'term', '--worksheet');
  await build('week1', 'term', '--worksheet');
  expect((await build('week2', 'term')).stderr).not.toContain('warning');
  expect(read('term/students/Li-Wei/week1.html') === handout).toBe(true);
  const links = [...read('term/students/Li-Wei/index.html').matchAll(/href="(week[^"]*)\.html"/g)].map(
    ([, name]) => name,
  );
  expect([...new Set(links)].sort()).toEqual(['week1', 'week1-worksheet', 'week2', 'week2-worksheet']);
  for (const name of ['week1', 'week2'])
    expect(read(`term/keys/Li-Wei/${name}-worksheet.html`)).toContain('class="notebook worksheet"');
  const rows = readCsv(read('term/answers.csv')).filter(({ student }) => student === 'Li Wei');
  expect(rows).toMatchObject([
    { notebook: 'week1', answer: before[1].p ** before[1].n },
    { notebook: 'week2', answer: numbersOf('term', 'Li-Wei', 'week2').n - 1 },
  ]);
});

it('gives a small class different answers with --vary-answers', async () => {
  writeRoster(...Object.values(STUDENTS));
  // Without the option, two students would get these seeds.
  expect(variant(5, GRID).n).toBe(variant(6, GRID).n);
  await build('week2', 'varied', '--vary-answers', '-p', 'seed=5');
  expect(
    readCsv(read('varied/answers.csv'))
      .map(({ answer }) => answer)
      .sort(),
  ).toEqual([4, 5, 6]);
});

it('goes on with a class that release d6a23ae built', async () => {
  const release = path.join(import.meta.dirname, '../release');
  fs.cpSync(path.join(release, 'd6a23ae/class'), path.join(cwd, 'old'), { recursive: true });
  const mark = async () => {
    const { stdout } = await succeed('mark', path.join(release, 'd6a23ae/handout'), '--class', 'old', '--json');
    return JSON.parse(stdout).filter(({ student }) => student === 'Müller, Zoë');
  };
  const marks = ['right', 'wrong', 'right', 'to-read'].map((status) => ({ notebook: 'week1', status }));
  expect(await mark()).toMatchObject(marks);

  const sorted = () => read('old/answers.csv').split('\n').sort();
  const answers = sorted();
  fs.writeFileSync(path.join(cwd, 'old.txt'), 'name\nLi Wei\nLi Wei\n"Müller, Zoë"\n');
  await succeed('build', path.join(release, 'inputs/week1.ipynb'), '--roster', 'old.txt', '--out', 'old');
  expect(sorted()).toEqual(answers);
  expect(readJson(path.join(cwd, 'old/class.json')).version).toBe(1);
  expect(await mark()).toMatchObject(marks);
});
