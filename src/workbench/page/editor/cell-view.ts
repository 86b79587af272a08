// One cell of the page: its text, its editor, its buttons and its outputs.
import type { EditorView } from '@codemirror/view';
import { judge, unscramble, writingAdvice } from '../../cells/answers.js';
import { cellSource, lines, type Cell } from '../../ipynb.js';
import { button, create } from '../view/dom.js';
import { answerBoxHtml, findAnswerBox, readAnswer, withAnswer } from './answer-box.js';
import type { CellId, DraftCell } from './draft.js';
import { codeCellHtml, codeHtml, proseHtml, withAnchors } from './markup.js';
import type { Results } from './results.js';
import { createTextEditor } from './text-editor.js';

/** What a cell's buttons ask of the notebook. */
export interface CellActions {
  editing: () => void;
  changed: () => void;
  run: (cell: CellView) => void;
  move: (cell: CellView, step: -1 | 1) => void;
  add: (after: CellView, type: 'code' | 'markdown') => void;
  remove: (cell: CellView) => void;
  codeAbove: (cell: CellView) => string;
}

/** A cell that the page was built with. */
export interface Built {
  index: number;
  section: HTMLElement;
  outputsFrom: string;
  failed: boolean;
  /** For an answer box, the scrambled answer. */
  check?: string | null;
}

const VERDICTS = {
  right: 'Right.',
  close: 'Close, but not yet right.',
  wrong: 'Wrong.',
};

export class CellView {
  readonly id: CellId;
  readonly section: HTMLElement;
  readonly isCode: boolean;
  text: string;
  /** The code, of this cell and all above it, that its outputs came from. Nothing if it has none. */
  outputsFrom?: string;
  /** Whether its last run ended in an error. */
  failed: boolean;
  /** The outputs of its last run in the page. Without them, it shows those that the page was built with. */
  results?: Results;
  private readonly origin?: Built & { outputs: HTMLElement; text: string };
  private readonly name = create('span', { className: 'name' });
  private readonly remark = create('p', { className: 'remark' });
  private outputs: HTMLElement;
  private cell: Cell;
  private editor?: EditorView;
  private tools?: HTMLElement;

  constructor(
    { id, cell }: DraftCell,
    private readonly actions: CellActions,
    built?: Built,
  ) {
    this.id = id;
    this.cell = cell;
    this.isCode = cell.cell_type === 'code';
    this.text = cellSource(cell);
    this.section = built?.section ?? this.createSection();
    this.outputs = this.section.querySelector(':scope > .outputs') ?? create('div', { className: 'outputs' });
    if (this.isCode) this.section.append(this.remark, this.outputs);
    this.origin = built && { ...built, outputs: this.outputs, text: this.text };
    this.outputsFrom = built?.outputsFrom;
    this.failed = built?.failed ?? false;
  }

  /** Its index in the notebook that the page was built from. */
  get originIndex(): number | undefined {
    return this.origin?.index;
  }

  /** The headings, such as "Answer 1b.", that the build gave this cell's answers. They may not fit edited code. */
  answerHeadings(): string[] {
    if (this.origin?.text !== this.text) return [];
    const headings = this.origin.outputs.querySelectorAll('.fb-prose strong:first-child');
    return [...headings].map(({ textContent }) => textContent!).filter((text) => /^Answer( \S+)?\.$/.test(text));
  }

  /** The cell as it stands, without outputs. */
  toDraftCell(): DraftCell {
    const source = this.text === cellSource(this.cell) ? this.cell.source : lines(this.text);
    return { id: this.id, cell: { ...this.cell, source, ...(this.isCode && { outputs: [], execution_count: null }) } };
  }

  /** Shows another version of the cell, such as one from another tab. */
  setCell(cell: Cell): void {
    this.cell = cell;
    if (this.text === cellSource(cell)) return;
    this.text = cellSource(cell);
    if (!findAnswerBox(cell)) return this.close();
    this.answerField().value = this.answerField().parentElement!.dataset.text = readAnswer(cell);
    this.section.querySelector('output')?.replaceChildren();
  }

  /** Closes the editor, and goes back to the stored outputs. */
  reset(): void {
    this.close();
    this.failed = this.origin?.failed ?? false;
    if (this.isCode) this.showStored('');
    this.outputsFrom = this.origin?.outputsFrom;
  }

