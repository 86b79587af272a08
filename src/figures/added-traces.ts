// A user may add traces to one of our plots, or change its own. Its layout and its CSV file then follow.
import { FaultbookError } from '../papers/base/index.js';
import type { Plot, PlotlyObject, Row, Value } from './figure.js';
import { fingerprint } from './fingerprint.js';
import { extraLegendHeight, tickSteps } from './plot-style.js';
import { traceType } from './plotly/trace-types.js';
import { collectKeys } from './rows.js';

/** How a plot was when we made it. Whatever differs from this is the user's choice. */
interface Original {
  /** A checksum of each trace's numbers, which finds the trace again after it was copied, restyled or moved. */
  traces: number[];
  /** The column of the rows that lies along the x axis. */
  xColumn: string;
  height: number;
  tickSteps: { x?: unknown; y?: unknown };
}

type OwnPlot = Plot & { original?: Original };

export function rememberOriginal(xColumn: string, plot: OwnPlot): Plot {
  const { height, xaxis, yaxis } = plot.layout;
  const steps = JSON.parse(JSON.stringify({ x: xaxis.dtick, y: yaxis.dtick }));
  plot.original = { traces: plot.data.map(checksum), xColumn, height, tickSteps: steps };
  return plot;
}

function checksum({ x, y, z }: PlotlyObject): number {
  return fingerprint([x, y, z].flat(2));
}

/** The traces whose numbers are not among the plot's rows, each with its place in the plot. */
function addedTraces({ data, rows, original }: OwnPlot): [number, PlotlyObject][] {
  if (!original) return rows.length > 0 ? [] : [...data.entries()];
  const unmatched = [...original.traces];
  return [...data.entries()].filter(([, trace]) => {
    const found = unmatched.indexOf(checksum(trace));
    if (found >= 0) unmatched.splice(found, 1);
    return found < 0;
  });
}

/** Whether the step between the ticks of this axis is still the one that we chose. */
export function hasOwnTicks({ layout, original }: OwnPlot, name: 'x' | 'y'): boolean {
  return layout[`${name}axis`]?.dtick === original?.tickSteps[name];
}

/** Fits the height and the ticks that we chose to all of the traces. It changes the layout of the plot that it is given. */
export function makeRoomForAddedTraces(plot: OwnPlot): Plot {
  const { data, layout, original } = plot;
  if (!original || addedTraces(plot).length === 0) return plot;
  if (layout.height === original.height) {
    layout.height += extraLegendHeight(data.length) - extraLegendHeight(original.traces.length);
  }
  for (const name of ['x', 'y'] as const) {
    const axis = layout[`${name}axis`];
    if (!['linear', 'log'].includes(axis?.type) || axis.range || !hasOwnTicks(plot, name)) continue;
    const traces = data.filter((trace) => (trace[`${name}axis`] ?? name) === name);
    delete axis.dtick;
    // How far a histogram reaches, for one, only Plotly knows.
    if (!traces.every((trace) => Array.isArray(trace[name]))) continue;
    Object.assign(
      axis,
      tickSteps(
        axis.type,
        traces.flatMap((trace) => trace[name]),
      ),
    );
  }
  return plot;
}

/**
 * All the numbers of a plot. A plain Plotly figure gives the columns `trace`, `x`, `y` and so on. In one of our plots,
 * an added trace shares the x column, and has a column of its own under its name.
 */
export function rowsWithAddedTraces(plot: OwnPlot): Row[] {
  const taken = new Set(plot.original ? collectKeys(plot.rows) : []);
  const added = addedTraces(plot).flatMap(([index, trace]) => {
    // Plotly's legend counts traces from 0.
    let name = String(trace.name ?? `trace ${index}`);
    if (taken.has(name)) name += ` (trace ${index})`;
    taken.add(name);
    const rows = traceRows(trace);
    if (!plot.original) return rows.map((row) => ({ trace: name, ...row }));
    const sharesX = (trace.xaxis ?? 'x') === 'x' && trace.y !== undefined;
    const column = (key: string): string => {
      if (key === 'x' && sharesX) return plot.original!.xColumn;
      return key === 'y' && trace.z === undefined ? name : `${name} ${key}`;
    };
    return rows.map((row) => Object.fromEntries(Object.entries(row).map(([key, value]) => [column(key), value])));
  });
  if (plot.rows.length + added.length === 0) throw new FaultbookError('The plot has no numbers to save.');
  return [...plot.rows, ...added];
}

