// Figures and explorers as HTML that is complete without scripts, and that the runtime brings to life.
import fs from 'node:fs';
import { captionHtml, describe, escapeXml, stillHtml } from '../../figures/index.js';
import { defaultsHtml } from '../explore/controls.js';
import { packagePath, requirePackage } from '../package.js';
import type { Drawn, Shown } from './shown.js';

export function imageHtml(figure: Drawn & { svg: string }): string {
  const source = `data:image/svg+xml;base64,${Buffer.from(figure.svg).toString('base64')}`;
  return `<img src="${source}" alt="${escapeXml(describe(figure))}" style="max-width:100%">`;
}

/** Data for the runtime. Nothing in it can end the element. */
function dataHtml(value: unknown): string {
  return `<script type="application/json">${JSON.stringify(value).replaceAll('<', '\\u003c')}</script>`;
}

export function shownHtml({ figures, explorer }: Shown<Drawn>, markdown: (text: string) => string): string {
  const parts = figures.map((figure) => {
    if (figure.kind === 'prose') return `<div class="fb-prose">${markdown(figure.markdown)}</div>`;
    if (figure.kind !== 'plot') return `<figure class="fb-figure">${stillHtml(figure)}</figure>`;
    const spec = explorer ? '' : dataHtml({ data: figure.data, layout: figure.layout });
    const picture = `<div class="fb-still">${imageHtml(figure)}</div>`;
    return `<figure class="fb-figure${explorer ? '' : ' fb-plot'}">${picture}${captionHtml(figure.caption)}${spec}</figure>`;
  });
  if (!explorer) return parts.join('\n');
  const settings = `<p class="fb-defaults">${defaultsHtml(explorer.controls)}.</p>`;
  return `<div class="fb-explorer"><div class="fb-still">${settings}${parts.join('\n')}</div>${dataHtml(explorer)}</div>`;
}

export function figureStyles(): string {
  return fs.readFileSync(packagePath('dist', 'figures.css'), 'utf8');
}

/** Plotly's cartesian bundle and the library. Plotly is loaded as a CommonJS module, out of reach of Jupyter's RequireJS. */
export function runtimeScript(): string {
  const plotly = fs.readFileSync(requirePackage.resolve('plotly.js-cartesian-dist-min'), 'utf8');
  const runtime = fs.readFileSync(packagePath('dist', 'browser.js'), 'utf8');
  return `(function (define, module, exports) {\n${plotly}\n;const faultbookPlotly = module.exports;\n${runtime}\n})(undefined, { exports: {} }, {});`;
}
