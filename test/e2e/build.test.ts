import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { gunzipSync } from 'node:zlib';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { launchChromium } from '../../src/workbench/site/chromium.js';
import { code, command, faultbook, markdown, readJson, scratchFolders, textOf, writeNotebook } from '../support/cli.js';
import { EXPLORER_CELLS, driveExplorer } from '../support/explorer.js';

const scratch = scratchFolders();
let browser;
beforeAll(async () => void (browser = await launchChromium()));
afterAll(() => browser.close());

describe('a built page', () => {
  const cwd = scratch();
  const url = pathToFileURL(path.join(cwd, 'site/live.html')).href;
  const NAME = '</script><img src=x onerror=alert(1)><!-- $a$';
  beforeAll(async () => {
    const names = `import { show, table, barPlot } from 'faultbook';
      const rows = [{ name: ${JSON.stringify(NAME)}, n: 1 }];
      show(table(rows), barPlot(rows, { x: 'name', y: 'n', caption: rows[0].name }));`;
    writeNotebook(cwd, 'live', markdown('# Live\n\nWhy $x^2$?\n\n## Part'), ...EXPLORER_CELLS, names);
    expect((await faultbook(['build'], { cwd })).status).toBe(0);
  });

  it("has a slider that plots Node's numbers, over file://", async () => {
    const page = await browser.newPage();
    await page.goto(url);
    await driveExplorer(page);
  });

  it('draws a surface live, with the full Plotly bundle', async () => {
    const cwd = scratch();
    writeNotebook(cwd, 'surface', "({ data: [{ type: 'surface', z: [[1, 2], [3, 5]] }] })");
    expect((await faultbook(['build'], { cwd })).status).toBe(0);
    const page = await browser.newPage();
    await page.goto(pathToFileURL(path.join(cwd, 'site/surface.html')).href);
    await page.locator('.fb-live .gl-container canvas').first().waitFor({ state: 'attached' });
    expect(await page.locator('.js-plotly-plot').evaluate((plot) => plot._fullData[0].type)).toBe('surface');
  });

  it('stops a slider whose model never ends, and works again after that', async () => {
    const cwd = scratch();
    const endless =
      "explore({ on: { value: false } }, ({ on }) => { while (on) {} return table({ state: 'done' }); });";
    writeNotebook(cwd, 'endless', "import { explore, table } from 'faultbook';", endless);
    expect((await faultbook(['build'], { cwd })).status).toBe(0);
    const page = await browser.newPage();
    await page.goto(pathToFileURL(path.join(cwd, 'site/endless.html')).href);
    await page.getByRole('checkbox').check();
    await page.getByRole('button', { name: 'Stop' }).click();
    await page.getByRole('alert').getByText('Stopped.').waitFor();
    await page.getByRole('button', { name: 'Reset' }).click();
    await page.getByRole('cell', { name: 'done' }).waitFor();
  });

  it('shows the default picture without scripts, and in print', async () => {
    for (const javaScriptEnabled of [false, true]) {
      const page = await browser.newPage({ javaScriptEnabled });
      await page.goto(url);
      if (javaScriptEnabled) await page.emulateMedia({ media: 'print' });
      expect(await page.locator('.fb-explorer img:visible').count()).toBe(1);
      expect(await page.getByRole('slider').isVisible()).toBe(false);
    }
  });

  it('keeps a name with markup in it as text, and folds its code away', async () => {
    const page = await browser.newPage();
    await page.goto(url);
    await page.locator('.fb-plot').scrollIntoViewIfNeeded();
    expect(await page.locator('td').first().innerText()).toBe(NAME);
    expect(await page.locator('.fb-plot .xtick text').textContent()).toBe(NAME);
    // In a caption, text between dollar signs is a formula.
    expect(await page.locator('.fb-plot figcaption').innerText()).toBe(NAME.replace('$a$', 'a'));
    await page.getByRole('button', { name: 'Hide code' }).click();
    expect(await page.locator('.code pre:visible').count()).toBe(0);
  });
});

