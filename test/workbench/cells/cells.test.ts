// What a cell means. The expected values are those of the same statements in one plain script, or in Python's kernel.
import fs from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { fingerprint } from '../../../src/figures/fingerprint.js';
import { scratchFolders } from '../../support/cli.js';
import { runCells } from '../../support/session.js';

const scratch = scratchFolders();

/** The value of the last of these, after the others have run as cells. */
async function valueAfter(cells, folder) {
  const last = `import { prose as $prose } from 'faultbook';\n$prose(JSON.stringify(${cells.at(-1)}))`;
  const { shown, errors } = await runCells([...cells.slice(0, -1), last], folder);
  expect(errors).toEqual([]);
  return JSON.parse(shown.at(-1).figures[0].markdown);
}

describe('names', () => {
  it.each([
    [
      'a function sees a constant that is defined anew',
      ['const rate = 1;\nconst f = () => rate;', 'const rate = 2;', 'f()'],
      2,
    ],
    [
      'a function sees a function that is defined anew',
      ['function g() { return 1; }\nfunction f() { return g(); }', 'function g() { return 2; }', 'f()'],
      2,
    ],
    [
      'the old value holds until the new declaration',
      ['const a = 1;\nconst f = () => a;', 'const b = f();\nconst a = f() + 1;\nconst c = f();', '[a, b, c]'],
      [2, 1, 2],
    ],
    [
      'a function and its own cell share a variable',
      ['let n = 0;\nconst count = () => n++;\ncount();\nn += 10;\ncount();', 'n++; count();', 'n'],
      14,
    ],
    [
      'patterns and shorthands',
      ['let [a, { b = 2 }] = [1, {}];', '({ a, b = 9 } = { a: 5 });\nconst { a: c } = { a };', '{ a, b, c }'],
      { a: 5, b: 9, c: 5 },
    ],
    [
      'an inner name hides an outer one',
      ['const x = 1;', 'const f = (x) => ({ x });\n{ const x = 7; }', '[f(2), x]'],
      [{ x: 2 }, 1],
    ],
    ['var in a loop', ['for (var i = 0; i < 3; i++) {}', 'i'], 3],
    [
      'names that are also globals',
      ['const process = 1, performance = 2, require = 3, exports = 4;', '[process, performance, require, exports]'],
      [1, 2, 3, 4],
    ],
    [
      'names that start with a dollar sign',
      [
        'const $cell = 1, $variables = 2;\nlet $value = 3;\nconst set = () => { $value = $cell + $variables + 1; };\nset();',
        '[$cell, $variables, $value]',
      ],
      [1, 2, 4],
    ],
    [
      'export, and no semicolons',
      [
        'export const a = 1\nexport function f() { return a }\nexport { a as b }\n;[1].map(f)\nexport type T = 1',
        'f()',
      ],
      1,
    ],
    [
      'an import below its use',
      ["const n = range(1, 2).length;\nimport { range, type Row, Table } from 'faultbook';", 'n'],
      2,
    ],
    [
      'await, for await and import()',
      ["let n = await 1;\nfor await (const k of [2]) n += k;\nconst { sep } = await import('node:path');", '[n, sep]'],
      [3, path.sep],
    ],
    ['a namespace, which has to be compiled', ['namespace Units { export const day = 24; }', 'Units.day'], 24],
    ["tslab's module cells", ['/** @module shared */\nexport const k = 5;', "import { k } from './shared';", 'k'], 5],
  ])('%s', async (_, cells, expected) => {
    expect(await valueAfter(cells)).toEqual(expected);
  });

  it('give the result of one script, however its statements are split into cells', async () => {
    const name = fc.constantFrom('a', 'b', 'c');
    const statement = fc
      .tuple(name, name, fc.integer({ min: 1, max: 9 }), fc.nat(5))
      .map(
        ([x, y, k, form]) =>
          [
            `${x} = ${y} + ${k};`,
            `${x} += f();`,
            `f = () => ${x}++ * ${k};`,
            `[${x}, ${y}] = [${y}, ${x}];`,
            `((${x}) => { ${y} += ${x}; })(${k});`,
            `({ ${x} } = { ${x}: ${y} - ${k} });`,
          ][form],
      );
    const start = 'let a = 1, b = 2, c = 3, f = () => a;';
    await fc.assert(
      fc.asyncProperty(
        fc.array(fc.array(statement, { maxLength: 4 }), { minLength: 1, maxLength: 4 }),
        async (groups) => {
          const cells = groups.map((group, i) => `${i === 0 ? start : ''}${group.join('\n')}\nvoid 0;`);
          expect(await valueAfter([...cells, '[a, b, c]'])).toEqual(
            new Function(`${cells.join('\n')} return [a, b, c];`)(),
          );
        },
      ),
      { numRuns: 40 },
    );
  });
});

