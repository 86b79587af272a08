// The editor of a page: the list of cells, and what the reader can do with it.
import { listed, messageOf } from '../../../papers/base/index.js';
import { isPreamble, readAttachedFiles, type AttachedFiles } from '../../cells/attached-files.js';
import { cellSource, lines, notesOf, parseNotebook, type Cell } from '../../ipynb.js';
import { create } from '../view/dom.js';
import { pageLink } from '../view/link.js';
import { once, unpack } from '../view/packs.js';
import { NameField, StatusBar, draftNotice } from './bars.js';
import { CellView, type CellActions } from './cell-view.js';
import type { PageContent } from './content.js';
import { downloadNotebook, pageFiles, shownOutputs, withExplorerStates } from './downloads.js';
import { hasEdits, originalDraft, randomId, type CellId, type Draft } from './draft.js';
import { followNotes } from './markup.js';
import { ParameterForm } from './parameter-form.js';
import { Runner, type Job } from './runner.js';
import { DraftSession, type OtherDraft } from './session.js';

const MAX_FILE_MEGABYTES = 256;
const MAX_UNDO_STEPS = 100;

export function start(main: HTMLElement): Promise<Editor> {
  return once('started editor', async () => new Editor(main, JSON.parse(await unpack('content'))).start());
}

export class Editor implements CellActions {
  private readonly session: DraftSession;
  private readonly runner: Runner;
  private readonly notices = create('div', { className: 'notices' });
  private readonly contents: Element | null;
  private readonly nameField?: NameField;
  private readonly parameters = new ParameterForm(() => this.runWithParameters());
  private readonly bar = new StatusBar({
    runAll: () => void this.runFrom(0),
    stop: () => this.runner.stop(),
    undo: () => this.undo(),
    original: () => {
      this.session.startNew();
      this.showAnother('This is the original. Your edits are kept at the top of the page.');
    },
  });
  /** The view of every cell that this draft has had. A deleted one keeps its outputs here, for Undo. */
  private readonly views = new Map<CellId, CellView>();
  private cells: CellView[] = [];
  /** The draft's files as the runner has them, or will have once `filesReady` resolves. */
  private files: Draft['files'] = {};
  private filesReady = Promise.resolve();
  /** Changes when a file is replaced, which makes all outputs stale. */
  private filesVersion = '';

  constructor(
    private readonly main: HTMLElement,
    private readonly content: PageContent,
  ) {
    const name = main.dataset.name!;
    const isBlank = 'blank' in main.dataset;
    const { notebook } = parseNotebook(new TextEncoder().encode(content.notebook), name);
    let outputsFrom = '';
    // All of the blank page is the reader's own, its title included.
    for (const [index, cell] of isBlank ? [] : notebook.cells.entries()) {
      if (cell.cell_type === 'code') outputsFrom = withCell(outputsFrom, cellSource(cell));
      const section = main.querySelector<HTMLElement>(`section[data-cell="${index}"]`)!;
      const built = {
        index,
        section,
        outputsFrom,
        failed: content.failed.includes(index),
        check: content.checks[index],
      };
      this.views.set(index, new CellView({ id: index, cell }, this, built));
    }
    this.contents = main.querySelector(':scope > nav');
    this.session = new DraftSession(originalDraft(name, content.build, notebook), isBlank);
    followNotes(() => notesOf(this.session.draft.cells.map(({ cell }) => cell)));
    this.runner = new Runner(content, (status, running) => {
      this.bar.say(status);
      this.bar.setRunning(running);
      this.refresh();
    });
    const unnamed = document.querySelector<HTMLElement>('.student.unnamed');
    if (unnamed) this.nameField = new NameField(unnamed, (student) => this.setStudent(student));
    main.before(this.notices);
  }

