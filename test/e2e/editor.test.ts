// A built page as a working notebook, in Chromium and in Firefox.
import fs from 'node:fs';
import http from 'node:http';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, beforeEach, describe, expect, it, onTestFinished } from 'vitest';
import { launchChromium } from '../../src/workbench/site/chromium.js';
import { BROWSERS } from '../support/browsers.js';
import { code, command, faultbook, markdown, readJson, scratchFolders, textOf, writeNotebook } from '../support/cli.js';
import { readerOf } from '../support/reader.js';

const scratch = scratchFolders();
const cwd = scratch();
const page = path.join(cwd, 'site/mine.html');

const cellsWith = (factor) => [
  markdown('# Mine\n\nA question?'),
  "import { explore, readCsv, readDataFile, save, show, table } from 'faultbook';\nimport { twice } from './helper';\nimport os from 'node:os';",
  code(`const factor = ${factor};`, 'parameters'),
  "const rows = readCsv(readDataFile('parts.csv'));\nconst total = () => twice(factor * rows[0].rate);\ntotal()",
  "const lineEnd = os.EOL.length;\nconsole.log('from Node', lineEnd);",
  'total() + lineEnd',
  'explore({ k: { type: "integer", min: 1, max: 9, value: 1 } }, ({ k }) => table([{ result: k * total() }]));',
];
const STORED = ['', '', '30', 'from Node 1', '31', expect.stringMatching(/Result\s*30/)];

beforeAll(async () => {
  fs.writeFileSync(path.join(cwd, 'parts.csv'), 'part;rate\npump;1,5\n');
  fs.writeFileSync(path.join(cwd, 'helper.ts'), 'export const twice = (x: number) => 2 * x;');
  for (const [factor, out] of [
    [20, 'newer'],
    [10, 'site'],
  ]) {
    writeNotebook(cwd, 'mine', ...cellsWith(factor));
    const result = await faultbook(['build', '--out', out], { cwd });
    expect(result.status, result.stderr).toBe(0);
  }
});

