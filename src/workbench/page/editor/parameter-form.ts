// The fields of a notebook's parameters. Like -p, they replace the values in the code, and they are kept in the address.
import { messageOf, quote } from '../../../papers/base/index.js';
import { fieldLiteral, listFields, setsParameters, withLiterals, type Field } from '../../run/parameters.js';
import { create, quietButton } from '../view/dom.js';
import { pageLink } from '../view/link.js';
import type { CellView } from './cell-view.js';
import { parameterFormHtml } from './markup.js';

/** A decimal fraction or a power of ten, which in a note is most likely a result. */
const QUOTED_NUMBER = /(?<!(?:figure|table|equation|section|problem)s? \d*)\d\.\d|10\^|\de-\d|\d\s?%/i;

const isParameterView = (view: CellView): boolean => setsParameters(view.toDraftCell().cell);

export class ParameterForm {
  private readonly link = pageLink()!;
  private readonly typed = this.link.parameters;
  private readonly tools: HTMLElement;
  private element = document.querySelector<HTMLElement>('.parameter-form');
  private fields?: Field[];
  private sources = '';

  constructor(private readonly rerun: () => void) {
    const reset = quietButton('Default values', () => {
      this.clear();
      rerun();
    });
    this.tools = create('div', { className: 'fb-tools' }, reset, this.link.copyButton());
  }

  get isChanged(): boolean {
    return this.typed.size > 0;
  }

  /** The code that a cell runs, and that a download has. */
  textOf(view: CellView): string {
    if (!this.isChanged || !isParameterView(view)) return view.text;
    const changed = this.fields!.filter(({ name }) => this.typed.has(name));
    return withLiterals(
      view.text,
      new Map(changed.map((one) => [one.name, fieldLiteral(one, this.typed.get(one.name)!)])),
    );
  }

  /** Follows the cells as they stand. The first call also checks the values that came in the link. */
  follow(cells: CellView[]): void {
    const own = cells.filter(isParameterView);
    const sources = own.map(({ text }) => text);
    const before = this.fields;
    if (!before || JSON.stringify(sources) !== this.sources) {
      [this.fields, this.sources] = [listFields(sources), JSON.stringify(sources)];
      for (const [name, text] of this.typed) {
        const problem = this.problemWith(name, text);
        if (problem && !before) this.link.report(problem);
        // A value that the reader has since edited in the code is the later wish.
        const [old, now] = [before ?? this.fields, this.fields].map(
          (all) => all.find((one) => one.name === name)?.text,
        );
        if (problem || old !== now || now === text) this.typed.delete(name);
      }
      if (before) this.link.changed();
      this.place(own.at(-1));
    }
    this.markNotes(cells);
  }

  /** Takes what the reader has put into a field. */
  take(input: HTMLInputElement): void {
    const text = input.type === 'checkbox' ? String(input.checked) : input.value;
    const problem = this.problemWith(input.name, text);
    input.ariaInvalid = problem ? 'true' : null;
    if (problem)
      return void Object.assign(input.parentElement!.lastElementChild!, { textContent: problem, role: 'alert' });
    if (text === this.fields!.find(({ name }) => name === input.name)!.text) this.typed.delete(input.name);
    else this.typed.set(input.name, text);
    this.link.changed();
    this.showValues([input]);
    this.rerun();
  }

  clear(): void {
    this.typed.clear();
    this.link.changed();
    this.showValues();
  }

  private problemWith(name: string, text: string): string | undefined {
    const field = this.fields!.find((one) => one.name === name);
    if (!field) return `There is no parameter ${quote(name)}.`;
    try {
      return void fieldLiteral(field, text);
    } catch (error) {
      return messageOf(error);
    }
  }

  /** A form in which the reader is typing stays, since the editor starts only after their first change. */
  private place(view?: CellView): void {
    const html = parameterFormHtml(this.fields!);
    const names = [...(this.element?.querySelectorAll('input') ?? [])].map(({ name }) => name);
    const isInUse =
      this.element?.contains(document.activeElement) && `${names}` === `${this.fields!.map((one) => one.name)}`;
    if (!isInUse) {
      this.element?.remove();
      this.element = create('div', { innerHTML: html }).firstElementChild as HTMLElement | null;
      if (this.element) view!.section.querySelector('.code')!.after(Object.assign(this.element, { hidden: false }));
    }
    this.element?.append(this.tools);
    if (!isInUse) this.showValues();
  }

  private showValues(inputs = [...(this.element?.querySelectorAll('input') ?? [])]): void {
    for (const input of inputs) {
      const { text } = this.fields!.find(({ name }) => name === input.name)!;
      const value = this.typed.get(input.name) ?? text;
      Object.assign(input, { value, checked: value === 'true', ariaInvalid: null });
      const remark = this.typed.has(input.name) ? `In place of ${text || 'an empty text'}, which the code has.` : '';
      input.parentElement!.lastElementChild!.textContent = remark;
    }
  }

  /** While the parameters are not the defaults, marks each note that follows a result, quotes a number or checks an answer. */
  private markNotes(cells: CellView[]): void {
    this.tools.hidden = !this.isChanged;
    cells.forEach(({ section, isCode, text, originIndex }, index) => {
      const followsResult = !text.startsWith('#') && cells[index - 1]?.section.querySelector('.outputs > *');
      const quotesResult = followsResult || QUOTED_NUMBER.test(text);
      const depends = section.querySelector('.answer-box') ? section.querySelector('output') : quotesResult;
      const isAuthorsNote = !isCode && originIndex !== undefined;
      section.classList.toggle('for-defaults', this.isChanged && isAuthorsNote && Boolean(depends));
    });
  }
}
