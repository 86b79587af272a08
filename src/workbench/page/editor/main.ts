// The editor of a page: the list of cells, and what the reader can do with it.
import { listed, messageOf } from '../../../papers/base/index.js';
import { cellSource, notebookText, parseNotebook, type Cell, type Notebook } from '../../ipynb.js';
import { create } from '../view/dom.js';
import { once, unpack } from '../view/packs.js';
import { StatusBar, keptEditsNotice } from './bars.js';
import { CellView, type CellActions } from './cell-view.js';
import type { PageContent } from './content.js';
import { downloadLink } from './downloads.js';
import { Runner, type Job } from './runner.js';
import { EditStore, type Edits } from './storage.js';

const MAX_FILE_MEGABYTES = 256;

export function start(main: HTMLElement): Promise<Editor> {
  return once('started editor', async () => new Editor(main, JSON.parse(await unpack('content'))));
}

type Draft = Pick<Edits, 'name' | 'notebook' | 'origins' | 'opened'>;

export class Editor implements CellActions {
  private readonly original: Draft;
  private readonly builtCells: CellView[];
  private readonly store: EditStore;
  private readonly runner: Runner;
  private readonly notices = create('div', { className: 'notices' });
  private readonly contents: Element | null;
  private readonly bar = new StatusBar({
    runAll: () => this.runFrom(0),
    stop: () => this.runner.stop(),
    original: () =>
      this.replaceWith(this.original, 'This is the original. Your edits are kept at the top of the page.'),
  });
  private draft: Draft;
  private cells: CellView[];
  /** Grows when one of the page's files is replaced, which makes all outputs stale. */
  private filesVersion = '';

  constructor(
    private readonly main: HTMLElement,
    private readonly content: PageContent,
  ) {
    const name = main.dataset.name!;
    const { notebook } = parseNotebook(new TextEncoder().encode(content.notebook), name);
    this.draft = this.original = { name, notebook, origins: notebook.cells.map((_, index) => index), opened: [] };
    let outputsFrom = '';
    this.builtCells = notebook.cells.map((cell, index) => {
      if (cell.cell_type === 'code') outputsFrom = withCell(outputsFrom, cellSource(cell));
      const section = main.querySelector<HTMLElement>(`section[data-cell="${index}"]`)!;
      return new CellView(cell, this, {
        index,
        section,
        outputsFrom,
        failed: content.failed.includes(index),
        check: content.checks[index],
      });
    });
    this.cells = [...this.builtCells];
    this.contents = main.querySelector(':scope > nav');
    this.store = new EditStore(name, content.build);
    this.runner = new Runner(content, (status, running) => {
      this.bar.say(status);
      this.bar.setRunning(running);
      this.refresh();
    });
    main.before(this.notices);
    const edits = this.store.current();
    if (edits) {
      this.show(edits);
      const files = edits.opened.length > 0 ? ` Open ${listed(edits.opened)} again first.` : '';
      this.bar.say(`Your edits are restored, and have not been run.${files}`);
    }
    this.refresh();
    this.listKeptEdits();
  }

  edit(section: HTMLElement): void {
    this.cells.find((cell) => cell.section === section)!.edit();
    this.bar.greet('Shift+Enter runs a cell. Types are not checked here.');
    this.runner.prepare().catch(() => {});
  }

  takeAnswer(section: HTMLElement, check: boolean): void {
    this.cells.find((cell) => cell.section === section)!.takeAnswer(check);
    this.bar.greet('Your answers go into the notebook that you download.');
  }

  download(draft = this.currentDraft()): void {
    const text = notebookText(draft.notebook, { byteOrderMark: false, lineEnd: '\n', indent: ' ' });
    downloadLink(`${draft.name}.ipynb`, text).click();
  }

  async openFiles(files: File[]): Promise<void> {
    const large = files.find(({ size }) => size > MAX_FILE_MEGABYTES * 1e6);
    if (large) return this.bar.say(`${large.name} is over a page's limit of ${MAX_FILE_MEGABYTES} MB.`);
    for (const file of files) {
      const replaces = this.runner.opened.has(file.name) || this.runner.replacedBy(file.name).length > 0;
      this.runner.open(file.name, new Uint8Array(await file.arrayBuffer()));
      if (replaces) this.filesVersion += '+';
    }
    this.changed();
    const names = files.map(({ name }) => name);
    this.bar.say(`Opened ${listed(names)}. A cell that you run can now use readDataFile(${JSON.stringify(names[0])}).`);
  }

  async openNotebook(file: File): Promise<void> {
    try {
      const { notebook } = parseNotebook(new Uint8Array(await file.arrayBuffer()), file.name);
      const draft = { name: file.name.replace(/\.ipynb$/i, ''), notebook, origins: [], opened: [] };
      this.replaceWith(draft, `Opened ${file.name}. None of it runs until you ask.`);
    } catch (error) {
      this.bar.say(messageOf(error));
    }
  }

  changed(): void {
    const draft = this.currentDraft();
    const kept = this.store.others().length;
    this.store.save(
      this.isOriginal(draft) ? undefined : { version: 1, build: this.content.build, time: Date.now(), ...draft },
    );
    if (this.store.others().length !== kept) this.listKeptEdits();
    this.runner.edited(this.jobs());
    this.refresh();
  }

  run(cell: CellView): void {
    this.runFrom(
      this.jobs().findIndex(({ view }) => view === cell),
      true,
    );
  }

