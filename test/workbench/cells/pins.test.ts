import { describe, expect, it } from 'vitest';
import { linePlot, table } from '../../../src/library.js';
import { readStateComment, withStateComments } from '../../../src/workbench/cells/controls.js';
import { withPins } from '../../../src/workbench/cells/pins.js';

const controls = { p: { label: 'P_{V}', min: 0, max: 1, value: 0.5 }, on: { value: false } };

/** The picture of `make` at p = 1, with a pin at p = 0.5. */
function pinned(make) {
  const [current, pin] = [1, 0.5].map((p) => ({ settings: { p, on: false }, pictures: [make(p)] }));
  return withPins(controls, current, [pin], true)[0];
}

describe('a pin', () => {
  it('matches the rows of a table by their first cells, and keeps a row that only it has', () => {
    const rows = { 1: { a: 1, b: 2 }, 0.5: { c: 3, a: 4 } };
    const made = pinned((p) => table(Object.entries(rows[p]).map(([plan, cost]) => ({ plan, cost }))));
    expect(made.rows.map((row) => made.columns.map(({ key }) => row[key]))).toEqual([
      ['a', 1, 4],
      ['b', 2, undefined],
      ['c', undefined, 3],
    ]);
    expect(made.caption).toBe('Current (P_{V}: 1). Pin 1 (P_{V}: 0.5).');
  });

  it('stands beside every cell of a table with one row', () => {
    const made = pinned((p) => table([{ p, twice: 2 * p }]));
    expect(made.columns.map(({ key }) => made.rows[0][key])).toEqual([1, 0.5, 2, 1]);
  });

  it('is not drawn on an axis of another scale, but is among the numbers', () => {
    const made = pinned((p) => linePlot([{ x: 1, y: p }], { x: 'x', y: 'y', yScale: p === 1 ? 'log' : 'linear' }));
    expect([made.data.length, made.rows.map(({ y }) => y)]).toEqual([1, [1, 0.5]]);
  });
});

describe('the comment that starts an explorer', () => {
  const read = (text, explorer = 1) => {
    const warnings = [];
    return [readStateComment(text, explorer, controls, (warning) => warnings.push(warning)), warnings];
  };

  it('is read as version 1 wrote it, whatever the line ends', () => {
    const text = 'a();\r\n// faultbook settings 1, explorer 2: {"settings":{"on":true},"pins":[{"p":0.1}]}\r\n';
    expect(read(text, 2)).toEqual([{ settings: { on: true }, pins: [{ p: 0.1, on: false }] }, []]);
    expect(read(text, 1)).toEqual([undefined, []]);
  });

  it('replaces an earlier one, and stays on one line', () => {
    const once = withStateComments('a();', [{ settings: { name: 'x\u2028y\n' }, pins: [] }]);
    expect(once.split(/[\n\u2028]/)).toHaveLength(2);
    expect(withStateComments(once, [{ settings: {}, pins: [] }])).toBe('a();');
  });

  it.each([
    ['1, explorer 1: {"settings":{"p":"x"}}', /p cannot be "x"/],
    ['1, explorer 1: {"settings"', /damaged/],
    ['2, explorer 1: {}', /later release/],
  ])('warns of %s', (text, warning) => {
    const [state, warnings] = read(`// faultbook settings ${text}`);
    expect(state?.settings ?? {}).toEqual({});
    expect(warnings).toEqual([expect.stringMatching(warning)]);
  });
});
