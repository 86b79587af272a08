// What a reader can keep, compare and send: Save, Pin, parameter fields and the link.
import fs from 'node:fs';
import path from 'node:path';
import { afterAll, afterEach, beforeAll, describe, expect, it } from 'vitest';
import { launchChromium } from '../../src/workbench/site/chromium.js';
import { BROWSERS } from '../support/browsers.js';
import { builtPage } from '../support/built.js';
import { code, faultbook, markdown, readJson, scratchFolders } from '../support/cli.js';
import { readerOf } from '../support/reader.js';

const CELLS = [
  markdown('# Powers\n\n## One\n\n## Two'),
  "import { and, drawTree, explore, faultTree, linePlot, save, show, sweep, table } from 'faultbook';",
  code(
    "const scale = 1; // multiplies every result\n// The unit\nconst unit = 'h';\nconst sizes = [1, 2, 3];\nconst loud = false;",
    'parameters',
  ),
  `const rowsAt = (p: number) => sweep({ n: sizes }, ({ n }) => scale * p ** n);
const plot = linePlot(rowsAt(1 / 3), { x: 'n', y: 'value' });
const facts = table([{ unit, third: scale / 3, many: 2n ** 70n, never: Infinity, loud }], { caption: 'Facts & $p_3$' });
const drawing = drawTree(faultTree(and('A', 'B'), { A: 0.1, B: 1 / 3 }));
show(plot, facts, drawing);
for (const ending of ['csv', 'tex', 'md']) save(facts, 'facts.' + ending);
save(plot, 'plot.csv'); save(drawing, 'drawing.csv'); save(drawing, 'drawing.svg');`,
  markdown('A third is 0.333.'),
  `explore({
  p: { min: 0, max: 1, step: 0.1, value: 0.5 },
  kind: { choices: ['a b', 'c&d'], value: 'a b' },
}, ({ p }) => {
  save(rowsAt(p), 'rows.csv');
  const guides = [{ y: Math.max(p / 2, 0.3), label: 'half' }];
  return [linePlot(rowsAt(p), { x: 'n', y: 'value', guides }), table(rowsAt(p))];
});`,
  markdown('## Three\n\nWords alone, about Figure 15.9.'),
];

const scratch = scratchFolders();
let browser, built, page, faults;
beforeAll(async () => {
  [built, browser] = await Promise.all([builtPage('powers', CELLS), launchChromium()]);
});
afterEach(async () => {
  await page?.context().close();
  page = undefined;
  expect(faults ?? []).toEqual([]);
});
afterAll(() => browser.close());

async function open(address = built.url) {
  await page?.context().close();
  const context = await browser.newContext({ permissions: ['clipboard-read', 'clipboard-write'] });
  [page, faults] = [await context.newPage(), []];
  page.on('pageerror', (error) => faults.push(error.message));
  await page.goto(address);
}

const explorer = () => page.locator('.fb-explorer > .fb-live');
const settled = () => explorer().locator('.fb-result[aria-busy=false]').waitFor({ state: 'attached' });
const press = (name, scope = explorer()) => scope.getByRole('button', { name, exact: true }).click();
const drawn = (read) => settled().then(() => explorer().locator('.js-plotly-plot').evaluate(read));
const curves = () => drawn((plot) => plot.data.map(({ y }) => y));
const done = () => page.getByRole('status').getByText('Done').waitFor();
const poll = (read) => expect.poll(read, { timeout: 60_000 });

async function type(box, text) {
  await box.fill(text);
  await box.press('Enter');
}

async function setP(text) {
  await type(explorer().getByRole('textbox'), text);
  await settled();
}

async function download(action) {
  const [file] = await Promise.all([page.waitForEvent('download'), action()]);
  const bytes = fs.readFileSync(await file.path());
  return { name: file.suggestedFilename(), bytes, text: bytes.toString() };
}

async function saveAs(figure, format) {
  await press('Save', figure);
  return download(() => press(format, figure));
}

