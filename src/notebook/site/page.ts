// One executed notebook as one HTML file that needs nothing else.
import fs from 'node:fs';
import { escapeXml } from '../../figures/index.js';
import { figureStyles, imageHtml, runtimeScript, shownHtml } from '../display/html.js';
import type { MimeBundle } from '../kernel/host.js';
import { packagePath } from '../package.js';
import type { Job } from '../run/batch.js';
import { isRunnable } from '../run/execute.js';
import type { Result } from '../run/execute.js';
import { hasTag, joined } from '../run/ipynb.js';
import type { Cell } from '../run/ipynb.js';
import { cellHtml, codeHtml, dataUrl, formulaStyles, proseHtml } from './markdown.js';

/** A page, and what the gallery shows of it. All but `name` is HTML. */
export interface Page {
  name: string;
  title: string;
  question: string;
  figure: string;
  html: string;
}

/** Folds or opens all code at once. */
const PAGE_SCRIPT = `
const fold = document.querySelector('#fold');
fold.hidden = false;
fold.onclick = () => {
  const open = fold.textContent === 'Show code';
  for (const code of document.querySelectorAll('details.code')) code.open = open;
  fold.textContent = open ? 'Hide code' : 'Show code';
};`;

export function pageOf({ name, file, notebook }: Job, results: Result[][]): Page {
  const { body, sections } = withAnchors(
    notebook.cells.map((cell, index) => sectionHtml(cell, results[index], file)).join('\n'),
  );
  const title = body.match(/<h1[^>]*>(.*?)<\/h1>/s)?.[1] ?? escapeXml(name);
  const contents =
    sections.length > 0 ? `<nav aria-label="Contents"><h2>Contents</h2><ol>${sections.join('')}</ol></nav>` : '';
  // The contents list follows the first cell, which is where a phone or a printed page shows it.
  const main = body.replace('</section>', (end) => end + contents);
  const header = '<header><a href="index.html">All notebooks</a><button id="fold" hidden>Hide code</button></header>';
  const live = /class="(fb-explorer|fb-figure fb-plot)"/.test(body) ? `${runtimeScript()}\nfaultbookMount();` : '';
  const scripts = [PAGE_SCRIPT, live].map(
    (script) => `<script>${script.replace(/<(?=\/script|!--)/gi, '\\x3c')}</script>`,
  );
  return {
    name,
    title,
    question: withoutLinks(body.match(/<p>(.*?)<\/p>/s)?.[1] ?? ''),
    figure: keyFigure(notebook.cells, results),
    html: documentHtml(title, `${header}\n<main class="notebook">\n${main}\n</main>`, scripts.join('\n')),
  };
}

export function documentHtml(title: string, body: string, scripts = ''): string {
  const styles = formulaStyles(body) + figureStyles() + fs.readFileSync(packagePath('dist', 'page.css'), 'utf8');
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${textOf(title)}</title>
<link rel="icon" href="data:,">
<style>${styles}</style>
</head>
<body>
${body}
${scripts}
</body>
</html>
`;
}

function textOf(html: string): string {
  return html.replace(/<math.*?<\/math>|<[^>]*>/gs, '');
}

function withoutLinks(html: string): string {
  return html.replace(/<\/?a\b[^>]*>/g, '');
}

/** Gives each heading the anchor that Jupyter does, and lists those of the second level. */
function withAnchors(html: string): { body: string; sections: string[] } {
  const sections: string[] = [];
  const taken = new Set<string>();
  const body = html.replace(/<h([23])>(.*?)<\/h\1>/gs, (_, level: string, heading: string) => {
    let id = textOf(heading).replace(/\s/g, '-');
    while (taken.has(id)) id += '-';
    taken.add(id);
    if (level === '2') sections.push(`<li><a href="#${id}">${withoutLinks(heading)}</a></li>`);
    return `<h${level} id="${id}">${heading}</h${level}>`;
  });
  return { body, sections };
}

function sectionHtml(cell: Cell, results: Result[], file: string): string {
  const source = joined(cell.source).replaceAll('\r\n', '\n');
  let content = '';
  if (cell.cell_type === 'markdown') {
    content = cellHtml(cell, file);
  } else if (cell.cell_type === 'raw') {
    const format = cell.metadata?.format ?? cell.metadata?.raw_mimetype;
    content = format === 'text/html' ? source : `<pre class="output">${escapeXml(source)}</pre>`;
  } else if (isRunnable(cell)) {
    const label = hasTag(cell, 'solution')
      ? 'Solution'
      : hasTag(cell, 'parameters') || hasTag(cell, 'injected-parameters')
        ? 'Parameters'
        : 'Code';
    const code = `<details class="code" open><summary>${label}</summary><pre><code>${codeHtml(source.trimEnd())}</code></pre></details>`;
    content = [code, ...results.map(resultHtml)].join('\n');
  }
  return content && `<section${hasTag(cell, 'solution') ? ' class="answer"' : ''}>${content}</section>`;
}

function resultHtml(result: Result): string {
  if ('stream' in result) return `<pre class="output ${result.stream}">${escapeXml(result.text.trimEnd())}</pre>`;
  return 'shown' in result ? shownHtml(result.shown, proseHtml) : bundleHtml(result.bundle);
}

/** A display from other code, such as tslab's own `display`. */
function bundleHtml(bundle: MimeBundle): string {
  const image = Object.keys(bundle).find((type) => type.startsWith('image/'));
  if ('text/html' in bundle) return `<div class="fb-scroll">${bundle['text/html']}</div>`;
  if (image) return `<figure class="fb-figure"><img alt="" src="${dataUrl(image, String(bundle[image]))}"></figure>`;
  const markdown = bundle['text/markdown'] ?? bundle['text/latex'];
  if (markdown !== undefined) return proseHtml(String(markdown));
  return `<pre class="output">${escapeXml(String(bundle['text/plain'] ?? JSON.stringify(bundle, null, 2)))}</pre>`;
}

/** The first picture of the cell tagged `key-figure`, or else of the notebook. */
function keyFigure(cells: Cell[], results: Result[][]): string {
  const tagged = results.filter((_, index) => hasTag(cells[index], 'key-figure'));
  const figures = [...tagged, ...results].flat().flatMap((result) => ('shown' in result ? result.shown.figures : []));
  const picture = figures.find((figure) => 'svg' in figure);
  return picture ? imageHtml(picture) : '';
}
