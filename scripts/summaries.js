// The one-line summaries that the page's editor shows beside the library's names. They come from the API reference.
import fs from 'node:fs';
import path from 'node:path';
import { root } from './stamps.js';

export function summaries() {
  const folder = path.join(root, 'docs/api');
  const pages = fs.readdirSync(folder).map((name) => fs.readFileSync(path.join(folder, name), 'utf8'));
  // Each page lists its functions in a table, as `| [`name`](link) | Summary. |`.
  const rows = pages.flatMap((page) => [...page.matchAll(/^\| \[`(\w+)`\]\(\S+\) +\| (.*?) +\|$/gm)]);
  return Object.fromEntries(rows.map(([, name, summary]) => [name, summary.replace(/[`\\]/g, '')]).sort());
}