describe('Save', () => {
  it('gives the same files as save does on the kernel', async () => {
    await open();
    const figures = page.locator('[data-cell="3"] .fb-figure');
    const cases = [
      [0, 'CSV', 'plot.csv'],
      [1, 'CSV', 'facts.csv'],
      [1, 'LaTeX', 'facts.tex'],
      [1, 'Markdown', 'facts.md'],
      [2, 'CSV', 'drawing.csv'],
      [2, 'SVG', 'drawing.svg'],
    ];
    for (const [index, format, file] of cases) {
      const { text } = await saveAs(figures.nth(index), format);
      expect(text, file).toBe(fs.readFileSync(path.join(built.site, '..', file), 'utf8'));
    }
    const png = await saveAs(figures.first(), 'PNG');
    // A PNG's header has its width at byte 16.
    expect([png.name, png.bytes.readUInt32BE(16)]).toEqual(['powers-plot-4.png', 3 * 720]);
  });

  it('names a file after the settings, and offers one file of a callback, for the current ones', async () => {
    await open();
    await setP('0.25');
    const text = 'n,value\n1,0.25\n2,0.0625\n3,0.015625\n';
    const saved = await saveAs(explorer().locator('figure').first(), 'CSV');
    expect(saved).toMatchObject({ name: 'powers-plot-6_p=0.25_kind=a-b.csv', text });
    expect(await download(() => press('Download rows.csv'))).toMatchObject({ name: 'rows_p=0.25_kind=a-b.csv', text });
    expect(fs.readFileSync(path.join(built.site, '../rows.csv'), 'utf8')).toContain('3,0.125');

    await type(page.getByRole('textbox', { name: 'unit' }), 'd');
    await done();
    await setP('0.1');
    await setP('0.25');
    expect((await download(() => press('Download rows.csv'))).text).toBe(text);
    expect(await page.locator('[data-cell="5"] .saved').count()).toBe(0);
  });
});

describe('Pin', () => {
  it('keeps curves and values, saves them, returns to them and removes them', async () => {
    await open();
    await press('Pin');
    await setP('0.25');
    await press('Pin');
    await setP('1');
    expect(await curves()).toEqual([
      [1, 1, 1],
      [0.5, 0.25, 0.125],
      [0.25, 0.0625, 0.015625],
    ]);
    expect(await explorer().locator('.legendtext').allTextContents()).toEqual(['Pin 1 (p: 0.5)', 'Pin 2 (p: 0.25)']);
    expect(await explorer().locator('tr').nth(2).locator('td').allTextContents()).toEqual(['2', '1', '0.25', '0.0625']);
    const plot = explorer().locator('figure').first();
    expect((await saveAs(plot, 'CSV')).text).toContain('Current (p: 1),3,1\nPin 1 (p: 0.5),1,0.5\n');
    expect((await saveAs(plot, 'SVG')).text).toMatch(/Current \(p: 1\).*Pin 2 \(p: 0.25\)/s);

    await press('Pin 1 (p: 0.5)');
    await press('Remove pin 1');
    expect(await curves()).toEqual([
      [0.5, 0.25, 0.125],
      [0.25, 0.0625, 0.015625],
    ]);
  });

  it('holds the axes during a drag, and draws there just what Plotly would draw afresh', async () => {
    await open();
    await explorer().scrollIntoViewIfNeeded();
    const slider = explorer().getByRole('slider');
    const range = () => drawn((plot) => plot.layout.yaxis.range);
    const before = await range();
    await slider.dispatchEvent('pointerdown');
    const drag = (position) =>
      slider.evaluate((input, value) => Object.assign(input, { value }).dispatchEvent(new Event('input')), position);
    await drag(5);
    await settled();
    expect(await range()).toEqual(before);
    await drag(9);
    const grown = await range();
    expect(grown[0]).toBe(before[0]);
    expect(grown[1]).toBeGreaterThan(0.9);
    // The guide moves in the first of these steps, and only the curve in the second.
    for (const position of [6, 5]) {
      await drag(position);
      expect(await range()).toEqual(grown);
    }

    const [quick, afresh] = await drawn(async (plot) => {
      const marks = () =>
        [...plot.querySelectorAll('.js-line, .point, .shapelayer path, .ytick text, .annotation .cursor-pointer')].map(
          (mark) => [mark.getAttribute('d'), mark.getAttribute('transform'), mark.textContent],
        );
      const quick = marks();
      const made = Object.getOwnPropertySymbols(window).find((key) => key.description.startsWith('faultbook.packs'));
      await (await window[made].made.get('plotly')).newPlot(plot, plot.data, plot.layout);
      return [quick, marks()];
    });
    expect(quick.length).toBeGreaterThan(8);
    expect(quick).toEqual(afresh);
    await slider.dispatchEvent('pointerup');
    await poll(async () => (await range())[1]).toBeLessThan(0.7);
  });
});

describe('parameter fields', () => {
  it('have the names and comments of the cell, run the page, and mark the notes on results', async () => {
    await open();
    const labels = await page.locator('.parameter-form label').allTextContents();
    expect(labels).toEqual(['scalemultiplies every result', 'unitThe unit', 'sizes', 'loud']);
    await type(page.getByRole('textbox', { name: 'scale' }), '6');
    await done();
    expect(await page.locator('[data-cell="3"] td').nth(1).innerText()).toBe('2');
    expect(await page.locator('.for-defaults').allInnerTexts()).toEqual(['A third is 0.333.']);
    await page.getByRole('checkbox', { name: 'loud' }).check();
    await poll(() => page.locator('[data-cell="3"] td').last().innerText()).toBe('yes');

    await type(page.getByRole('textbox', { name: 'sizes' }), '[1, scale]');
    await page.getByText('Parameter sizes must be a list').waitFor();
    await press('Default values', page);
    await poll(() => page.locator('[data-cell="3"] td').nth(1).innerText()).toBe('0.333333');
    expect(await page.locator('.for-defaults').count()).toBe(0);
    await poll(() => page.url()).toBe(built.url);
  });
});

