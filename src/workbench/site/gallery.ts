// The index of a site.
import { escapeXml } from '../../text/write.js';
import { documentHtml } from './document.js';
import type { Page } from './page.js';

/** A page's card, with links to the files of these other endings beside the page. */
export function cardHtml({ name, title, question, figure }: Page, endings: string[]): string {
  const link = (ending: string): string => escapeXml(`${encodeURIComponent(name)}.${ending}`);
  const files = endings.map((ending) => ` · <a href="${link(ending)}">${ending}</a>`).join('');
  return `<article data-name="${encodeURIComponent(name)}">
<div class="picture">${figure}</div>
<h2><a href="${link('html')}">${title}</a></h2>
<p>${question}</p>
<footer>${escapeXml(name)}${files}</footer>
</article>`;
}

/** The cards of an index that `galleryHtml` wrote, by the name of their page. */
export function readCards(gallery: string): [string, string][] {
  return [...gallery.matchAll(/<article data-name="([^"]*)">.*?<\/article>/gs)].map(([card, name]) => [
    decodeURIComponent(name),
    card,
  ]);
}

/** A site of worksheets is not `live`: it has no code, and no pages beside them. */
export function galleryHtml(cards: Map<string, string>, live: boolean): string {
  const heading = !live
    ? '<h1>Worksheets</h1>'
    : '<h1>faultbook</h1>\n<p>Notebooks on the dependability of fault-tolerant software. Each page works offline, and you can edit and run its code.</p>\n' +
      '<p class="links"><a href="blank.html">Start a blank notebook, or open your own</a> · <a href="api.html">API reference</a></p>';
  const ordered = [...cards.keys()]
    .sort(new Intl.Collator('en', { numeric: true }).compare)
    .map((name) => cards.get(name));
  return documentHtml(
    'faultbook',
    `<main class="gallery">\n${heading}\n<div class="cards">\n${ordered.join('\n')}\n</div>\n</main>`,
  );
}
