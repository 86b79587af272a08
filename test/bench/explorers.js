// How long each explorer takes from a moved control to its redrawn picture: node test/bench/explorers.js [SITE]
import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { chromium } from 'playwright-core';

const site = process.argv[2] ?? 'site';
const onPath = process.env.PATH.split(path.delimiter)
  .map((folder) => path.join(folder, 'chromium'))
  .find(fs.existsSync);
const browser = await chromium.launch({ executablePath: process.env.CHROME_PATH ?? onPath });

/** Drags each slider from end to end, a frame apart. The time includes style and layout. */
async function drag(live) {
  live.scrollIntoView();
  const times = [];
  for (const input of live.querySelectorAll('input[type=range], select')) {
    for (let step = 0; step <= 10; step++) {
      await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
      const start = performance.now();
      if (input.type === 'range') input.value = Math.round((step / 10) * input.max);
      else input.selectedIndex = step % input.length;
      input.dispatchEvent(new Event(input.type === 'range' ? 'input' : 'change'));
      live.getBoundingClientRect();
      times.push(performance.now() - start);
    }
    live.querySelector('button').click();
  }
  return times.sort((a, b) => a - b);
}

const rows = [];
for (const file of fs.readdirSync(site).filter((name) => name.endsWith('.html'))) {
  const page = await browser.newPage();
  await page.goto(pathToFileURL(path.resolve(site, file)).href);
  for (const [index, explorer] of (await page.locator('.fb-explorer > .fb-live').all()).entries()) {
    const times = await explorer.evaluate(drag);
    const at = (share) => Number(times[Math.floor(share * (times.length - 1))].toFixed(1));
    rows.push({ page: file, explorer: index + 1, 'median ms': at(0.5), '95% ms': at(0.95), 'worst ms': at(1) });
  }
  await page.close();
}
await browser.close();
console.table(rows);