describe('the link', () => {
  const SHOWN = [
    [0.5, 0.125],
    [1, 0.5],
  ];

  async function explore() {
    await open();
    await press('Pin');
    await setP('0.25');
    await explorer().getByRole('combobox').selectOption('c&d');
    for (const [name, text] of Object.entries({ scale: '2', sizes: '[1, 2]' })) {
      await type(page.getByRole('textbox', { name }), text);
      await done();
    }
    await poll(curves).toEqual(SHOWN);
  }

  it('shows the same figures in another browser, after a reload, after a jump to a heading, and in print', async () => {
    await explore();
    await press('Copy link');
    await open(await page.evaluate(() => navigator.clipboard.readText()));
    await done();
    expect(await curves()).toEqual(SHOWN);
    await poll(async () => Math.abs((await explorer().boundingBox()).y)).toBeLessThan(200);

    await page.getByRole('link', { name: 'Three' }).click();
    await poll(() => page.url()).toMatch(/#v=1&p\.scale=2&.*&at=Three$/);
    await page.reload();
    await done();
    expect(await curves()).toEqual(SHOWN);
    await page.emulateMedia({ media: 'print' });
    expect(await page.locator('.fb-defaults:visible').allInnerTexts()).toEqual(['p: 0.25; kind: c&d.']);
    expect(await explorer().locator('.js-plotly-plot').isVisible()).toBe(true);
  });

  it('prints a moved explorer in place of its stored picture', async () => {
    await open();
    await setP('0.25');
    await page.emulateMedia({ media: 'print' });
    expect(await page.locator('.fb-explorer img:visible').count()).toBe(0);
    expect(await page.locator('.fb-explorer td:visible').nth(1).innerText()).toBe('0.25');
  });

  it('goes into the download, so that faultbook run gives the same figure', async () => {
    await explore();
    const file = path.join(scratch(), 'powers.ipynb');
    fs.writeFileSync(file, (await download(() => press('Download notebook', page))).text);
    const plotted = () => {
      const cell = readJson(file).cells.find(({ source }) => [source].flat().join('').includes('explore({'));
      return cell.outputs.flatMap(({ data }) => data?.['application/vnd.plotly.v1+json']?.data ?? []).map(({ y }) => y);
    };
    expect(plotted()).toEqual(SHOWN);
    const { status, stderr } = await faultbook(['run', file]);
    expect(status, stderr).toBe(0);
    expect(plotted()).toEqual(SHOWN);
  });

  // The id is part of every link that was sent, so it must never change.
  const ID = 'sliders-c55b';

  it('reports and leaves out what does not fit, and never runs code', async () => {
    const fields = `p.scale=console.log(7)&p.nope=1&p.unit=';x='&${ID}.p=0.25&${ID}.kind=z&${ID}.q=1&sliders-0.r=1`;
    await open(`${built.url}#v=1&${fields}`);
    await done();
    const notice = await page.locator('.link-notice').innerText();
    for (const part of [
      /scale must be a number/,
      /no parameter .nope/,
      /kind cannot be .z/,
      /no control .q/,
      /controls .r/,
    ])
      expect(notice).toMatch(part);
    expect(await page.locator('[data-cell="3"] td').first().innerText()).toBe("';x='");
    expect(await curves()).toEqual([[0.25, 0.0625, 0.015625]]);

    await open(`${built.url}#v=2&${ID}.p=0.25`);
    expect(await page.locator('.link-notice').innerText()).toContain('Another release');
    expect(await explorer().getByRole('textbox').inputValue()).toBe('0.5');
  });

  it('opens in Firefox, whose Save gives the pins', async ({ onTestFinished }) => {
    const tab = await BROWSERS.Firefox(scratch());
    onTestFinished(() => tab.close());
    const reader = readerOf(tab);
    await tab.goto(`${built.url}#v=1&p.scale=2&${ID}.p=0.25&${ID}-pin1.p=1`);
    await reader.finished();
    await reader.until(() => document.querySelector('.fb-result[aria-busy=false] tbody tr')?.textContent).toBe('10.52');
    const click = (name) => document.querySelector(`.fb-result [aria-label="${name}"]`).click();
    await tab.evaluate(click, 'Save');
    expect((await reader.download(() => tab.evaluate(click, 'SVG'))).text).toContain('Pin 1 (p: 1)');
    await tab.evaluate(() => document.querySelector('[type=range]').focus());
    await tab.press('ArrowRight');
    await reader.until(() => location.hash).toContain(`${ID}.p=0.3&`);
  });
});
