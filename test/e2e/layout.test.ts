// Pages on a phone, on a dark screen and on paper, in both browsers. What a reader sees is judged from pixels and PDFs.
import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { BROWSERS } from '../support/browsers.js';
import { builtPage, shippedSite } from '../support/built.js';
import { command, markdown, scratchFolders } from '../support/cli.js';

const scratch = scratchFolders();
const terms = (count) => Array.from({ length: count }, (_, i) => `x_{${i}}`).join(' + ');
const CUT_SET = '{main-pump, spare-pump, valve}';

const CELLS = [
  markdown(`# Layout\n\n${`It fails with 1.25e-7 or 3.5 × 10⁻⁴ by ${CUT_SET}. `.repeat(9)}`),
  markdown(`$$y = ${terms(14)} + g(\\theta) \\tag{17}$$\n\n$$\\frac{${terms(14)}}{2}$$`),
  `import { and, drawTree, explore, faultTree, linePlot, or, show, table } from 'faultbook';
const wide = { set: '${CUT_SET}', bare: 'pump-1, pump-2', text: '7.333e-6', a: -6.846e-4, b: 1.5e-9, c: 2.5e-9 };
show(table([wide, wide]), table([{ n: 1 }]));`,
  `const slider = { type: 'integer', min: 1, max: 9, value: 1 } as const;
const sliders = Object.fromEntries([...'abcdefghijklmn'].map((name) => [name, slider]));
explore(sliders, ({ n }) => linePlot([1, 2, 3].map((x) => ({ x, y: x ** Number(n) })), { x: 'x', y: 'y' }));`,
  `let gate = or('Event0', 'Spare');
for (let i = 1; i <= 12; i++) gate = (i % 2 ? and : or)(gate, 'Event' + i);
const pumps = [...'ABCDEF'].map((letter) => 'Pump' + letter);
gate = or(gate, ...pumps);
const events = Object.fromEntries([['Spare', 0.1], ...pumps.map((name) => [name, 0.1]), ...Array.from({ length: 13 }, (_, i) => ['Event' + i, 0.1])]);
drawTree(faultTree(gate, events));`,
];

/** The colours of the screen at some points of an element, each given as shares of its width and of its visible height. */
async function coloursAt(tab, selector, points, scrollLeft = 0) {
  await tab.evaluate(
    ([selector, left]) => {
      document.querySelector(selector).scrollIntoView({ block: 'center' });
      document.querySelector(selector).scrollLeft = left;
      return new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve)));
    },
    [selector, scrollLeft],
  );
  const read = async ([png, selector, points]) => {
    const image = Object.assign(new Image(), { src: `data:image/png;base64,${png}` });
    await image.decode();
    const context = new OffscreenCanvas(image.width, image.height).getContext('2d');
    context.drawImage(image, 0, 0);
    const { left, top, bottom, width } = document.querySelector(selector).getBoundingClientRect();
    const [from, to] = [Math.max(top, 0), Math.min(bottom, innerHeight)];
    const colour = ([x, y]) => context.getImageData(left + 2 + x * (width - 5), from + y * (to - from), 1, 1).data;
    return points.map((point) => [...colour(point)].slice(0, 3));
  };
  return tab.evaluate(read, [(await tab.screenshot()).toString('base64'), selector, points]);
}

/** Whether the left and the right edge of a box have the blue bar. */
async function barsOf(tab, selector, scrollLeft) {
  const edges = [0, 1].map((x) => [x, 0.07]);
  return (await coloursAt(tab, selector, edges, scrollLeft)).map(([red, , blue]) => blue - red > 80);
}

/** Prints the open page. Gives the file, and the words of each sheet with their boxes in points. */
async function print(tab) {
  const file = path.join(scratch(), 'page.pdf');
  fs.writeFileSync(file, await tab.print());
  const { stdout } = await command('pdftotext', ['-bbox', file, '-']);
  const wordsOf = (sheet) =>
    [...sheet.matchAll(/xMin="(.*?)" yMin="(.*?)" xMax="(.*?)" yMax="(.*?)">(.*?)</g)].map((found) => {
      const [left, top, right, bottom] = found.slice(1, 5).map(Number);
      return { left, top, right, bottom, text: found[5] };
    });
  return { file, sheets: stdout.split('<page ').slice(1).map(wordsOf) };
}

