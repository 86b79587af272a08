// A live explorer: controls above pictures that a worker recomputes.
import { messageOf } from '../../../papers/base/index.js';
import type { Control, Setting } from '../../cells/controls.js';
import type { Picture } from '../../cells/display.js';
import { button, create } from './dom.js';
import { inputFor } from './inputs.js';
import { Slot } from './slot.js';

/** Where an explorer's pictures come from. */
export interface Computer {
  compute: (settings: Record<string, Setting>) => Promise<Picture[]>;
  /** Ends a computation that takes too long. */
  stop: () => void;
  /** Gets ready, because the reader is about to move a control. */
  warmUp?: () => void;
}

/** After this time the reader is told that the computation goes on, and may stop it. */
const SLOW_MILLISECONDS = 1000;

/** `slots` hold the pictures of the first settings, so nothing is computed until a control moves. */
export function explorerElement(controls: Record<string, Control>, slots: Slot[], computer: Computer): HTMLElement {
  const message = create('p', { className: 'fb-message', role: 'alert' });
  const pictures = create('div', { className: 'fb-pictures' }, ...slots.map(({ figure }) => figure));
  const result = create('div', { className: 'fb-result', ariaBusy: 'false' }, message, pictures);

  const refresh = async (): Promise<void> => {
    const slow = setTimeout(
      () => message.replaceChildren('Computing… ', button('Stop', computer.stop)),
      SLOW_MILLISECONDS,
    );
    try {
      const fresh = await computer.compute(Object.fromEntries(inputs.map(([name, input]) => [name, input.read()])));
      clearTimeout(slow);
      for (const slot of slots.splice(fresh.length)) {
        slot.clear();
        slot.figure.remove();
      }
      while (slots.length < fresh.length) pictures.append(slots[slots.push(new Slot()) - 1].figure);
      await Promise.all(fresh.map((picture, i) => slots[i].show(picture, true)));
      message.textContent = '';
    } catch (error) {
      clearTimeout(slow);
      message.textContent = messageOf(error);
    }
  };
  // Moves that come during a computation are answered together, by one more.
  let moved = false;
  const update = async (): Promise<void> => {
    moved = true;
    if (result.ariaBusy === 'true') return;
    result.ariaBusy = 'true';
    while (moved) {
      moved = false;
      await refresh();
    }
    result.ariaBusy = 'false';
  };
  const inputs = Object.entries(controls).map(([name, control]) => [name, inputFor(name, control, update)] as const);
  const reset = button('Reset', () => {
    inputs.forEach(([, input]) => input.reset());
    return update();
  });

  const panel = create('div', { className: 'fb-controls' }, ...inputs.map(([, input]) => input.element), reset);
  // Jupyter would take keys that are meant for the controls as its own shortcuts.
  panel.onkeydown = (event) => event.stopPropagation();
  panel.dataset.lmSuppressShortcuts = 'true';
  const warmUp = (): void => {
    computer.warmUp?.();
    slots.forEach((slot) => slot.warmUp());
  };
  panel.addEventListener('pointerenter', warmUp, { once: true });
  panel.addEventListener('focusin', () => computer.warmUp?.());
  return create('div', { className: 'fb-live' }, panel, result);
}
