// One executed notebook as one HTML file that needs nothing else.
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import { keepTogether } from '../../figures/figure-html.js';
import { escapeXml } from '../../text/write.js';
import { BUNDLED_PACKAGES } from '../cells/package-names.js';
import { isPreamble } from '../cells/attached-files.js';
import { isShipped, shippedData, shippedDataFiles } from '../data.js';
import {
  cellSource,
  hasTag,
  isSolutionTag,
  notebookText,
  notesOf,
  type Cell,
  type Listing,
  type MimeBundle,
  type Output,
} from '../ipynb.js';
import { scriptText, shownHtml } from '../kernel/display/html.js';
import { pack, packed, plotlyPackFor } from '../kernel/display/packs.js';
import { imageHtml, outputsOf } from '../kernel/display/stored.js';
import { filesToEmbed } from '../kernel/notes.js';
import { packagePath } from '../package.js';
import { answerBoxHtml, findAnswerBox } from '../page/editor/answer-box.js';
import type { PageContent } from '../page/editor/content.js';
import { codeCellHtml, parameterFormHtml, proseHtml, withAnchors } from '../page/editor/markup.js';
import type { Job } from '../run/batch.js';
import { isRunnable, type Result, type Run } from '../run/execute.js';
import { listFields, setsParameters } from '../run/parameters.js';
import { HEADER, documentHtml, nameLine, type Paper } from './document.js';
import { withManualLinks } from './manual.js';
import { cellHtml, dataUrl } from './markdown.js';

/** A page, and what the gallery shows of it. All but `name` and `listing` is HTML. */
export interface Page {
  name: string;
  title: string;
  question: string;
  figure: string;
  listing?: Listing;
  html: string;
}

/** Every page can run any cell, so each has all of these. They are unpacked only when they are needed. */
const PACKS = ['editor', 'cell-worker', ...BUNDLED_PACKAGES];

/** One notebook as it goes into one site. */
export interface Edition extends Pick<Job, 'name' | 'file' | 'notebook'> {
  run: Run;
  /** For each cell that is an answer box, the scrambled answer that it is checked against. */
  checks?: (string | null)[];
  /** Whose it is. For a handout that is nobody's yet, it is empty. */
  student?: string;
  isKey?: boolean;
  /** The names of all pages in its folder, if they are known. */
  pages?: string[];
  /** On the blank page, the reader can also open a notebook from disk. */
  isBlank?: boolean;
}

export function makePage(edition: Edition, paper?: Paper): Page {
  const { name, notebook, run, student, isKey, isBlank } = edition;
  const { body, sections } = withAnchors(notebook.cells.map((_, index) => sectionHtml(edition, index)).join('\n'));
  const title = body.match(/<h1[^>]*>(.*?)<\/h1>/s)?.[1] ?? escapeXml(name);
  const links = sections.map(({ id, heading }) => `<li><a href="#${id}">${withoutLinks(heading)}</a></li>`);
  const contents =
    sections.length > 1 ? `<nav aria-label="Contents"><h2>Contents</h2><ol>${links.join('')}</ol></nav>` : '';
  // The contents list follows the first cell, which is where a phone or a printed page shows it.
  const cells = body.replace('</section>', (end) => end + contents);
  const main = `<main class="notebook" data-name="${escapeXml(name)}"${isBlank ? ' data-blank' : ''}>\n${cells}\n</main>`;
  const [plotly = 'plotly'] = plotlyPackFor(
    run.results.flat().flatMap((result) => ('shown' in result ? result.shown : [])),
  );
  const packs = [
    ['content', pack(JSON.stringify(pageContent(edition)))],
    ['outputs', pack(JSON.stringify(run.results.map((results) => results.flatMap(outputsOf).map(withoutCopy))))],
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
    listing: notebook.metadata?.faultbook,
    html: documentHtml(
      student ? `${title} – ${escapeXml(student)}` : title,
      HEADER + (student === undefined ? '' : nameLine(student, isKey)) + main,
      {
        scripts: scripts.join('\n'),
        paper,
      },
    ),
  };
}

/** A picture's HTML is a second copy of its SVG, which the outputs that a page keeps for its download can do without. */
function withoutCopy(output: Output): Output {
  return 'data' in output && output.data['image/svg+xml']
    ? { ...output, data: { ...output.data, 'text/html': undefined } }
    : output;
}

