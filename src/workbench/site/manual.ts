// The Markdown files under docs/ as three pages of a site: the manual, the reproduction report and the API reference.
import fs from 'node:fs';
import path from 'node:path';
import { escapeXml } from '../../text/write.js';
import { keepTogether, stillHtml } from '../../figures/figure-html.js';
import { table } from '../../figures/table.js';
import { buildReport } from '../../reproduction/report.js';
import { reproduce } from '../../reproduction/reproduce.js';
import { packagePath } from '../package.js';
import { HEADER, documentHtml, plainText } from './document.js';
import { cellHtml } from './markdown.js';

export const MANUAL_TITLES = { manual: 'Manual', 'reproduction-report': 'Reproduction report', api: 'API reference' };
type ManualPage = keyof typeof MANUAL_TITLES;

const REPORT = 'reference/reproduction.md';

/** The page that holds a file of docs/, and the id of its section there. */
function placeOf(file: string): { page: ManualPage; id: string } {
  const page = file === REPORT ? 'reproduction-report' : file.startsWith('api/') ? 'api' : 'manual';
  return { page, id: file.replace(/^api\/|\.md$/g, '').replace('/', '-') };
}

function addressOf(file: string, anchor?: string): string {
  const { page, id } = placeOf(file);
  return `${page}.html#${id}${anchor ? `-${anchor}` : ''}`;
}

const titleOf = (file: string): string | false =>
  fs.existsSync(file) && fs.readFileSync(file, 'utf8').split(/\r?\n/)[0];

/** Points a notebook's links to ../docs/ at the site's manual, unless they lead to documents of the author's own. */
export function withManualLinks(html: string, notebookFile: string): string {
  return html.replace(/href="\.\.\/docs\/([\w/-]+\.md)(?:#([^"]*))?"/g, (link, file: string, anchor?: string) => {
    const ours = titleOf(packagePath('docs', file));
    const theirs = titleOf(path.resolve(notebookFile, '../../docs', file));
    return ours && (!theirs || theirs === ours) ? `href="${addressOf(file, anchor)}"` : link;
  });
}

/** One file as a section. As on GitHub, a heading's anchor is its text in lower case, and a repeated one is numbered. */
function sectionHtml(file: string): string {
  const { id } = placeOf(file);
  const source = fs.readFileSync(packagePath('docs', file), 'utf8');
  const seen = new Map<string, number>();
  const html = cellHtml({ cell_type: 'markdown', source }, packagePath('docs', file))
    .replace(/<(h[1-4])[^>]*>(.*?)<\/\1>/g, (_, tag: string, heading: string) => {
      const anchor = plainText(heading)
        .toLowerCase()
        .replace(/&#?\w+;|[^\p{L}\p{N} _-]/gu, '')
        .replaceAll(' ', '-');
      const count = seen.get(anchor) ?? 0;
      seen.set(anchor, count + 1);
      return `<${tag} id="${id}-${anchor}${count > 0 ? `-${count}` : ''}">${heading}</${tag}>`;
    })
    .replace(/<a href="([^":#]*)(?:#([^"]*))?">(.*?)<\/a>/gs, (_, target: string, anchor: string, words: string) => {
      const linked = target ? path.posix.join(path.posix.dirname(file), target) : file;
      if (/^\w.*\.md$/.test(linked)) return `<a href="${addressOf(linked, anchor)}">${words}</a>`;
      const notebook = linked.match(/^\.\.\/notebooks\/(.*)\.(?:ipynb|html)$/)?.[1];
      // The rest of the package is not part of a site.
      return notebook ? `<a href="${notebook}.html${anchor ? `#${anchor}` : ''}">${words}</a>` : words;
    });
  return `<section id="${id}">${keepTogether(withNotebookLinks(html))}</section>`;
}

/** Makes links of "notebook 05b" in a sentence, and of "05b" in a table with a column of notebooks. */
function withNotebookLinks(html: string): string {
  const names = fs.readdirSync(packagePath('notebooks')).map((file) => path.parse(file).name);
  const link = (number: string): string => {
    const name = names.find((one) => one.startsWith(`${number}-`));
    return name ? `<a href="${name}.html">${number}</a>` : number;
  };
  const linkNumbers = (text: string): string => text.replace(/\b\d\d[a-z]?\b/g, link);
  return html
    .replace(/<(a|pre|code)\b.*?<\/\1>|<[^>]*>|notebooks?(?:(?:,|,? and| to)?\s\d\d[a-z]?\b)+/gis, (text) =>
      text.startsWith('<') ? text : linkNumbers(text),
    )
    .replace(/<th>Notebook<\/th>.*?<\/table>/gs, (rows) => rows.replace(/<td>(\d\d[a-z]?(, )?)+<\/td>/g, linkNumbers));
}

