// One executed notebook as one HTML file that needs nothing else.
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import { escapeXml } from '../../figures/index.js';
import { cellSource, hasTag, notebookText } from '../../formats/index.js';
import type { Cell, MimeBundle } from '../../formats/index.js';
import { codeCellHtml, proseHtml } from '../../page/index.js';
import type { PageContent } from '../../page/index.js';
import { shippedDataFiles } from '../data.js';
import { figureStyles, imageHtml, scriptText, shownHtml } from '../display/html.js';
import { pack, packed, plotlyPackFor } from '../display/packs.js';
import { packagePath } from '../package.js';
import type { Job } from '../run/batch.js';
import { isRunnable } from '../run/execute.js';
import type { Result, Run } from '../run/execute.js';
import { cellHtml, dataUrl, formulaStyles } from './markdown.js';

/** A page, and what the gallery shows of it. All but `name` is HTML. */
export interface Page {
  name: string;
  title: string;
  question: string;
  figure: string;
  html: string;
}

/** Every page can run any cell, so each has all of these. They are unpacked only when they are needed. */
const PACKS = ['editor', 'cell-worker', 'mathjs', 'simple-statistics'];

/** The browser itself keeps a page, and the code that runs in it, from asking any host for anything. */
const POLICY =
  "default-src 'none'; script-src 'unsafe-inline' 'unsafe-eval' blob:; style-src 'unsafe-inline'; " +
  "img-src data: blob:; font-src data:; media-src data: blob:; form-action 'none'; base-uri 'none'";

/** On a `blank` page the reader can also open a notebook from disk. */
export function makePage(job: Pick<Job, 'name' | 'file' | 'notebook'>, run: Run, blank = false): Page {
  const { name, file, notebook } = job;
  const { body, sections } = withAnchors(
    notebook.cells.map((cell, index) => sectionHtml(cell, index, run.results[index], file)).join('\n'),
  );
  const title = body.match(/<h1[^>]*>(.*?)<\/h1>/s)?.[1] ?? escapeXml(name);
  const contents =
    sections.length > 0 ? `<nav aria-label="Contents"><h2>Contents</h2><ol>${sections.join('')}</ol></nav>` : '';
  // The contents list follows the first cell, which is where a phone or a printed page shows it.
  const cells = body.replace('</section>', (end) => end + contents);
  const main = `<main class="notebook" data-name="${escapeXml(name)}"${blank ? ' data-blank' : ''}>\n${cells}\n</main>`;
  const [plotly = 'plotly'] = plotlyPackFor(
    run.results.flat().flatMap((result) => ('shown' in result ? result.shown : [])),
  );
  const packs = [
    ['content', pack(JSON.stringify(pageContent(job, run)))],
    ...[plotly, ...PACKS].map((one) => [one, packed(one)]),
  ];
  const scripts = [
    ...packs.map(([one, text]) => `<script type="application/gzip" data-pack="${one}">${text}</script>`),
    `<script>${scriptText(fs.readFileSync(packagePath('dist', 'browser', 'page.js'), 'utf8'))}</script>`,
  ];
  return {
    name,
    title,
    question: withoutLinks(body.match(/<p>(.*?)<\/p>/s)?.[1] ?? ''),
    figure: keyFigure(notebook.cells, run.results),
    html: documentHtml(title, `${HEADER}\n${main}`, scripts.join('\n')),
  };
}

export const HEADER = '<header><a href="index.html">All notebooks</a></header>';

function pageContent({ notebook }: Pick<Job, 'notebook'>, { files, tooLarge, modules, values }: Run): PageContent {
  const cells = notebook.cells.map((cell) =>
    cell.cell_type === 'code' ? { ...cell, execution_count: null, outputs: [] } : cell,
  );
  const own = JSON.stringify([cells.map((cell) => [cell.cell_type, cellSource(cell)]), files, modules]);
  const shipped = shippedDataFiles()
    .filter((name) => !tooLarge.includes(name))
    .map((name) => [name, fs.readFileSync(packagePath('data', name), 'base64')]);
  return {
    version: 1,
    build: createHash('sha256').update(own).digest('hex').slice(0, 16),
    notebook: notebookText({ ...notebook, cells }, { byteOrderMark: false, lineEnd: '\n', indent: '' }),
    files: { ...Object.fromEntries(shipped), ...files },
    tooLarge,
    modules,
    values,
  };
}

export function documentHtml(title: string, body: string, scripts = ''): string {
  const hasFormulas = scripts !== '' || body.includes('class="katex');
  const styles =
    (hasFormulas ? formulaStyles(body) : '') +
    figureStyles() +
    fs.readFileSync(packagePath('dist', 'page.css'), 'utf8');
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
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

/** An empty cell has a hidden section, so that the editor finds one for every cell. */
function sectionHtml(cell: Cell, index: number, results: Result[], file: string): string {
  const source = cellSource(cell);
  const isParameters = hasTag(cell, 'parameters') || hasTag(cell, 'injected-parameters');
  const [label, kind] = hasTag(cell, 'solution')
    ? ['Solution', 'answer']
    : isParameters
      ? ['Parameters', 'parameters']
      : [];
  let content = '';
  if (cell.cell_type === 'markdown') {
    content = cellHtml(cell, file);
  } else if (cell.cell_type === 'raw') {
    const format = cell.metadata?.format ?? cell.metadata?.raw_mimetype;
    content = format === 'text/html' ? source : `<pre class="output">${escapeXml(source)}</pre>`;
  } else if (isRunnable(cell)) {
    content = `${codeCellHtml(source, label)}\n<div class="outputs">${results.map(resultHtml).join('\n')}</div>`;
  }
  return `<section${kind ? ` class="${kind}"` : ''} data-cell="${index}"${content ? '' : ' hidden'}>${content}</section>`;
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
