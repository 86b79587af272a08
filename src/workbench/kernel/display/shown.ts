// What one call of `show` or `explore` displays.
import type { Drawing, Figure, Plot, Prose, Table } from '../../../figures/figure.js';
import type { Explorer } from '../../cells/display.js';
import { plotSvg } from '../../export/plot-svg.js';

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
  return { ...rounded, svg: plotSvg(rounded) };
}

/** JSON that keeps the bigints and infinities of table cells. */
export function encode(value: unknown): string {
  return JSON.stringify(value, (_, inner: unknown) => {
    if (typeof inner === 'bigint') return { $faultbook_bigint: String(inner) };
    return inner === Infinity || inner === -Infinity ? { $faultbook_number: String(inner) } : inner;
  });
}

export function decode<T>(text: string): T {
  return JSON.parse(text, (_, inner) =>
    inner?.$faultbook_bigint
      ? BigInt(inner.$faultbook_bigint)
      : inner?.$faultbook_number
        ? Number(inner.$faultbook_number)
        : inner,
  );
}
