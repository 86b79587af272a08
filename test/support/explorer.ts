// One explorer that the tests of built pages and of live Jupyter both drive.
import { expect } from 'vitest';
import { atLeast, faultTree, probability } from '../../src/library.js';

export const EXPLORER_CELLS = [
  "import { atLeast, explore, faultTree, linePlot, probability, range, sweep } from 'faultbook';\nconst names = ['a', 'b', 'c'];",
  'const outvoted = (k: number, a: number) => probability(faultTree(atLeast(k, names), { a, b: 0.1, c: 1e-9 }));',
  `explore(
    { p: { label: 'P_{a}', min: 0, max: 1, step: 0.01, value: 0.2 } },
    ({ p }) => {
      const rows = sweep({ k: range(1, 3) }, ({ k }) => outvoted(k, p));
      return linePlot(rows, { x: 'k', y: 'value' });
    },
  );`,
];

const inNode = (p) =>
  [1, 2, 3].map((k) => probability(faultTree(atLeast(k, 'a', 'b', 'c'), { a: p, b: 0.1, c: 1e-9 })));

/** Moves the slider by keyboard, types good and bad values and resets, comparing the plot with Node's numbers. */
export async function driveExplorer(page) {
  const explorer = page.locator('.fb-explorer .fb-live').first();
  const settled = () => explorer.locator('.fb-result[aria-busy=false]').waitFor({ state: 'attached' });
  const plotted = () => settled().then(() => explorer.locator('.js-plotly-plot').evaluate((plot) => plot.data[0].y));
  const type = async (text) => {
    await explorer.getByRole('textbox').fill(text);
    await page.keyboard.press('Enter');
    await settled();
  };
  await explorer.scrollIntoViewIfNeeded();
  // The first picture is the stored one, which has twelve digits.
  expect(await plotted()).toEqual(inNode(0.2).map((value) => Number(value.toPrecision(12))));

  await explorer.getByRole('slider', { name: 'P_a' }).focus();
  for (let i = 0; i < 3; i++) await page.keyboard.press('ArrowRight');
  expect(await explorer.getByRole('textbox').inputValue()).toBe('0.23');
  expect(await plotted()).toEqual(inNode(0.23));

  await type('1.5');
  expect(await explorer.getByRole('alert').innerText()).toMatch(
    /probability of a must be a number from 0 to 1, but it is 1.5/,
  );
  expect(await explorer.locator('.js-plotly-plot').isVisible()).toBe(false);
  await type('1e-7');
  expect(await plotted()).toEqual(inNode(1e-7));

  await explorer.getByRole('button', { name: 'Reset' }).click();
  expect(await plotted()).toEqual(inNode(0.2));
}
