// Figures and explorers as HTML that is complete without scripts, and that the runtime brings to life.
import fs from 'node:fs';
import { captionHtml, stillHtml } from '../../../figures/figure-html.js';
import { encodeJson } from '../../../text/json.js';
import { settingsHtml } from '../../cells/controls.js';
import { packagePath } from '../../package.js';
import { buildId } from './packs.js';
import type { Drawn, Shown } from './shown.js';
import { imageHtml } from './stored.js';

/** Data for the runtime. Nothing in it can end the element. */
function dataHtml(value: unknown): string {
  return `<script type="application/json">${encodeJson(value).replaceAll('<', '\\u003c')}</script>`;
}

/** What the runtime draws a plot from, and makes the files of the Save button from. */
export function figureDataHtml(figure: Drawn): string {
  return dataHtml(figure.kind === 'plot' ? { ...figure, svg: undefined } : figure);
}

/** Code for a <script> element. Nothing in it can end the element. */
export function scriptText(code: string): string {
  return code.replace(/<(?=\/script|!--)/gi, '\\x3c');
}

export function shownHtml({ figures, explorer }: Shown<Drawn>, markdown: (text: string) => string): string {
  const parts = figures.map((figure) => {
    if (figure.kind === 'prose') return `<div class="fb-prose">${markdown(figure.markdown)}</div>`;
    if (figure.kind !== 'plot')
      return `<figure class="fb-figure${explorer ? '' : ' fb-stored'}">${stillHtml(figure)}${figureDataHtml(figure)}</figure>`;
    const picture = `<div class="fb-still">${imageHtml(figure)}</div>`;
    return `<figure class="fb-figure${explorer ? '' : ' fb-plot'}">${picture}${captionHtml(figure.caption)}${figureDataHtml(figure)}</figure>`;
  });
  if (!explorer) return parts.join('\n');
  const settings = `<p class="fb-defaults">${settingsHtml(explorer.controls, explorer.start?.settings)}.</p>`;
  // `data-seen` keeps away the script of release 0.1, which a notebook saved by Jupyter may still hold.
  return `<div class="fb-explorer" data-build="${buildId()}" data-seen><div class="fb-still">${settings}${parts.join('\n')}</div>${dataHtml(explorer)}</div>`;
}

export function figureStyles(): string {
  return fs.readFileSync(packagePath('dist', 'figures.css'), 'utf8');
}
