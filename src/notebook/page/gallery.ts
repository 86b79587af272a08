import { escapeXml } from '../../figures/text.js';
import { documentHtml } from './page.js';
import type { Page } from './page.js';

/** The index: a card for each page, with links to the files of these other endings beside it. */
export function galleryHtml(pages: Omit<Page, 'html'>[], endings: string[]): string {
  const cards = pages.map(({ name, title, question, figure }) => {
    const link = (ending: string): string => escapeXml(`${encodeURIComponent(name)}.${ending}`);
    const files = endings.map((ending) => ` · <a href="${link(ending)}">${ending}</a>`).join('');
    return `<article>
<div class="picture">${figure}</div>
<h2><a href="${link('html')}">${title}</a></h2>
<p>${question}</p>
<footer>${escapeXml(name)}${files}</footer>
</article>`;
  });
  const heading =
    '<h1>faultbook</h1>\n<p>Notebooks on the dependability of fault-tolerant software. Each page works offline.</p>';
  return documentHtml(
    'faultbook',
    `<main class="gallery">\n${heading}\n<div class="cards">\n${cards.join('\n')}\n</div>\n</main>`,
  );
}
