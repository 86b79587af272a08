// The pages that every site has beside its notebooks: a blank one for the reader's own work, and the API reference.
import fs from 'node:fs';
import { lines, type Notebook } from '../ipynb.js';
import { packagePath } from '../package.js';
import { markdownRenderer } from '../page/editor/markup.js';
import { emptyRun } from '../run/execute.js';
import { HEADER, documentHtml } from './document.js';
import { makePage } from './page.js';

let pages: Record<string, string> | undefined;

/** The HTML of each, by its name. */
export function extraPages(): Record<string, string> {
  return (pages ??= { blank: blankPage(), api: referencePage() });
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

/** The pages of docs/api/ as one, in the order in which the first of them links to the others. */
function referencePage(): string {
  const read = (name: string): string => fs.readFileSync(packagePath('docs', 'api', `${name}.md`), 'utf8');
  const linked = [...read('README').matchAll(/\]\(([\w-]+)\.md\)/g)].map(([, name]) => name);
  const render = markdownRenderer(true);
  // As GitHub does, an anchor is the heading in lower case, and a repeated one is numbered.
  const sections = [...new Set(['README', ...linked])].map((page) => {
    const seen = new Map<string, number>();
    const html = render(read(page))
      .replace(/<(h[1-4])>(.*?)<\/\1>/g, (_, tag: string, heading: string) => {
        const anchor = heading
          .replace(/<[^>]*>/g, '')
          .toLowerCase()
          .replace(/[^\w -]/g, '')
          .replaceAll(' ', '-');
        const count = seen.get(anchor) ?? 0;
        seen.set(anchor, count + 1);
        return `<${tag} id="${page}-${anchor}${count > 0 ? `-${count}` : ''}">${heading}</${tag}>`;
      })
      // The rest of the manual is not part of a site.
      .replace(/<a href="\.\.\/[^"]*">(.*?)<\/a>/g, '$1')
      .replace(
        /href="(?:([\w-]+)\.md)?(?:#([^"]*))?"/g,
        (_, other = page, anchor) => `href="#${other}${anchor ? `-${anchor}` : ''}"`,
      );
    return `<section id="${page}">${html}</section>`;
  });
  return documentHtml('API reference', `${HEADER}\n<main class="notebook reference">\n${sections.join('\n')}\n</main>`);
}
