// Figures as Jupyter outputs. Each viewer takes the richest form that it knows, and none depends on a script.
import fs from 'node:fs';
import { tableHtml } from '../../../figures/table-text.js';
import { HTML, writeLabel } from '../../../figures/text.js';
import { settingsHtml } from '../../cells/controls.js';
import { plainText } from '../../cells/display.js';
import type { MimeBundle } from '../../ipynb.js';
import { packagePath } from '../../package.js';
import { figureStyles, imageHtml, plotDataHtml, scriptText, shownHtml } from './html.js';
import { packed, plotlyPackFor } from './packs.js';
import type { Drawn, Shown } from './shown.js';

/** The outputs that a saved notebook holds. An explorer is its default picture. */
export function storedBundles({ figures, explorer }: Shown<Drawn>): MimeBundle[] {
  const bundles = figures.flatMap((figure) => figureBundles(figure));
  if (!explorer) return bundles;
  const hint = 'Run this cell, or open the built page, for live controls.';
  return [{ 'text/html': remark(`${settingsHtml(explorer.controls)}. ${hint}`), 'text/plain': hint }, ...bundles];
}

function remark(html: string): string {
  return `<p style="max-width:720px;font-size:0.95em;opacity:0.8">${html}</p>`;
}

function figureBundles(figure: Drawn, pictureHtml = imageHtml): MimeBundle[] {
  const text = { 'text/plain': plainText(figure) };
  if (figure.kind === 'prose')
    return [
      { 'text/markdown': figure.markdown.replace(/(\$\$?)[^$]+\1|</g, (s) => (s === '<' ? '&lt;' : s)), ...text },
    ];
  const caption = figure.caption === undefined ? '' : remark(writeLabel(figure.caption, HTML));
  if (figure.kind === 'table') return [{ 'text/html': caption + tableHtml(figure), ...text }];
  const picture = {
    ...(figure.kind === 'plot' && {
      'application/vnd.plotly.v1+json': {
        data: figure.data,
        layout: figure.layout,
        ...(figure.frames && { frames: figure.frames }),
      },
    }),
    'image/svg+xml': figure.svg,
    'text/html': pictureHtml(figure),
    ...text,
  };
  // The caption is an output of its own, so that it shows whichever form of the picture the viewer takes.
  return caption ? [picture, { 'text/html': caption, 'text/plain': '' }] : [picture];
}

/** The outputs under Jupyter or VS Code, where plots zoom and controls work. `faultbook run` replaces them. */
export function liveBundles(shown: Shown<Drawn>): MimeBundle[] {
  if (!shown.explorer) return shown.figures.flatMap((figure) => figureBundles(figure, livePictureHtml));
  // Each explorer carries all that it needs, so that it works in any viewer, and after other outputs are cleared.
  const packs = ['slider-worker', ...plotlyPackFor([shown]), ...shown.explorer.packages];
  return [
    {
      'text/html': `<style>${figureStyles()}</style>${shownHtml(shown, () => '')}<script>${liveScript(packs)}</script>`,
      'text/plain': shown.figures.map(plainText).join('\n'),
    },
  ];
}

function liveScript(packs: string[]): string {
  const script = fs.readFileSync(packagePath('dist', 'browser', 'jupyter.js'), 'utf8');
  const all = Object.fromEntries(packs.map((name) => [name, packed(name)]));
  return `((faultbookPacks) => {\n${scriptText(script)}\n})(${JSON.stringify(all)});`;
}

/** The files that go beside kernel.json. Jupyter serves them from there, so a plot need not carry Plotly itself. */
export function plotScripts(): Record<string, string> {
  return Object.fromEntries(['plotly', 'plotly-full'].map((name) => [`${name}.js`, liveScript([name])]));
}

/** Runs in the browser, as text. Outside Jupyter it does nothing, and the still picture stays. */
function loadPlotScript(file: string): void {
  const shared = globalThis as {
    faultbookScripts?: Record<string, Promise<unknown>>;
    faultbookMountPlots?: () => void;
  };
  const settings = document.getElementById('jupyter-config-data')?.textContent;
  const base = settings ? JSON.parse(settings).baseUrl : document.body.dataset.baseUrl;
  if (base === undefined) return;
  const load = (onload: (event: unknown) => void): void =>
    document.head.append(
      Object.assign(document.createElement('script'), { src: `${base}kernelspecs/faultbook/${file}`, onload }),
    );
  void ((shared.faultbookScripts ??= {})[file] ??= new Promise(load)).then(() => shared.faultbookMountPlots?.());
}

function livePictureHtml(figure: Drawn & { svg: string }): string {
  if (figure.kind !== 'plot') return imageHtml(figure);
  const [pack] = plotlyPackFor([{ figures: [figure] }]);
  return (
    '<style>.fb-live ~ .fb-still { display: none }</style>' +
    `<div class="fb-plot" data-plotly="${pack}" style="max-width:${figure.layout.width ?? 720}px"><div class="fb-still">${imageHtml(figure)}</div>` +
    `${plotDataHtml(figure)}</div><script>(${loadPlotScript})("${pack}.js")</script>`
  );
}