// The numbers of a Plotly trace, as rows for a CSV file.

/** The attributes of all trace types that hold one value for each point. */
const COLUMNS = (
  'x y z r theta a b c u v w i j k real imag lat lon locations ids labels parents values value intensity ' +
  'open high low close q1 median q3 lowerfence upperfence mean sd base text marker.size marker.color ' +
  'error_x.array error_x.arrayminus error_y.array error_y.arrayminus error_z.array error_z.arrayminus ' +
  'link.source link.target link.value'
).split(' ');

/** One row for each point of the trace, or for each cell of its grid. */
function traceRows(trace: PlotlyObject): Row[] {
  if (Array.isArray(trace.z?.[0])) return gridRows(trace);
  if (traceType(trace) === 'indicator') return [{ value: trace.value }];
  const columns = [
    ...COLUMNS.map((name) => [name, name.split('.').reduce((object, key) => object?.[key], trace)]),
    ...(trace.dimensions ?? []).map(({ label, values }: PlotlyObject, i: number) => [
      label ?? `column ${i + 1}`,
      values,
    ]),
    ...(trace.cells?.values ?? []).map((values: Value[], i: number) => [
      trace.header?.values?.[i] ?? `column ${i + 1}`,
      values,
    ]),
  ].filter(([, values]) => Array.isArray(values)) as [string, Value[]][];
  // An axis with levels of categories has one list for each level.
  const flat = columns.flatMap(([name, values]): [string, Value[]][] =>
    Array.isArray(values[0]) ? values.map((level, i) => [`${name} ${i + 1}`, level as never]) : [[name, values]],
  );
  const length = Math.max(0, ...flat.map(([, values]) => values.length));
  const lacksX = ['scatter', 'scattergl', 'bar'].includes(traceType(trace)) && trace.x === undefined;
  return Array.from({ length }, (_, i) => ({
    ...(lacksX && { x: stepped(trace, 'x', i) }),
    ...Object.fromEntries(flat.map(([name, values]) => [name, withoutMark(values[i])])),
  }));
}

/** Undoes `categoryName`. */
function withoutMark(value: Value): Value {
  return typeof value === 'string' ? value.replace(/\u200b$/, '') : value;
}

/** Without a list, Plotly counts from `x0` in steps of `dx`. */
function stepped(trace: PlotlyObject, axis: 'x' | 'y', index: number): Value {
  const start = trace[`${axis}0`] ?? 0;
  return typeof start === 'number' ? start + index * (trace[`d${axis}`] ?? 1) : undefined;
}

function gridRows(trace: PlotlyObject): Row[] {
  const lines: Value[][] = trace.z.map((line: Value[] | null) => line ?? []);
  const sizes = [lines.length, lines.reduce((longest, line) => Math.max(longest, line.length), 0)];
  const place = (axis: 'x' | 'y', i: number, j: number): Value => {
    const along = (axis === 'x') !== Boolean(trace.transpose) ? 1 : 0;
    const [values, index] = [trace[axis], [i, j][along]];
    if (!Array.isArray(values)) return stepped(trace, axis, index);
    if (Array.isArray(values[0])) return values[i]?.[j];
    // A list that is one longer than the grid holds the edges of a heat map's cells.
    const isEdges =
      traceType(trace) === 'heatmap' && values.length === sizes[along] + 1 && typeof values[0] === 'number';
    return isEdges ? (values[index] + values[index + 1]) / 2 : values[index];
  };
  return lines.flatMap((line, i) => line.map((z, j) => ({ x: place('x', i, j), y: place('y', i, j), z })));
}
