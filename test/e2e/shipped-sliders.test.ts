// No position of a shipped slider gives an error, unless the notebook's text announces it.
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { launchChromium } from '../../src/workbench/site/chromium.js';
import { NOTEBOOK_NAMES, shippedSite } from '../support/built.js';

/** Each error that a notebook announces, with the words in which it does so. */
const ANNOUNCED = [{ error: /^Unrelated faults found = 1: /, words: 'where the model gives up' }];

let browser, site;
beforeAll(async () => {
  ({ site } = await shippedSite());
  browser = await launchChromium();
});
afterAll(() => browser.close());

/** Runs in a page. Moves each control to both ends, one step in from those, and one step each way from its start. */
async function moveEveryControl(live) {
  const result = live.querySelector('.fb-result');
  const settled = async () => {
    while (result.ariaBusy === 'true') await new Promise((resolve) => setTimeout(resolve, 5));
  };
  const errors = [];
  let changes = 0;
  for (const label of live.querySelectorAll('.fb-control')) {
    const input = label.querySelector('input, select');
    live.querySelector('button').click();
    await settled();
    const [before, start, last] = [result.innerHTML, Number(input.value), Number(input.max)];
    const values = { range: [start - 1, start + 1, 0, 1, last - 1, last], checkbox: [!input.checked] }[input.type];
    for (const value of values ?? [...input.options].map((option) => option.value)) {
      input[input.type === 'checkbox' ? 'checked' : 'value'] = value;
      input.dispatchEvent(new Event(input.type === 'range' ? 'input' : 'change'));
      await settled();
      if (result.innerHTML !== before) changes++;
      const error = result.firstChild.textContent || result.textContent.match(/NaN|Infinity|undefined/)?.[0];
      if (error) errors.push(`${label.firstChild.textContent} = ${input.ariaValueText ?? value}: ${error}`);
    }
  }
  return { errors, changes };
}

async function open(name) {
  const page = await browser.newPage();
  await page.goto(pathToFileURL(path.join(site, `${name}.html`)).href);
  return page;
}

it.each(NOTEBOOK_NAMES)('%s has explorers that answer to every control without an error', async (name) => {
  const page = await open(name);
  const faults = [];
  page.on('pageerror', (error) => faults.push(error.message));
  const text = await page.locator('main').textContent();
  const isAnnounced = (message) => ANNOUNCED.some(({ error, words }) => error.test(message) && text.includes(words));
  const explorers = await page.locator('.fb-explorer > .fb-live').all();
  expect(explorers.length).toBeGreaterThan(0);
  for (const explorer of explorers) {
    const { errors, changes } = await explorer.evaluate(moveEveryControl);
    faults.push(...errors.filter((message) => !isAnnounced(message)));
    expect(changes).toBeGreaterThan(0);
  }
  expect(faults).toEqual([]);
  await page.close();
});

it("gives Figure 5a's curve for an easy θ of 0, goes past the best N, and takes a tiny ρ", async () => {
  const page = await open('02-eckhardt-lee');
  const curveAt = async (label, text) => {
    const box = page.getByRole('textbox', { name: label });
    const explorer = page.locator('.fb-explorer', { has: box });
    await box.fill(text);
    await box.press('Enter');
    await explorer.locator('.fb-result[aria-busy=false]').waitFor();
    expect(await explorer.locator('.fb-message').textContent()).toBe('');
    const curve = await explorer.locator('.js-plotly-plot').evaluate((plot) => plot.data[0]);
    return { ...curve, cells: await explorer.locator('td').allTextContents() };
  };
  // Table 1e has a mass of 1e-5 at θ = 0.6, where three versions fail with 3θ² − 2θ³ = 0.648.
  expect((await curveAt('θ of the easy inputs', '0')).y[1]).toBeNear(0.648e-5);
  const { x, cells } = await curveAt('θ of the easy inputs', '0.35');
  expect(Number(cells[0])).toBeGreaterThan(41);
  expect(x.at(-1)).toBeGreaterThan(Number(cells[0]));
  expect((await curveAt('Correlation ρ', '0.0005')).y[0]).toBeNear(2e-4);
  await page.close();
});
