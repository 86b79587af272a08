// This fails when Plotly changes where it keeps the margins that it arrived at.
import { expect, it, onTestFinished } from 'vitest';
import { drawnMargins } from '../../src/workbench/internals/plotly-drafts.js';
import { requirePackage } from '../../src/workbench/package.js';
import { launchChromium } from '../../src/workbench/site/chromium.js';

it('reads the margins that Plotly drew, after it made room for a long label', async () => {
  const browser = await launchChromium();
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  await page.addScriptTag({ path: requirePackage.resolve('plotly.js-cartesian-dist-min') });
  const margins = () => page.evaluate(`(${drawnMargins})(document.body)`);
  expect(await margins()).toBeUndefined();
  const drawnLeft = await page.evaluate(async () => {
    const layout = { margin: { l: 5, r: 11, t: 12, b: 13 }, yaxis: { automargin: true } };
    await window.Plotly.newPlot(document.body, [{ x: [1], y: ['a label that needs much room'] }], layout);
    return Number(document.querySelector('.nsewdrag').getAttribute('x'));
  });
  expect(drawnLeft).toBeGreaterThan(100);
  expect(await margins()).toMatchObject({ l: drawnLeft, r: 11, t: 12, b: 13 });
});
