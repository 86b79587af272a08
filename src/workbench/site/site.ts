// One folder of pages with its index.
import fs from 'node:fs';
import path from 'node:path';
import { FaultbookError } from '../../papers/base/index.js';
import { isShipped } from '../data.js';
import { withLock, writeWhole } from '../files.js';
import { notebookText } from '../ipynb.js';
import { filesToEmbed } from '../kernel/notes.js';
import type { Job } from '../run/batch.js';
import { withOutputs } from '../run/outputs.js';
import { findChromium, launchChromium } from './chromium.js';
import { extraPages } from './extra-pages.js';
import { cardHtml, galleryHtml, readCards, renameCard } from './gallery.js';
import { MANUAL_TITLES } from './manual.js';
import type { BuildOptions } from './options.js';
import { makePage, type Edition, type Page } from './page.js';
import { openPrinter, printPdf } from './pdf.js';

export class Site {
  /** The names of the pages that this build has written. */
  readonly names: string[] = [];
  private readonly cards = new Map<string, string>();
  /** The files beside each page. */
  private readonly endings: string[];

  constructor(
    readonly folder: string,
    private readonly options: Pick<BuildOptions, 'pdf' | 'paper' | 'worksheet' | 'report'> & {
      withNotebooks?: boolean;
      pages?: string[];
    },
  ) {
    this.endings = [...(options.withNotebooks ? ['ipynb'] : []), ...(options.pdf ? ['pdf'] : [])];
  }

  file(name: string, ending: string): string {
    return path.resolve(this.folder, `${name}.${ending}`);
  }

  /** The cards that the folder's index has now, of the pages that are still there. */
  listedPages(): [name: string, card: string][] {
    const index = this.file('index', 'html');
    const cards = fs.existsSync(index) ? readCards(fs.readFileSync(index, 'utf8')) : [];
    return cards.filter(([name]) => fs.existsSync(this.file(name, 'html')));
  }

  /** Gives a page of an earlier build another name, with its PDF and its card. */
  renameEarlierPage(from: string, to: string): void {
    const card = new Map(this.listedPages()).get(from);
    if (!card) return;
    for (const ending of ['html', 'pdf'].filter((one) => fs.existsSync(this.file(from, one))))
      fs.renameSync(this.file(from, ending), this.file(to, ending));
    this.cards.set(to, renameCard(card, from, to));
  }

  add(edition: Edition & Pick<Job, 'layout'>): void {
    const { name, notebook, run, layout } = edition;
    const page = makePage({ ...edition, pages: this.options.pages }, this.options.paper);
    if (this.options.withNotebooks) {
      this.addInputs(edition);
      writeWhole(this.file(name, 'ipynb'), notebookText(withOutputs(notebook, run.results), layout));
    }
    this.addPage(page);
    for (const file of filesToEmbed(run.notes.flat()).tooLarge) {
      this.options.report(
        `warning: ${file} is too large to be part of the page ${name}. To run its cells, open that file from disk.`,
      );
    }
  }

  addPage(page: Page): void {
    writeWhole(this.file(page.name, 'html'), page.html);
    this.names.push(page.name);
    this.cards.set(page.name, cardHtml(page, this.endings));
  }

  /** Returns the path of the index. It goes on listing those pages of other builds for which `keeps` is true. */
  writeIndex(keeps: (name: string) => boolean = () => false): string {
    // Another build may be writing into the same folder.
    withLock(path.join(this.folder, '.index.lock'), () => {
      for (const [name, card] of this.listedPages())
        if (keeps(name) && !this.cards.has(name)) this.cards.set(name, card);
      // A notebook of the same name takes the place of an extra page.
      for (const [name, html] of this.options.worksheet ? [] : extraPages([...this.cards.keys()]))
        if (!this.cards.has(name)) writeWhole(this.file(name, 'html'), html);
      const hasHandouts = this.cards.size > this.names.length && fs.existsSync(this.file('blank', 'html'));
      writeWhole(this.file('index', 'html'), galleryHtml(this.cards, !this.options.worksheet || hasHandouts));
    });
    return this.file('index', 'html');
  }

  /** A teacher may hand out the whole folder, so say what an earlier build left there. */
  warnOfOthers(): void {
    const kept = [...this.cards.keys()].filter((name) => !this.names.includes(name));
    const written = [
      ...kept.flatMap((name) => ['html', 'ipynb', 'pdf'].map((ending) => `${name}.${ending}`)),
      ...['index', 'blank', ...Object.keys(MANUAL_TITLES)].map((name) => `${name}.html`),
      ...this.names.flatMap((name) => ['html', ...this.endings].map((ending) => `${name}.${ending}`)),
    ];
    const others = fs
      .readdirSync(this.folder)
      .filter((entry) => /\.(html|pdf|ipynb)$|^keys$|^answers\.csv$/.test(entry) && !written.includes(entry));
    if (others.length > 0)
      this.options.report(
        `warning: ${this.folder} also holds files from before, which may have solutions: ${others.join(', ')}`,
      );
  }

  /** Puts the teacher's files that a notebook reads or imports beside it, so that it runs in a student's Jupyter. */
  private addInputs({ name, run }: Edition): void {
    const data = Object.entries(filesToEmbed(run.notes.flat()).files).filter(
      ([file, content]) => !isShipped(file, content),
    );
    const inputs = [
      ...data.map(([file, content]) => [file, Buffer.from(content, 'base64')] as const),
      ...Object.entries(run.modules),
    ];
    for (const [file, content] of inputs) {
      const copy = path.join(this.folder, file);
      // A folder without an index is not an earlier build's, so its files are the user's own.
      const isTaken = fs.existsSync(copy) && !fs.existsSync(this.file('index', 'html'));
      if (path.isAbsolute(file) || /^\.\.[\\/]/.test(path.normalize(file)))
        this.options.report(`warning: ${name} uses ${file}, which is outside its folder. Only its page has that file.`);
      else if (isTaken && !fs.readFileSync(copy).equals(Buffer.from(content)))
        throw new FaultbookError(`A file that ${name} uses would replace it. Choose another --out.`, { file: copy });
      else writeWhole(copy, content);
    }
  }
}

/** With `pdf`, prints each page beside itself, two at a time. */
export async function printSites(sites: Site[], { pdf, paper, report }: BuildOptions): Promise<void> {
  if (!pdf) return;
  const waiting = sites.flatMap((site) => site.names.toSorted().map((name) => ({ site, name })));
  const total = waiting.length;
  let done = 0;
  const browser = await launchChromium(findChromium());
  const printer = async (): Promise<void> => {
    const page = await openPrinter(browser, paper);
    for (let next = waiting.shift(); next; next = waiting.shift()) {
      const { site, name } = next;
      await printPdf(page, site.file(name, 'html'), site.file(name, 'pdf'), paper);
      report(`[${++done}/${total}] Printed ${path.join(site.folder, name)}.pdf`);
    }
  };
  try {
    await Promise.all(waiting.slice(0, 2).map(printer));
  } finally {
    await browser.close();
  }
}
