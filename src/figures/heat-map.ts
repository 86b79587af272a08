import { FaultbookError, checkChoice, checkKeys, checkList, quote, refuse } from '../core/index.js';
import { rememberOriginal } from './added-traces.js';
import type { Plot, Row, Value } from './figure.js';
import { AXES_KEYS, captionOf, coordinate, layoutOf, plotText } from './plot-style.js';
import type { AxesOptions, Scale } from './plot-style.js';
import { pickColumns } from './rows.js';
import type { Key } from './rows.js';
import { formatNumber, numberLabel } from './text.js';

export interface HeatMapOptions<R> extends AxesOptions {
  x: Key<R>;
  y: Key<R>;
  /** The column that gives the colour. */
  value: Key<R>;
  valueLabel?: string;
  valueScale?: Scale;
}

/** Colours a grid by one column of rows, such as those of a two-parameter sweep. Darker is larger, in greyscale too. */
export function heatMap<R extends object>(given: readonly R[], options: HeatMapOptions<R>): Plot {
  checkKeys('the options of heatMap', options, [...AXES_KEYS, 'x', 'y', 'value', 'valueLabel', 'valueScale']);
  const { x, y, value, valueLabel = value, xScale, yScale } = options;
  const scale = checkChoice('valueScale', options.valueScale ?? 'linear', ['linear', 'log'] as const);
  const rows = pickColumns(checkList('rows', given), [x, y, value]);
  const [xs, ys] = [levels(rows, x, xScale), levels(rows, y, yScale)];
  const cells = [...ys].map(() => Array<number | null | undefined>(xs.size).fill(undefined));
  for (const row of rows) {
    const [i, j] = [ys.get(row[y]), xs.get(row[x])];
    if (i === undefined || j === undefined) continue;
    if (cells[i][j] !== undefined) {
      throw new FaultbookError(
        `Two rows have ${x} ${quote(row[x])} and ${y} ${quote(row[y])}. A heat map takes one for each cell.`,
      );
    }
    const number = coordinate(row[value], scale);
    cells[i][j] = typeof number === 'string' ? refuse(`Column ${value}`, row[value], 'a number') : number;
  }
  const z = cells.map((line) =>
    line.map((cell) => (typeof cell !== 'number' ? null : scale === 'log' ? Math.log10(cell) : cell)),
  );
  const layout = layoutOf(options, [x, [...xs.keys()]], [y, [...ys.keys()]]);
  const trace = {
    type: 'heatmap',
    x: [...xs.keys()].map((level) => coordinate(level, xScale)),
    y: [...ys.keys()].map((level) => coordinate(level, yScale)),
    z,
    text: cells.map((line) => line.map((cell) => (typeof cell === 'number' ? formatNumber(cell) : ''))),
    hovertemplate: '%{x}, %{y}: %{text}<extra></extra>',
    colorscale: 'Viridis',
    reversescale: true,
    colorbar: {
      title: { text: plotText(valueLabel), side: 'right' },
      thickness: 16,
      outlinewidth: 0,
      exponentformat: 'power',
      ...(scale === 'log' && logTicks(z.flat().filter((cell) => cell !== null))),
    },
  };
  const plain = (axis: unknown): object => ({ ...(axis as object), showgrid: false });
  return rememberOriginal(x, {
    kind: 'plot',
    data: [trace],
    // The heat map has no entry in the legend, but a trace that the user adds has.
    layout: { ...layout, height: 480, showlegend: true, xaxis: plain(layout.xaxis), yaxis: plain(layout.yaxis) },
    rows,
    caption: captionOf(options.caption, rows, [
      [x, xScale],
      [y, yScale],
      [value, scale],
    ]),
  });
}

/** The distinct values of a column with their places: numbers in rising order, words as they come. */
function levels(rows: Row[], key: string, scale: Scale | undefined): Map<Value, number> {
  const values = [...new Set(rows.map((row) => row[key]))].filter((value) => coordinate(value, scale) !== null);
  if (values.every((value) => typeof value === 'number')) values.sort((a, b) => a - b);
  return new Map(values.map((value, i) => [value, i]));
}

/** Plotly has no log colour scale: the cells hold logarithms, and the ticks name the values. */
function logTicks(logs: number[]): object {
  if (logs.length === 0) return {};
  const [low, high] = [logs.reduce((a, b) => Math.min(a, b)), logs.reduce((a, b) => Math.max(a, b))];
  const powers: number[] = [];
  for (let power = Math.ceil(low); power <= high; power += Math.ceil((high - low) / 8) || 1) powers.push(power);
  if (powers.length > 1)
    return { tickvals: powers, ticktext: powers.map((power) => plotText(`10^{${power}}`.replace('-', '−'))) };
  const ticks = [low, (low + high) / 2, high];
  return { tickvals: ticks, ticktext: ticks.map((tick) => plotText(numberLabel(10 ** tick, 2))) };
}
