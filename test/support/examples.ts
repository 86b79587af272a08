// Runs examples against the built package, and checks every line of the form `expression; // → value`.
import fs from 'node:fs';
import path from 'node:path';
import { transformSync } from 'esbuild';
import { expect } from 'vitest';
import { command, root } from './cli.js';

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

/** Runs TypeScript in an empty folder, where `faultbook` and the packages that cells may use can be imported. */
export async function runExamples(source, cwd) {
  fs.mkdirSync(path.join(cwd, 'node_modules'));
  fs.symlinkSync(root, path.join(cwd, 'node_modules/faultbook'), 'junction');
  for (const name of ['mathjs', 'simple-statistics']) {
    fs.symlinkSync(path.join(root, 'node_modules', name), path.join(cwd, 'node_modules', name), 'junction');
  }
  const checked = source.replace(
    /^(.*); \/\/ → (.*)$/gm,
    (_, expression, value) => `__check(${expression}, ${value}, ${JSON.stringify(value)});`,
  );
  expect(checked.match(/.*\/\/ →.*/g)).toBeNull();
  fs.writeFileSync(path.join(cwd, 'examples.mjs'), transformSync(CHECK + checked, { loader: 'ts' }).code);
  const result = await command(process.execPath, ['examples.mjs'], { cwd });
  expect(result.status, result.stderr).toBe(0);
}