/** The file lists only the figures that differ. Whoever looks one up also wants to learn that it matches. */
function allFiguresHtml(): string {
  const { rows, remarks } = buildReport(reproduce());
  const columns = { source: {}, what: 'Figure', printed: {}, computed: {}, status: {}, note: {} };
  const notes = remarks.map(({ number, text }) => `<li value="${number}">${escapeXml(text)}</li>`);
  return `<section><h2>Every printed figure</h2><p>A note is one of the findings above, or a remark below the table.</p>
<figure class="fb-figure">${stillHtml(table(rows, { columns }))}</figure><ol>${notes.join('')}</ol></section>`;
}

const SEARCH = `<search><label>Search the report <input type="search" placeholder="Table 15.9"></label> <output></output></search>`;

/** Runs in the report's page, as text. It keeps the findings and rows with the phrase, or else with all its words. */
function filterReport(): void {
  const input = document.querySelector<HTMLInputElement>('search input')!;
  const entries = [...document.querySelectorAll<HTMLElement>('main li, main tbody tr')];
  // A finding keeps its number when those above it are hidden.
  for (const item of document.querySelectorAll<HTMLLIElement>('main ol > li:not([value])'))
    item.value = (item.parentElement as HTMLOListElement).start + [...item.parentElement!.children].indexOf(item);
  const blocks = [...document.querySelectorAll<HTMLElement>('main section > :not(h1, search)')];
  const texts = entries.map((entry) => entry.innerText.toLowerCase());
  input.oninput = () => {
    const words = input.value.toLowerCase().match(/\S+/g) ?? [];
    const phrase = words.join(' ');
    const wanted = texts.some((text) => text.includes(phrase)) ? [phrase] : words;
    const found = entries.filter((_, i) => wanted.every((part) => texts[i].includes(part)));
    for (const entry of entries) entry.hidden = !found.includes(entry);
    // From the end, so that a heading knows whether anything below it was kept.
    const kept = { H2: false, H3: false };
    for (const block of blocks.toReversed()) {
      const level = block.tagName as keyof typeof kept;
      const isKept = kept[level] ?? found.some((entry) => block.contains(entry));
      if (!(level in kept) && isKept) kept.H2 = kept.H3 = true;
      if (level in kept) kept[level] = kept.H3 = false;
      block.hidden = words.length > 0 && !isKept;
    }
    document.querySelector('search output')!.textContent = words.length > 0 ? `${found.length} found` : '';
  };
}

/** The HTML of each page, by its name. A page has its files in the order in which the tables of contents link to them. */
export function manualPages(): Record<string, string> {
  const listedIn = (folder: string): string[] => {
    const contents = fs.readFileSync(packagePath('docs', folder, 'README.md'), 'utf8');
    const listed = [...contents.matchAll(/\]\(([\w-]+\.md)\)/g)].map(([, file]) => file);
    const others = fs.readdirSync(packagePath('docs', folder)).filter((file) => file.endsWith('.md'));
    return [...new Set(['README.md', ...listed, ...others])].map((file) => path.posix.join(folder, file));
  };
  const files = ['', 'reference', 'api'].flatMap(listedIn);
  const pages = Object.entries(MANUAL_TITLES).map(([name, title]) => {
    const sections = files.flatMap((file) => (placeOf(file).page === name ? sectionHtml(file) : [])).join('\n');
    const isReport = name === 'reproduction-report';
    const content = isReport ? sections.replace('</h1>', `</h1>${SEARCH}`) + allFiguresHtml() : sections;
    const main = `<main class="notebook reference">\n${content.replaceAll(`href="${name}.html#`, 'href="#')}\n</main>`;
    return [name, documentHtml(title, `${HEADER}\n${main}${isReport ? `<script>(${filterReport})()</script>` : ''}`)];
  });
  return Object.fromEntries(pages);
}
