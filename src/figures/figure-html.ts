// Figures as HTML, the same in a page, in Jupyter and under a slider.
import { escapeXml } from '../text/write.js';
import type { Drawing, Table } from './figure.js';
import { writeTitle } from './formulas.js';
import { svgSize } from './picture-size.js';
import { tableHtml } from './table-text.js';
import { HTML, PLAIN } from './text.js';

const MARKUP_OR_CODE = /<(pre|code|math|svg|script|style|textarea)\b.*?<\/\1>|<[^>]*>/;
const UNBREAKABLE = [
  // A table's cell that is short, or is a list of a few names, as a cut set without braces is.
  /(?<=<td[^>]*>)(?:[^<]{3,16}|(?:(?:[^\s<,[]+|\[[^\]<]*\])(?:, |(?=<))){1,4})(?=<\/td>)/,
  /\{[^{}<>\n]*\}/,
  /[-−]?\b\d[\d.]{0,20}(?:e[-−]\d+| ?× ?10(?:<sup>[^<]*<\/sup>|[⁻⁰¹²³⁴-⁹]+))/,
];
const PARTS = new RegExp(`${MARKUP_OR_CODE.source}|(${UNBREAKABLE.map(({ source }) => source).join('|')})`, 'gs');

/** Marks the numbers and cut sets in some HTML, so that no line ends in the middle of one. */
export function keepTogether(html: string): string {
  return html.replace(PARTS, (text, _, whole) => (whole ? `<span class="fb-whole">${text}</span>` : text));
}

export function captionHtml(caption: string | undefined): string {
  return caption === undefined ? '' : `<figcaption>${keepTogether(writeTitle(caption, HTML))}</figcaption>`;
}

/** What a figure is, for a reader who cannot see it. */
export function describe({ kind, caption }: { kind: string; caption?: string }): string {
  return caption === undefined ? `A ${kind}` : writeTitle(caption, PLAIN);
}

/** The inside of a <figure>. On a narrow screen a drawing shrinks only so far, and then scrolls like a wide table. */
export function stillHtml(figure: Drawing | Table): string {
  if (figure.kind === 'table') {
    return `${captionHtml(figure.caption)}<div class="fb-scroll" tabindex="0">${keepTogether(tableHtml(figure))}</div>`;
  }
  const picture = `<div class="fb-drawing" role="img" aria-label="${escapeXml(describe(figure))}" style="min-width:${Math.round(0.62 * svgSize(figure.svg).width)}px">${figure.svg}</div>`;
  return `<div class="fb-scroll" tabindex="0">${picture}</div>${captionHtml(figure.caption)}`;
}
