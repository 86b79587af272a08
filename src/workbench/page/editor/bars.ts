// What the editor tells the reader: a bar at the foot of the window, and notices above the notebook.
import { button, create } from '../view/dom.js';
import type { Edits } from './storage.js';

export class StatusBar {
  private readonly status = create('span', { role: 'status' });
  private readonly trouble = create('p', { className: 'trouble', role: 'alert' });
  private readonly undo = Object.assign(
    button('Undo', () => {}),
    { hidden: true },
  );
  private readonly stop: HTMLButtonElement;
  private readonly original: HTMLButtonElement;
  private readonly element: HTMLElement;

  constructor(actions: { runAll: () => void; stop: () => void; original: () => void }) {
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

  /** With `undo`, a button offers to take back what the text reports. */
  say(text: string, undo?: () => void): void {
    this.element.hidden = false;
    this.status.textContent = text;
    Object.assign(this.undo, { hidden: !undo, onclick: undo });
  }

  /** Opens the bar with this text, if it has not been opened yet. */
  greet(text: string): void {
    if (this.element.hidden) this.say(text);
  }

  setRunning(running: boolean): void {
    this.stop.disabled = !running;
  }

  update(changed: boolean, trouble = ''): void {
    this.original.hidden = !changed;
    if (this.trouble.textContent !== trouble) this.trouble.textContent = trouble;
  }
}

/** A notice of edits that the page keeps but does not show. */
export function keptEditsNotice(
  edits: Edits,
  sameBuild: boolean,
  actions: { restore: () => void; download: () => void; discard: () => void },
): HTMLElement {
  const when = new Date(edits.time).toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'short' });
  const text = sameBuild
    ? `Your edits of ${when} to ${edits.name} are set aside.`
    : `You have edits of ${when} to another version of this notebook. They are kept, but not shown.`;
  const buttons = [
    button('Restore them', actions.restore),
    button('Download them', actions.download),
    button('Discard them', () => confirm('Discard these edits for good?') && actions.discard()),
  ];
  return create(
    'div',
    { className: 'notice' },
    create('span', {}, text),
    create('div', { className: 'buttons' }, ...buttons),
  );
}
