import { describe, expect, it } from 'vitest';
import * as library from '../../src/library.js';
import { checkControl } from '../../src/notebook/explore/controls.js';
import { revive } from '../../src/notebook/explore/program.js';
import { programOf } from '../../src/notebook/explore/serialise.js';

/** A callback as tslab would compile it. The test runner's own transform would rewrite one written here. */
const compiled = (source) => new Function(`return ${source}`)();
const rowsOf = (source, data, variables) =>
  revive({ program: programOf(compiled(source), data, library, variables) }, library)({ x: 2 })[0].rows;

describe("an explorer's callback", () => {
  it.each([
    ['an import of an earlier cell', '({ x }) => exports.table([{ x }])', { table: library.table }],
    ['a renamed import', '({ x }) => exports.grid([{ x }])', { grid: library.table }],
    ['a namespace import', '({ x }) => exports.fb.table([{ x }])', { fb: { ...library } }],
    ['an import of the same cell', '({ x }) => (0, faultbook_1.table)([{ x: Math.abs(x) }])', {}],
    ['an import of a plain script', 'function ({ x }) { const rows = [{ x }]; return table(rows); }', undefined],
  ])('reaches the library through %s', (_, source, variables) => {
    expect(rowsOf(source, undefined, variables)).toEqual([{ x: 2 }]);
  });

  it.each([
    ['a variable of an earlier cell', '() => exports.rate', { rate: 1 }, 'rate'],
    ['a variable of the same cell, in a branch that is not taken', '({ x }) => (x > 9 ? rate : [])', {}, 'rate'],
    ["a variable that hides one of the library's", '() => exports.table([])', { table: () => 1 }, 'table'],
    ['a function that needs Node', '() => faultbook_1.readData("a")', {}, 'readData'],
    ["one of Node's globals", '() => process.pid', {}, 'process'],
  ])('is refused if it uses %s', (_, source, variables, name) => {
    expect(() => rowsOf(source, undefined, variables)).toThrow(`uses ${name}, which the browser will not have`);
  });

  it('gets its data whole', () => {
    const data = {
      list: [Infinity, -1e-300, undefined],
      big: 2n ** 70n,
      map: new Map([['a', new Set([1])]]),
      typed: new Float64Array([0.1]),
      text: '</script>\u2028',
    };
    expect(compiled(programOf(() => 0, data, library))(library)[1]).toEqual(data);
    expect(() => programOf(() => 0, { model: { f() {} } }, library)).toThrow('data.model.f is a function');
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