  move(cell: CellView, step: -1 | 1): void {
    const from = this.cells.indexOf(cell);
    let to = from + step;
    while (this.cells[to]?.section.hidden) to += step;
    const neighbour = this.cells[to];
    if (!neighbour) return;
    this.cells.splice(to, 0, ...this.cells.splice(from, 1));
    // The others are moved around the cell, so that its button keeps the focus.
    const passed = step < 0 ? this.cells.slice(to + 1, from + 1) : this.cells.slice(from, to);
    cell.section[step < 0 ? 'after' : 'before'](...passed.map(({ section }) => section));
    cell.section.scrollIntoView({ block: 'nearest' });
    this.changed();
  }

  add(after: CellView, type: 'code' | 'markdown'): void {
    const needsId = (this.draft.notebook.nbformat_minor ?? 0) >= 5;
    const cell: Cell = { cell_type: type, ...(needsId && { id: newCellId() }), metadata: {}, source: [] };
    const view = new CellView(cell, this);
    this.cells.splice(this.cells.indexOf(after) + 1, 0, view);
    after.section.after(view.section);
    view.edit();
    this.changed();
  }

  remove(cell: CellView): void {
    const index = this.cells.indexOf(cell);
    const others = this.cells.filter((other) => other !== cell && !other.section.hidden);
    // The last cell that can be edited leaves an empty one, or there would be no way to go on.
    if (!others.some(({ section }) => section.querySelector('button.edit'))) this.add(cell, 'code');
    this.cells.splice(index, 1);
    cell.section.remove();
    this.changed();
    this.cells[Math.min(index, this.cells.length - 1)].focus();
    this.bar.say('The cell is deleted.', () => {
      const next = this.cells[index];
      if (next) next.section.before(cell.section);
      else this.main.append(cell.section);
      this.cells.splice(index, 0, cell);
      this.changed();
      this.bar.say('The cell is back.');
      cell.focus();
    });
  }

  codeAbove(cell: CellView): string {
    return this.jobs().findLast(({ view }) => this.cells.indexOf(view) < this.cells.indexOf(cell))?.code ?? '';
  }

  private runFrom(target: number, download = false): void {
    const jobs = this.jobs();
    if (jobs.length > 0) void this.runner.run(jobs, target, download);
  }

  private jobs(): Job[] {
    let code = this.filesVersion;
    return this.cells.flatMap((view, index) => {
      if (!view.isCode) return [];
      code = withCell(code, view.text);
      return { view, label: `cell ${index + 1}`, text: view.text, code };
    });
  }

  private currentDraft(): Draft {
    const notebook: Notebook = { ...this.draft.notebook, cells: this.cells.map((cell) => cell.toCell()) };
    const origins = this.cells.map((cell) => cell.originIndex ?? null);
    return { name: this.draft.name, notebook, origins, opened: [...this.runner.opened.keys()] };
  }

  private isOriginal({ notebook, origins, opened }: Draft): boolean {
    const built = this.original.notebook.cells;
    const same = (cell: Cell, index: number): boolean =>
      origins[index] === index && cell.source === built[index].source;
    return opened.length === 0 && notebook.cells.length === built.length && notebook.cells.every(same);
  }

  /** Marks the outputs that no longer follow from the code. */
  private refresh(): void {
    for (const { view, label, code } of this.jobs()) view.update(label, code);
    this.bar.update(!this.isOriginal(this.currentDraft()), this.store.trouble);
  }

  private replaceWith(draft: Draft, message: string): void {
    this.store.setAside();
    this.show(draft);
    this.changed();
    this.listKeptEdits();
    this.bar.say(message);
  }

  private show(draft: Draft): void {
    this.runner.abandon();
    this.bar.setRunning(false);
    this.runner.opened.clear();
    for (const name of draft.opened) this.runner.opened.set(name, undefined);
    this.filesVersion = draft.opened.some((name) => this.runner.replacedBy(name).length > 0) ? '+' : '';
    this.draft = draft;
    for (const cell of this.cells) cell.reset(cell.text);
    this.cells = draft.notebook.cells.map((cell, index) => {
      const built = this.builtCells[draft.origins[index] ?? -1];
      built?.reset(cellSource(cell));
      return built ?? new CellView(cell, this);
    });
    if (this.cells.length === 0) this.cells.push(new CellView({ cell_type: 'code', metadata: {}, source: [] }, this));
    this.main.replaceChildren(...this.cells.map(({ section }) => section));
    if (this.contents && this.cells.includes(this.builtCells[0])) this.builtCells[0].section.after(this.contents);
  }

  private listKeptEdits(): void {
    const notices = this.store.others().map(({ key, edits }) => {
      const sameBuild = edits.build === this.content.build;
      const discard = (): void => {
        this.store.discard(key);
        this.listKeptEdits();
      };
      return keptEditsNotice(edits, sameBuild, {
        restore: () => {
          this.replaceWith(
            sameBuild ? edits : { ...edits, origins: [] },
            'Your edits are restored, and have not been run.',
          );
          // The other version of the page may be opened again, and must still find its own edits.
          if (sameBuild && !this.store.trouble) discard();
        },
        download: () => this.download(edits),
        discard,
      });
    });
    this.notices.replaceChildren(...notices);
  }
}

/** An empty cell changes no result. */
function withCell(code: string, text: string): string {
  return text.trim() === '' ? code : `${code}\0${text.trim()}`;
}

function newCellId(): string {
  return crypto.getRandomValues(new Uint32Array(2)).join('-');
}