describe('a warning', () => {
  const model = 'const rate = 1e-3;\nconst unreliability = (t: number) => 1 - Math.exp(-rate * t);';

  it.each([
    [
      [model, 'const rate = 0.5;', 'unreliability(1) + unreliability(2)'],
      /unreliability in cell 1 uses rate, which cell 2 declares/,
    ],
    [[model, 'const rate = 0.5;\nunreliability(1)'], /unreliability in cell 1 uses rate, which cell 2 declares/],
    [
      ['let k = 1;', 'class Part { size() { return k; } }', 'let k = 2;', 'new Part().size()'],
      /Part in cell 2 uses k, which cell 3/,
    ],
    [['const p = 0.1;\n3 * p ^ 2 - 2 * p ^ 3'], /For a power, write \*\*/],
  ])('is given once for %j', async (cells, message) => {
    expect(await runCells(cells)).toMatchObject({ errors: [], warnings: [expect.stringMatching(message)] });
  });

  it.each([
    ['the function is not called again', [model, 'unreliability(1)', 'const rate = 0.5;', 'rate']],
    ['the value is the same', [model, 'const rate = 1e-3;', 'unreliability(1)']],
    ['the function is declared again too', [model, model.replace('1e-3', '2'), 'unreliability(1)']],
    ['a callback has ended', ['const k = 1;\nconst all = [1].map((x) => k * x);', 'const k = 2;', 'all']],
    ['the name is assigned and not declared', [model.replace('const', 'let'), 'rate = 2;', 'unreliability(1)']],
    ['-p sets the value', [model, '// These replace the values above.\nconst rate = 2;', 'unreliability(1)']],
    ['^ stands among other operators on bits', ['(6 ^ 3) & 1']],
  ])('is not given if %s', async (_, cells) => {
    expect(await runCells(cells)).toMatchObject({ errors: [], warnings: [] });
  });
});

