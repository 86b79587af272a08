// How long an edited cell takes from Shift+Enter to its result, and the size of each page: node test/bench/editor.js [SITE]
import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { launch, quantile } from './browser.js';

/** Resolves to the times until the cell shows its result, and until all cells below it have run too. */
async function run(section) {
  const pause = () => new Promise((resolve) => setTimeout(resolve, 1));
  const [start, before] = [performance.now(), section.querySelector('.outputs')];
  section.querySelector('.tools .main').click();
  const isShown = () =>
    section.querySelector('.outputs') !== before &&
    [...section.querySelectorAll('.outputs .fb-plotly')].every((plot) => plot.querySelector('svg'));
  while (!isShown()) await pause();
  const own = performance.now() - start;
  while (!/^Done/.test(document.querySelector('[role=status]').textContent)) await pause();
  return [own, performance.now() - start];
}

const site = process.argv[2] ?? 'site';
const pages = fs.readdirSync(site).filter((name) => name.endsWith('.html'));
console.log(
  `The largest page has ${Math.max(...pages.map((name) => fs.statSync(path.join(site, name)).size)) / 1e6} MB.`,
);

const browser = await launch();
const url = pathToFileURL(
  path.resolve(
    site,
    pages.find((name) => name.startsWith('02-')),
  ),
).href;
const rows = [];
for (let index = 0, count = 1; index < count; index++) {
  const page = await browser.newPage();
  await page.goto(url);
  // A solution is folded away, and has no Edit button in sight.
  const cells = page.locator('section:has(> .outputs:not(:empty)):has(> .edit:visible)');
  count = await cells.count();
  const section = page.locator(`[data-cell="${await cells.nth(index).getAttribute('data-cell')}"]`);
  // The reader runs it at once, so the first time includes the start of the worker and all cells above.
  await section.getByRole('button', { name: 'Edit' }).click();
  await section.locator('.tools').waitFor();
  const times = [];
  for (let i = 0; i < 4; i++) times.push(await section.evaluate(run));
  const later = (which) =>
    quantile(
      times.slice(1).map((both) => both[which]),
      0.5,
    );
  rows.push({
    cell: index + 1,
    'first ms': Math.round(times[0][0]),
    'later ms': later(0),
    'with all below ms': later(1),
  });
  await page.close();
}
await browser.close();
console.table(rows);
