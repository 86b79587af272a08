import fs from 'node:fs';
import { inflateSync } from 'node:zlib';
import { SaxesParser } from 'saxes';
import { describe, expect, it } from 'vitest';
import { checkFigures } from '../../../src/figures/check.js';
import { fileContent } from '../../../src/figures/file-content.js';
import { barPlot, heatMap, linePlot } from '../../../src/figures/index.js';
import { stillPlot } from '../../../src/figures/plotly/still-plot.js';
import { CARTESIAN_TYPES, TRACE_TYPES } from '../../../src/figures/plotly/trace-types.js';
import { sweep } from '../../../src/study/index.js';
import { svgToPdf } from '../../../src/workbench/export/pdf.js';
import { drawStill, plotSvg } from '../../../src/workbench/export/plot-svg.js';
import { requirePackage } from '../../../src/workbench/package.js';
import { figuresByType } from '../../support/traces.js';

const still = (figure, options = {}) => drawStill(checkFigures('It', figure)[0], options);
const texts = (svg, kind) => [...svg.matchAll(new RegExp(`class="${kind}".*?>([^<]+)<`, 'g'))].map(([, text]) => text);

it.each([
  ['plotly.js-cartesian-dist-min', CARTESIAN_TYPES],
  ['plotly.js-dist', TRACE_TYPES],
])('knows the trace types of %s', (bundle, types) => {
  const source = fs.readFileSync(requirePackage.resolve(bundle), 'utf8');
  const names = source.matchAll(/moduleType: ?"trace",\s*name: ?"(\w+)"/g);
  expect([...new Set(Array.from(names, ([, name]) => name))].sort()).toEqual(types);
});

const needBrowser =
  /^(choropleth|densitymap|scatter(geo|map|3d)|cone|isosurface|mesh3d|parcoords|splom|streamtube|volume)/;

it.each(TRACE_TYPES)('draws a %s trace, or says why not', (type) => {
  const { svg, notes, isBlank } = still(figuresByType[type]);
  new SaxesParser().write(svg).close();
  expect(isBlank).toBe(needBrowser.test(type));
  expect(notes).toEqual(isBlank || type === 'surface' ? [expect.stringMatching(/needs (WebGL|maps)/)] : []);
  expect(svg).not.toMatch(/NaN|[A-Z,]undefined/);
  expect(svg).toContain(isBlank ? notes[0] : '<text');
  expect(Buffer.from(svgToPdf(svg)).toString()).toMatch(/%%EOF\n$/);
});

it('gives the same picture whatever was drawn before it', () => {
  const first = still(figuresByType.sankey).svg;
  still(figuresByType.table);
  expect(still(figuresByType.sankey).svg).toBe(first);
});

