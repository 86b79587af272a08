// Lines and bars from rows.
import { checkKeys, checkList, groupBy, refuse } from '../papers/base/index.js';
import { rememberOriginal } from './added-traces.js';
import type { Plot, PlotlyObject, Row, Value } from './figure.js';
import {
  AXES_KEYS,
  INK,
  buildLayout,
  captionWithRemarks,
  coordinate,
  extraLegendHeight,
  paint,
  plotText,
  plotTitle,
  withOpenEnds,
  type AxesOptions,
  type Look,
  type Scale,
} from './plot-style.js';
import { checkIntervals, pickColumns, type Key } from './rows.js';
import { digitsToTellApart, numberLabel } from './text.js';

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
  /**
   * The column with the lower end of an interval around y; none by default. With several columns in `y`, name it for
   * each that has one: `{ estimate: 'estimateLower' }`.
   */
  lower?: Key<R> | { [K in Key<R>]?: Key<R> };
  /** The column with the upper end, as for `lower`. If only one of the two is given, the interval ends at y. */
  upper?: Key<R> | { [K in Key<R>]?: Key<R> };
}

/** The options of `linePlot`. */
export interface LineOptions<R> extends SeriesOptions<R> {
  /** Whether to mark the points; by default, in a series of at most 25. */
  markers?: boolean;
  /** Whether to join the points; true by default. */
  lines?: boolean;
  /** Whether `lower` and `upper` are error bars and not a band; by default, where no line joins the points or x holds texts. */
  errorBars?: boolean;
}

/** One column along the y axis, with the columns at the ends of its interval if it has one. */
interface Column {
  key: string;
  heading: string;
  ends?: [string, string];
}

/** Where a point and the ends of its interval are drawn. */
type Interval = { y: number | null; lower: number; upper: number };

/** One line, or one set of bars. */
interface Series {
  trace: { name: string; x: (number | string | null)[]; y: (number | string | null)[] };
  look: Omit<Look, 'kind'>;
  /** The plot has several groups and several columns. The colour then tells the group, and the pattern the column. */
  isGroupAndColumn: boolean;
  /** A point whose row lacks an end has no interval. */
  intervals?: (Interval | undefined)[];
}

const SERIES_KEYS = [...AXES_KEYS, 'x', 'y', 'by', 'byLabel', 'lower', 'upper'] as const;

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
  checkKeys('the options of linePlot', options, [...SERIES_KEYS, 'markers', 'lines', 'errorBars']);
  const { markers, lines = true, errorBars } = options;
  return seriesPlot(rows, options, (series) => {
    const { trace, look, isGroupAndColumn, intervals } = series;
    const allMarked = !lines || (markers ?? trace.x.length <= 25);
    // Where groups share their dashes, a few markers tell them apart without colour.
    const someMarked = !allMarked && isGroupAndColumn && markers === undefined;
    const mode = lines ? (allMarked || someMarked ? 'lines+markers' : 'lines') : 'markers';
    const marker = {
      ...(isGroupAndColumn && look.pattern % 2 === 1 && { symbol: 'circle-open' }),
      ...(someMarked && { maxdisplayed: 7 }),
    };
    const line = paint({ ...trace, type: 'scatter', mode, marker }, { kind: 'line', ...look });
    if (!intervals) return [line];
    if (errorBars ?? (!lines || trace.x.length === 1 || trace.x.some((x) => typeof x === 'string'))) {
      return [{ ...line, ...withErrorBars(series) }];
    }
    return [line, band(series)].map((part) => ({ ...part, legendgroup: trace.name }));
  });
}

function withErrorBars({ trace, intervals = [] }: Series, color?: string): PlotlyObject {
  const array = intervals.map((at) => (at && at.y !== null ? at.upper - at.y : null));
  const arrayminus = intervals.map((at) => (at && at.y !== null ? at.y - at.lower : null));
  return {
    // An estimate of 0 lies below a log axis, but the top of its interval is still to be seen.
    y: trace.y.map((y, i) => y ?? intervals[i]?.y ?? null),
    error_y: { type: 'data', symmetric: false, array, arrayminus, thickness: 1.3, width: 4, ...(color && { color }) },
  };
}

/** A polygon for each run of points that have an interval: out along the upper ends, and back along the lower. */
function band({ trace, look, intervals }: Series): PlotlyObject {
  const runs: number[][] = [[]];
  intervals!.forEach((at, i) => (at && trace.x[i] !== null ? runs.at(-1)!.push(i) : runs.push([])));
  const around = (out: (i: number) => unknown, back = out): unknown[] =>
    runs.flatMap((run) => [...run.map(out), ...run.map(back).reverse(), null]);
  const x = around((i) => trace.x[i]);
  const y = around(
    (i) => intervals![i]!.upper,
    (i) => intervals![i]!.lower,
  );
  const polygon = { type: 'scatter', mode: 'lines', fill: 'toself', hoverinfo: 'skip', showlegend: false };
  return paint({ ...polygon, name: trace.name, x, y }, { kind: 'band', ...look });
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
  return seriesPlot(rows, options, (series) => {
    // A paler bar lets the error bar inside it show in greyscale.
    const errorBars = series.intervals && { ...withErrorBars(series, INK), marker: { opacity: 0.65 } };
    return [paint({ ...series.trace, type: 'bar', ...errorBars }, { kind: 'bar', ...series.look })];
  });
}

