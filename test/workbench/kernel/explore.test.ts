import fs from 'node:fs';
import path from 'node:path';
import * as mathjs from 'mathjs';
import * as statistics from 'simple-statistics';
import { describe, expect, it } from 'vitest';
import * as library from '../../../src/library.js';
import { checkControl } from '../../../src/workbench/cells/controls.js';
import { runCallback } from '../../../src/workbench/cells/display.js';
import { revive } from '../../../src/workbench/cells/revive.js';
import { scratchFolders } from '../../support/cli.js';
import { runCells } from '../../support/session.js';

const folder = scratchFolders()();
const FILES = {
  'model.ts': `import fs from 'node:fs';
    import { and, faultTree, probability } from 'faultbook';
    import { scale } from './lib/scale.js';
    const other: number = JSON.parse(fs.readFileSync(import.meta.dirname + '/other.json', 'utf8'));
    export const risk = (x: number) => scale * probability(faultTree(and('a', 'b'), { a: x / 10, b: other }));
    export function load() { return fs.readFileSync('x'); }`,
  'lib/scale.ts': 'export const scale = 100;',
  'other.json': '0.5',
  'formula.js':
    "import { compile } from 'mathjs';\nconst square = compile('x^2');\nexport default (x) => square.evaluate({ x });",
  'old.cjs': 'let calls = 0;\nmodule.exports = { triple(x) { calls++; return 3 * x; } };',
  'node_modules/tiny/index.js': 'const k = 7;\nconst times = (a, b) => a * b;\nexports.sevenfold = (x) => times(k, x);',
};
for (const [name, text] of Object.entries(FILES)) {
  fs.mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
  fs.writeFileSync(path.join(folder, name), text);
}

const IMPORTS = "import { explore, table, compile, faultTree, and, readDataFile } from 'faultbook';";
const slider = (value) => `explore({ x: { min: 0, max: 9, value: 1 } }, ({ x }) => table([{ y: ${value} }]));`;

/** The browser has other copies of the packages than the kernel, and is asked for a setting that the kernel never saw. */
async function inBrowser(...cells) {
  const { shown, errors } = await runCells([IMPORTS, ...cells], folder);
  if (errors.length > 0) throw new Error(errors[0].evalue);
  const { program, packages } = shown[0].explorer;
  const available = { faultbook: library, mathjs, 'simple-statistics': statistics };
  // Every page has the library, so an explorer asks only for the other packages.
  const inPage = ['faultbook', ...packages];
  const model = revive(program, (name) => inPage.includes(name) && { ...available[name], __esModule: true });
  return { y: runCallback(model, { x: 3 }).pictures[0].rows[0].y, packages, model };
}

