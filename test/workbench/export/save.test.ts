import fs from 'node:fs';
import path from 'node:path';
import { afterEach, describe, expect, it, vi } from 'vitest';
import {
  and,
  barPlot,
  drawTree,
  faultTree,
  heatMap,
  linePlot,
  readData,
  save,
  sweep,
  table,
} from '../../../src/index.js';
import { scratchFolders } from '../../support/cli.js';

const folder = scratchFolders()();

function saved(content, name, options) {
  save(content, path.join(folder, 'new', name), options);
  return fs.readFileSync(path.join(folder, 'new', name), 'utf8');
}

afterEach(() => vi.restoreAllMocks());

function warnings() {
  const heard = [];
  vi.spyOn(console, 'warn').mockImplementation((text) => heard.push(text));
  return heard;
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

  it('writes a heat map as one vector cell for each row', () => {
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

  it('gives an SVG and a PNG a width in millimetres, and text of a size in points', () => {
    const svg = saved(plot, 'column.svg', { widthMm: 85, fontSizePt: 7 });
    const pointsPerUnit = ((85 / 25.4) * 72) / Number(svg.match(/ width="85mm" .*?viewBox="0 0 ([\d.]+)/)[1]);
    const sizes = [...svg.matchAll(/<text [^>]*font-size: ([\d.]+)px/g)].map(([, size]) =>
      (size * pointsPerUnit).toFixed(3),
    );
    expect(new Set(sizes)).toEqual(new Set(['7.000']));

    saved(plot, 'column.png', { widthMm: 50.8, heightMm: 25.4, fontSizePt: 4 });
    const png = fs.readFileSync(path.join(folder, 'new', 'column.png'));
    // Two inches by one at 600 dpi, which is 23,622 pixels a metre.
    expect([16, 20, png.indexOf('pHYs') + 4].map((at) => png.readUInt32BE(at))).toEqual([1200, 600, 23622]);
    expect(saved(plot, 'pixels.svg', { width: 480, height: 320, fontSizePt: 8 })).toMatch(
      / width="480" height="320" viewBox/,
    );
  });

  it('refuses sizes that contradict each other', () => {
    expect(() => saved(plot, 'a.pdf', { width: 480, widthMm: 85 })).toThrow(/either width or widthMm/);
    expect(() => saved(plot, 'a.pdf', { widthMm: 8.5 })).toThrow(/8.5 mm has no room for text of 8 pt/);
  });

  it('scales a drawing to the font size, and warns when the width makes its text smaller', () => {
    const heard = warnings();
    const drawing = drawTree(faultTree(and('a', 'b'), { a: 0.1, b: 0.2 }));
    const widthOf = (svg) => parseFloat(svg.match(/ width="(.*?)"/)[1]);
    // Its labels have 13 pixels, which are 9.75 pt.
    expect(widthOf(saved(drawing, 'tree.svg', { fontSizePt: 19.5 }))).toBe(2 * widthOf(drawing.svg));
    expect(heard).toEqual([]);
    expect(widthOf(saved(drawing, 'tree.svg', { widthMm: 15, fontSizePt: 8 }))).toBe(15);
    expect(heard).toEqual([expect.stringMatching(/tree.svg: To fit 15 mm, the drawing's text shrinks to \d.\d pt/)]);
  });

  it('writes the same PDF each time, with embedded fonts, and no image or mask', () => {
    const bars = barPlot(rows, { x: 'b', y: 'value', by: 'a', yLabel: 'λ_{V} ∧ θ' });
    const pdf = saved(bars, 'bars.pdf', { widthMm: 127, heightMm: 76.2 });
    expect(pdf).toMatch(/^%PDF-.*%%EOF\n$/s);
    expect(pdf).toContain('/MediaBox [0 0 360 216]');
    expect(pdf.match(/(?<=\/FontName \/[A-Z]{6}\+)\S+/g).sort()).toEqual(['Arimo-Regular', 'KaTeX_Main-Regular']);
    expect(pdf).not.toMatch(/\/Subtype \/Image|\/Luminosity|CreationDate/);
    expect(saved(bars, 'bars.pdf', { widthMm: 127, heightMm: 76.2 })).toBe(pdf);
  });

  it('says when a PDF cannot have a letter or a font', () => {
    const heard = warnings();
    expect(() => saved({ data: [{ y: [1] }], layout: { title: '故障' } }, 'a.pdf')).toThrow(/lack 故, 障/);
    saved({ data: [{ y: [1] }], layout: { font: { family: 'Times' } } }, 'a.pdf');
    expect(heard).toEqual([expect.stringContaining('For Times, save as SVG')]);
  });

  it('never passes a stand-in off as the plot', () => {
    const heard = warnings();
    expect(saved({ data: [{ type: 'surface', z: [[1, 2]] }] }, 'surface.svg')).toContain('A heat map stands in');
    expect(heard).toEqual([expect.stringContaining('surface.svg: A heat map stands in')]);
    expect(() => saved({ data: [{ type: 'scatter3d', z: [1] }] }, 'points.svg')).toThrow(/no picture to save.*WebGL/);
    expect(fs.existsSync(path.join(folder, 'new', 'points.svg'))).toBe(false);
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
