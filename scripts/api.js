// Writes docs/api/ from the doc comments. With --check it writes nothing, and fails if a page is out of date.
import fs from 'node:fs';
import path from 'node:path';
import * as prettier from 'prettier';
import { readExports } from './api/exports.js';
import { renderPages } from './api/pages.js';
import { root } from './stamps.js';

const folder = path.join(root, 'docs', 'api');
const style = { ...(await prettier.resolveConfig(path.join(folder, 'README.md'))), parser: 'markdown' };
const pages = new Map();
for (const [file, text] of renderPages(readExports())) pages.set(file, await prettier.format(text, style));

const present = fs.existsSync(folder) ? fs.readdirSync(folder) : [];
const stored = (file) => (present.includes(file) ? fs.readFileSync(path.join(folder, file), 'utf8') : undefined);
const stale = [...new Set([...pages.keys(), ...present])].filter((file) => stored(file) !== pages.get(file));

if (!process.argv.includes('--check')) {
  fs.mkdirSync(folder, { recursive: true });
  for (const file of stale) {
    if (pages.has(file)) fs.writeFileSync(path.join(folder, file), pages.get(file));
    else fs.rmSync(path.join(folder, file));
  }
} else if (stale.length > 0) {
  console.error(`Out of date in docs/api/: ${stale.join(', ')}. Run npm run docs:api.`);
  process.exitCode = 1;
}
