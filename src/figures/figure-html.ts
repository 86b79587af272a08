// Figures as HTML, the same in a page, in Jupyter and under a slider.
import { escapeXml } from '../text/write.js';
import type { Drawing, Table } from './figure.js';
import { writeTitle } from './formulas.js';
import { svgSize } from './picture-size.js';
import { tableHtml } from './table-text.js';
import { HTML, PLAIN } from './text.js';

export function captionHtml(caption: string | undefined): string {
  return caption === undefined ? '' : `<figcaption>${writeTitle(caption, HTML)}</figcaption>`;
}

/** What a figure is, for a reader who cannot see it. */
export function describe({ kind, caption }: { kind: string; caption?: string }): string {
  return caption === undefined ? `A ${kind}` : writeTitle(caption, PLAIN);
}

/** The inside of a <figure>. On a narrow screen a drawing shrinks only so far, and then scrolls like a wide table. */
export function stillHtml(figure: Drawing | Table): string {
  if (figure.kind === 'table') {
    return `${captionHtml(figure.caption)}<div class="fb-scroll" tabindex="0">${tableHtml(figure)}</div>`;
  }
  const picture = `<div class="fb-drawing" role="img" aria-label="${escapeXml(describe(figure))}" style="min-width:${Math.round(0.62 * svgSize(figure.svg).width)}px">${figure.svg}</div>`;
  return `<div class="fb-scroll" tabindex="0">${picture}</div>${captionHtml(figure.caption)}`;
}
