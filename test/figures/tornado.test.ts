import { expect, it } from 'vitest';
import { fileContent } from '../../src/figures/file-content.js';
import { tornadoPlot } from '../../src/figures/tornado.js';

const rows = [
  { parameter: 'p', label: 'p_{V}', elasticity: 2, low: 1, high: 9, baseline: 4 },
  { parameter: 'c', elasticity: -0.5, low: 6, high: 3, baseline: 4 },
  { parameter: '<n>', elasticity: null, low: 5, high: 7, baseline: 4 },
];

it('draws each end from the baseline, with the first row at the top', () => {
  const { data, layout } = tornadoPlot(rows);
  expect(data).toMatchObject([
    { base: [1, 4, 4], x: [3, 2, 1] },
    { base: [4, 3, 4], x: [5, 1, 3] },
  ]);
  expect(layout.yaxis.ticktext).toEqual(['p<sub>V</sub> (2)', 'c (−0.5)', '&lt;n&gt;']);
  expect(layout.yaxis.range[0]).toBeGreaterThan(layout.yaxis.range[1]);
});

it('puts two bars on the same side next to each other', () => {
  const [low, high] = tornadoPlot(rows).data;
  expect(low.offset[2] + low.width[2]).toBeLessThanOrEqual(high.offset[2]);
});

it('takes a log axis for values that are decades apart, and lets a bar to 0 run off it', () => {
  const wide = [{ parameter: 'p', elasticity: 1, low: 1e-9, high: 1e-3 }];
  expect([rows, wide].map((some) => tornadoPlot(some).layout.xaxis.type)).toEqual(['linear', 'log']);
  const { data, layout } = tornadoPlot([{ ...wide[0], low: 0 }], { baseline: 1e-6, xScale: 'log' });
  expect(Math.log10(data[0].base[0])).toBeLessThan(layout.xaxis.range[0]);
});

it('saves its rows', () => {
  expect(fileContent(tornadoPlot(rows.slice(0, 1)), 'a.csv').text).toBe(
    'parameter,elasticity,low,high,baseline\np,2,1,9,4\n',
  );
});
