// Results as the outputs of a notebook file, for `faultbook run` and for a page's download.
// Each viewer takes the richest form that it knows, and none depends on a script.
import { describe } from '../../../figures/figure-html.js';
import { writeTitle } from '../../../figures/formulas.js';
import { tableHtml } from '../../../figures/table-text.js';
import { HTML } from '../../../figures/text.js';
import { toBase64 } from '../../../text/base64.js';
import { escapeXml } from '../../../text/write.js';
import { settingsHtml } from '../../cells/controls.js';
import { plainText } from '../../cells/display.js';
import { lines, type MimeBundle, type Output } from '../../ipynb.js';
import type { Drawn, Shown } from './shown.js';

/** One thing that a cell put out: printed text, our figures, or a display from other code. */
export type Result = { stream: string; text: string } | { shown: Shown<Drawn> } | { bundle: MimeBundle; id?: string };

export function outputsOf(result: Result): Output[] {
  if ('stream' in result) return [{ name: result.stream, output_type: 'stream', text: lines(result.text) }];
  const bundles = 'shown' in result ? storedBundles(result.shown) : [result.bundle];
  const split = (value: unknown, type: string): unknown =>
    /^text\/|svg/.test(type) && typeof value === 'string' ? lines(value) : value;
  return bundles.map((bundle) => ({ data: mapBundle(bundle, split), metadata: {}, output_type: 'display_data' }));
}

export function mapBundle(bundle: MimeBundle, change: (value: unknown, type: string) => unknown): MimeBundle {
  return Object.fromEntries(Object.entries(bundle).map(([type, value]) => [type, change(value, type)]));
}

/** The outputs that a saved notebook holds. An explorer is its default picture. */
function storedBundles({ figures, explorer }: Shown<Drawn>): MimeBundle[] {
  const bundles = figures.flatMap((figure) => figureBundles(figure));
  if (!explorer) return bundles;
  const hint = 'Run this cell, or open the built page, for live controls.';
  return [
    {
      'text/html': remark(`${settingsHtml(explorer.controls, explorer.start?.settings)}. ${hint}`),
      'text/plain': hint,
    },
    ...bundles,
  ];
}

function remark(html: string): string {
  return `<p style="max-width:720px;font-size:0.95em;opacity:0.8">${html}</p>`;
}

/** `wrap` may add to the HTML of a picture or a table. */
export function figureBundles(figure: Drawn, wrap = (html: string): string => html): MimeBundle[] {
  const text = { 'text/plain': plainText(figure) };
  if (figure.kind === 'prose')
    return [
      { 'text/markdown': figure.markdown.replace(/(\$\$?)[^$]+\1|</g, (s) => (s === '<' ? '&lt;' : s)), ...text },
    ];
  const caption = figure.caption === undefined ? '' : remark(writeTitle(figure.caption, HTML));
  if (figure.kind === 'table') return [{ 'text/html': wrap(caption + tableHtml(figure)), ...text }];
  const picture = {
    ...(figure.kind === 'plot' && {
      'application/vnd.plotly.v1+json': {
        data: figure.data,
        layout: figure.layout,
        ...(figure.frames && { frames: figure.frames }),
      },
    }),
    'image/svg+xml': figure.svg,
    'text/html': wrap(imageHtml(figure)),
    ...text,
  };
  // The caption is an output of its own, so that it shows whichever form of the picture the viewer takes.
  return caption ? [picture, { 'text/html': caption, 'text/plain': '' }] : [picture];
}

export function imageHtml(figure: Drawn & { svg: string }): string {
  const source = `data:image/svg+xml;base64,${toBase64(new TextEncoder().encode(figure.svg))}`;
  return `<img src="${source}" alt="${escapeXml(describe(figure))}" style="max-width:100%">`;
}
