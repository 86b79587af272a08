// `faultbook build`: executes notebooks and writes their pages, an index and, if asked, handouts.
import fs from 'node:fs';
import path from 'node:path';
import { FaultbookError } from '../../core/index.js';
import { writeWhole } from '../files.js';
import { checkDistinctNames, loadJobs, runJobs } from '../run/batch.js';
import type { Job } from '../run/batch.js';
import { cachedRun } from '../run/cache.js';
import { execute } from '../run/execute.js';
import type { Run } from '../run/execute.js';
import { hasTag, notebookText } from '../../formats/index.js';
import { withOutputs } from '../run/outputs.js';
import { applyParameters } from '../run/parameters.js';
import type { RunOptions } from '../run/run.js';
import { findChromium, launchChromium } from './chromium.js';
import { EXTRA_PAGES } from './extra-pages.js';
import { cardHtml, cardsOf, galleryHtml } from './gallery.js';
import { makePage } from './page.js';
import { printPdf } from './pdf.js';

export interface BuildOptions extends Omit<RunOptions, 'check'> {
  out: string;
  student?: boolean;
  pdf?: boolean;
  cache?: boolean;
}

/** Resolves to the path of the index, or to nothing if a notebook failed. */
export async function buildSite(paths: string[], options: BuildOptions): Promise<string | undefined> {
  const { out, student, pdf, cache, timeout, report } = options;
  const jobs = applyParameters(loadJobs(paths), options.parameters);
  const target = (name: string, ending: string): string => path.resolve(out, `${name}.${ending}`);
  checkTargets(jobs, options);
  const chromium = pdf ? findChromium() : undefined;

  const endings = [...(student ? ['ipynb'] : []), ...(pdf ? ['pdf'] : [])];
  const index = target('index', 'html');
  // Building one notebook again keeps the others in the index. A student's index lists only what is built for it.
  const earlier = paths.length > 0 && !student && fs.existsSync(index) ? cardsOf(fs.readFileSync(index, 'utf8')) : [];
  const cards = new Map(earlier.filter(([name]) => fs.existsSync(target(name, 'html'))));
  const failed = await runJobs(jobs, report, async (whole) => {
    // Solutions are left out before anything runs, so that nothing which they define can reach another cell's output.
    const keep = whole.notebook.cells.map((cell) => !student || !hasTag(cell, 'solution'));
    const blanked = {
      ...whole.notebook,
      cells: whole.notebook.cells.map((cell, i) => (keep[i] ? cell : { cell_type: 'raw', source: '' })),
    };
    const fresh = (): Promise<Run> => execute(blanked, whole.file, timeout);
    const run = await (cache ? cachedRun(blanked, whole.file, fresh) : fresh());
    const job = { ...whole, notebook: { ...blanked, cells: blanked.cells.filter((_, i) => keep[i]) } };
    const results = run.results.filter((_, i) => keep[i]);
    const page = makePage(job, { ...run, results, values: run.values.filter((_, i) => keep[i]) });
    for (const name of run.tooLarge) {
      report(
        `warning: ${name} is too large to be part of the page ${job.name}. A reader who runs its cells has to open it from disk.`,
      );
    }
    writeWhole(target(job.name, 'html'), page.html);
    if (student) writeWhole(target(job.name, 'ipynb'), notebookText(withOutputs(job.notebook, results), job.layout));
    cards.set(job.name, cardHtml(page, endings));
    return 'cached' in run ? 'unchanged' : 'built';
  });
  if (failed > 0) return undefined;

  if (chromium) {
    const browser = await launchChromium(chromium);
    try {
      for (const { name } of jobs) {
        await printPdf(browser, target(name, 'html'), target(name, 'pdf'));
        report(`Printed ${path.join(out, name)}.pdf`);
      }
    } finally {
      await browser.close();
    }
  }
  // A notebook of the same name takes the place of an extra page.
  for (const [name, html] of Object.entries(EXTRA_PAGES))
    if (!cards.has(name)) writeWhole(target(name, 'html'), html());
  writeWhole(index, galleryHtml(cards));
  if (student) warnOfOthers(jobs, ['html', ...endings], options);
  return index;
}

function checkTargets(jobs: Job[], { out, student }: BuildOptions): void {
  checkDistinctNames(jobs);
  for (const { name, file } of jobs) {
    if (name.toLowerCase() === 'index')
      throw new FaultbookError('Its page would replace the index. Rename it.', { file });
    const copy = path.join(out, `${name}.ipynb`);
    if (student && fs.existsSync(copy) && fs.realpathSync(copy) === fs.realpathSync(file)) {
      throw new FaultbookError(
        'Its student copy would replace it, and the solutions would be lost. Choose another --out.',
        { file },
      );
    }
  }
}

/** A teacher may hand out the whole folder, so say what an earlier build left there. */
function warnOfOthers(jobs: Job[], endings: string[], { out, report }: BuildOptions): void {
  const written = new Set([
    ...['index', ...Object.keys(EXTRA_PAGES)].map((name) => `${name}.html`),
    ...jobs.flatMap(({ name }) => endings.map((ending) => `${name}.${ending}`)),
  ]);
  const others = fs.readdirSync(out).filter((entry) => /\.(html|pdf|ipynb)$/.test(entry) && !written.has(entry));
  if (others.length > 0)
    report(`warning: ${out} also holds files from before, which may have solutions: ${others.join(', ')}`);
}
