// 'faultbook/papers' in a script, on the kernel and in a page. install.test.ts has it in an installed package.
import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { BROWSERS } from '../support/browsers.js';
import { builtPage } from '../support/built.js';
import { command, root, scratchFolders } from '../support/cli.js';
import { readerOf } from '../support/reader.js';

const scratch = scratchFolders();

const COMPARISON = `import * as all from 'faultbook';
import * as papers from 'faultbook/papers';
const differing = Object.keys(papers).filter((name) => Reflect.get(papers, name) !== Reflect.get(all, name));
let caught = false;
try { all.probability(papers.faultTree(papers.or('a'), { a: 0.1 }), { time: -1 }); } catch (error) { caught = error instanceof papers.FaultbookError; }
console.log(JSON.stringify({ differing, caught, small: 'mocus' in papers && !('drawTree' in papers) }));`;
const SAME = JSON.stringify({ differing: [], caught: true, small: true });

it("gives a script the very functions and error class of 'faultbook'", async () => {
  const { stdout, stderr } = await command(process.execPath, ['--input-type=module', '-e', COMPARISON], { cwd: root });
  expect(stdout.trim(), stderr).toBe(SAME);
});

it('leaves the files that installed kernels name where they were', () => {
  for (const file of ['kernel.js', 'kernel-process.js'])
    expect(fs.existsSync(path.join(root, 'dist', file)), file).toBe(true);
});

describe('in a notebook', () => {
  const CELLS = [
    COMPARISON,
    `import { explore, table } from 'faultbook';
import { votingFailure } from 'faultbook/papers';
// @ts-expect-error The types were found, and are not \`any\`.
const wrong: string = votingFailure(0.1, { versions: 3 });
explore({ n: { type: 'integer', min: 1, max: 9, value: 1 } }, ({ n }) => table([{ p: votingFailure(0.1, { versions: 2 * n + 1 }) }]));`,
  ];

  it('gives the same on the kernel, under a slider, and in a cell that the reader runs', async () => {
    const { file } = await builtPage('papers', CELLS);
    const tab = await BROWSERS.Chromium(scratch());
    onTestFinished(() => tab.close());
    const reader = readerOf(tab);
    await reader.open(file);
    // The binomial probabilities that 2 of 3, and 3 of 5, fail.
    expect(await reader.outputs()).toEqual([SAME, expect.stringContaining('0.028')]);
    await reader.until(() => Boolean(document.querySelector('[type=range]'))).toBe(true);
    await tab.evaluate(() => document.querySelector('[type=range]').focus());
    await tab.press('ArrowRight');
    await reader.until(() => document.querySelector('.fb-live .fb-result').textContent).toContain('0.00856');
    await reader.run(0, `${COMPARISON.replaceAll('\n', ' ')} console.log('again');`);
    expect((await reader.outputs())[0].replace(/\s/g, '')).toBe(`${SAME}again`);
  });
});