  async start(): Promise<this> {
    await this.session.start();
    this.show();
    if (hasEdits(this.session.draft)) this.bar.say('Your edits are restored, and have not been run.');
    if (this.parameters.isChanged) void this.runWithParameters().then(() => pageLink()!.scrollToAnchor());
    // A tab in the background may have been frozen, and then misses the storage events.
    for (const type of ['storage', 'focus']) addEventListener(type, () => this.follow());
    return this;
  }

  edit(section: HTMLElement): void {
    this.cells.find((cell) => cell.section === section)?.edit();
  }

  editing(): void {
    this.bar.greet('Shift+Enter runs a cell. Types are not checked here.');
    this.prepare();
  }

  prepare(): void {
    this.runner.prepare().catch(() => {});
  }

  takeAnswer(section: HTMLElement, check: boolean): void {
    this.cells.find((cell) => cell.section === section)?.takeAnswer(check);
    this.bar.greet('Your answers go into the notebook that you download.');
  }

  takeParameter(name: string, typed: { value: string; checked: boolean }): void {
    // The form may have been made anew while the editor was starting.
    const field = this.main.querySelector<HTMLInputElement>(`.parameter-form [name="${CSS.escape(name)}"]`);
    if (field) this.parameters.take(Object.assign(field, typed));
  }

  async download(): Promise<void> {
    if (this.nameField && !this.student()) this.nameField.ask();
    const { draft } = this.session;
    const cells = draft.cells.map((one, index) => {
      const view = this.cells[index];
      const text = withExplorerStates(this.parameters.textOf(view), view.section);
      return text === view.text ? one : { ...one, cell: { ...one.cell, source: lines(text) } };
    });
    await this.save({ ...draft, cells }, await Promise.all(this.cells.map(shownOutputs)));
  }

  async openFiles(files: File[]): Promise<void> {
    const large = files.find(({ size }) => size > MAX_FILE_MEGABYTES * 1e6);
    if (large) return this.bar.say(`${large.name} is over a page's limit of ${MAX_FILE_MEGABYTES} MB.`);
    const contents: AttachedFiles = new Map();
    for (const file of files) contents.set(file.name, new Uint8Array(await file.arrayBuffer()));
    const { ids, warning } = await this.session.store.saveFiles(contents);
    this.session.update({ files: { ...this.session.draft.files, ...ids } });
    this.show();
    const names = [...contents.keys()];
    const use = `A cell that you run can now use readDataFile(${JSON.stringify(names[0])}).`;
    this.bar.say(`Opened ${listed(names)}. ${use}${warning}`);
  }

  async openNotebook(file: File): Promise<void> {
    try {
      const { cells, ...notebook } = parseNotebook(new Uint8Array(await file.arrayBuffer()), file.name).notebook;
      const attached = new Map(cells.flatMap((cell) => [...readAttachedFiles(cellSource(cell))]));
      const { ids, warning } = await this.session.store.saveFiles(attached);
      const own = cells.filter((cell) => !isPreamble(cellSource(cell)));
      if (own.length === 0) own.push({ cell_type: 'code', metadata: {}, source: [] });
      const name = file.name.replace(/\.ipynb$/i, '');
      this.session.startNew({ name, notebook, files: ids, cells: own.map((cell) => ({ id: randomId(), cell })) });
      this.showAnother(`Opened ${file.name}. None of it runs until you ask.${warning}`);
      this.changed();
    } catch (error) {
      this.bar.say(messageOf(error));
    }
  }

  changed(undo = this.session.draft.undo): void {
    const { key } = this.session.store;
    this.session.update({ cells: this.cells.map((view) => view.toDraftCell()), undo: undo.slice(-MAX_UNDO_STEPS) });
    if (key !== this.session.store.key) this.showNotices();
    this.parameters.follow(this.cells);
    this.runner.edited(this.jobs());
    this.refresh();
  }

  run(cell: CellView): void {
    void this.runFrom(
      this.jobs().findIndex(({ view }) => view === cell),
      true,
    );
  }

