import { FaultbookError, checkChoice, checkKeys, checkList, quote, refuse } from '../papers/base/index.js';
import { rememberOriginal } from './added-traces.js';
import type { Plot, Row, Value } from './figure.js';
import {
  AXES_KEYS,
  captionWithRemarks,
  colourBarTitle,
  coordinate,
  buildLayout,
  plotText,
  type AxesOptions,
  type Scale,
} from './plot-style.js';
import { pickColumns, type Key } from './rows.js';
import { formatNumber, numberLabel } from './text.js';

/** The options of `heatMap`. */
export interface HeatMapOptions<R> extends AxesOptions {
  /** The column along the x axis. */
  x: Key<R>;
  /** The column along the y axis. */
  y: Key<R>;
  /** The column that gives the colour. */
  value: Key<R>;
  /** The title of the colour bar; by default the column's name. */
  valueLabel?: string;
  /** The scale of the colour bar; `'linear'` by default. */
  valueScale?: Scale;
}

/**
 * Colours a grid by one column of rows. Darker is larger, in greyscale too.
 *
 * @param rows One row for each cell, such as the result of a sweep over two parameters.
 * @param options The columns to plot, and the look of the axes.
 * @example
 * const rows = sweep({ a: [1, 2], b: [10, 20] }, ({ a, b }) => a * b);
 * const plot = heatMap(rows, { x: 'a', y: 'b', value: 'value' });
 * plot.data[0].z; // → [[10, 20], [20, 40]]
 */
export function heatMap<R extends object>(rows: readonly R[], options: HeatMapOptions<R>): Plot {
  checkKeys('the options of heatMap', options, [...AXES_KEYS, 'x', 'y', 'value', 'valueLabel', 'valueScale']);
  const { x, y, value, valueLabel = value, xScale, yScale } = options;
  const scale = checkChoice('valueScale', options.valueScale ?? 'linear', ['linear', 'log'] as const);
  const picked = pickColumns(checkList('rows', rows), [x, y, value]);
  const [xs, ys] = [indexValues(picked, x, xScale), indexValues(picked, y, yScale)];
  const cells = [...ys].map(() => Array<number | null | undefined>(xs.size).fill(undefined));
  for (const row of picked) {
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
  const layout = buildLayout(options, [x, [...xs.keys()]], [y, [...ys.keys()]]);
  const trace = {
    type: 'heatmap',
    x: [...xs.keys()].map((cell) => coordinate(cell, xScale)),
    y: [...ys.keys()].map((cell) => coordinate(cell, yScale)),
    z,
    text: cells.map((line) => line.map((cell) => (typeof cell === 'number' ? formatNumber(cell) : ''))),
    hovertemplate: '%{x}, %{y}: %{text}<extra></extra>',
    colorscale: 'Viridis',
    reversescale: true,
    colorbar: {
      title: colourBarTitle(plotText(valueLabel)),
      thickness: 16,
      outlinewidth: 0,
      exponentformat: 'power',
      ...(scale === 'log' && logTicks(z.flat().filter((cell) => cell !== null))),
    },
  };
  const withoutGrid = (axis: unknown): object => ({ ...(axis as object), showgrid: false });
  return rememberOriginal(x, {
    kind: 'plot',
    data: [trace],
    // The heat map has no entry in the legend, but a trace that the user adds has.
    layout: {
      ...layout,
      height: 480,
      showlegend: true,
      xaxis: withoutGrid(layout.xaxis),
      yaxis: withoutGrid(layout.yaxis),
    },
    rows: picked,
    caption: captionWithRemarks(options.caption, picked, [
      [x, xScale],
      [y, yScale],
      [value, scale],
    ]),
  });
}

/** The place of each distinct value of a column on its axis. Numbers are sorted, and texts keep their order. */
function indexValues(rows: Row[], key: string, scale: Scale | undefined): Map<Value, number> {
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
