// Builds that tests share. Each is made when a test first asks for it, once in a run, whichever file asks. Only read them.
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { expect, inject } from 'vitest';
import { faultbook, root, writeNotebook } from './cli.js';

export const NOTEBOOKS = path.join(root, 'notebooks');

/** The shipped notebooks, without ".ipynb". */
export const NOTEBOOK_NAMES = fs.readdirSync(NOTEBOOKS).flatMap((file) => file.match(/^(.*)\.ipynb$/)?.[1] ?? []);

/**
 * The first caller of a name runs `make` on an empty folder, and the others wait for it, in other processes too.
 * All resolve to what `make` returned, which must be JSON, or all reject with its error.
 */
export async function once(name, make) {
  const folder = path.join(inject('sharedFolder'), name);
  const outcomeFile = `${folder}.json`;
  // Only one process can create the folder, and it alone gets the path back.
  if (fs.mkdirSync(folder, { recursive: true }) !== undefined) {
    let outcome;
    try {
      outcome = { value: await make(folder) };
    } catch (error) {
      outcome = { error: error.stack ?? String(error) };
    }
    fs.writeFileSync(`${outcomeFile}.part`, JSON.stringify(outcome));
    fs.renameSync(`${outcomeFile}.part`, outcomeFile);
  }
  while (!fs.existsSync(outcomeFile)) await sleep(100);
  const { value, error } = JSON.parse(fs.readFileSync(outcomeFile, 'utf8'));
  if (error !== undefined) throw new Error(`The shared "${name}" could not be made.\n${error}`);
  return value;
}

/** Runs `faultbook build` in a folder. Resolves to the folder of the pages, and to what the command reported. */
async function build(cwd, args) {
  const { status, stderr } = await faultbook(['build', ...args, '--out', 'site'], { cwd });
  expect(status, stderr).toBe(0);
  return { site: path.join(cwd, 'site'), report: stderr };
}

/** The pages of all shipped notebooks: `{ site, report }`. After `npm start`, their runs come from the build's cache. */
export const shippedSite = () => once('shipped', (folder) => build(folder, [NOTEBOOKS]));

/** Their student copies. The answers come from the runs that `shippedSite` left in the cache. */
export async function shippedHandouts() {
  await shippedSite();
  return once('handouts', (folder) => build(folder, [NOTEBOOKS, '--student']));
}

/**
 * Builds a notebook of a test's own, and resolves to `{ site, report, file, url }`, where the last two name its page.
 * `files` maps the names of files beside the notebook to their text, and `flags` go to `faultbook build`.
 */
export async function builtPage(name, cells, { files = {}, flags = [] } = {}) {
  const hash = createHash('sha256').update(JSON.stringify([name, cells, files, flags]));
  const built = await once(`page-${hash.digest('hex').slice(0, 12)}`, (folder) => {
    for (const [file, text] of Object.entries(files)) fs.writeFileSync(path.join(folder, file), text);
    return build(folder, [path.basename(writeNotebook(folder, name, ...cells)), ...flags]);
  });
  const file = path.join(built.site, `${name}.html`);
  return { ...built, file, url: pathToFileURL(file).href };
}