describe('faultbook build', () => {
  const COURSE = [
    markdown('# Course\n\nA question?'),
    code('const seed = 1;', 'parameters'),
    "import { show, table, variant, range } from 'faultbook';\nconst yours = variant(seed, { n: range(1000, 9999) });\nconsole.log('n is', yours.n);",
    code("console.log('secret code', 2 * yours.n);", 'solution'),
    markdown('## Secret words', 'solution'),
  ];

  it('leaves every trace of a solution out of the student files, and gives the key for the same seed', async () => {
    const cwd = scratch();
    writeNotebook(cwd, 'course', ...COURSE);
    await faultbook(['run', 'course.ipynb'], { cwd });
    await faultbook(['build', '--out', 'key', '-p', 'seed=7'], { cwd });
    expect((await faultbook(['build', '--student', '--pdf', '--out', 'class', '-p', 'seed=7'], { cwd })).status).toBe(
      0,
    );
    const read = (file) => fs.readFileSync(path.join(cwd, file), 'utf8');

    const numberIn = (file) =>
      Number(
        readJson(path.join(cwd, file))
          .cells.filter((cell) => cell.outputs)
          .map(textOf)
          .join('')
          .match(/n is (\d+)/)[1],
      );
    const n = numberIn('class/course.ipynb');
    expect(n).not.toBe(numberIn('course.ipynb'));
    expect(read('key/course.html')).toContain(`secret code ${2 * n}`);

    expect(fs.readdirSync(path.join(cwd, 'class'))).toEqual([
      'api.html',
      'blank.html',
      'course.html',
      'course.ipynb',
      'course.pdf',
      'index.html',
      'manual.html',
      'reproduction-report.html',
    ]);
    const pdf = (await command('pdftotext', ['class/course.pdf', '-'], { cwd })).stdout;
    expect(pdf).toContain(`n is ${n}`);
    const packed = gunzipSync(Buffer.from(read('class/course.html').match(/data-pack="content">([^<]*)/)[1], 'base64'));
    for (const text of [
      pdf,
      packed.toString(),
      ...['course.html', 'course.ipynb', 'index.html'].map((file) => read(`class/${file}`)),
    ]) {
      expect(text).not.toMatch(/secret/i);
    }
    expect((await faultbook(['build', '--student', '--out', 'class'], { cwd })).stderr).toMatch(
      /warning: .*course.pdf/,
    );
  });

  it('keeps the other pages in the index when one notebook is built again', async () => {
    const cwd = scratch();
    for (const name of ['a é', 'b']) writeNotebook(cwd, name, markdown(`# Title ${name}`));
    await faultbook(['build'], { cwd });
    await faultbook(['build', 'b.ipynb'], { cwd });
    expect(fs.readFileSync(path.join(cwd, 'site/index.html'), 'utf8').match(/Title [^<]*/g)).toEqual([
      'Title a é',
      'Title b',
    ]);
  });

  it('lists the pages of two builds that overlap, and those of a build in which another notebook failed', async () => {
    const cwd = scratch();
    const waiting = `import fs from 'node:fs';
      fs.writeFileSync('started', '');
      while (!fs.existsSync('site/index.html')) await new Promise((done) => setTimeout(done, 20));`;
    writeNotebook(cwd, 'slow', markdown('# Title slow'), waiting);
    writeNotebook(cwd, 'quick', markdown('# Title quick'));
    writeNotebook(cwd, 'broken', markdown('# Title broken'), 'throw new Error()');
    const slow = faultbook(['build', 'slow.ipynb'], { cwd });
    await expect.poll(() => fs.existsSync(path.join(cwd, 'started')), { timeout: 120_000 }).toBe(true);
    expect((await faultbook(['build', 'quick.ipynb', 'broken.ipynb'], { cwd })).status).toBe(1);
    expect((await slow).status).toBe(0);
    const titles = fs.readFileSync(path.join(cwd, 'site/index.html'), 'utf8').match(/Title [^<]*/g);
    expect([...new Set(titles)]).toEqual(['Title quick', 'Title slow']);
  });

  it('will not write a student copy over its source', async () => {
    const cwd = scratch();
    writeNotebook(cwd, 'course', ...COURSE);
    expect(await faultbook(['build', '--student', '--out', '.'], { cwd })).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/solutions would be lost/),
    });
  });

  it('says what to do when there is no browser to print with', async () => {
    const cwd = scratch();
    writeNotebook(cwd, 'course', ...COURSE);
    const result = await faultbook(['build', '--pdf'], { cwd, env: { CHROME_PATH: path.join(cwd, 'absent') } });
    expect(result).toMatchObject({ status: 2, stderr: expect.stringMatching(/Install one, or set CHROME_PATH/) });
  });

  it('runs a notebook again only when its code or a file that it read has changed', async () => {
    const cwd = scratch();
    const build = async () => (await faultbook(['build'], { cwd })).stderr.match(/reader: (\w+)/)[1];
    const reader = "import { readData } from 'faultbook';\nconsole.log('value', readData('mine.json'));";
    fs.writeFileSync(path.join(cwd, 'mine.json'), '1');
    writeNotebook(cwd, 'reader', markdown('old words'), reader);
    expect(await build()).toBe('built');
    writeNotebook(cwd, 'reader', markdown('new words'), reader);
    expect(await build()).toBe('unchanged');
    fs.writeFileSync(path.join(cwd, 'mine.json'), '2');
    expect(await build()).toBe('built');
    expect(fs.readFileSync(path.join(cwd, 'site/reader.html'), 'utf8')).toMatch(/new words.*value 2/s);
  });
});