  move(cell: CellView, step: -1 | 1): void {
    let to = this.cells.indexOf(cell) + step;
    while (this.cells[to]?.section.hidden) to += step;
    if (!this.cells[to]) return;
    const undo = this.undoStepsWith(cell);
    this.place(cell, to);
    this.changed(undo);
  }

  add(after: CellView, type: 'code' | 'markdown'): void {
    const id = randomId();
    const needsId = (this.session.draft.notebook.nbformat_minor ?? 0) >= 5;
    const view = this.viewOf(id, { cell_type: type, ...(needsId && { id }), metadata: {}, source: [] });
    this.place(view, this.cells.indexOf(after) + 1);
    view.edit();
    this.changed();
  }

  remove(cell: CellView): void {
    const index = this.cells.indexOf(cell);
    const others = this.cells.filter((other) => other !== cell && !other.section.hidden);
    // The last cell that can be edited leaves an empty one, or there would be no way to go on.
    if (!others.some(({ section }) => section.querySelector('button.edit'))) this.add(cell, 'code');
    const undo = this.undoStepsWith(cell);
    this.cells.splice(index, 1);
    this.arrange();
    this.changed(undo);
    this.cells[Math.min(index, this.cells.length - 1)].focus();
    this.bar.say('The cell is deleted.');
  }

  codeAbove(cell: CellView): string {
    return this.jobs().findLast(({ view }) => this.cells.indexOf(view) < this.cells.indexOf(cell))?.code ?? '';
  }

  private undoStepsWith(cell: CellView): Draft['undo'] {
    return [...this.session.draft.undo, { ...cell.toDraftCell(), index: this.cells.indexOf(cell) }];
  }

  /** Puts back the cell that was last deleted or moved. What has been typed since then stays. */
  private undo(): void {
    const { undo } = this.session.draft;
    const { id, cell, index } = undo.at(-1)!;
    const view = this.cells.find((one) => one.id === id) ?? this.viewOf(id, cell);
    this.place(view, index);
    this.changed(undo.slice(0, -1));
    this.bar.say('The cell is back.');
    view.focus();
  }

  private place(view: CellView, index: number): void {
    this.cells = this.cells.filter((other) => other !== view);
    this.cells.splice(index, 0, view);
    this.arrange();
    view.section.scrollIntoView({ block: 'nearest' });
  }

  /** Puts the sections in the order of the cells. The one with the keyboard's focus is not touched, so it keeps that. */
  private arrange(): void {
    const wanted = this.cells.flatMap(({ id, section }) =>
      id === 0 && this.contents ? [section, this.contents] : section,
    );
    for (const child of [...this.main.children]) if (!wanted.includes(child)) child.remove();
    wanted.forEach((element, index) => {
      if (!element.contains(document.activeElement) && this.main.children[index] !== element)
        this.main.insertBefore(element, this.main.children[index] ?? null);
      while (this.main.children[index] !== element) this.main.children[index].remove();
    });
  }

  private viewOf(id: CellId, cell: Cell): CellView {
    if (!this.views.has(id)) this.views.set(id, new CellView({ id, cell }, this));
    this.views.get(id)!.setCell(cell);
    return this.views.get(id)!;
  }

  private async runFrom(target: number, download = false): Promise<void> {
    await this.filesReady;
    const jobs = this.jobs();
    if (jobs.length > 0) await this.runner.run(jobs, target, download);
  }

  /** A cell that failed before, such as an exercise that is still to be solved, does not end this run. */
  private runWithParameters(): Promise<void> {
    this.parameters.follow(this.cells);
    return this.runFrom(this.cells.length);
  }

  private jobs(): Job[] {
    let code = this.filesVersion;
    return this.cells.flatMap((view, index) => {
      if (!view.isCode) return [];
      const text = this.parameters.textOf(view);
      code = withCell(code, text);
      return { view, label: `cell ${index + 1}`, text, code };
    });
  }

