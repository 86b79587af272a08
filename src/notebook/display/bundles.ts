// Figures as Jupyter outputs. Each viewer takes the richest form that it knows; none of them needs a script.
import { HTML, describe, tableHtml, tableText, writeLabel } from '../../figures/index.js';
import type { Figure } from '../../figures/index.js';
import { defaultsHtml } from '../explore/controls.js';
import type { MimeBundle } from '../kernel/host.js';
import { figureStyles, imageHtml, runtimeScript, shownHtml } from './html.js';
import type { Drawn, Shown } from './shown.js';

export function plainText(figure: Figure): string {
  if (figure.kind === 'prose') return figure.markdown;
  return figure.kind === 'table' ? tableText(figure) : `[${describe(figure)}]`;
}

/** The outputs that a saved notebook holds. An explorer is its default picture. */
export function bundlesOf({ figures, explorer }: Shown<Drawn>): MimeBundle[] {
  const bundles = figures.flatMap(figureBundles);
  if (!explorer) return bundles;
  const hint = 'Run this cell, or open the built page, for live controls.';
  return [{ 'text/html': remark(`${defaultsHtml(explorer.controls)}. ${hint}`), 'text/plain': hint }, ...bundles];
}

function remark(html: string): string {
  return `<p style="max-width:720px;font-size:0.95em;opacity:0.8">${html}</p>`;
}

function figureBundles(figure: Drawn): MimeBundle[] {
  const text = { 'text/plain': plainText(figure) };
  if (figure.kind === 'prose')
    return [
      { 'text/markdown': figure.markdown.replace(/(\$\$?)[^$]+\1|</g, (s) => (s === '<' ? '&lt;' : s)), ...text },
    ];
  const caption = figure.caption === undefined ? '' : remark(writeLabel(figure.caption, HTML));
  if (figure.kind === 'table') return [{ 'text/html': caption + tableHtml(figure), ...text }];
  const picture = {
    ...(figure.kind === 'plot' && { 'application/vnd.plotly.v1+json': { data: figure.data, layout: figure.layout } }),
    'image/svg+xml': figure.svg,
    'text/html': imageHtml(figure),
    ...text,
  };
  // The caption is an output of its own, so that it shows whichever form of the picture the viewer takes.
  return caption ? [picture, { 'text/html': caption, 'text/plain': '' }] : [picture];
}

let packedRuntime: string | undefined;

/**
 * A working explorer for Jupyter or VS Code. Each one carries the runtime, compressed, so that it still works after
 * other outputs are cleared. `faultbook run` replaces it with the default picture.
 */
export function liveBundle(shown: Shown<Drawn>): MimeBundle {
  packedRuntime ??= process.getBuiltinModule('node:zlib').gzipSync(runtimeScript()).toString('base64');
  const script = `(globalThis.faultbookLoaded ??= (async () => {
    const bytes = Uint8Array.from(atob("${packedRuntime}"), (c) => c.charCodeAt(0));
    const unpacked = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"));
    (0, eval)(await new Response(unpacked).text());
  })()).then(() => setTimeout(faultbookMount));`;
  return {
    'text/html': `<style>${figureStyles()}</style>${shownHtml(shown, () => '')}<script>${script}</script>`,
    'text/plain': shown.figures.map(plainText).join('\n'),
  };
}
