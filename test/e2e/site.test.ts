// The shipped notebooks, and their pages as a reader gets them.
import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { launchChromium } from '../../src/workbench/site/chromium.js';
import { PRINT_AREAS, layOut, openPrinter } from '../../src/workbench/site/pdf.js';
import { BROWSERS } from '../support/browsers.js';
import { NOTEBOOKS, NOTEBOOK_NAMES as names, shippedHandouts, shippedSite } from '../support/built.js';
import { readJson, scratchFolders } from '../support/cli.js';
import { readerOf } from '../support/reader.js';

const scratch = scratchFolders();
let browser, site;

beforeAll(async () => {
  ({ site } = await shippedSite());
  browser = await launchChromium();
});
afterAll(() => browser.close());

/** Opens a page over file://, and collects whatever it should not do. */
async function open(name, width) {
  const page = await browser.newPage({ viewport: { width, height: 800 } });
  const faults = [];
  const url = pathToFileURL(path.join(site, `${name}.html`)).href;
  page.on('console', (message) => message.type() === 'error' && faults.push(message.text()));
  page.on('pageerror', (error) => faults.push(error.message));
  page.on(
    'request',
    (request) => request.url() !== url && !/^(data|blob):/.test(request.url()) && faults.push(request.url()),
  );
  await page.goto(url);
  return { page, faults };
}

it('has a gallery with a question and a figure for each notebook', async () => {
  const { page, faults } = await open('index', 1200);
  expect(
    await page
      .locator('article:has(img):has(p:not(:empty)) h2 a')
      .evaluateAll((links) => links.map((link) => link.getAttribute('href')).sort()),
  ).toEqual(names.map((name) => `${name}.html`).sort());
  expect(faults).toEqual([]);
});

describe.each(names)('%s', (name) => {
  it('is one file under 4 MB that works on a phone, with no console error and no request', async () => {
    expect(fs.statSync(path.join(site, `${name}.html`)).size).toBeLessThan(4e6);
    const { page, faults } = await open(name, 390);
    for (const plot of await page.locator('.fb-plot').all()) {
      await plot.scrollIntoViewIfNeeded();
      await plot.locator('.js-plotly-plot').waitFor();
    }
    expect(await page.locator('nav a').count()).toBeGreaterThan(2);
    expect(await page.locator('.katex-error, .stderr').allInnerTexts()).toEqual([]);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(390);
    expect(faults).toEqual([]);
    await page.close();
  });

  it('prints with every figure and table inside the margins and within one page', async () => {
    const page = await openPrinter(browser, 'a4');
    await layOut(page, path.join(site, `${name}.html`), 'a4');
    const boxes = await page.evaluate(() =>
      [...document.querySelectorAll('.fb-figure, .fb-figure table, .fb-drawing, .katex-display .base')]
        // A tall drawing prints as strips, and each of those must fit.
        .flatMap((box) => (box.querySelector('.fb-strips') ? [...box.querySelectorAll('.fb-strips > svg')] : [box]))
        .map((box) => {
          const { right, height } = box.getBoundingClientRect();
          return { right, height, text: box.textContent.slice(0, 60) };
        }),
    );
    expect(
      boxes.filter(({ right, height }) => right > PRINT_AREAS.a4.width + 1 || height > PRINT_AREAS.a4.height),
    ).toEqual([]);
    await page.close();
  });

  it('has a student copy without its solutions', async () => {
    const { site: handouts } = await shippedHandouts();
    const cellsOf = (folder) => readJson(path.join(folder, `${name}.ipynb`)).cells;
    const solutions = cellsOf(NOTEBOOKS).filter((cell) => cell.metadata.tags?.includes('solution'));
    const sources = cellsOf(handouts).map((cell) => cell.source.join(''));
    expect(solutions.filter((cell) => sources.includes(cell.source.join('')))).toEqual([]);
    expect(fs.readFileSync(path.join(site, `${name}.html`), 'utf8').split('<section class="answer"').length - 1).toBe(
      solutions.length,
    );
    expect(fs.readFileSync(path.join(handouts, `${name}.html`), 'utf8')).not.toContain('<section class="answer"');
  });
});

/** Runs in a page: the text of each cell's outputs, and the data of its plots. */
async function readOutputs() {
  const cells = [];
  for (const outputs of document.querySelectorAll('.outputs')) {
    const plots = [];
    for (const figure of outputs.querySelectorAll('figure:has(> script, .fb-plotly):not(.fb-explorer > .fb-still *)')) {
      const stored = figure.querySelector(':scope > script');
      if (!stored) figure.scrollIntoView();
      while (!stored && !figure.querySelector('.js-plotly-plot'))
        await new Promise((resolve) => setTimeout(resolve, 10));
      const { data } = stored ? JSON.parse(stored.textContent) : figure.querySelector('.js-plotly-plot');
      plots.push(data.map(({ name, x, y, z }) => [name, x, y, z]));
    }
    const copy = outputs.cloneNode(true);
    for (const part of copy.querySelectorAll('script, .fb-still, .fb-plotly')) part.remove();
    cells.push(`${copy.textContent.replace(/\s+/g, '')} ${JSON.stringify(plots)}`);
  }
  return cells;
}

const NUMBER = /\d+(?:\.\d+)?(?:e[-+]?\d+)?/g;

describe.each(Object.keys(BROWSERS))('run in a page by %s', (browserName) => {
  let tab;
  beforeAll(async () => void (tab = await BROWSERS[browserName](scratch())));
  afterAll(() => tab.close());

  it.each(names)("%s gives the kernel's numbers", async (name) => {
    const reader = readerOf(tab);
    await reader.open(path.join(site, `${name}.html`));
    const onKernel = await tab.evaluate(readOutputs);
    await tab.evaluate(() => document.querySelectorAll('.outputs').forEach((outputs) => (outputs.dataset.stored = '')));
    await reader.click('Edit', 0);
    await reader.click('Run', 0);
    await reader.finished();
    await reader.status().toMatch(/^Done/);
    const kept = await tab.evaluate(() =>
      [...document.querySelectorAll('[data-stored]')].map((outputs) => outputs.parentElement.textContent),
    );
    expect(kept.filter((text) => !text.includes('analyzeHazard needs'))).toEqual([]);
    const inPage = await tab.evaluate(readOutputs);
    expect(inPage.map((text) => text.replace(NUMBER, '#'))).toEqual(onKernel.map((text) => text.replace(NUMBER, '#')));
    const [ours, theirs] = [inPage, onKernel].map((cells) => cells.join(' ').match(NUMBER).map(Number));
    ours.forEach((number, i) => expect(number).toBeNear(theirs[i]));
  });
});