  edit(): void {
    const { actions } = this;
    actions.editing();
    if (!this.editor) {
      this.editor = createTextEditor({
        text: this.text,
        isCode: this.isCode,
        label: this.isCode ? 'Code. Shift+Enter runs it.' : 'Note in Markdown. Shift+Enter shows it.',
        changed: (text) => {
          this.text = text;
          this.failed = false;
          // Printing shows the plain code, not the editor.
          if (this.isCode) this.render();
          actions.changed();
        },
        run: () => this.finish(),
        codeAbove: () => actions.codeAbove(this),
      });
      const main = Object.assign(
        button(this.isCode ? 'Run' : 'Done', () => this.finish()),
        { className: 'main' },
      );
      this.tools = create(
        'div',
        { className: 'tools' },
        main,
        button('Add code', () => actions.add(this, 'code')),
        button('Add note', () => actions.add(this, 'markdown')),
        button('Move up', () => actions.move(this, -1)),
        button('Move down', () => actions.move(this, 1)),
        // The second click of a double click would land on the next cell's button.
        create('button', { type: 'button', onclick: ({ detail }) => detail > 1 || actions.remove(this) }, 'Delete'),
        this.name,
      );
      this.body().append(this.editor.dom, this.tools);
      this.section.classList.add('editing');
    }
    if (this.isCode) (this.body() as HTMLDetailsElement).open = true;
    this.editor.focus();
  }

  /** For an answer box: keeps what has been typed into it and, if asked, says whether that is right. */
  takeAnswer(check: boolean): void {
    const typed = this.answerField().value;
    this.cell = withAnswer(this.cell, typed);
    this.text = cellSource(this.cell);
    const output = this.section.querySelector('output');
    const right = check && this.origin?.check ? unscramble(this.origin.check) : undefined;
    const verdict = right && judge(typed, right);
    const textContent = verdict === 'unreadable' ? writingAdvice(typed, right!) : verdict ? VERDICTS[verdict] : '';
    if (output) Object.assign(output, { textContent, className: verdict ?? '' });
    this.answerField().parentElement!.dataset.text = typed;
    this.actions.changed();
  }

  /** Puts the keyboard's focus somewhere in this cell. */
  focus(): void {
    if (this.editor) return this.editor.focus();
    (this.section.querySelector<HTMLElement>('button.edit') ?? Object.assign(this.section, { tabIndex: -1 })).focus();
  }

  /** `code` is that of this cell and all above it, as it stands. */
  update(label: string, code: string): void {
    this.name.textContent = label;
    this.section.classList.toggle('stale', this.outputs.childElementCount > 0 && this.outputsFrom !== code);
  }

  showResults(results: Results): void {
    if (this.results === results) return;
    this.replaceOutputs(results.element, '');
    this.results = results;
  }

  /** For a cell that cannot run here. `isCurrent` says that its stored result still follows from the code. */
  keepStored(reason: string, isCurrent: boolean): void {
    const stored = isCurrent ? ' Its stored result is used.' : ' Its stored result does not follow your edits.';
    this.showStored(
      `This cell cannot run in the page, because ${reason}.${this.origin ? stored : ''} To run it, download the notebook.`,
    );
  }

  private answerField(): HTMLInputElement {
    return this.section.querySelector('input, textarea')!;
  }

  private showStored(remark: string): void {
    this.replaceOutputs(this.origin?.outputs ?? create('div', { className: 'outputs' }), remark);
  }

  private replaceOutputs(element: HTMLElement, remark: string): void {
    if (element !== this.outputs) this.outputs.replaceWith(element);
    this.outputs = element;
    this.remark.textContent = remark;
    this.results?.discard();
    this.results = undefined;
  }

  private finish(): void {
    if (this.isCode) return this.actions.run(this);
    this.close();
    this.focus();
  }

  private close(): void {
    this.editor?.destroy();
    this.tools?.remove();
    this.editor = undefined;
    this.section.classList.remove('editing');
    this.render();
  }

  /** The element that holds the text, and the editor while that is open. */
  private body(): HTMLElement {
    return this.section.querySelector(':scope > details.code') ?? this.section;
  }

  private render(section = this.section): void {
    const shown = section.querySelector(this.isCode ? '.code > pre > code' : ':scope > .note');
    if (shown) shown.innerHTML = this.isCode ? codeHtml(this.text.trimEnd()) : this.noteHtml();
  }

  private noteHtml(): string {
    if (this.cell.cell_type !== 'markdown') return create('pre', { className: 'output' }, this.text).outerHTML;
    const attached = (link: string, name: string): string => {
      const [type, content] = Object.entries(this.cell.attachments?.[name] ?? {})[0] ?? [];
      return type ? `](data:${type};base64,${[content].flat().join('').replace(/\s/g, '')})` : link;
    };
    const text = this.text.replace(/\]\(attachment:([^)]*)\)/g, attached);
    return withAnchors(proseHtml(text || '*An empty note.*')).body;
  }

  private createSection(): HTMLElement {
    const section = create('section', { innerHTML: this.isCode ? codeCellHtml('') : '<div class="note"></div>' });
    if (findAnswerBox(this.cell)) return Object.assign(section, { innerHTML: answerBoxHtml(this.cell) });
    section.prepend(
      Object.assign(
        button('Edit', () => this.edit()),
        { className: 'edit' },
      ),
    );
    this.render(section);
    return section;
  }
}