describe.each(Object.keys(BROWSERS).flatMap((name) => ['light', 'dark'].map((theme) => [name, theme])))(
  '%s on a %s phone',
  (name, theme) => {
    let tab;
    beforeAll(async () => {
      const { url } = await builtPage('layout', CELLS);
      tab = await BROWSERS[name](scratch(), { width: 390, dark: theme === 'dark' });
      await tab.goto(url);
    });
    afterAll(() => tab.close());

    it('is no wider than the screen', async () => {
      expect(await tab.evaluate(() => [innerWidth, document.documentElement.scrollWidth <= innerWidth])).toEqual([
        390,
        true,
      ]);
    });

    it.each([
      ['table', '[data-cell="2"] .fb-scroll'],
      ['formula', '.katex-display:has(.mfrac)'],
      ['line of code', '[data-cell="2"] pre'],
      ['drawing', '[data-cell="4"] .fb-scroll'],
    ])('marks the side on which a %s is cut off', async (_, selector) => {
      expect(await barsOf(tab, selector, 0)).toEqual([false, true]);
      const hidden = await tab.evaluate((selector) => {
        const box = document.querySelector(selector);
        return box.scrollWidth - box.clientWidth;
      }, selector);
      // An exponent is about this wide.
      expect(await barsOf(tab, selector, hidden - 9)).toEqual([true, true]);
      expect(await barsOf(tab, selector, hidden)).toEqual([true, false]);
    });

    it('marks nothing that is whole', async () => {
      expect(await barsOf(tab, '[data-cell="2"] .fb-figure:last-of-type .fb-scroll')).toEqual([false, false]);
    });

    it('breaks a long sum into lines, clear of its number', async () => {
      const found = await tab.evaluate(() => {
        const box = document.querySelector('.katex-display');
        const [last, tag] = [[...box.querySelectorAll('.base')].at(-1), box.querySelector('.tag')];
        const gap = tag.getBoundingClientRect().top - last.getBoundingClientRect().bottom;
        return { hidden: box.scrollWidth - box.clientWidth, isClear: gap >= 0 };
      });
      expect(found).toEqual({ hidden: 0, isClear: true });
    });

    it('keeps each number and cut set on one line', async () => {
      const heights = await tab.evaluate(() => {
        const wholes = /\{.*?\}|pump-1, pump-2|[\d.]+e-\d|[\d.]+ × 10/g;
        const walker = document.createTreeWalker(document.querySelector('main'), NodeFilter.SHOW_TEXT);
        const found = [];
        for (let node; (node = walker.nextNode());) {
          if (!node.parentElement.closest('[data-cell="0"], td')) continue;
          for (const { index, 0: text } of node.data.matchAll(wholes)) {
            const range = document.createRange();
            range.setStart(node, index);
            range.setEnd(node, index + text.length);
            found.push(range.getBoundingClientRect().height);
          }
        }
        return found;
      });
      expect(heights.length).toBeGreaterThan(30);
      expect(Math.max(...heights)).toBeLessThan(26);
    });

    it('shows the last of many sliders together with its plot', async () => {
      await tab.evaluate(() => document.querySelector('.fb-explorer').scrollIntoView());
      const plot = () => tab.evaluate(() => document.querySelector('.js-plotly-plot')?.data?.[0].y[1]);
      await expect.poll(plot, { timeout: 60_000 }).toBe(2);
      await tab.evaluate(() => [...document.querySelectorAll('input[type=range]')].at(-1).focus());
      await tab.press('ArrowRight');
      await expect.poll(plot, { timeout: 60_000 }).toBe(4);
      const visibleShares = await tab.evaluate(() =>
        [document.activeElement, document.querySelector('.js-plotly-plot')].map((element) => {
          const { top, bottom, height } = element.getBoundingClientRect();
          return (Math.min(bottom, innerHeight) - Math.max(top, 0)) / height;
        }),
      );
      expect(Math.min(...visibleShares)).toBeGreaterThan(0.8);
    });

    it("gives the page, a plot and a drawing the theme's background", async () => {
      const expected = theme === 'dark' ? 18 : 255;
      for (const selector of ['h1', '.fb-plotly', '[data-cell="4"] .fb-scroll']) {
        const [colour] = await coloursAt(tab, selector, [[selector === 'h1' ? 0.9 : 0.02, 0.97]]);
        expect(Math.max(...colour.map((value) => Math.abs(value - expected))), selector).toBeLessThan(3);
      }
    });

    it('prints dark on white, and a tall tree whole and readable over several sheets', async () => {
      const { file, sheets } = await print(tab);
      const names = sheets.map((words) => words.filter(({ text }) => /^Event\d+$/.test(text)));
      expect(
        names
          .flat()
          .map(({ text }) => text)
          .sort(),
      ).toEqual(Array.from({ length: 13 }, (_, i) => `Event${i}`).sort());
      expect(names.filter((words) => words.length > 0).length).toBeGreaterThan(1);
      expect(Math.min(...names.flat().map(({ top, bottom }) => bottom - top))).toBeGreaterThan(7);
      // A grey picture of the sheets has one byte for each point.
      const { stdout } = await command('pdftoppm', ['-gray', '-r', '60', file], { encoding: 'buffer', maxBuffer: 1e8 });
      const darkShare = stdout.filter((grey) => grey < 128).length / stdout.length;
      expect(darkShare).toBeGreaterThan(0.001);
      expect(darkShare).toBeLessThan(0.04);
    });
  },
);

describe.each(Object.keys(BROWSERS))('the shipped site, printed by %s', (name) => {
  let tab, site;
  beforeAll(async () => {
    ({ site } = await shippedSite());
    tab = await BROWSERS[name](scratch());
  });
  afterAll(() => tab.close());
  const open = (page) => tab.goto(pathToFileURL(path.join(site, `${page}.html`)).href);

  it('has an index with each card on one sheet, and no word on top of another', async () => {
    await open('index');
    const cards = await tab.evaluate(() =>
      [...document.querySelectorAll('article')].map((card) => card.innerText.match(/[A-Za-z]+/g)),
    );
    const { sheets } = await print(tab);
    const texts = sheets.map((words) => words.map(({ text }) => text.normalize('NFKC')).join(' '));
    expect(cards.filter((card) => !texts.some((text) => card.every((word) => text.includes(word))))).toEqual([]);
    // The small lettering of the pictures is left out.
    const large = sheets.map((words) =>
      words.filter(({ top, bottom, left, right }) => Math.min(bottom - top, right - left) > 8),
    );
    const overlap = (a, b) =>
      a.left + 1 < b.right && b.left + 1 < a.right && a.top + 3 < b.bottom && b.top + 3 < a.bottom;
    expect(large.flatMap((words) => words.filter((a) => words.some((b) => a !== b && overlap(a, b))))).toEqual([]);
  });

  it("has the reactor's tree in letters of 7 points or more", async () => {
    await open('10-real-fault-trees');
    const labels = (await print(tab)).sheets.flat().filter(({ text }) => /^(no-water|train-[ABC])$/.test(text));
    expect(labels.length).toBeGreaterThan(3);
    expect(Math.min(...labels.map(({ top, bottom }) => bottom - top))).toBeGreaterThan(7);
  });
});