it('shows the first rows of a long table, with their count', async () => {
  const rows = "import { table } from 'faultbook';\nconst rows = Array.from({ length: 3000 }, (_, k) => ({ k }));";
  const { shown } = await runCells([rows, 'table(rows)', 'table(rows, { maxRows: 3000 })']);
  const [cut, whole] = shown.map(({ figures }) => figures[0]);
  expect([cut.rows.length, cut.rows.at(-1), whole.rows.length]).toEqual([1000, { k: 999 }, 3000]);
  expect(cut.caption).toMatch(/^The first 1,000 of 3,000 rows. save\(/);
});

describe('the last expression', () => {
  it.each([
    ['table({ a: 1 });\ntype Ignored = 1; // a comment', ['table']],
    ["[prose('a'), table({ a: 1 })]", ['prose', 'table']],
    ['({ data: [{ x: new Float64Array([1]), y: [2] }] })', ['plot']],
    ['// an object\n{ data: [{ y: [1, 2] }], layout: {} }', ['plot']],
    ['{ table({ a: 1 }); }', []],
    ['const hidden = table({ a: 1 });', []],
    ['table({ a: 1 });\nvoid 0;', []],
  ])('of %j shows %j', async (cell, kinds) => {
    const { shown, errors } = await runCells(["import { prose, table } from 'faultbook';", cell]);
    expect(errors).toEqual([]);
    expect(shown.flatMap(({ figures }) => figures.map(({ kind }) => kind))).toEqual(kinds);
  });
});

describe('an error', () => {
  const tracebackOf = async (...cells) => (await runCells(cells)).errors.at(-1).traceback;

  it("has the reader's frames, with their lines as they were written", async () => {
    const model =
      "import {\n  sweep,\n} from 'faultbook';\ninterface Part {\n  rate: number;\n}\nfunction rateOf(part: Part) {\n  return part.rate;\n}";
    expect(await tracebackOf(model, '\nawait 0;\nsweep({ k: [1] }, () =>\n  rateOf(undefined));')).toEqual([
      `TypeError: At {"k":1}: Cannot read properties of undefined (reading 'rate')`,
      '  cell 1, line 8, in rateOf: return part.rate;',
      '  cell 2, line 4: rateOf(undefined));',
      '  cell 2, line 3: sweep({ k: [1] }, () =>',
    ]);
  });

  it.each([
    [["1;\nthrow 'dry';"], ['Error: A value was thrown: "dry"', "  cell 1, line 2: throw 'dry';"]],
    [['const a = 1;\nconst b = ;'], ['SyntaxError: Unexpected token', '  cell 1, line 2: const b = ;']],
    [
      ['const f = 1;', 'f();'],
      ['TypeError: f is not a function', '  cell 2, line 1: f();'],
    ],
    [
      ['null.a;\nconst b = 1;', 'b'],
      ['ReferenceError: b has no value, because cell 1 stopped before it was defined.', '  cell 2, line 1: b'],
    ],
    [
      ["import { rnage } from 'faultbook';", 'rnage(1)'],
      ['FaultbookError: "faultbook" has no function or value named rnage.', '  cell 2, line 1: rnage(1)'],
    ],
    [
      ["import Plotly from 'plotly.js-dist';\nPlotly.newPlot();"],
      [expect.stringMatching(/use show\(\{ data, layout \}\)/), '  cell 1, line 2: Plotly.newPlot();'],
    ],
  ])('in %j names its line', async (cells, traceback) => {
    expect(await tracebackOf(...cells)).toEqual(traceback);
  });

  it('stays short after an endless recursion', async () => {
    expect(await tracebackOf('const f = () => f();\nf();')).toHaveLength(3);
  });
});

describe("the reader's own files", () => {
  it('are imported with or without an ending, from any folder, once, and again when they change', async () => {
    const folder = path.join(scratch(), 'notebooks');
    fs.mkdirSync(folder);
    fs.writeFileSync(
      path.join(folder, 'helper.ts'),
      "\ufeffimport k from '../k.json';\r\nexport const box: number[] = [k];",
    );
    fs.writeFileSync(path.join(folder, '../k.json'), '4');
    const imports =
      "import { box as a } from './helper';\nimport { box as b } from './helper.js';\nimport { box as c } from './helper.ts';";
    const change = `require('node:fs').writeFileSync(${JSON.stringify(path.join(folder, '../k.json'))}, '5');`;
    expect(
      await valueAfter([imports, change, "import { box } from './helper';", '[a === b, b === c, a, box]'], folder),
    ).toEqual([true, true, [4], [5]]);
  });
});

describe('what a page keeps of a cell that needs Node', () => {
  it('is the variables that later cells use, and no others', async () => {
    const { record } = await runCells([
      "import os from 'node:os';\nconst names = [];",
      'const secret = os.hostname();\nconst scale = os.EOL.length;\nconst f = () => scale;\nnames.push(1);',
      'const copy = process.pid + secret;',
      'const sum = f() + names.length;',
    ]);
    expect(Object.keys(record.values)).toEqual(['cell 2']);
    expect(Object.keys(record.values['cell 2']).sort()).toEqual(['f', 'names', 'scale']);
  });
});

it('gives equal data one fingerprint, and other data another', () => {
  fc.assert(
    fc.property(fc.jsonValue(), fc.jsonValue(), (a, b) => {
      expect(fingerprint(structuredClone(a))).toBe(fingerprint(a));
      expect(fingerprint([a, b])).not.toBe(fingerprint([a, b, a]));
    }),
  );
  expect(fingerprint([1, 2])).not.toBe(fingerprint([2, 1]));
});
