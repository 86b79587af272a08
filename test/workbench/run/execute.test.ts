import path from 'node:path';
import fc from 'fast-check';
import { describe, expect, it, onTestFinished } from 'vitest';
import { Execution, execute, warningsOf } from '../../../src/workbench/run/execute.js';
import { scratchFolders } from '../../support/cli.js';
import { FIRST_CELL, printedByFreshRun, randomCell } from '../../support/random-notebooks.js';

const scratch = scratchFolders();

it("gives each student's seed the results of a fresh run", async () => {
  const execution = new Execution(path.join(scratch(), 'class.ipynb'), { repeated: true });
  onTestFinished(() => execution.stop());
  const body = fc.sample(randomCell, { numRuns: 16, seed: 22 });
  for (const seed of [2, 3, 4]) {
    const sources = [FIRST_CELL, `const seed = ${seed};`, 'console.log(box.add(seed));', ...body];
    const cells = sources.map((source) => ({ cell_type: 'code', source }));
    const { results } = await execution.run({ nbformat: 4, cells, metadata: { faultbook: { fromPage: true } } });
    const printed = results.map((all) => all.flatMap(({ stream, text }) => (stream === 'stdout' ? text : [])));
    expect(printed.map((texts) => texts.join('').trim())).toEqual(printedByFreshRun(sources));
  }
});

describe('a type error', () => {
  const file = path.join(scratch(), 'types.ipynb');
  const MISTYPED = [
    'const p = {};\np.power = 0.5;',
    "const mode = 'series';\nmode === 'parallel' ? 0 : Object.keys(p).length",
  ];
  const run = (sources, { metadata, ...options } = {}) =>
    execute({ nbformat: 4, metadata, cells: sources.map((source) => ({ cell_type: 'code', source })) }, file, options);

  it('stops a notebook', () => expect(run(MISTYPED)).rejects.toThrow(/Property 'power' does not exist/));

  it.each([
    ['in a notebook from a page', '', { metadata: { faultbook: { version: 1, fromPage: true } } }],
    ['under the flag', '', { allowTypeErrors: true }],
    ['from a cell with @ts-nocheck on', '// @ts-nocheck', {}],
  ])('is a warning %s, and later cells keep their types', async (_, first, options) => {
    const ran = await run([first, ...MISTYPED], options);
    expect(ran.results[2].at(-1)).toEqual({ stream: 'stdout', text: '1\n' });
    expect(warningsOf(ran, 'a')).toEqual([
      expect.stringMatching(/^warning: a, cell 2: Types, line 2: Property 'power'/),
      expect.stringMatching(/^warning: a, cell 3: Types, line 2: This comparison/),
    ]);
  });

  it('is not found in what Node 20 has, or in an object that stands alone', async () => {
    const { results } = await run([
      '[1, 3, 2].toSorted((a, b) => a - b).toReversed().with(0, 9).toSpliced(1, 1).findLast((k) => k > 1)',
      'new Float64Array([2, 1]).toSorted()[0]',
      '{ rate: 1e-3, hours: 100 }',
    ]);
    expect(results.flat().map(({ text }) => text)).toEqual(['9\n', '1\n', '{ rate: 0.001, hours: 100 }\n']);
  });
});
