// What the editor tells the reader: a bar at the foot of the window, and notices and a student's name above the notebook.
import { cellSource } from '../../ipynb.js';
import { button, create } from '../view/dom.js';
import { findAnswerBox, readAnswer, runningHeadCss } from './answer-box.js';
import { draftName } from './draft.js';
import type { OtherDraft } from './session.js';

export class StatusBar {
  private readonly status = create('span', { role: 'status' });
  private readonly trouble = create('p', { className: 'trouble', role: 'alert' });
  private readonly undo: HTMLButtonElement;
  private readonly stop: HTMLButtonElement;
  private readonly original: HTMLButtonElement;
  private readonly element: HTMLElement;

  constructor(actions: Record<'runAll' | 'stop' | 'undo' | 'original', () => void>) {
    this.undo = Object.assign(button('Undo', actions.undo), { title: 'Puts back the last deleted or moved cell' });
    this.stop = Object.assign(button('Stop', actions.stop), { disabled: true });
    this.original = button('Back to the original', actions.original);
    const buttons = create(
      'div',
      { className: 'buttons' },
      this.undo,
      button('Run all', actions.runAll),
      this.stop,
      this.original,
    );
    this.element = create(
      'aside',
      { className: 'status-bar', ariaLabel: 'Editor', hidden: true },
      this.trouble,
      this.status,
      buttons,
    );
    document.body.append(this.element);
  }

  say(text: string): void {
    this.element.hidden = false;
    this.status.textContent = text;
  }

  /** Opens the bar with this text, if it has not been opened yet. */
  greet(text: string): void {
    if (this.element.hidden) this.say(text);
  }

  setRunning(running: boolean): void {
    this.stop.disabled = !running;
  }

  update({ hasEdits, canUndo, trouble = '' }: { hasEdits: boolean; canUndo: boolean; trouble?: string }): void {
    this.original.hidden = !hasEdits;
    this.undo.hidden = !canUndo;
    if (this.trouble.textContent !== trouble) this.trouble.textContent = trouble;
  }
}

/** A notice of edits that the page keeps but does not show. */
export function draftNotice(
  { draft, isOtherBuild, unplaced }: OtherDraft,
  actions: Record<'restore' | 'download' | 'discard', () => void>,
): HTMLElement {
  const when = new Date(draft.time).toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'short' });
  let text = `Your edits of ${when} to ${draftName(draft)} are ${draft.setAside ? 'set aside' : 'kept too'}.`;
  if (isOtherBuild)
    text = `You have edits of ${when} to another version of this notebook. They are kept, but not shown.`;
  if (unplaced)
    text = `Of your edits of ${when}, these no longer fit, because their cells have changed or gone. Copy what you need.`;
  const buttons = [
    ...(unplaced ? [] : [button('Restore them', actions.restore)]),
    button('Download them', actions.download),
    button('Discard them', () => confirm('Discard these edits for good?') && actions.discard()),
  ];
  const cells = (unplaced ?? []).map((cell) => {
    const box = findAnswerBox(cell);
    return create('pre', {}, box ? `Answer ${box.question}: ${readAnswer(cell)}` : cellSource(cell));
  });
  return create(
    'div',
    { className: 'notice' },
    create('span', {}, text),
    ...cells,
    create('div', { className: 'buttons' }, ...buttons),
  );
}

/** Where a student types their name, in a handout without a roster. */
export class NameField {
  private readonly input = create('input', { type: 'text', autocomplete: 'off', ariaLabel: 'Your name' });
  private readonly runningHead = create('style');
  private readonly title = document.title;
  private name = '';

  constructor(
    private readonly line: HTMLElement,
    private readonly changed: (name: string) => void,
  ) {
    this.input.placeholder = 'Type your name';
    this.input.onchange = () => this.take(this.input.value);
    line.append(this.input, create('small', {}, 'This browser keeps your work under it.'), this.runningHead);
  }

  show(name: string): void {
    if (name === this.name) return;
    this.name = this.input.value = this.line.querySelector('span')!.textContent = name;
    this.runningHead.textContent = runningHeadCss(name);
    document.title = name ? `${this.title} – ${name}` : this.title;
  }

  ask(): void {
    this.take(prompt('What is your name? Your teacher finds your answers by it.') ?? '');
  }

  private take(typed: string): void {
    const name = typed.trim().replace(/\s+/g, ' ');
    if (name !== this.name) this.changed(name);
  }
}