describe.each(Object.keys(BROWSERS))('in %s', (name) => {
  let tab, reader;
  beforeAll(async () => {
    tab = await BROWSERS[name](scratch());
    reader = readerOf(tab);
  });
  afterAll(() => tab.close());
  beforeEach(() => reader.open(page));
  const texts = (selector) =>
    tab.evaluate((s) => [...document.querySelectorAll(s)].map((e) => e.textContent), selector);
  const moveSlider = async () => {
    await tab.evaluate(() => document.querySelector('[type=range]').focus());
    await tab.press('ArrowRight');
    return reader.until(() => document.querySelector('.fb-live .fb-result').textContent);
  };

  it("opens as a document, whose slider calls the reader's own model", async () => {
    expect(await reader.outputs()).toEqual(STORED);
    expect(await texts('.cm-editor, .status-bar')).toEqual([]);
    await (await moveSlider()).toMatch(/Result\s*60/);
  });

  it('runs the cells before and after an edited one, and goes on past a cell that needs Node', async () => {
    await reader.write(1, 'const factor: number = 100;');
    await reader.until(() => document.querySelectorAll('.stale').length).toBe(4);
    await tab.press('Shift+Enter');
    await reader.finished();
    expect((await reader.outputs()).slice(2, 5)).toEqual(['300', 'from Node 1', '301']);
    expect(await texts('.stale')).toEqual([]);
    expect((await texts('.remark')).join('')).toMatch(/because node:os needs Node.*stored result/);
    await (await moveSlider()).toMatch(/Result\s*600/);
  });

  it('gives cells the meaning that they have on the kernel', async () => {
    const cell = `import { det } from 'mathjs'; import * as ss from 'simple-statistics';
      await new Promise((done) => setTimeout(done, 10));
      console.log('%d%%', det([[1, 2], [3, 4]]), new Map([['a', [ss.mean([1, 2])]]]));
      show(table({ a: 1 })); ({ b: 2n })`;
    await reader.run(4, cell.replace(/^ +/gm, ''));
    expect((await reader.outputs())[4]).toMatch(
      /^-2% Map\(1\) \{ 'a' => \[ 1.5 \] \}\s+QuantityValue\s+a1\s+\{ b: 2n \}$/,
    );
  });

  it('starts each run from what the cells above give, whatever an earlier run changed', async () => {
    for (let i = 0; i < 2; i++) {
      await reader.run(4, 'rows.push(rows[0]);\nconst extra = 1;\nrows.length');
      expect((await reader.outputs())[4]).toBe('2');
    }
    await reader.run(4, 'typeof extra');
    expect((await reader.outputs())[4]).toBe('undefined');
  });

  it('shows an error with its lines, and stops an endless loop', async () => {
    await reader.run(4, 'rows.pop();\ntotal()');
    expect((await reader.outputs())[4]).toMatch(
      /^TypeError: .*\n {2}cell 4, line 2, in total: const total.*\n {2}cell 6, line 2: total\(\)$/,
    );
    await reader.write(4, "await 0;\nwhile (true) console.log('again');");
    await reader.click('Run', 4);
    await reader.until(() => document.querySelector('.stderr')?.textContent).toMatch(/too much/);
    await reader.click('Stop');
    await reader.status().toBe('Stopped.');
    await reader.run(4, 'total()');
    expect((await reader.outputs())[4]).toBe('30');
  });

  it('says what to write for a power, and for a name that the library or Math has', async () => {
    for (const [text, hint] of [
      ['0.1 ^ 3', /For a power, write \*\*/],
      ['(6 ^ 3) & 1', /^1$/],
      ['votingFailure(0.1, { versions: 3 })', /import { votingFailure } from 'faultbook';$/],
      ['exp(-1)', /Write Math.exp.$/],
    ]) {
      await reader.run(4, text);
      expect((await reader.outputs())[4]).toMatch(hint);
    }
  });

  it('completes a name with its summary, imports it, and undoes', async () => {
    await reader.write(4, 'votingFailureL');
    await tab.press('i');
    await reader
      .until(() => document.querySelector('[role=option]')?.textContent)
      .toMatch(/^votingFailureLimit\w.{20}/);
    await reader.until(() => document.activeElement.textContent).toBe('votingFailureLi');
    // CodeMirror ignores a key that comes just as its list opens.
    await new Promise((resolve) => setTimeout(resolve, 300));
    await tab.press('Enter');
    expect(await texts('.cm-line')).toEqual(["import { votingFailureLimit } from 'faultbook';", 'votingFailureLimit']);
    await tab.press('Control+z');
    expect((await texts('.cm-line')).join()).not.toContain('import');
  });

  it('adds, moves and deletes cells, and downloads a notebook that faultbook and Jupyter accept', async () => {
    await reader.write(4, 'total() + 5');
    await reader.click('Add note', 4);
    await reader.paste('My *note* on $x^2$ <img src=x onerror=alert(1)>');
    await tab.press('Shift+Enter');
    expect(await texts('.note em, .note img')).toEqual(['note']);
    expect(await texts('.note .katex')).toHaveLength(1);
    await reader.click('Add code', 4);
    await reader.paste('const factor = 1;');
    await reader.click('Move up', 5);
    await reader.write(3, 'const gone = 1;');
    for (const button of ['Delete', 'Undo', 'Delete']) await reader.click(button, button === 'Undo' ? undefined : 3);
    await reader.click('Run all');
    await reader.finished();
    const warnedEight = expect.stringMatching(/total in .* uses factor, which .* declares again[^]*name\.\s*8\s*$/);
    expect((await reader.outputs()).slice(2, 5)).toEqual(['30', '', warnedEight]);

    const { name: fileName, text } = await reader.download(() => reader.click('Download notebook'));
    const file = path.join(cwd, `${name}-${fileName}`);
    fs.writeFileSync(file, text);
    onTestFinished(() => fs.rmSync(file));
    const validate = 'import nbformat, sys; nbformat.validate(nbformat.read(sys.argv[1], 4))';
    expect(await command('/usr/bin/python3', ['-c', validate, file])).toMatchObject({ status: 0, stderr: '' });
    expect((await faultbook(['run', file])).status).toBe(0);
    const cells = readJson(file).cells.filter(({ source }) => !source[0]?.startsWith('// faultbook preamble'));
    expect(cells.map((cell) => (cell.outputs ? textOf(cell) : 'text')).slice(0, 7)).toEqual([
      'text',
      '',
      '',
      '30\n',
      '',
      warnedEight,
      'text',
    ]);
    expect(cells[2].metadata.tags).toEqual(['parameters']);
  });

  it('keeps edits over a reload without running them, and sets them aside for the original', async () => {
    await reader.run(1, 'const factor = 7;');
    await tab.reload();
    await reader.status().toMatch(/restored, and have not been run/);
    expect((await texts('.code pre'))[1]).toBe('const factor = 7;');
    expect(await reader.outputs()).toEqual(STORED);
    expect(await texts('.stale')).toHaveLength(4);
    await reader.click('Back to the original');
    await tab.reload();
    await reader.until(() => document.querySelector('.notice')?.textContent).toMatch(/set aside/);
    expect([(await texts('.code pre'))[1], await texts('.stale')]).toEqual(['const factor = 10;', []]);
    await reader.click('Restore them');
    await reader.click('Run all');
    await reader.finished();
    expect((await reader.outputs())[2]).toBe('21');
  });

  it('offers the edits of an older build, and merges them with those of the new one', async () => {
    const handout = path.join(scratch(), 'mine.html');
    fs.copyFileSync(page, handout);
    await reader.open(handout);
    await reader.write(4, "'older work'");
    fs.copyFileSync(path.join(cwd, 'newer/mine.html'), handout);
    await tab.reload();
    await reader
      .until(() => document.querySelector('.notice')?.textContent)
      .toMatch(/another version of this notebook/);
    await reader.write(2, "'newer work'");
    expect((await texts('main'))[0]).not.toContain('older work');
    expect((await reader.download(() => reader.click('Download them'))).text).toContain('older work');
    await reader.click('Restore them');
    expect((await texts('main'))[0]).toContain('older work');
    expect((await texts('main'))[0]).toContain('newer work');
    expect(await texts('.notice')).toEqual([]);
  });

  it("reads a file of the reader's own, keeps it over a reload, and turns save into a download", async () => {
    const own = path.join(scratch(), 'parts.csv');
    fs.writeFileSync(own, 'part,rate\n<b>valve</b>,4\n');
    await tab.upload('header input[multiple]', own);
    await reader.status().toMatch(/Opened parts.csv/);
    const saved = await reader.download(() => reader.run(4, "save(rows, 'out/rows.csv');\ntable(rows)"));
    expect(saved).toEqual({ name: 'rows.csv', text: 'part,rate\n<b>valve</b>,4\n' });
    expect([(await reader.outputs())[2], await texts('td b')]).toEqual(['80', []]);
    const picture = await reader.download(() =>
      reader.run(4, "save({ data: [{ y: [1, 2] }] }, 'a.svg', { widthMm: 85 });"),
    );
    expect(picture.text).toMatch(/^<svg[^>]* width="85mm"/);
    await tab.reload();
    await reader.click('Run all');
    await reader.finished();
    expect((await reader.outputs())[2]).toBe('80');
  });

  it('keeps a drawing inert, and lets no cell reach a host', async () => {
    const requests = [];
    const server = http.createServer((request, response) => response.end(void requests.push(request.url)));
    await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
    onTestFinished(() => server.close());
    const address = `http://127.0.0.1:${server.address().port}/`;
    const svg = `<svg width="9" onclick="a()"><image href="${address}"/><rect/></svg><img src="${address}" onerror="a()">`;
    await reader.run(4, `show({ kind: 'drawing', rows: [], svg: '${svg}' });\nawait fetch('${address}');`);
    expect(await tab.evaluate(() => document.querySelector('.fb-drawing').innerHTML)).toBe(
      '<svg width="9"><rect></rect></svg>',
    );
    expect((await reader.outputs())[4]).toMatch(/TypeError/);
    expect(requests).toEqual([]);
  });

  it('has a blank page that opens a notebook from disk, and runs none of it unasked', async () => {
    await tab.goto(pathToFileURL(path.join(cwd, 'site/index.html')).href);
    await reader.open(
      path.join(cwd, 'site', await tab.evaluate(() => document.querySelector('.links a').getAttribute('href'))),
    );
    await reader.click('Edit', 0);
    await reader.click('Run', 0);
    await reader.until(() => document.querySelectorAll('.fb-drawing svg').length).toBe(1);
    await tab.upload('header input[accept]', path.join(cwd, 'helper.ts'));
    await reader.status().toMatch(/helper.ts.*not valid JSON/);
    await tab.upload(
      'header input[accept]',
      writeNotebook(scratch(), 'theirs', markdown('# Theirs <script>a()</script>'), '6 * 7'),
    );
    await reader.until(() => document.querySelector('h1').textContent).toBe('Theirs <script>a()</script>');
    expect(await reader.outputs()).toEqual(['']);
    await reader.click('Run all');
    await reader.finished();
    expect(await reader.outputs()).toEqual(['42']);
  });
});