  /** Marks the outputs that no longer follow from the code. */
  private refresh(): void {
    for (const { view, label, code } of this.jobs()) view.update(label, code);
    const { draft, store } = this.session;
    this.main.toggleAttribute('data-edited', hasEdits(draft));
    this.bar.update({ hasEdits: hasEdits(draft), canUndo: draft.undo.length > 0, trouble: store.trouble });
  }

  private follow(): void {
    if (!this.session.follow()) return this.showNotices();
    this.show();
    this.bar.greet('Your edits in another tab show here too.');
  }

  /** Brings the page into line with the session's draft. A cell that has not changed is left alone. */
  private show(): void {
    this.cells = this.session.draft.cells.map(({ id, cell }) => this.viewOf(id, cell));
    this.arrange();
    this.parameters.follow(this.cells);
    this.loadFiles();
    this.nameField?.show(this.student());
    this.showNotices();
    this.runner.edited(this.jobs());
    this.refresh();
  }

  /** For a draft that does not continue the one on the page, whose results must therefore go. */
  private showAnother(message: string): void {
    this.runner.abandon();
    this.parameters.clear();
    this.bar.setRunning(false);
    for (const [id, view] of this.views) {
      view.reset();
      if (view.originIndex === undefined) this.views.delete(id);
    }
    [this.files, this.filesVersion] = [{}, ''];
    this.show();
    this.bar.say(message);
  }

  private loadFiles(): void {
    const { draft, store } = this.session;
    for (const [name, id] of Object.entries(draft.files)) {
      const isKnown = Object.hasOwn(this.files, name);
      if (isKnown ? this.files[name] !== id : this.runner.replacedBy(name).length > 0) this.filesVersion += '+';
    }
    this.files = draft.files;
    this.filesReady = this.filesReady.then(async () => {
      const files = await store.readFiles(draft);
      this.runner.opened.clear();
      for (const [name, bytes] of files) this.runner.opened.set(name, bytes);
    });
  }

  private student(): string {
    return this.session.draft.notebook.metadata?.faultbook?.handout?.student ?? '';
  }

  private setStudent(student: string): void {
    const [before, { draft }] = [this.student(), this.session];
    const question = `Is "${student}" a correction of "${before}"?\n\nOK keeps these answers. Cancel changes to another student, and the answers stay stored for ${before}.`;
    const isSame = student.toLowerCase() === before.toLowerCase();
    const keepWork = !before || isSame || (student !== '' && hasEdits(draft) && confirm(question));
    this.session.setStudent(student, keepWork);
    const message = student ? `This is the work of ${student}.` : 'Type your name at the top of the page.';
    if (!keepWork) return this.showAnother(message);
    this.show();
    this.bar.say(message);
  }

  private showNotices(): void {
    const others = this.session.others();
    // The notices are left alone if they are the same, or a click that brings the tab to the front would miss its button.
    const state = JSON.stringify(others.map(({ key, draft, unplaced }) => [key, draft.time, unplaced?.length]));
    if (this.notices.dataset.state === state) return;
    this.notices.dataset.state = state;
    const notice = (other: OtherDraft): HTMLElement =>
      draftNotice(other, {
        restore: () => {
          this.session.restore(other);
          this.showAnother('Your edits are restored, and have not been run.');
        },
        download: () => this.save(other.draft),
        discard: () => {
          this.session.discard(other);
          this.showNotices();
        },
      });
    this.notices.replaceChildren(...others.map(notice));
  }

  private async save(draft: Draft, outputs?: Cell['outputs'][]): Promise<void> {
    const files = pageFiles(this.content, await this.session.store.readFiles(draft));
    const missing = downloadNotebook(draft, files, outputs);
    if (missing.length > 0) this.bar.say(`The notebook does not hold ${listed(missing)}. Keep that beside it.`);
  }
}

/** An empty cell changes no result. */
function withCell(code: string, text: string): string {
  return text.trim() === '' ? code : `${code}\0${text.trim()}`;
}
