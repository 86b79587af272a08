// These fail when tslab, Plotly or PDFKit changes a private part that src/workbench/internals relies on.
// Plotly's margins need a browser, and are in test/e2e/plotly-drafts.test.ts.
import { describe, expect, it } from 'vitest';
import { textFont } from '../../../src/workbench/export/fonts.js';
import { createUndatedDocument, fontHasCharacter, keepAccents } from '../../../src/workbench/internals/pdfkit.js';
import { runPlotly } from '../../../src/workbench/internals/plotly-window.js';
import { compileWithTslab, fromTslab, readCellDirectives } from '../../../src/workbench/internals/tslab.js';
import { calleePosition, checkCell } from '../../../src/workbench/internals/type-checker.js';
import { scratchFolders } from '../../support/cli.js';

const scratch = scratchFolders();

describe('tslab', () => {
  // First, because the server would load tslab's converter before the type checker has set up its compiler.
  it('has a converter that checks a cell against the declarations of earlier ones', () => {
    const empty = { folder: scratch(), declarations: '', modules: {} };
    const { types, error } = checkCell({ types: empty, code: 'const rate = 1e-9;', label: 'cell 1' });
    expect(error).toBeUndefined();
    expect(
      checkCell({ types, code: 'for await (const x of [rate]) x.toFixed();', label: 'cell 2' }).error,
    ).toBeUndefined();
    expect(checkCell({ types, code: '\nconst name: string = rate;', label: 'cell 2' }).error?.traceback).toEqual([
      "TypeError: Type 'number' is not assignable to type 'string'.",
      '  cell 2, line 2: const name: string = rate;',
    ]);
  });

  // The cursor is at the bar, and the name that Shift+Tab describes is in capitals.
  it.each([
    'F(|',
    'F(a, |',
    'F(a, b|)',
    'F(g(a)|',
    'f(G(a|))',
    'f(G|(a))',
    'F(g(a), |);',
    'a.F({\n  x: 1,\n  |})',
    'new F(|)',
    'f(() => { A|.b })',
    'f(a); B|',
  ])('has a parser that finds the call around the cursor in %j', (marked) => {
    const [code, cursor] = [marked.replace('|', ''), marked.indexOf('|')];
    const position = calleePosition(code, cursor);
    expect(code[position === cursor ? cursor - 1 : position]).toMatch(/[A-Z]/);
  });

  it('has a server that calls each method that we replace', () => {
    const { ZmqServer, JupyterHandlerImpl } = fromTslab('./jupyter.js');
    for (const name of ['bindSocket', 'handleShellMessage', 'publishStatus']) {
      expect(ZmqServer.prototype[name], name).toBeTypeOf('function');
      expect(String(ZmqServer)).toContain(`this.${name}`);
    }
    for (const name of ['iopub', 'shell', 'control', 'connInfo']) expect(String(ZmqServer)).toContain(`this.${name} =`);
    for (const name of ['handleKernel', 'handleIsComplete', 'handleInspect', 'handleComplete'])
      expect(JupyterHandlerImpl.prototype[name], name).toBeTypeOf('function');
  });

  it('sends what `display` shows to lastWriteDisplayData', () => {
    const jupyter = fromTslab('./jupyter.js');
    const [before, sent] = [jupyter.lastWriteDisplayData, []];
    jupyter.lastWriteDisplayData = (content, update) => sent.push([content.data, Boolean(update)]);
    fromTslab('./public.js').display.text('shown');
    jupyter.lastWriteDisplayData = before;
    expect(sent).toEqual([[{ 'text/plain': 'shown' }, false]]);
  });

  it('reads the directives of a cell, and compiles a namespace', () => {
    expect(readCellDirectives('/** @module pumps */')).toEqual({ module: 'pumps', browser: false });
    expect(readCellDirectives('/** @browser */').browser).toBe(true);
    const code = compileWithTslab('namespace Pump { export const rate: number = 2; }', false);
    expect(new Function(`${code}; return Pump.rate`)()).toBe(2);
  });
});

describe('Plotly', () => {
  const draw = (data) =>
    runPlotly(
      JSON.stringify({ data, layout: { width: 400, height: 400 }, config: { staticPlot: true } }),
      'plotly.js-cartesian-dist-min',
    );
  const lines = (count, name) => Array.from({ length: count }, () => ({ y: [1, 2], name }));

  it('keeps the height of a legend, and the most that fits, in its full layout', () => {
    expect([2, 30].map((count) => draw(lines(count, 'a')).isLegendCut)).toEqual([false, true]);
  });

  it('measures text by the methods that we supply', () => {
    const legendWidth = (name) =>
      Number(draw(lines(2, name)).svg.match(/class="legend".*?<rect[^>]* width="([\d.]+)"/s)[1]);
    // In Arial an m is 0.833 em wide, and Plotly's text has 12 pixels.
    expect(Math.abs(legendWidth('m'.repeat(11)) - legendWidth('m') - 100)).toBeLessThan(2);
  });

  it('paints each cell of a heat map as a rectangle on a canvas', () => {
    const { svg } = draw([{ type: 'heatmap', z: [[1, 2, 3]], showscale: false }]);
    expect(svg).not.toContain('<image');
    expect(svg.match(/<path d="M[^"]*z" fill="rgba?\(/g)).toHaveLength(3);
  });
});

describe('PDFKit', () => {
  it('writes no date', async () => {
    const document = createUndatedDocument([100, 100]);
    document.end();
    const text = Buffer.concat(await document.toArray()).toString('latin1');
    expect(text).toMatch(/^%PDF.*faultbook.*%%EOF/s);
    expect(text).not.toMatch(/Date|1970/);
  });

  it('lays out an accent without a width, unless we give it one', () => {
    const [document, font] = [createUndatedDocument([100, 100]), textFont(false, false)];
    const accentWidth = () => document.font(font)._font.encode('p\u0302')[1][1].advanceWidth;
    expect(accentWidth()).toBe(0);
    keepAccents(document, font);
    expect(accentWidth()).toBeGreaterThan(0);
  });

  it("gives access to a font's characters", () => {
    const document = createUndatedDocument([100, 100]);
    expect([...'λ漢'].map((character) => fontHasCharacter(document, textFont(false, false), character))).toEqual([
      true,
      false,
    ]);
  });
});
