import { bignumber, fraction, matrix } from 'mathjs';
import { describe, expect, it } from 'vitest';
import { checkFigures, isFigure } from '../../src/figures/check.js';
import { linePlot, prose, table } from '../../src/figures/index.js';
import { needsFullPlotly } from '../../src/figures/plotly/trace-types.js';

const checked = (figure) => checkFigures('It', figure)[0];
const line = () => linePlot([{ a: 1, b: 2 }], { x: 'a', y: 'b' });

describe('checkFigures', () => {
  it('turns a plain Plotly figure into a plot of plain JSON data, and leaves the original alone', () => {
    const trace = {
      x: [new Date(Date.UTC(2024, 0, 31)), new Date(NaN)],
      y: Float64Array.of(1e-300, NaN),
      z: [Uint8Array.of(1, 2), BigInt64Array.of(3n, 4n)],
      marker: { size: new Set([5, Infinity]), color: undefined },
    };
    const before = structuredClone(trace);
    const plot = checked({ data: [trace] });
    expect(plot).toStrictEqual({
      kind: 'plot',
      rows: [],
      layout: { yaxis: { range: [0, 2e-300] } },
      data: [
        {
          x: ['2024-01-31T00:00:00.000Z', null],
          y: [1e-300, null],
          z: [
            [1, 2],
            [3, 4],
          ],
          marker: { size: [5, null] },
        },
      ],
    });
    expect(JSON.parse(JSON.stringify(plot))).toStrictEqual(plot);
    expect(trace).toStrictEqual(before);
  });

  it('reads mathjs values, and the packed arrays of a figure from Python', () => {
    const z = {
      dtype: 'i2',
      bdata: Buffer.from([1, 0, 2, 0, 3, 0, 4, 0, 5, 0, 0, 1]).toString('base64'),
      shape: '2, 3',
    };
    expect(checked({ data: [{ x: matrix([1, 2]), y: [bignumber('1e-9'), fraction(1, 4)], z }] }).data).toEqual([
      {
        x: [1, 2],
        y: [1e-9, 0.25],
        z: [
          [1, 2, 3],
          [4, 5, 256],
        ],
      },
    ]);
  });

  it('names what is wrong with a figure', () => {
    const loop = { x: [1] };
    loop.self = loop;
    expect(() => checked({ data: [{ x: [1] }, { type: 'barr' }] })).toThrow(/Trace 2 has the type "barr".* bar, /);
    expect(() => checked({ data: [{ y: Math.sin }] })).toThrow(/its y is a function/);
    expect(() => checked({ data: [{ y: Promise.resolve([1]) }] })).toThrow(/its y is a promise/);
    expect(() => checked({ data: [loop] })).toThrow(/contains itself/);
    expect(() => checked({ data: [[1, 2]] })).toThrow(/Trace 1 must be an object/);
    expect(() => checked({ data: [], layuot: {} })).toThrow(/"layuot" is not known/);
    expect(() => checked({ kind: 'table' })).toThrow(/It must be a plot/);
  });
});

describe('isFigure', () => {
  it.each([
    line(),
    table([{ a: 1 }]),
    prose('a'),
    { data: [{ y: Float64Array.of(1) }] },
    { data: [{ type: 'surface', z: [[1]] }], layout: {} },
    { data: [{ type: 'sankey', link: { source: [0], target: [1], value: [1] } }] },
    { data: [{ type: 'indicator', value: 1 }] },
  ])('takes figure %#', (value) => expect(isFigure(value)).toBe(true));

  it.each([
    null,
    'plot',
    { kind: 'plot' },
    { kind: 'table', rows: [], columns: ['a'] },
    { kind: 'drawing', title: 'Cat' },
    { data: [] },
    { data: [1, 2] },
    { data: [{ x: 1, y: 2 }] },
    { data: [{ type: 'bar', count: 3 }], layout: {} },
    { data: [{ x: [1], y: [2] }], errors: [] },
  ])('leaves %j as data', (value) => expect(isFigure(value)).toBe(false));
});

it('needs the full Plotly only for a trace that the cartesian bundle lacks', () => {
  expect(needsFullPlotly(line())).toBe(false);
  expect(needsFullPlotly({ data: [{ y: [1] }, { type: 'contour' }] })).toBe(false);
  expect(needsFullPlotly({ data: [{ y: [1] }, { type: 'surface' }] })).toBe(true);
});

it.each([
  ['Plain', 'Plain'],
  ['$\\lambda_1 \\le 10^{-3}$', 'λ<sub>1</sub> ≤ 10<sup>−3</sup>'],
  ['$p_\\text{two-fold} < \\theta^2$', 'p<sub>two-fold</sub> &lt; θ<sup>2</sup>'],
  ['$\\hat{p}_1$', 'p\u0302<sub>1</sub>'],
  ['$e^{x^2}$', '$e^{x^2}$'],
  ['$5 to $6', '$5 to $6'],
])('writes the title %s as %s', (title, text) => {
  expect(checked({ data: [], layout: { xaxis: { title } } }).layout.xaxis.title).toEqual({ text });
});

it("leaves the keys of a trace's customdata as they are", () => {
  const customdata = [{ title: 'First', more: { name: '$x_1$' } }];
  expect(checked({ data: [{ y: [1], customdata }] }).data[0].customdata).toEqual(customdata);
});
