// A user may add traces to one of our plots, or change its own. Its layout and its CSV file then follow.
import { FaultbookError } from '../papers/base/index.js';
import type { Plot, PlotlyObject, Row } from './figure.js';
import { fingerprint } from './fingerprint.js';
import { extraLegendHeight, tickSteps } from './plot-style.js';
import { traceRows } from './plotly/trace-rows.js';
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
