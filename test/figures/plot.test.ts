import { describe, expect, it } from 'vitest';
import { fileContent } from '../../src/figures/file-content.js';
import { heatMap } from '../../src/figures/heat-map.js';
import { barPlot, linePlot } from '../../src/figures/plot.js';
import { checkProbability } from '../../src/papers/base/checks.js';
import { linearSteps, logSteps, range, sweep, variant } from '../../src/study/sweep.js';

const rows = sweep({ base: [10, 2], n: [0, 1, 2] }, ({ base, n }) => n * base);

describe('sweep', () => {
  it('runs every combination, the last parameter fastest', () => {
    expect(rows.map(Object.values)).toEqual([
      [10, 0, 0],
      [10, 1, 10],
      [10, 2, 20],
      [2, 0, 0],
      [2, 1, 2],
      [2, 2, 4],
    ]);
    expect(sweep({ a: [1] }, ({ a }) => ({ a, twice: 2 * a }))).toEqual([{ a: 1, twice: 2 }]);
  });

  it('names the point that a model refuses, a clash of names, and its limit', () => {
    expect(() => sweep({ p: [0.5, 2] }, ({ p }) => checkProbability('p', p))).toThrow('At {"p":2}: p must be');
    expect(() => sweep({ p: [1] }, () => ({ p: 2 }))).toThrow(/both a parameter and a result/);
    expect(() => sweep({ a: range(1, 2000), b: range(1, 2000) }, () => 0)).toThrow(/4000000 points.*maxPoints/);
  });

  it('has steps that hit round numbers and both ends', () => {
    expect(range(0, 0.3, 0.1)).toEqual([0, 0.1, 0.2, 0.3]);
    expect(range(1, 6, 2)).toEqual([1, 3, 5]);
    expect(linearSteps(0.1, 0.5, 5)).toEqual([0.1, 0.2, 0.3, 0.4, 0.5]);
    expect(logSteps(1e-9, 1e-6, 4)).toEqual([1e-9, 1e-8, 1e-7, 1e-6]);
  });

  it('reaches the end of a range just below 1, and passes through 0 exactly', () => {
    for (let nines = 1; nines <= 11; nines++) {
      const values = range(Number(`0.${'9'.repeat(nines)}`), 1, Number(`1e-${nines + 1}`));
      expect([values.length, values.at(-1)]).toEqual([11, 1]);
    }
    expect(range(0.9999, 0.999999, 0.00001)).toHaveLength(10);
    expect(range(-0.3, 0.1, 0.1)).toEqual([-0.3, -0.2, -0.1, 0, 0.1]);
    expect(linearSteps(-0.3, 0.1, 5)).toEqual([-0.3, -0.2, -0.1, 0, 0.1]);
  });

  it('keeps the promise of an async model', async () => {
    expect(await sweep({ n: [3] }, async ({ n }) => ({ twice: 2 * n }))[0].value).toEqual({ twice: 6 });
  });

  it('draws variants that repeat for one seed, and are even over consecutive seeds', () => {
    const grid = { a: [0, 1], b: [0, 2] };
    expect(variant(5, grid)).toEqual(variant(5, grid));
    const counts = [0, 0, 0, 0];
    for (const { a, b } of range(1, 400).map((seed) => variant(seed, grid))) counts[a + b]++;
    // Each is binomial with mean 100 and standard deviation 8.7.
    for (const count of counts) expect(Math.abs(count - 100)).toBeLessThan(35);
  });
});

