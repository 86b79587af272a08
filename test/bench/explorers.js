// How long each explorer takes from a moved control to its redrawn picture: node test/bench/explorers.js SITE...
// Give the site of another checkout too, to have both in one run. ONLY=02 keeps to the pages whose names start so.
import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { launch, quantile } from './browser.js';

/** Drags each slider from end to end, a frame apart. The time includes style and layout. */
async function drag(live) {
  const settled = () =>
    new Promise((resolve) => {
      const busy = live.querySelector('[aria-busy=true]');
      if (busy) new MutationObserver(resolve).observe(busy, { attributeFilter: ['aria-busy'] });
      else resolve();
    });
  // A reader scrolls to the explorer and moves the pointer to it, and that takes a moment.
  live.scrollIntoView();
  live.querySelector('.fb-controls').dispatchEvent(new Event('pointerenter'));
  await new Promise((resolve) => setTimeout(resolve, 700));
  const times = [];
  for (const input of live.querySelectorAll('input[type=range], select')) {
    for (let step = 0; step <= 10; step++) {
      await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
      const start = performance.now();
      if (input.type === 'range') input.value = Math.round((step / 10) * input.max);
      else input.selectedIndex = step % input.length;
      input.dispatchEvent(new Event(input.type === 'range' ? 'input' : 'change'));
      await settled();
      live.getBoundingClientRect();
      times.push(performance.now() - start);
    }
    live.querySelector('button').click();
    await settled();
  }
  return times;
}

const summary = (times) => ({
  'median ms': quantile(times, 0.5),
  '95% ms': quantile(times, 0.95),
  'worst ms': quantile(times, 1),
});

const browser = await launch();
for (const site of process.argv.length > 2 ? process.argv.slice(2) : ['site']) {
  const [rows, all, withPlot] = [[], [], []];
  const pages = fs
    .readdirSync(site)
    .filter((name) => name.endsWith('.html') && name.startsWith(process.env.ONLY ?? ''));
  for (const file of pages) {
    const page = await browser.newPage();
    await page.goto(pathToFileURL(path.resolve(site, file)).href);
    for (const [index, explorer] of (await page.locator('.fb-explorer > .fb-live').all()).entries()) {
      const times = await explorer.evaluate(drag);
      const plot = (await explorer.locator('.fb-plotly').count()) > 0;
      if (times.length > 0)
        rows.push({ page: file, explorer: index + 1, plot, 'first ms': quantile([times[0]], 1), ...summary(times) });
      if (plot) withPlot.push(...times);
      all.push(...times);
    }
    await page.close();
  }
  console.log(site);
  const totals = Object.entries({ 'all with a plot': withPlot, all }).filter(([, times]) => times.length > 0);
  console.table([...rows, ...totals.map(([page, times]) => ({ page, ...summary(times) }))]);
}
await browser.close();
