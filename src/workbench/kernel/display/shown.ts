// What one call of `show` or `explore` displays.
import { rowsWithAddedTraces } from '../../../figures/added-traces.js';
import type { Drawing, Figure, Plot, Prose, Table } from '../../../figures/figure.js';
import type { Explorer } from '../../cells/display.js';
import { plotSvg } from '../../export/plot-svg.js';

export { decodeJson as decode, encodeJson as encode } from '../../../text/json.js';

/** The MIME type under which a headless kernel hands a `Shown` to the runner. No saved notebook holds it. */
export const SHOWN = 'application/x-faultbook-shown';

export interface Shown<F = Figure> {
  figures: F[];
  explorer?: Explorer;
}

/** A figure that is ready for a page or a notebook: a plot has its still picture. */
export type Drawn = (Plot & { svg: string }) | Drawing | Table | Prose;

export function draw({ figures, explorer }: Shown): Shown<Drawn> {
  return { explorer, figures: figures.map((figure) => (figure.kind === 'plot' ? drawPlot(figure) : figure)) };
}

/** The last digits of a double can differ between Node releases, and stored outputs must not. */
function drawPlot(plot: Plot): Drawn {
  const round = (_: string, value: unknown): unknown =>
    typeof value === 'number' && !Number.isInteger(value) ? Number(value.toPrecision(12)) : value;
  const rounded = { ...plot, ...JSON.parse(JSON.stringify({ data: plot.data, layout: plot.layout }, round)) };
  // Rounded traces can no longer be told from those that the user added, so the rows for a CSV file are settled here.
  if (rounded.original) Object.assign(rounded, { rows: rowsWithAddedTraces(plot), original: undefined });
  return { ...rounded, svg: plotSvg(rounded) };
}
