import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { fileContent } from '../../src/figures/file-content.js';
import { heatMap } from '../../src/figures/heat-map.js';
import { linearSteps, logSteps, range, sweep } from '../../src/study/sweep.js';

/** How often the outlines of a trace wind around a point, which is how SVG decides what to fill. */
function winding({ x, y }, px, py) {
  let turns = 0;
  for (let i = 1; i < x.length; i++) {
    if (x[i] === null || x[i - 1] === null || y[i - 1] <= py === y[i] <= py) continue;
    const crossing = x[i - 1] + ((py - y[i - 1]) / (y[i] - y[i - 1])) * (x[i] - x[i - 1]);
    if (crossing > px) turns += Math.sign(y[i] - y[i - 1]);
  }
  return turns;
}

const points = ({ x, y }) => x.flatMap((value, i) => (value === null ? [] : [[value, y[i]]]));
const axes = { x: 'x', y: 'y', value: 'value' };

describe('a map of regions', () => {
  const halves = sweep({ x: linearSteps(0, 1, 41), y: linearSteps(0, 1, 41) }, ({ x, y }) => ({
    value: y > 0.31 + 0.4 * x ? 'above' : 'below',
  }));

  it('has each row inside its own region and in no other, with holes, islands and empty cells', () => {
    const line = fc.array(fc.constantFrom('A', 'B', 'C', null), { minLength: 6, maxLength: 6 });
    fc.assert(
      fc.property(fc.array(line, { minLength: 1, maxLength: 6 }), fc.constantFrom(1, 0.3), (cells, step) => {
        const rows = cells.flatMap((values, y) => values.map((value, x) => ({ x: x * step, y: y * step, value })));
        const { data } = heatMap(rows, { ...axes, regions: ['A', 'B', 'C'] });
        for (const { x, y, value } of rows) {
          const around = data.filter((region) => winding(region, x, y) !== 0).map(({ name }) => name);
          expect(around).toEqual(value === null ? [] : [value]);
        }
      }),
      { seed: 1 },
    );
  });

  it('draws a straight boundary within a fifth of a cell, where the cells are half a cell off', () => {
    const inner = points(heatMap(halves, axes).data[0]).filter(([x, y]) => x > 0.1 && x < 0.9 && y < 1);
    expect(inner.length).toBeGreaterThan(30);
    for (const [x, y] of inner) expect(Math.abs(y - 0.31 - 0.4 * x)).toBeLessThan(0.2 / 40);
  });

  it('hatches each region in its own way, which a list of regions keeps while others are absent', () => {
    const [above, below] = heatMap(halves, axes).data;
    expect(above.fillpattern.shape).not.toBe(below.fillpattern.shape);
    const alone = heatMap(halves.slice(0, 1), { ...axes, regions: ['above', 'below'] });
    expect(alone.data).toMatchObject([{ name: 'below', fillcolor: below.fillcolor }]);
  });

  it('saves its rows, and not its outlines', () => {
    expect(fileContent(heatMap(halves.slice(0, 2), axes), 'a.csv').text).toBe('x,y,value\n0,0,below\n0,0.025,below\n');
  });

  it.each([
    [halves, { regions: ['above'] }, /value must be one of the regions above.*"below"/],
    [halves, { contours: [1] }, /regions takes no contours/],
    [[...halves.slice(1), { x: 0, y: 0, value: 3 }], {}, /value must be a number/],
    [range(1, 30).map((x) => ({ x, y: 1, value: String(x) })), {}, /30 different values.*convert them/],
  ])('names what is wrong (%#)', (rows, options, message) => {
    expect(() => heatMap(rows, { ...axes, ...options })).toThrow(message);
  });
});

describe('contours', () => {
  const rows = sweep({ x: logSteps(1e-6, 1e-2, 7), y: logSteps(1e-7, 1e-3, 6) }, ({ x, y }) => x * y);
  const logs = { ...axes, xScale: 'log', yScale: 'log', valueScale: 'log' };

  it('are exact for a power law on log scales, and carry their value', () => {
    const { data, layout } = heatMap(rows, { ...logs, contours: [3e-9] });
    expect(points(data[1]).length).toBeGreaterThan(5);
    for (const [x, y] of points(data[1])) expect(x * y).toBeNear(3e-9, 1e-12);
    expect(layout.annotations.map(({ text }) => text)).toEqual(['3\u00a0×\u00a010<sup>−9</sup>']);
  });

  it('close around a peak, at round values by default', () => {
    const steps = linearSteps(-1, 1, 41);
    const cone = sweep({ x: steps, y: steps }, ({ x, y }) => -Math.hypot(x, y));
    const circle = points(heatMap(cone, { ...axes, contours: [-0.52] }).data[1]);
    expect(circle.at(-1)).toEqual(circle[0]);
    for (const [x, y] of circle) expect(Math.hypot(x, y)).toBeNear(0.52, 2e-3);
    const labels = heatMap(cone, { ...axes, contours: true }).layout.annotations.map(({ text }) => text);
    expect(labels.join(' ')).toBe('−1.4 −1.2 −1 −0.8 −0.6 −0.4 −0.2');
  });

  it('say when the map does not reach one', () => {
    expect(heatMap(rows, { ...logs, contours: [1e-20] }).caption).toBe('The map does not cross 10^{−20}.');
  });
});

it('labels a contour near 1 with all its nines', () => {
  const rows = sweep({ a: [0, 1], b: [1, 2] }, ({ a, b }) => 1 - a * b * 1e-6);
  const { layout } = heatMap(rows, { x: 'a', y: 'b', value: 'value', contours: [0.9999999] });
  expect(layout.annotations.map(({ text }) => text)).toEqual(['0.9999999']);
});

it('does not deny a crossing that lies beside a blank cell', () => {
  const rows = sweep({ a: [0, 1, 2], b: [1, 2] }, ({ a, b }) => a * b);
  const { caption } = heatMap(rows, { x: 'a', y: 'b', value: 'value', valueScale: 'log', contours: [0.5, 9] });
  expect(caption).toContain('The map crosses 0.5 only beside blank cells. The map does not cross 9.');
});
