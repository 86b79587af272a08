import { checkFigures } from '../../figures/index.js';
import type { Figure } from '../../figures/index.js';
import { currentHost } from '../kernel/host.js';
import { bundlesOf, liveBundle, plainText } from './bundles.js';
import { SHOWN, draw, encode } from './shown.js';
import type { Shown } from './shown.js';

/** Displays plots, drawings, tables and prose under the cell. In a plain script it prints them as text. */
export function show(...figures: (Figure | readonly Figure[])[]): void {
  present({ figures: checkFigures('What is shown', figures) });
}

export function present(shown: Shown): void {
  const host = currentHost();
  if (!host) return shown.figures.forEach((figure) => console.log(plainText(figure)));
  // The runner draws the plots of all its notebooks, so Plotly is loaded once and not by every kernel.
  if (host.headless) return host.display({ [SHOWN]: encode(shown) });
  const drawn = draw(shown);
  (drawn.explorer ? [liveBundle(drawn)] : bundlesOf(drawn)).forEach(host.display);
}
