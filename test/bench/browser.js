// Chromium, for the benchmarks of pages.
import fs from 'node:fs';
import path from 'node:path';
import { chromium } from 'playwright-core';

export function launch() {
  const onPath = process.env.PATH.split(path.delimiter)
    .map((folder) => path.join(folder, 'chromium'))
    .find(fs.existsSync);
  return chromium.launch({ executablePath: process.env.CHROME_PATH ?? onPath });
}

/** The value below which this share of the times lie, to a tenth. */
export function quantile(times, share) {
  return Number(times.toSorted((a, b) => a - b)[Math.floor(share * (times.length - 1))].toFixed(1));
}
