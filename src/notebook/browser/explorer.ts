// A live explorer: controls above pictures that the library recomputes.
import { captionHtml, stillHtml } from '../../figures/index.js';
import * as library from '../../library.js';
import { messageOf } from '../../core/index.js';
import { revive } from '../explore/program.js';
import type { Explorer, Picture } from '../explore/program.js';
import { create } from './dom.js';
import { inputFor } from './inputs.js';
import { plotView } from './plot.js';
import type { PlotView } from './plot.js';

/** One <figure>. A plot keeps its view between updates, since Plotly redraws faster than it draws. */
interface Slot {
  figure: HTMLElement;
  view?: PlotView;
}

export function mountExplorer(root: HTMLElement, explorer: Explorer): void {
  const compute = revive(explorer, library);
  const message = create('p', { className: 'fb-message', role: 'alert' });
  const pictures = create('div', { className: 'fb-pictures' });
  const slots: Slot[] = [];

  const update = (): void => {
    try {
      const result = compute(Object.fromEntries(inputs.map(([name, input]) => [name, input.read()])));
      for (const { figure, view } of slots.splice(result.length)) {
        view?.remove();
        figure.remove();
      }
      result.forEach((picture, i) =>
        fill((slots[i] ??= { figure: pictures.appendChild(create('figure', { className: 'fb-figure' })) }), picture),
      );
      message.textContent = '';
    } catch (error) {
      message.textContent = messageOf(error);
      if (!(error instanceof library.FaultbookError)) console.error(error);
    }
  };
  const inputs = Object.entries(explorer.controls).map(
    ([name, control]) => [name, inputFor(name, control, update)] as const,
  );
  const reset = create('button', { type: 'button' }, 'Reset');
  reset.onclick = () => {
    inputs.forEach(([, input]) => input.reset());
    update();
  };

  const panel = create('div', { className: 'fb-controls' }, ...inputs.map(([, input]) => input.element), reset);
  // Jupyter would take keys that are meant for the controls as its own shortcuts.
  panel.onkeydown = (event) => event.stopPropagation();
  panel.dataset.lmSuppressShortcuts = 'true';
  root.prepend(
    create('div', { className: 'fb-live' }, panel, create('div', { className: 'fb-result' }, message, pictures)),
  );
  update();
}

function fill(slot: Slot, picture: Picture): void {
  if (picture.kind !== 'plot') {
    slot.view?.remove();
    slot.view = undefined;
    slot.figure.innerHTML = stillHtml(picture);
    return;
  }
  if (!slot.view) slot.figure.replaceChildren((slot.view = plotView()).holder);
  slot.figure.querySelector('figcaption')?.remove();
  slot.view.draw(picture);
  slot.figure.insertAdjacentHTML('beforeend', captionHtml(picture.caption));
}
