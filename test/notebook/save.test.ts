import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, it } from 'vitest';
import { heatMap, linePlot, readData, save, sweep, table } from '../../src/index.js';
import { scratchFolders } from '../support/cli.js';

const folder = scratchFolders()();

function saved(content, name, options) {
  save(content, path.join(folder, 'new', name), options);
  return fs.readFileSync(path.join(folder, 'new', name), 'utf8');
}

describe('save', () => {
  const rows = sweep({ a: [1, 2], b: [3, 4, 5] }, ({ a, b }) => a / b);
  const plot = linePlot(rows, { x: 'b', y: 'value', by: 'a', yLabel: 'x < y' });

  it('writes a plot as the same SVG each time, with its lines and its text', () => {
    const svg = saved(plot, 'plot.svg', { width: 500 });
    expect(svg).toMatch(/^<svg[^>]* width="500"/);
    expect(svg.match(/class="trace scatter/g)).toHaveLength(2);
    expect(svg).toMatch(/>x (&lt;|&#60;) y</);
    expect(saved(plot, 'again.svg', { width: 500 })).toBe(svg);
  });

  it('writes a heat map as one vector brick for each row', () => {
    const svg = saved(heatMap(rows, { x: 'a', y: 'b', value: 'value' }), 'heat.svg');
    expect(svg).not.toContain('<image');
    expect(svg.match(/<path d="M[^"]*z" fill="rgb/g)).toHaveLength(rows.length);
  });

  it('writes CSV with every digit, and keeps a name from being taken for a formula', () => {
    expect(saved(plot, 'plot.csv').split('\n').slice(0, 2)).toEqual(['a,b,value', '1,3,0.3333333333333333']);
    expect(
      saved(
        [
          { name: '=1+1', p: -1e-9 },
          { name: 'a, "b"', n: 2n ** 64n },
        ],
        'rows.csv',
      ),
    ).toBe('name,p,n\n"\'=1+1",-1e-9,\n"a, ""b""",,18446744073709551616\n');
  });

  it('names the endings that a figure takes, and a place that cannot be written', () => {
    expect(() => saved(table(rows), 'table.png')).toThrow(/for a table must be one of ".csv", ".md", ".tex"/);
    saved('text', 'file');
    expect(() => saved(rows, 'file/rows.csv')).toThrow(/Cannot write .*not a folder/);
  });
});

it('readData names the files that there are', () => {
  expect(() => readData('absent.json')).toThrow(/no file "absent.json".*lyu-he.json/);
});