function pageContent({ notebook, run, checks = [] }: Edition): PageContent {
  const { modules, values, failed } = run;
  const { files, tooLarge } = filesToEmbed(run.notes.flat());
  const cells = notebook.cells.map((cell) => {
    // The page holds attached files among its own, so the preamble needs only its heading.
    const source = isPreamble(cellSource(cell)) ? cellSource(cell).split('\n', 1) : cell.source;
    return cell.cell_type === 'code' ? { ...cell, source, execution_count: null, outputs: [] } : cell;
  });
  const own = JSON.stringify([cells.map((cell) => [cell.cell_type, cellSource(cell)]), files, modules]);
  const shipped = shippedDataFiles()
    .filter((name) => !tooLarge.includes(name))
    .map((name) => [name, shippedData(name)]);
  return {
    version: 1,
    build: createHash('sha256').update(own).digest('hex').slice(0, 16),
    notebook: notebookText({ ...notebook, cells }, { byteOrderMark: false, lineEnd: '\n', indent: '' }),
    files: { ...Object.fromEntries(shipped), ...files },
    ownFiles: Object.keys(files).filter((name) => !isShipped(name, files[name])),
    tooLarge,
    modules,
    values,
    failed,
    checks,
  };
}

function withoutLinks(html: string): string {
  return html.replace(/<\/?a\b[^>]*>/g, '');
}

/** An empty cell has a hidden section, so that the editor finds one for every cell. */
function sectionHtml({ notebook, run, file, checks, pages }: Edition, index: number): string {
  const cell = notebook.cells[index];
  const source = cellSource(cell);
  const [label, kind] = describeCell(cell);
  const notes = notesOf(notebook.cells);
  let content = '';
  if (findAnswerBox(cell)) {
    content = answerBoxHtml(cell, checks?.[index]);
  } else if (cell.cell_type === 'markdown') {
    content = keepTogether(withManualLinks(cellHtml(cell, file, pages, notes), file));
  } else if (cell.cell_type === 'raw') {
    const format = cell.metadata?.format ?? cell.metadata?.raw_mimetype;
    content = format === 'text/html' ? source : `<pre class="output">${escapeXml(source)}</pre>`;
  } else if ((isRunnable(cell) && !isPreamble(source)) || kind === 'work') {
    const setting = notebook.cells.filter(setsParameters);
    const form = cell === setting.at(-1) ? parameterFormHtml(listFields(setting.map(cellSource))) : '';
    const outputs = run.results[index].map((result) => resultHtml(result, notes));
    content = `${codeCellHtml(source, label)}${form}\n<div class="outputs">${outputs.join('\n')}</div>`;
  }
  return `<section${kind ? ` class="${kind}"` : ''} data-cell="${index}"${content ? '' : ' hidden'}>${content}</section>`;
}

/** The caption of a cell's code, and the class of its section. */
function describeCell(cell: Cell): [label?: string, kind?: string] {
  const isSolution = [cell.metadata?.tags].flat().some(isSolutionTag);
  if (isSolution) return ['Solution', 'answer'];
  if (hasTag(cell, 'work')) return ['Your work', 'work'];
  return hasTag(cell, 'parameters') || hasTag(cell, 'injected-parameters') ? ['Parameters', 'parameters'] : [];
}

export function resultHtml(result: Result, notes: string[]): string {
  const prose = (text: string): string => proseHtml(text, notes);
  if ('stream' in result) return `<pre class="output ${result.stream}">${escapeXml(result.text.trimEnd())}</pre>`;
  return 'shown' in result ? shownHtml(result.shown, prose) : bundleHtml(result.bundle, prose);
}

/** A display from other code, such as tslab's own `display`. */
function bundleHtml(bundle: MimeBundle, prose: (text: string) => string): string {
  const image = Object.keys(bundle).find((type) => type.startsWith('image/'));
  if ('text/html' in bundle) return `<div class="fb-scroll">${bundle['text/html']}</div>`;
  if (image) return `<figure class="fb-figure"><img alt="" src="${dataUrl(image, String(bundle[image]))}"></figure>`;
  const markdown = bundle['text/markdown'] ?? bundle['text/latex'];
  if (markdown !== undefined) return prose(String(markdown));
  return `<pre class="output">${escapeXml(String(bundle['text/plain'] ?? JSON.stringify(bundle, null, 2)))}</pre>`;
}

/** The first picture of the cell tagged `key-figure`, or else of the notebook. */
function keyFigure(cells: Cell[], results: Result[][]): string {
  const tagged = results.filter((_, index) => hasTag(cells[index], 'key-figure'));
  const figures = [...tagged, ...results].flat().flatMap((result) => ('shown' in result ? result.shown.figures : []));
  const picture = figures.find((figure) => 'svg' in figure);
  return picture ? imageHtml(picture) : '';
}