it('draws what it can of a figure, and names the rest', () => {
  const { svg, notes } = still({
    data: [{ y: [1, 2] }, { type: 'scattergeo', lat: [1], lon: [1] }],
    layout: { title: '$\\frac{1}{2}$', geo: {}, images: [{ source: 'logo.png' }] },
    frames: [{ data: [{ y: [2, 1] }] }],
  });
  expect(svg.match(/class="trace scatter/g)).toHaveLength(1);
  expect(svg).not.toContain('logo.png');
  expect(notes.join(' ')).toMatch(/scattergeo trace is left out.*An image is left out.*TeX is shown as it was typed/);
});

it('shows a surface from above only if it lies over a grid', () => {
  const z = [
    [1, 2],
    [3, 4],
  ];
  const surface = (x) => ({
    data: [
      {
        type: 'surface',
        x,
        y: [
          [5, 5],
          [6, 6],
        ],
        z,
      },
    ],
    layout: { scene: { xaxis: { title: 'Rate' } } },
  });
  expect(
    texts(
      still(
        surface([
          [1, 2],
          [1, 2],
        ]),
      ).svg,
      'xtitle',
    ),
  ).toEqual(['Rate']);
  expect(
    still(
      surface([
        [1, 2],
        [2, 3],
      ]),
    ).isBlank,
  ).toBe(true);
});

it('keeps a smoothed heat map, as an image', () => {
  expect(still({ data: [{ ...figuresByType.heatmap.data[0], zsmooth: 'best' }] }).svg).toContain(
    'data:image/png;base64,iVBOR',
  );
});

it('shows an even sample of very many WebGL markers, each in its own place and colour', () => {
  const y = Array.from({ length: 50_000 }, (_, i) => i);
  const { data, notes } = stillPlot({
    data: [{ type: 'scattergl', mode: 'markers', y, marker: { color: y } }],
    layout: {},
  });
  expect([data[0].y[10], data[0].marker.color[10], 10 * data[0].dx]).toEqual([30, 30, 30]);
  expect(notes).toEqual([expect.stringContaining('only an even sample')]);
});

it('says when a legend does not fit', () => {
  const data = Array.from({ length: 20 }, () => ({ y: [1] }));
  expect(still({ data }, { height: 250 }).notes).toEqual([expect.stringContaining('legend is cut short')]);
  expect(still({ data }, { height: 700 }).notes).toEqual([]);
});

describe('a trace added to one of our plots', () => {
  const rows = sweep({ n: [1, 2, 3], m: [1] }, ({ n }) => n);
  const added = { name: 'Measured', x: Float64Array.of(1, 500), y: Float64Array.of(2, 3) };
  const line = () => linePlot(rows, { x: 'n', y: 'value' });
  const withAdded = (plot) => still({ ...plot, data: [...plot.data, added] }).svg;

  it('gets its entry in the legend, unless the user turned that off', () => {
    const map = heatMap(rows, { x: 'n', y: 'm', value: 'value' });
    expect([line(), map].flatMap((plot) => texts(plotSvg(plot), 'legendtext'))).toEqual([]);
    expect(texts(withAdded(line()), 'legendtext')).toEqual(['value', 'Measured']);
    expect(texts(withAdded(map), 'legendtext')).toEqual(['Measured']);
    const plot = line();
    plot.layout.showlegend = false;
    expect(texts(withAdded(plot), 'legendtext')).toEqual([]);
  });

  it('widens the axes and their ticks, unless the user chose them', () => {
    expect(texts(withAdded(line()), 'xtick')).toEqual(['0', '100', '200', '300', '400', '500']);
    const plot = line();
    plot.layout.xaxis.dtick = 250;
    expect(texts(withAdded(plot), 'xtick')).toEqual(['0', '250', '500']);
  });
});

describe('the axis of a curve', () => {
  const ticks = (ys, yScale) => {
    const { svg } = still(
      linePlot(
        ys.map((y, x) => ({ x, y })),
        { x: 'x', y: 'y', yScale },
      ),
    );
    const labels = [...svg.matchAll(/class="ytick"><text[^>]*>(.*?)<\/text>/g)].map(([, label]) => label);
    const plain = labels.map((label) => label.replace(/<[^>]*>|\u200b/g, '').replaceAll('−', '-'));
    return plain.map((label) => Number(label.replace(/[×x]10/, 'e').replace(/^10-/, '1e-')));
  };

  it.each([
    [[3e-9, 3e-9, 3e-9], 'linear', 2e-9, 4e-9],
    [[0.3, 0.1 + 0.2, 0.3], 'linear', 0.2, 0.4],
    [[0.3, 0.1 + 0.2], 'log', 0.05, 2],
    [[1 - 3e-12, 1 - 1e-12], 'linear', 1 - 4e-12, 1],
    [[0, 0, 1e-310], 'linear', 0, 1e-300],
    [[1, 2e-323], 'log', 1e-323, 1],
  ])('through %j on a %s scale has several ticks from %d to %d', (ys, scale, low, high) => {
    const values = ticks(ys, scale);
    expect(new Set(values).size).toBeGreaterThan(3);
    expect(values.filter((value) => !(value >= low && value <= high))).toEqual([]);
  });

  it('has bars with the names of the methods that every object has', () => {
    const x = ['constructor', 'toString', 'a'];
    const ours = barPlot(
      x.map((name) => ({ name, n: 1 })),
      { x: 'name', y: 'n' },
    );
    for (const figure of [ours, { data: [{ type: 'bar', x, y: [1, 1, 1] }] }]) {
      expect(texts(still(figure).svg, 'xtick').join().replaceAll('\u200b', '')).toBe(x.join());
      expect(fileContent(figure, 'a.csv').text).toMatch(/\bconstructor,1\n/);
    }
  });
});

it('sets the hat of a tall letter above it in a PDF', () => {
  const pdf = Buffer.from(svgToPdf('<svg width="40" height="40"><text y="30">P\u0302</text></svg>')).toString('latin1');
  const streams = [...pdf.matchAll(/stream\n(.*?)\nendstream/gs)].map(([, data]) =>
    inflateSync(Buffer.from(data, 'latin1')),
  );
  const [letter, hat] = [...streams.join().matchAll(/ ([\d.]+) Tm/g)].map(([, y]) => Number(y));
  expect(hat).toBeLessThan(letter);
});