function yColumns<R>(options: SeriesOptions<R>): Column[] {
  const { y } = options;
  if (Array.isArray(y))
    refuse('y', y, "a column's name, or several with their labels, as in { a: 'First', b: 'Second' }");
  const columns = checkList('y', (typeof y === 'object' ? Object.entries(y) : [[y, y]]) as [string, string][]);
  const keys = columns.map(([key]) => key);
  const [lower, upper] = (['lower', 'upper'] as const).map((name) => {
    const given = (options[name] ?? {}) as string | Record<string, string>;
    if (typeof given !== 'string') return new Map(Object.entries(checkKeys(name, given, keys)));
    if (keys.length > 1) refuse(name, given, `given for each column of y, as in { ${keys[0]}: '${given}' }`);
    return new Map([[keys[0], given]]);
  });
  return columns.map(([key, heading]) => ({
    key,
    heading,
    ...((lower.has(key) || upper.has(key)) && { ends: [lower.get(key) ?? key, upper.get(key) ?? key] }),
  }));
}

/** `draw` gives the trace of a series, and after it any that goes with it. */
function seriesPlot<R extends object>(
  given: readonly R[],
  options: SeriesOptions<R>,
  draw: (series: Series) => PlotlyObject[],
): Plot {
  const { x, y, by, xScale, yScale } = options;
  const columns = yColumns(options);
  const yKeys = columns.flatMap(({ key, ends = [] }) => [key, ...ends]);
  const rows = pickColumns(checkList('rows', given), [...(by === undefined ? [] : [by]), x, ...yKeys]);
  for (const { key, ends } of columns) if (ends) checkIntervals(rows, key, ...ends);
  const yValues = yKeys.flatMap((key) => rows.map((row) => row[key]));
  const open = withOpenEnds([...yValues, ...(options.guides ?? []).map((guide) => guide.y)], yScale, options.yRange);
  const groups = [...groupBy(rows, (row) => (by === undefined ? undefined : row[by]))];
  const isGroupAndColumn = groups.length > 1 && columns.length > 1;
  const digits = digitsToTellApart(
    groups.map(([value]) => value),
    4,
  );
  const series = groups.flatMap(([value, group], g) =>
    columns.map(({ key, heading, ends }, c) => {
      const name = [
        by !== undefined && groupName(options.byLabel ?? by, value, digits),
        (by === undefined || typeof y === 'object') && plotTitle(heading),
      ];
      const along = (column: string, scale?: Scale): Series['trace']['x'] =>
        group.map((row: Row) => coordinate(row[column], scale));
      const interval = (row: Row): Interval | undefined => {
        const [lower, upper] = ends!.map((end) => open.place(row[end]));
        return lower !== null && upper !== null ? { y: open.place(row[key]), lower, upper } : undefined;
      };
      return draw({
        trace: { name: name.filter(Boolean).join(', '), x: along(x, xScale), y: along(key, yScale) },
        look: isGroupAndColumn ? { colour: g, pattern: c } : { colour: g + c, pattern: g + c },
        isGroupAndColumn,
        intervals: ends && group.map(interval),
      });
    }),
  );
  const layout = buildLayout(
    columns.some(({ ends }) => ends) ? { ...options, yRange: open.range } : options,
    [x, rows.map((row) => row[x])],
    [columns.length === 1 ? columns[0].heading : '', yValues],
  );
  layout.height = 420 + extraLegendHeight(series.length);
  layout.legend.traceorder = 'normal';
  // Left unsaid, Plotly shows the legend once there is a second trace, be it the user's or a band.
  if (series.length > 1 || by !== undefined) layout.showlegend = true;
  else if (series[0].length > 1) series[0][0].showlegend = false;
  return rememberOriginal(x, {
    kind: 'plot',
    data: [...series.map(([first]) => first), ...series.flatMap((traces) => traces.slice(1))],
    layout,
    rows,
    caption: captionWithRemarks(options.caption, rows, [
      [x, xScale],
      ...yKeys.map((key): [string, typeof yScale] => [key, yScale]),
    ]),
  });
}

function groupName(label: string, value: Value, digits: number): string {
  if (typeof value === 'string') return plotText(value);
  const isNumber = typeof value === 'number' || typeof value === 'bigint';
  return `${plotTitle(label)} = ${plotText(isNumber ? numberLabel(value, digits) : String(value))}`;
}