describe('linePlot', () => {
  it('gives each group a line that differs in more than colour, and says what a log axis cannot show', () => {
    const plot = linePlot(rows, { x: 'n', y: 'value', by: 'base', yScale: 'log', caption: 'Lines.' });
    expect(plot.data).toMatchObject([
      { name: 'base = 10', x: [0, 1, 2], y: [null, 10, 20] },
      { name: 'base = 2', x: [0, 1, 2], y: [null, 2, 4] },
    ]);
    expect(plot.data[0].line.dash).not.toBe(plot.data[1].line.dash);
    expect(plot.caption).toBe('Lines. Values of zero or less have no place on a log scale.');
    expect(plot.rows).toEqual(rows);
  });

  it('says how to give several columns', () => {
    expect(() => linePlot([{ t: 1, a: 2, b: 3 }], { x: 't', y: ['a', 'b'] })).toThrow(/^y must be .*\{ a: 'First'/);
  });

  it("takes ranges in the data's own units", () => {
    expect(linePlot(rows, { x: 'n', y: 'value', yScale: 'log', yRange: [1e-3, 100] }).layout.yaxis.range).toEqual([
      -3, 2,
    ]);
  });
});

describe('an interval', () => {
  const estimates = [
    { t: 1, p: 0, from: 0, to: 3 },
    { t: 2, p: 4, from: 2, to: 8 },
    { t: 3, p: 5 },
    { t: 4, p: 6, from: 5, to: 9 },
  ];
  const options = { x: 't', y: 'p', lower: 'from', upper: 'to' };

  it('is a band around a line, with a gap where a row has none, and no entry in the legend', () => {
    const { data } = linePlot(estimates, options);
    expect(data[1]).toMatchObject({ x: [1, 2, 2, 1, null, 4, 4, null], y: [3, 8, 2, 0, null, 9, 5, null] });
    expect(data.map(({ showlegend }) => showlegend)).toEqual([false, false]);
  });

  it('is an error bar on a bar or a point, and is saved with the rows', () => {
    for (const plot of [barPlot(estimates, options), linePlot(estimates, { ...options, lines: false })]) {
      expect(plot.data).toMatchObject([{ error_y: { array: [3, 4, null, 3], arrayminus: [0, 2, null, 1] } }]);
    }
    for (const draw of [barPlot, linePlot]) {
      expect(fileContent(draw(estimates, options), 'a.csv').text).toMatch(/^t,p,from,to\n1,0,0,3\n.*4,6,5,9\n$/s);
    }
  });

  it('runs off a log axis if it reaches 0, and keeps its upper end', () => {
    const { data, layout } = barPlot(estimates, { ...options, yScale: 'log' });
    expect(Math.log10(data[0].y[0])).toBeLessThan(layout.yaxis.range[0]);
    expect(data[0].y[0] + data[0].error_y.array[0]).toBeNear(3, 1e-14);
  });

  it('belongs to one of several columns, and ends at y on a side that is not given', () => {
    const { data } = barPlot(estimates.slice(1, 2), { x: 't', y: { from: 'A', p: 'B' }, upper: { p: 'to' } });
    expect(data.map(({ error_y }) => error_y && [error_y.arrayminus, error_y.array])).toEqual([undefined, [[0], [4]]]);
  });

  it('is refused if its ends are swapped, or its column is unclear', () => {
    expect(() => linePlot(estimates, { ...options, lower: 'to', upper: 'from' })).toThrow(
      /to of row 1 must be at most/,
    );
    expect(() => linePlot(estimates, { ...options, y: { p: 'P', t: 'T' } })).toThrow(/for each column of y/);
  });
});

describe('heatMap', () => {
  it('puts each row in its cell, with the axes in rising order', () => {
    expect(heatMap(rows, { x: 'n', y: 'base', value: 'value' }).data[0]).toMatchObject({
      x: [0, 1, 2],
      y: [2, 10],
      z: [
        [0, 2, 4],
        [0, 10, 20],
      ],
    });
  });

  it('refuses two rows for one cell', () => {
    expect(() => heatMap([...rows, rows[0]], { x: 'n', y: 'base', value: 'value' })).toThrow(
      /Two rows have n 0 and base 10/,
    );
  });
});

it.each([
  [
    [0.999, 0.99999, 0.999999],
    ['c = 0.999', 'c = 0.99999', 'c = 0.999999'],
  ],
  [
    [2.00001, 2.00002],
    ['c = 2.00001', 'c = 2.00002'],
  ],
  [
    [1 / 3, 0.1 + 0.2, 1 - 2 ** -53],
    ['c = 0.3333', 'c = 0.3', 'c = 1'],
  ],
])('gives a legend the digits that tell %j apart', (c, names) => {
  const plot = linePlot(
    sweep({ c, t: [1, 2] }, ({ t }) => t),
    { x: 't', y: 'value', by: 'c' },
  );
  expect(plot.data.map(({ name }) => name)).toEqual(names);
});