describe('on a phone', () => {
  let browser;
  beforeAll(async () => void (browser = await launchChromium()));
  afterAll(() => browser.close());

  it('works from the keyboard alone, says when storage is denied, and prints without its editor', async () => {
    const phone = await browser.newPage({ viewport: { width: 360, height: 700 } });
    await phone.addInitScript(() =>
      Object.defineProperty(window, 'localStorage', {
        get() {
          throw new DOMException('denied', 'SecurityError');
        },
      }),
    );
    await phone.goto(pathToFileURL(page).href);
    const tabTo = async (selector) => {
      for (let i = 0; i < 30 && !(await phone.evaluate((s) => document.activeElement.matches(s), selector)); i++)
        await phone.keyboard.press('Tab');
    };
    await tabTo('.parameters .edit');
    await phone.keyboard.press('Enter');
    await phone.locator('[role=textbox]:focus').waitFor();
    await phone.keyboard.press('Control+a');
    await phone.keyboard.type('const factor = 2;');
    await tabTo('.tools .main');
    await phone.keyboard.press('Enter');
    await phone.getByRole('status').getByText('Done').waitFor();
    expect(await phone.locator('.outputs').nth(2).innerText()).toMatch(/^6\s*$/);
    expect(await phone.locator('.trouble').innerText()).toMatch(/denies storage/);
    expect(await phone.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
    await phone.emulateMedia({ media: 'print' });
    expect(await phone.locator('.cm-editor:visible, .tools:visible, .status-bar:visible, .edit:visible').count()).toBe(
      0,
    );
    expect(await phone.locator('.parameters pre:visible').innerText()).toBe('const factor = 2;');
  });
});
