import { expect, it } from 'vitest';
import { fileContent } from '../../src/figures/file-content.js';
import { heatMap } from '../../src/figures/heat-map.js';
import { panels } from '../../src/figures/panels.js';
import { plotSize } from '../../src/figures/picture-size.js';
import { linePlot } from '../../src/figures/plot.js';
import { table } from '../../src/figures/table.js';
import { sweep } from '../../src/study/sweep.js';

const powers = (n) => sweep({ n, p: [0.1, 0.2] }, ({ n, p }) => p ** n);
const lines = (n, options) => linePlot(powers(n), { x: 'p', y: 'value', by: 'n', ...options });

it('gives a name one look and one entry in the legend, and two names never the same look', () => {
  const { data } = panels([lines([1, 2]), lines([2, 3])]);
  expect(data.filter((trace) => trace.showlegend).map(({ name }) => name)).toEqual(['n = 1', 'n = 2', 'n = 3']);
  expect(data[2].line).toEqual(data[1].line);
  expect(new Set(data.map(({ line }) => line.dash)).size).toBe(3);
  expect(data.map(({ xaxis }) => xaxis)).toEqual(['x', 'x', 'x2', 'x2']);
});

it('letters the panels, keeps their guides and captions, and leaves the plots as they were', () => {
  const plots = [lines([1]), lines([2], { guides: [{ y: 0.02 }], caption: 'Two.' })];
  const before = structuredClone(plots);
  const { layout, caption } = panels(plots, { titles: ['$p_1$', ''], caption: 'Powers.' });
  expect(layout.annotations.map(({ text }) => text)).toEqual(['<b>(a)</b> p<sub>1</sub>', '<b>(b)</b>']);
  expect(layout.shapes).toMatchObject([{ xref: 'x2 domain', yref: 'y2', y0: 0.02 }]);
  expect(caption).toBe('Powers. (b) Two.');
  expect(plots).toEqual(before);
});

it('shares the axes that show the same thing, and labels them at the edge only', () => {
  const { layout } = panels([lines([1]), lines([2]), lines([3])]);
  expect(layout.yaxis2).toMatchObject({ matches: 'y', showticklabels: false });
  // No panel stands under the second.
  expect(['xaxis', 'xaxis2', 'xaxis3'].map((key) => layout[key].title.text)).toEqual(['', 'p', 'p']);
  for (const options of [{ yLabel: 'Other' }, { yScale: 'log' }, { yRange: [0, 0.01] }]) {
    expect(panels([lines([1]), lines([2], options)]).layout.yaxis2.matches).toBeUndefined();
  }
});

it('gives an axis that must be shared room for every panel', () => {
  const [low, high] = panels([lines([2], { yRange: [0, 0.05] }), lines([1])], { shareY: true }).layout.yaxis.range;
  expect([low <= 0, high >= 0.2]).toEqual([true, true]);
});

it('has one colour bar for maps of one quantity', () => {
  const map = (valueLabel) => heatMap(powers([1, 2]), { x: 'p', y: 'n', value: 'value', valueLabel });
  const bars = (...labels) => new Set(panels(labels.map(map)).data.map(({ coloraxis }) => coloraxis)).size;
  expect([bars('P', 'P'), bars('P', 'Q')]).toEqual([1, 2]);
  const { layout } = panels([map('P'), lines([1])]);
  expect(layout.coloraxis2.colorbar.x).toBe(layout.xaxis.domain[1]);
});

it('keeps room for the labels between panels in a narrow picture', () => {
  const figure = panels([lines([1]), lines([2])], { shareY: false });
  for (const options of [{}, { widthMm: 85 }]) {
    const { layout, width } = plotSize(figure, options);
    expect((layout.xaxis2.domain[0] - layout.xaxis.domain[1]) * width).toBeGreaterThan(90);
  }
});

it('saves the rows of all panels, those of a plain Plotly figure too', () => {
  const figure = panels([lines([1]), { data: [{ name: 'seen', x: [5], y: [6] }] }]);
  expect(fileContent(figure, 'a.csv').text).toBe(
    'panel,n,p,value,trace,x,y\na,1,0.1,0.1,,,\na,1,0.2,0.2,,,\nb,,,,seen,5,6\n',
  );
});

it.each([
  [[lines([1]), table([{ a: 1 }])], {}, /Panel \(b\) must be a plot/],
  [[panels([lines([1]), lines([2])])], {}, /Panel \(a\) must be a plot with one x axis/],
  [[lines([1]), lines([2], { yScale: 'log' })], { shareY: true }, /shareY.*same scale/],
  [[lines([1]), lines([2])], { titles: ['One'] }, /titles must be a list of 2/],
])('names what is wrong (%#)', (plots, options, message) => {
  expect(() => panels(plots, options)).toThrow(message);
});
