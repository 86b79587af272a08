// Lines and bars from rows.
import { checkKeys, checkList } from '../core/index.js';
import { rememberOriginal } from './added-traces.js';
import type { Plot, Row, Value } from './figure.js';
import { AXES_KEYS, COLOURS, captionOf, coordinate, extraLegendHeight, layoutOf, plotText } from './plot-style.js';
import type { AxesOptions } from './plot-style.js';
import { groupRows, pickColumns } from './rows.js';
import type { Key } from './rows.js';
import { numberLabel } from './text.js';

export interface SeriesOptions<R> extends AxesOptions {
  x: Key<R>;
  /** One column, or several with their names in the legend: `{ exact: 'Exact', bound: 'Upper bound' }`. */
  y: Key<R> | { [K in Key<R>]?: string };
  /** A column whose values split the rows into series. */
  by?: Key<R>;
  /** What the legend calls the `by` column when its values are numbers, as in "N = 3". */
  byLabel?: string;
}

export interface LineOptions<R> extends SeriesOptions<R> {
  /** Marks the points; by default where a series has at most 25. */
  markers?: boolean;
  /** Joins the points; true by default. */
  lines?: boolean;
}

interface Series {
  trace: Record<string, unknown>;
  size: number;
  /** The series' number, which picks its colour and marker. With both `by` and several columns, that of its group. */
  group: number;
  /** Picks its dash. With both `by` and several columns, the number of its column. */
  pattern: number;
  crossed: boolean;
}

const SERIES_KEYS = [...AXES_KEYS, 'x', 'y', 'by', 'byLabel'] as const;
const DASHES = ['solid', '9px,5px', '2px,4px', '11px,4px,2px,4px', '17px,5px', '11px,4px,2px,4px,2px,4px'];
const SYMBOLS = ['circle', 'square', 'diamond', 'triangle-up', 'x', 'triangle-down', 'star'];
const HATCHES = ['', '/', '.', '\\', 'x', '-'];

/** Plots columns of rows as lines, which differ in colour, dash and marker. */
export function linePlot<R extends object>(rows: readonly R[], options: LineOptions<R>): Plot {
  const { markers, lines = true } = checkKeys('the options of linePlot', options, [...SERIES_KEYS, 'markers', 'lines']);
  return seriesPlot(rows, options, ({ size, group, pattern, crossed }) => {
    const color = COLOURS[group % COLOURS.length];
    const allMarked = !lines || (markers ?? size <= 25);
    // Where groups share their dashes, a few markers tell them apart without colour.
    const someMarked = !allMarked && crossed && markers === undefined;
    return {
      type: 'scatter',
      mode: lines ? (allMarked || someMarked ? 'lines+markers' : 'lines') : 'markers',
      line: { color, width: 2.2, dash: DASHES[pattern % DASHES.length] },
      marker: {
        color,
        size: 7,
        symbol: SYMBOLS[group % SYMBOLS.length] + (crossed && pattern % 2 === 1 ? '-open' : ''),
        ...(someMarked && { maxdisplayed: 7 }),
      },
    };
  });
}

/** Plots columns of rows as bars side by side, which differ in colour and hatching. */
export function barPlot<R extends object>(rows: readonly R[], options: SeriesOptions<R>): Plot {
  checkKeys('the options of barPlot', options, SERIES_KEYS);
  return seriesPlot(rows, options, ({ group, pattern }) => ({
    type: 'bar',
    marker: {
      color: COLOURS[group % COLOURS.length],
      pattern: { shape: HATCHES[pattern % HATCHES.length], fillmode: 'overlay', fgcolor: '#fff', size: 7 },
    },
  }));
}

function seriesPlot<R extends object>(
  given: readonly R[],
  options: SeriesOptions<R>,
  style: (series: Series) => object,
): Plot {
  const { x, y, by, xScale, yScale } = options;
  const columns = (typeof y === 'object' ? Object.entries(y) : [[y, y]]) as [string, string][];
  const yKeys = checkList('y', columns).map(([key]) => key);
  const rows = pickColumns(checkList('rows', given), [...(by === undefined ? [] : [by]), x, ...yKeys]);
  const groups = [...groupRows(rows, by)];
  const crossed = groups.length > 1 && columns.length > 1;
  const series = groups.flatMap(([value, group], g) =>
    columns.map(([key, heading], c): Series => {
      const name = [
        by !== undefined && groupName(options.byLabel ?? by, value),
        (by === undefined || typeof y === 'object') && heading,
      ];
      const along = (column: string, scale: typeof xScale): unknown[] =>
        group.map((row: Row) => coordinate(row[column], scale));
      return {
        trace: { name: plotText(name.filter(Boolean).join(', ')), x: along(x, xScale), y: along(key, yScale) },
        size: group.length,
        group: crossed ? g : g + c,
        pattern: crossed ? c : g + c,
        crossed,
      };
    }),
  );
  const yValues = yKeys.flatMap((key) => rows.map((row) => row[key]));
  const layout = layoutOf(
    options,
    [x, rows.map((row) => row[x])],
    [columns.length === 1 ? columns[0][1] : '', yValues],
  );
  return rememberOriginal(x, {
    kind: 'plot',
    data: series.map((one) => ({ ...one.trace, ...style(one) })),
    layout: {
      ...layout,
      height: 420 + extraLegendHeight(series.length),
      // Left unsaid, Plotly shows the legend once the user adds a second trace.
      ...((series.length > 1 || by !== undefined) && { showlegend: true }),
    },
    rows,
    caption: captionOf(options.caption, rows, [
      [x, xScale],
      ...yKeys.map((key): [string, typeof yScale] => [key, yScale]),
    ]),
  });
}

function groupName(label: string, value: Value): string {
  if (typeof value === 'string') return value;
  return `${label} = ${typeof value === 'number' || typeof value === 'bigint' ? numberLabel(value, 4) : String(value)}`;
}
