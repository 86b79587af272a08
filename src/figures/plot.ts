// Lines and bars from rows.
import { checkKeys, checkList, refuse } from '../papers/base/index.js';
import { rememberOriginal } from './added-traces.js';
import type { Plot, Row, Value } from './figure.js';
import {
  AXES_KEYS,
  COLOURS,
  captionWithRemarks,
  coordinate,
  extraLegendHeight,
  buildLayout,
  plotText,
  type AxesOptions,
} from './plot-style.js';
import { groupRows, pickColumns, type Key } from './rows.js';
import { numberLabel } from './text.js';

/** The options of `barPlot`, which `linePlot` takes too. */
export interface SeriesOptions<R> extends AxesOptions {
  /** The column along the x axis. If it holds texts, they become categories. */
  x: Key<R>;
  /** The column along the y axis, or several with their names in the legend: `{ exact: 'Exact', bound: 'Upper bound' }`. */
  y: Key<R> | { [K in Key<R>]?: string };
  /** A column that splits the rows into series, one for each of its values; none by default. */
  by?: Key<R>;
  /** What the legend calls the `by` column when its values are numbers, as in "N = 3"; by default its name. */
  byLabel?: string;
}

/** The options of `linePlot`. */
export interface LineOptions<R> extends SeriesOptions<R> {
  /** Whether to mark the points; by default, in a series of at most 25. */
  markers?: boolean;
  /** Whether to join the points; true by default. */
  lines?: boolean;
}

/** One line, or one set of bars. */
interface Series {
  trace: Record<string, unknown>;
  points: number;
  /** Picks its colour and marker. */
  colourIndex: number;
  /** Picks its dash or hatching. */
  patternIndex: number;
  /** The plot has several groups and several columns. The colour then tells the group, and the pattern the column. */
  isGroupAndColumn: boolean;
}

const SERIES_KEYS = [...AXES_KEYS, 'x', 'y', 'by', 'byLabel'] as const;
const DASHES = ['solid', '9px,5px', '2px,4px', '11px,4px,2px,4px', '17px,5px', '11px,4px,2px,4px,2px,4px'];
const SYMBOLS = ['circle', 'square', 'diamond', 'triangle-up', 'x', 'triangle-down', 'star'];
const HATCHES = ['', '/', '.', '\\', 'x', '-'];

/**
 * Plots columns of rows as lines, which differ in colour, dash and marker.
 *
 * @param rows The points, one in each row, such as the result of `sweep`.
 * @param options The columns to plot, and the look of the axes.
 * @example
 * const rows = sweep({ p: [0.1, 0.2], n: [1, 2, 3] }, ({ p, n }) => p ** n);
 * const plot = linePlot(rows, { x: 'n', y: 'value', by: 'p', yScale: 'log', yLabel: 'p^{n}' });
 * plot.data.map((trace) => trace.name); // → ['p = 0.1', 'p = 0.2']
 */
export function linePlot<R extends object>(rows: readonly R[], options: LineOptions<R>): Plot {
  const { markers, lines = true } = checkKeys('the options of linePlot', options, [...SERIES_KEYS, 'markers', 'lines']);
  return seriesPlot(rows, options, ({ points, colourIndex, patternIndex, isGroupAndColumn }) => {
    const color = COLOURS[colourIndex % COLOURS.length];
    const allMarked = !lines || (markers ?? points <= 25);
    // Where groups share their dashes, a few markers tell them apart without colour.
    const someMarked = !allMarked && isGroupAndColumn && markers === undefined;
    return {
      type: 'scatter',
      mode: lines ? (allMarked || someMarked ? 'lines+markers' : 'lines') : 'markers',
      line: { color, width: 2.2, dash: DASHES[patternIndex % DASHES.length] },
      marker: {
        color,
        size: 7,
        symbol: SYMBOLS[colourIndex % SYMBOLS.length] + (isGroupAndColumn && patternIndex % 2 === 1 ? '-open' : ''),
        ...(someMarked && { maxdisplayed: 7 }),
      },
    };
  });
}

/**
 * Plots columns of rows as bars side by side, which differ in colour and hatching.
 *
 * @param rows The heights of the bars, with one row for each place on the x axis.
 * @param options The columns to plot, and the look of the axes.
 * @example
 * const rows = [
 *   { version: 'A', observed: 2, expected: 5 },
 *   { version: 'B', observed: 9, expected: 6 },
 * ];
 * const plot = barPlot(rows, { x: 'version', y: { observed: 'Observed', expected: 'Expected' } });
 * plot.data[0].y; // → [2, 9]
 */
export function barPlot<R extends object>(rows: readonly R[], options: SeriesOptions<R>): Plot {
  checkKeys('the options of barPlot', options, SERIES_KEYS);
  return seriesPlot(rows, options, ({ colourIndex, patternIndex }) => ({
    type: 'bar',
    marker: {
      color: COLOURS[colourIndex % COLOURS.length],
      pattern: { shape: HATCHES[patternIndex % HATCHES.length], fillmode: 'overlay', fgcolor: '#fff', size: 7 },
    },
  }));
}

function seriesPlot<R extends object>(
  given: readonly R[],
  options: SeriesOptions<R>,
  style: (series: Series) => object,
): Plot {
  const { x, y, by, xScale, yScale } = options;
  if (Array.isArray(y))
    refuse('y', y, "a column's name, or several with their labels, as in { a: 'First', b: 'Second' }");
  const columns = (typeof y === 'object' ? Object.entries(y) : [[y, y]]) as [string, string][];
  const yKeys = checkList('y', columns).map(([key]) => key);
  const rows = pickColumns(checkList('rows', given), [...(by === undefined ? [] : [by]), x, ...yKeys]);
  const groups = [...groupRows(rows, by)];
  const isGroupAndColumn = groups.length > 1 && columns.length > 1;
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
        points: group.length,
        colourIndex: isGroupAndColumn ? g : g + c,
        patternIndex: isGroupAndColumn ? c : g + c,
        isGroupAndColumn,
      };
    }),
  );
  const yValues = yKeys.flatMap((key) => rows.map((row) => row[key]));
  const layout = buildLayout(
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
    caption: captionWithRemarks(options.caption, rows, [
      [x, xScale],
      ...yKeys.map((key): [string, typeof yScale] => [key, yScale]),
    ]),
  });
}

function groupName(label: string, value: Value): string {
  if (typeof value === 'string') return value;
  return `${label} = ${typeof value === 'number' || typeof value === 'bigint' ? numberLabel(value, 4) : String(value)}`;
}
