// The index of a site.
import { escapeXml } from '../../text/write.js';
import { documentHtml } from './document.js';
import { MANUAL_TITLES } from './manual.js';
import type { Page } from './page.js';

/** A page's card, with links to the files of these other endings beside the page. */
export function cardHtml({ name, title, question, figure, listing = {} }: Page, endings: string[]): string {
  const link = (ending: string): string => escapeXml(`${encodeURIComponent(name)}.${ending}`);
  const files = endings.map((ending) => ` · <a href="${link(ending)}">${ending}</a>`).join('');
  const { source, main, order } = listing;
  const data = `${main ? ' data-main' : ''}${order === undefined ? '' : ` data-order="${order}"`}`;
  return `<article data-name="${encodeURIComponent(name)}"${data}>
<div class="picture fb-picture">${figure}</div>${source ? `\n<div class="source">${escapeXml(source)}</div>` : ''}
<h2><a href="${link('html')}">${title}</a></h2>
<p>${question}</p>
<footer>${escapeXml(name)}${files}</footer>
</article>`;
}

export function renameCard(card: string, from: string, to: string): string {
  const [before, after] = [from, to].map((name) => escapeXml(encodeURIComponent(name)));
  return card
    .replace(/data-name="[^"]*"/, () => `data-name="${encodeURIComponent(to)}"`)
    .replaceAll(`href="${before}.`, () => `href="${after}.`)
    .replace(`<footer>${escapeXml(from)}`, () => `<footer>${escapeXml(to)}`);
}

/** The cards of an index that `galleryHtml` wrote, by the name of their page. */
export function readCards(gallery: string): [string, string][] {
  return [...gallery.matchAll(/<article data-name="([^"]*)".*?<\/article>/gs)].map(([card, name]) => [
    decodeURIComponent(name),
    card,
  ]);
}

/** A card, and what the index needs to know of it. All but `name` is HTML. */
interface Card {
  name: string;
  html: string;
  link: string;
  source?: string;
  isMain: boolean;
  order: number;
}

/** A card may come from an earlier build, so its HTML is all that is known of its notebook. */
function parseCard([name, html]: [string, string]): Card {
  return {
    name,
    html,
    link: html.match(/<h2>(.*?)<\/h2>/s)?.[1] ?? '',
    source: html.match(/<div class="source">(.*?)<\/div>/s)?.[1],
    isMain: /^[^>]* data-main/.test(html),
    order: Number(html.match(/^[^>]* data-order="(.*?)"/)?.[1] ?? Infinity),
  };
}

function gridHtml(cards: Card[]): string {
  return `<div class="cards">\n${cards.map(({ html }) => html).join('\n')}\n</div>`;
}

/** A notebook's link, with the number by which other notebooks refer to it. */
function numberedLink({ name, link }: Card): string {
  const number = name.match(/^\d+[a-z]?\b/)?.[0];
  return number ? `${link} <small>(${number})</small>` : link;
}

function sourcesHtml(cards: Card[]): string {
  // The sources of the main notebooks come first, in the order of those.
  const sources = new Set([...cards.filter(({ isMain }) => isMain), ...cards].flatMap(({ source }) => source ?? []));
  const groups = [...sources].map((source) => {
    const group = cards.filter((card) => card.source === source);
    const main = group.flatMap((card) => (card.isMain ? `<p>Main notebook: ${card.link}</p>` : []));
    return `<section><h3>${source}</h3>${main.join('')}${gridHtml(group.filter(({ isMain }) => !isMain))}</section>`;
  });
  return `<div class="sources">\n${groups.join('\n')}\n</div>`;
}

/** Notebooks that say nothing of their place make one grid, in the order of their names. */
function contentsHtml(cards: Card[]): string {
  const main = cards.filter(({ isMain }) => isMain);
  const course = cards.filter(({ order }) => order < Infinity);
  const others = cards.filter(({ isMain, source }) => !isMain && !source);
  const steps = course.map((card) => `<li>${numberedLink(card)}</li>`).join('\n');
  const parts = [
    main.length > 0 && `<h2 id="main">The main notebooks</h2>\n${gridHtml(main)}`,
    course.length > 1 && `<h2 id="course">The course, in order</h2>\n<ol class="course">\n${steps}\n</ol>`,
    cards.some(({ isMain, source }) => source && !isMain) && `<h2 id="sources">By source</h2>\n${sourcesHtml(cards)}`,
    others.length > 0 && (others.length < cards.length ? '<h2>Other notebooks</h2>\n' : '') + gridHtml(others),
  ];
  return parts.filter(Boolean).join('\n');
}

/** A site of worksheets is not `live`: it has no code, and no pages beside them. */
export function galleryHtml(cardsByName: Map<string, string>, live: boolean): string {
  const byName = new Intl.Collator('en', { numeric: true }).compare;
  const cards = [...cardsByName].map(parseCard).sort((a, b) => a.order - b.order || byName(a.name, b.name));
  const links = Object.entries({ blank: 'Start a blank notebook, or open your own', ...MANUAL_TITLES })
    .filter(([name]) => !cardsByName.has(name))
    .map(([name, title]) => `<a href="${name}.html">${title}</a>`);
  const first = cards.length > 1 && cards[1].order < Infinity ? ` The first one to read is ${cards[0].link}.` : '';
  const heading = live
    ? `<h1>faultbook</h1>
<p>Notebooks on the dependability of fault-tolerant software. Each page works offline, and you can edit and run its code.${first}</p>
<p class="links">${links.join(' · ')}</p>`
    : '<h1>Worksheets</h1>';
  return documentHtml('faultbook', `<main class="gallery">\n${heading}\n${contentsHtml(cards)}\n</main>`);
}
