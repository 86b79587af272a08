// The pages that every site has beside its notebooks: a blank one for the reader's own work, and the manual.
import { lines, type Notebook } from '../ipynb.js';
import { emptyRun } from '../run/execute.js';
import { HEADER } from './document.js';
import { manualPages } from './manual.js';
import { makePage } from './page.js';

let pages: Record<string, string> | undefined;

/** The HTML of each, by its name. Where the manual links to a notebook that is not among `built`, it has plain text. */
export function extraPages(built: string[]): [string, string][] {
  pages ??= { blank: blankPage(), ...manualPages() };
  return Object.entries(pages).map(([name, html]) => [
    name,
    html.replace(/<a href="(\d[\w-]*)\.html[^"]*">(.*?)<\/a>/gs, (link, page, words) =>
      built.includes(page) ? link : words,
    ),
  ]);
}

const HELP = `<p class="help">Press <b>Edit</b> to change a cell, and Shift+Enter to run it. Edit the title too: the download is named
after it. <b>Open notebook</b> takes an .ipynb file from your disk, and <b>Open data file</b> a file for <code>readDataFile</code>.
Your work stays in this browser until you download it. The <a href="api.html">API reference</a> lists all that
<code>faultbook</code> exports.</p>`;

const FIRST_CELL = `import { and, drawTree, faultTree, or } from 'faultbook';

const tree = faultTree(or('Power', and('Pump A', 'Pump B')), { Power: 1e-4, 'Pump A': 0.01, 'Pump B': 0.01 });
drawTree(tree);`;

function blankPage(): string {
  const kernelspec = { display_name: 'TypeScript (faultbook)', language: 'typescript', name: 'faultbook' };
  const notebook: Notebook = {
    cells: [
      { cell_type: 'markdown', metadata: {}, source: ['# A notebook of your own'] },
      { cell_type: 'code', metadata: {}, source: lines(FIRST_CELL) },
    ],
    metadata: { kernelspec },
    nbformat: 4,
    nbformat_minor: 4,
  };
  const { html } = makePage({ name: 'blank', file: 'blank.ipynb', notebook, run: emptyRun(notebook), isBlank: true });
  return html.replace(HEADER, HEADER + HELP);
}
