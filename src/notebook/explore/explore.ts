import * as library from '../../library.js';
import { checkObject } from '../../core/index.js';
import { present } from '../display/show.js';
import { currentHost } from '../kernel/host.js';
import { checkControl, defaultsOf } from './controls.js';
import type { Control, Settings } from './controls.js';
import { revive } from './program.js';
import type { Picture } from './program.js';
import { programOf } from './serialise.js';

/**
 * Shows controls over a plot, table or drawing, which the library recomputes in the browser as they move.
 * The callback may use what is imported from 'faultbook', its two arguments, and nothing else of the notebook.
 *
 * @example
 * explore(
 *   { p: { label: 'P(A4)', min: 0, max: 1, value: 0.2 } },
 *   ({ p }, { tree }) => drawTree({ ...tree, events: { ...tree.events, A4: { probability: p } } }),
 *   { tree },
 * );
 */
export function explore<const C extends Record<string, Control>, D = undefined>(
  controls: C,
  callback: (settings: Settings<C>, data: D) => Picture | readonly Picture[],
  data?: D,
): void {
  for (const [name, control] of Object.entries(checkObject('controls', controls))) checkControl(name, control);
  const explorer = { controls, program: programOf(callback, data, library, currentHost()?.variables()) };
  present({ figures: revive(explorer, library)(defaultsOf(controls)), explorer });
}