describe("an explorer's callback", () => {
  it('gets the parameters that are plain numbers', async () => {
    const cell = 'explore({ x: { min: 0, max: 9, value: 1 }, n: 4 }, ({ x, n }) => table([{ y: x ** n }]));';
    expect((await inBrowser(cell)).y).toBe(81);
  });

  it.each([
    [
      'functions that call each other',
      'const k = 2;\nfunction f(x) { return k * g(x); }\nconst g = (x) => x + 1;',
      'f(x)',
      8,
    ],
    ['a recursive function', 'function factorial(n) { return n < 2 ? 1 : n * factorial(n - 1); }', 'factorial(x)', 6],
    [
      'two closures of one factory',
      'const times = (k) => (x) => k * x;\nconst [f, g] = [times(2), times(5)];',
      'f(x) + g(x)',
      21,
    ],
    [
      'data that was changed after it was made',
      'const list = [];\nfor (let i = 0; i < 5; i++) list.push(i * i);',
      'list[x]',
      9,
    ],
    [
      'a variable that two functions share',
      'let n = 0;\nconst add = (x) => { n = x; };\nconst get = () => n;',
      '(add(x), get())',
      3,
    ],
    [
      'names that start with a dollar sign',
      'const $cell = 2, k = 5;\nconst f = ($carried, $variables) => $cell * k * $carried + $variables;',
      'f(x, 1)',
      31,
    ],
    ['a shorthand property', 'const rate = 4;', '({ rate }).rate * x', 12],
    [
      'methods and a getter',
      'const o = { k: 2, f(x) { return this.k * x; }, get g() { return this.k; }, *h() { yield 1; } };',
      'o.f(x) + o.g + [...o.h()][0]',
      9,
    ],
    [
      'an instance of a subclass',
      'class A { constructor(public k: number) {} f(x) { return this.k * x; } }\nclass B extends A { static one = 1; f(x) { return super.f(x) + B.one; } }\nconst b = new B(2);\nb.k = 5;',
      'b.f(x)',
      16,
    ],
    [
      'private fields',
      'class C { #k; constructor(k) { this.#k = k; } f(x) { return this.#k * x; } }\nconst c = new C(4);',
      'c.f(x)',
      12,
    ],
    [
      'a bound function, and a built-in one',
      'const f = Math.pow.bind(null, 2);\nconst { sqrt } = Math;',
      'f(x) + sqrt(x * 3)',
      11,
    ],
    ['an enum', 'enum Mode { Off, On = 10 }', 'Mode.On * x', 30],
    ['data in a circle', 'const a = { k: 2 };\na.self = a;\nconst b = { a };', '(b.a === a.self ? a.k * x : 0)', 6],
    [
      'a compiled tree',
      "const solved = compile(faultTree(and('a', 'b'), { a: 0.5, b: 0.5 }));",
      'solved.probability({ probabilities: { a: x / 4 } })',
      0.375,
    ],
    [
      'a renamed import and a namespace',
      "import * as fb from 'faultbook';\nimport { range as upTo } from 'faultbook';",
      'fb.range(1, x).length + upTo(1, x).at(-1)',
      6,
    ],
    [
      'simple-statistics',
      "import * as ss from 'simple-statistics';\nconst line = ss.linearRegressionLine(ss.linearRegression([[0, 1], [1, 3]]));",
      'line(x) + ss.mean([x, 1])',
      9,
    ],
    [
      'a formula of mathjs',
      "import * as math from 'mathjs';\nconst text = 'x^3';\nconst slope = math.derivative(text, 'x').compile();",
      'slope.evaluate({ x })',
      27,
    ],
    [
      'values of mathjs',
      "import { bignumber, det, matrix, multiply, unit } from 'mathjs';\nconst values = [];\nvalues.push(matrix([[1, 0], [0, 2]]), bignumber('1e-30'), unit('2 day'));",
      "det(multiply(values[0], x)) + values[1].times(1e30).toNumber() + values[2].toNumber('h')",
      67,
    ],
    [
      'a parser of mathjs that was changed',
      "import { parser } from 'mathjs';\nconst p = parser();\np.evaluate('k = 2');",
      "p.evaluate('k') * x",
      6,
    ],
    [
      'a formula that only other settings use',
      "import { compile as c } from 'mathjs';\nconst all = {};\nall.f = c('x + 1');",
      'x > 2 ? all.f.evaluate({ x }) : 0',
      4,
    ],
    [
      'a mathjs of its own precision',
      "import { all, create } from 'mathjs';\nconst exact = create(all, { number: 'BigNumber', precision: 4 });",
      "exact.evaluate('1/' + x).toNumber()",
      0.3333,
    ],
    [
      'a module that read a file, but not the part of it that needs Node',
      "import * as model from './model';",
      'model.risk(x)',
      15,
    ],
    ['a module that holds a formula of mathjs', "import square from './formula.js';", 'square(x)', 9],
    ['a CommonJS module', "import old from './old.cjs';", 'old.triple(x)', 9],
    ['a package that needs no Node', "import { sevenfold } from 'tiny';", 'sevenfold(x)', 21],
  ])('takes along %s', async (_, cell, value, expected) => {
    expect((await inBrowser(cell, slider(value))).y).toBe(expected);
    expect((await inBrowser(`${cell}\n${slider(value)}`)).y).toBe(expected);
  });

  it('takes along the variables of a loop and of a function, and a model that was made there', async () => {
    const body = `const solved = compile(faultTree(and('a', 'b'), { a: 0.5, b }));
      ${slider('solved.probability({ probabilities: { a: x / 4 } })')}`;
    expect((await inBrowser(`function look(b) { ${body} }`, 'look(0.5);')).y).toBe(0.375);
    expect((await inBrowser(`for (const b of [0.25]) { ${body} }`)).y).toBe(0.1875);
  });

  it('asks only for the packages that it uses', async () => {
    const imports = "import { mean } from 'simple-statistics';\nimport { erf } from 'mathjs';";
    expect((await inBrowser(imports, slider('mean([x])'))).packages).toEqual(['simple-statistics']);
  });

  it('may draw random numbers', async () => {
    expect(Math.floor((await inBrowser(slider('x + Math.random()'))).y)).toBe(3);
  });

  it('gets its third argument whole, with functions too', async () => {
    const data = `{ list: [Infinity, -1e-300, undefined, -0], big: 2n ** 70n, map: new Map([['a', new Set([1])]]),
      typed: new Float64Array([0.1]), text: '</script>\\u2028', day: new Date(5), word: /a+/gi, ['__proto__']: 1 }`;
    const { model } = await inBrowser(`explore({}, (_, { f }) => table([{ y: f() }]), { f: () => 1, data: ${data} });`);
    expect(model.data.data).toEqual(new Function(`return ${data}`)());
  });

  it.each([
    [
      "import fs from 'node:fs';\nconst load = () => fs.readFileSync('x');\nconst f = (x) => (x > 9 ? load() : x);",
      'f(x)',
      'uses f, which uses load, which uses fs.readFileSync, which cannot run in a browser',
    ],
    ["import { load } from './model.ts';", 'x > 9 ? load() : x', 'uses load, which uses the module fs, which cannot'],
    ['const f = () => process.pid;', 'f()', 'uses f, which uses process, which cannot'],
    ['const { env } = process;', 'env.HOME', 'uses process.env, which cannot'],
  ])('is refused, by name, after %j', async (cell, value, message) => {
    await expect(inBrowser(cell, slider(value))).rejects.toThrow(message);
  });

  it.each([
    [
      "const parts = { read: () => readDataFile('a') };",
      'x > 9 ? parts.read() : x',
      'uses parts.read, which uses readDataFile, which cannot be copied',
    ],
    ['let later;\nlater = Promise.resolve(1);', 'String(later).length / 16', 'uses later, which cannot be copied'],
    [
      'class C { #k = 2; set(k) { this.#k = k; } get() { return this.#k; } }\nconst c = new C();\nc.set(1);',
      'c.get()',
      'would give another picture in the browser',
    ],
  ])('gives a still picture and a warning after %j, since a page can run it', async (cell, value, message) => {
    const { shown, errors, warnings } = await runCells([IMPORTS, cell, slider(value)], folder);
    expect([errors, warnings]).toEqual([[], [expect.stringContaining(message)]]);
    expect(shown).toMatchObject([{ figures: [{ rows: [{ y: 1 }] }] }]);
    expect(shown[0].explorer).toBeUndefined();
  });

  it('sees a name that was declared again', async () => {
    const cells = ['const k = 1;\nconst f = (x) => k * x;', 'const k = 5;', slider('f(x)')];
    expect((await inBrowser(...cells)).y).toBe(15);
  });

  it('is refused if it is async', async () => {
    await expect(inBrowser('explore({}, async () => table([]));')).rejects.toThrow('cannot be async');
  });
});

it.each([
  [{ min: 1, max: 1, value: 1 }, /max of control c must be above its min/],
  [{ type: 'log', min: 0, max: 1, value: 1 }, /min of control c must be a finite number above 0/],
  [{ type: 'integer', min: 0, max: 9, value: 0.5 }, /whole number/],
  [{ choices: ['a'], value: 'b' }, /one of "a"/],
  [{ min: 0, max: 1, vaule: 1 }, /"vaule" is not known/],
])('refuses the control %j', (control, message) => {
  expect(() => checkControl('c', control)).toThrow(message);
});
