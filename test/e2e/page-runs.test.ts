// What a page computes after edits, and what it says of its results.
import fc from 'fast-check';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { BROWSERS } from '../support/browsers.js';
import { builtPage } from '../support/built.js';
import { FIRST_CELL, printedByFreshRun, randomCell } from '../support/random-notebooks.js';
import { readerOf } from '../support/reader.js';

const PLAIN = ['0;', '1;', '2;', '3;'];
const WITH_NODE = [
  "import { explore, table } from 'faultbook';\nimport os from 'node:os';",
  'const limit = 14;\nconst other = 1;',
  'const bound = limit * os.EOL.length;',
  'const log: number[] = [];',
  'log.push(bound);\nbound === limit',
  'log.length',
  'limit + other',
];

let tab, reader;
beforeAll(async () => {
  tab = await BROWSERS[Object.keys(BROWSERS)[0]]();
  reader = readerOf(tab);
});
afterAll(() => tab.close());
const open = async (name, cells) => reader.open((await builtPage(name, cells)).file);
const staleCells = () =>
  tab.evaluate(() =>
    [...document.querySelectorAll('section:has(> .code)')].flatMap((cell, i) => (cell.matches('.stale') ? i : [])),
  );

it('gives the results of a fresh run after any edits', async () => {
  const edit = fc.record({ cell: fc.integer({ min: 1, max: 3 }), text: fc.option(randomCell, { freq: 3 }) });
  await fc.assert(
    fc.asyncProperty(
      fc.tuple(randomCell, randomCell, randomCell),
      fc.array(edit, { minLength: 5, maxLength: 5 }),
      async (body, edits) => {
        await open('plain', PLAIN);
        const cells = [FIRST_CELL, ...body];
        for (const [index, text] of cells.entries()) await reader.write(index, text);
        // An edit without a text runs the cell again as it is.
        for (const { cell, text } of edits) {
          await reader.run(cell, (cells[cell] = text ?? cells[cell]));
          expect(await reader.outputs()).toEqual(printedByFreshRun(cells));
        }
      },
    ),
    { numRuns: 4, seed: 22, endOnFailure: true },
  );
});

describe('a stored value', () => {
  it('is used while the code that it depends on is unchanged', async () => {
    await open('with-node', WITH_NODE);
    await reader.run(1, 'const limit = 14;\nconst other = 2;');
    expect((await reader.outputs()).slice(4)).toEqual(['true', '1', '16']);
    expect(await staleCells()).toEqual([]);
    await reader.status().toBe('Done, but one cell cannot run in a page.');
  });

  it('is never mixed with new ones, and all that depends on it is marked', async () => {
    await open('with-node', WITH_NODE);
    await reader.run(1, 'const limit = 20;\nconst other = 1;');
    expect((await reader.outputs()).slice(4)).toEqual(['true', '1', '21']);
    expect(await staleCells()).toEqual([4, 5]);
    await reader.status().toBe('Done, but 3 cells cannot run in a page. 3 results are out of date.');
    await reader.run(1, WITH_NODE[1]);
    expect(await staleCells()).toEqual([]);
  });
});

describe('the status bar', () => {
  it('does not call results up to date after an edit, or beside an error', async () => {
    await open('plain', PLAIN);
    await reader.run(1, '5');
    await reader.status().toBe('Done. Every result is up to date.');
    await reader.write(1, 'null.a');
    await reader.status().toMatch(/^The notebook has changed/);
    await reader.run(1, 'null.a');
    await reader.run(2, '6');
    await reader.status().toBe('Done, but there is an error in cell 2.');
    await reader.run(1, 'void setTimeout(() => null.a, 200);');
    await reader.status().toBe('Done, but there is an error in cell 2.');
  });
});

describe('a mistake', () => {
  it('in a slider that never ends does not hold up the next run', async () => {
    await open('plain', PLAIN);
    const slider = 'explore({ k: { min: 0, max: 1, value: 0 } }, ({ k }) => { while (k > 0); return table({ k }); });';
    await reader.run(1, `import { explore, table } from 'faultbook';\n${slider}`);
    await tab.evaluate(() => document.querySelector('[type=range]').focus());
    await tab.press('ArrowRight');
    await reader.until(() => document.querySelector('.fb-message').textContent).toMatch(/Computing/);
    await reader.run(2, '6 * 7');
    expect((await reader.outputs())[2]).toBe('42');
  });

  it('in the size of a table shows its first rows, and offers all', async () => {
    await open('plain', PLAIN);
    const { text } = await reader.download(async () => {
      await reader.run(
        1,
        "import { table } from 'faultbook';\ntable(Array.from({ length: 300_000 }, (_, k) => ({ k })))",
      );
      expect(await tab.evaluate(() => document.querySelectorAll('tbody tr').length)).toBe(1000);
      expect((await reader.outputs())[1]).toMatch(/^The first 1,000 of 300,000 rows/);
      await reader.until(() => document.querySelector('.saved a')?.download).toBe('all-rows.csv');
      await tab.evaluate(() => document.querySelector('.saved a').click());
    });
    expect(text.trim().split('\n')).toHaveLength(300_001);
  });

  it('in the name of a package is an error that lists the packages', async () => {
    await open('plain', PLAIN);
    await reader.run(1, "import { det } from 'mathsj';\ndet([[1]])");
    expect((await reader.outputs())[1]).toMatch(/has no package "mathsj". It has .*mathjs/);
  });
});
