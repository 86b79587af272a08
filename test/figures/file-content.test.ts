import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { checkFigures } from '../../src/figures/check.js';
import { fileContent } from '../../src/figures/file-content.js';
import { heatMap, linePlot } from '../../src/figures/index.js';
import { figuresByType } from '../support/traces.js';

const csv = (figure) => fileContent(figure, 'a.csv').text.trimEnd().split('\n');
const line = (...ys) =>
  linePlot(
    ys.map((p, n) => ({ n, p })),
    { x: 'n', y: 'p' },
  );

describe('the CSV file of one of our plots', () => {
  it('has just its rows, however often the plot was checked, copied or restyled', () => {
    fc.assert(
      fc.property(
        fc.array(fc.oneof(fc.double({ noNaN: true }), fc.constantFrom(-0, null, 'a<b')), { minLength: 1 }),
        (ys) => {
          const plot = line(...ys);
          const copy = { ...JSON.parse(JSON.stringify(checkFigures('It', plot)[0])), rows: plot.rows };
          copy.data[0].name = 'Renamed';
          expect(csv(copy)).toEqual(csv(plot.rows));
          expect(csv(heatMap(plot.rows, { x: 'n', y: 'n', value: 'n' }))).toHaveLength(ys.length + 1);
        },
      ),
    );
  });

  it('gives each added trace a column, wherever it stands and whoever made it', () => {
    const plot = line(0.5);
    plot.data.unshift({ name: 'Rig', x: [7], y: Float64Array.of(1 / 3), error_y: { array: [0.1] } });
    plot.data.push(...line(-0.5).data);
    expect(csv(plot)).toEqual([
      'n,p,Rig,Rig error_y.array,p (trace 2)',
      '0,0.5,,,',
      '7,,0.3333333333333333,0.1,',
      '0,,,,-0.5',
    ]);
  });

  it('has the numbers of a trace that the user changed', () => {
    const plot = line(0.5);
    plot.data[0].y = [50];
    expect(csv(plot)).toEqual(['n,p,p (trace 0)', '0,0.5,', '0,,50']);
  });
});

describe('the CSV file of a plain Plotly figure', () => {
  it('has a row for each point', () => {
    expect(
      csv({
        data: [
          { name: 'a', x: [new Date(0)], y: [1e-300] },
          { y: [5, 6], x0: 10, dx: 2 },
        ],
      }),
    ).toEqual(['trace,x,y', 'a,1970-01-01T00:00:00.000Z,1e-300', 'trace 1,10,5', 'trace 1,12,6']);
  });

  it('has a row for each cell of a grid, at its centre', () => {
    const grid = (trace) => csv({ data: [{ type: 'heatmap', name: 'g', z: [[1, 2]], ...trace }] }).slice(1);
    expect(grid({ x: [0, 10, 30], y: ['a'] })).toEqual(['g,5,a,1', 'g,20,a,2']);
    expect(grid({ x: [7], y: [8, 9], transpose: true })).toEqual(['g,7,8,1', 'g,7,9,2']);
  });

  it.each(Object.keys(figuresByType))('has the numbers of a %s trace', (type) => {
    expect(csv(figuresByType[type]).at(-1)).toMatch(/^trace \d,.*\d/);
  });

  it('is refused if there are no numbers', () => {
    expect(() => csv({ data: [] })).toThrow(/no numbers to save/);
  });
});
