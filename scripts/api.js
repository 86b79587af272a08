// Writes docs/api/ from the doc comments, with TypeDoc. With --check it only fails if a page is out of date.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { readApi, writePages } from './typedoc.js';
import { root } from './stamps.js';

const folder = path.join(root, 'docs', 'api');
const api = await readApi();

if (process.argv.includes('--check')) {
  const fresh = fs.mkdtempSync(path.join(os.tmpdir(), 'faultbook-api-'));
  await writePages(api, fresh);
  const read = (file) => fs.existsSync(file) && fs.readFileSync(file, 'utf8');
  const files = new Set([folder, fresh].flatMap((one) => fs.readdirSync(one)));
  const stale = [...files].filter((file) => read(path.join(folder, file)) !== read(path.join(fresh, file)));
  fs.rmSync(fresh, { recursive: true });
  if (stale.length > 0) {
    console.error(`Out of date in docs/api/: ${stale.join(', ')}. Run npm run docs:api.`);
    process.exitCode = 1;
  }
} else {
  await writePages(api, folder);
}
