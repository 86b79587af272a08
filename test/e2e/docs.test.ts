// Runs the TypeScript examples of each page in order, and checks every line of the form `expression; // → value`.
import fs from 'node:fs';
import path from 'node:path';
import { transformSync } from 'esbuild';
import { describe, expect, it } from 'vitest';
import { command, root, scratchFolders } from '../support/cli.js';

const scratch = scratchFolders();
const pages = [
  'README.md',
  ...fs.readdirSync(path.join(root, 'docs')).flatMap((file) => (file.endsWith('.md') ? `docs/${file}` : [])),
];
const read = (page) => fs.readFileSync(path.join(root, page), 'utf8');
const examplesOf = (page) => [...read(page).matchAll(/^```ts\n(.*?)^```/gms)].map(([, source]) => source).join('\n');

/** A number agrees to the digits shown, also inside a list or an object. Anything else must be equal. */
const CHECK = `import { deepStrictEqual as __equal } from 'node:assert';
function __rounded(actual, shown, text) {
  if (typeof actual === 'number' && typeof shown === 'number' && Number.isFinite(shown) && shown !== 0) {
    const written = text.match(/-?\\d[\\d._]*(e[+-]?\\d+)?/g).find((token) => Number(token.replaceAll('_', '')) === shown);
    const digits = written.split('e')[0].replace(/\\D/g, '').replace(/^0+/, '').length;
    return Number(actual.toPrecision(digits));
  }
  if (typeof actual !== 'object' || actual === null) return actual;
  const entries = Object.entries(actual).map(([key, value]) => [key, __rounded(value, shown?.[key], text)]);
  return Array.isArray(actual) ? entries.map(([, value]) => value) : Object.fromEntries(entries);
}
const __check = (actual, shown, text) => __equal(__rounded(actual, shown, text), shown);
`;

describe.each(pages.filter(examplesOf))('%s', (page) => {
  it('has examples that run and give the values shown', async () => {
    const cwd = scratch();
    fs.mkdirSync(path.join(cwd, 'node_modules'));
    fs.symlinkSync(root, path.join(cwd, 'node_modules/faultbook'), 'junction');
    const checked = examplesOf(page).replace(
      /^(.*); \/\/ → (.*)$/gm,
      (_, expression, value) => `__check(${expression}, ${value}, ${JSON.stringify(value)});`,
    );
    expect(checked).not.toContain('// →');
    fs.writeFileSync(path.join(cwd, 'examples.mjs'), transformSync(CHECK + checked, { loader: 'ts' }).code);
    const result = await command(process.execPath, ['examples.mjs'], { cwd });
    expect(result.status, result.stderr).toBe(0);
  });
});

it.each(pages)('%s links only to files that exist', (page) => {
  const targets = [
    ...read(page)
      .replace(/```.*?```|`.*?`/gs, '')
      .matchAll(/\]\((?!https?:|#)([^)#]+)/g),
  ].map(([, target]) => target);
  expect(targets.filter((target) => !fs.existsSync(path.join(root, path.dirname(page), target)))).toEqual([]);
});
