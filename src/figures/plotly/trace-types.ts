// The trace types of Plotly 4.1. A test holds these lists to the two bundles.
import { FaultbookError, quote } from '../../papers/base/index.js';
import type { PlotlyFigure, PlotlyObject } from '../figure.js';

/** The types in plotly.js-cartesian-dist-min, which is a seventh of the size of the full bundle. */
export const CARTESIAN_TYPES =
  'bar box contour heatmap histogram histogram2d histogram2dcontour image pie scatter scatterternary violin'.split(' ');

export const TRACE_TYPES = [
  ...CARTESIAN_TYPES,
  ...(
    'barpolar candlestick carpet choropleth choroplethmap cone contourcarpet densitymap funnel funnelarea icicle ' +
    'indicator isosurface mesh3d ohlc parcats parcoords quiver sankey scatter3d scattercarpet scattergeo scattergl ' +
    'scattermap scatterpolar scatterpolargl scattersmith splom streamtube sunburst surface table treemap volume waterfall'
  ).split(' '),
].sort();

/** Plotly has no type `line`, but many figures say so and get what they expect. */
export function traceType({ type }: PlotlyObject): string {
  return (type ?? 'line') === 'line' || type === 'lines' ? 'scatter' : type;
}

/** Whether the trace is drawn on an x and a y axis. */
export function hasAxes(trace: PlotlyObject): boolean {
  return /^(scatter(gl)?|bar|box|violin|heatmap|contour|histogram.*)$/.test(traceType(trace));
}

/** Plotly would draw a misspelt type as a scatter trace, in silence. */
export function checkTraceType(trace: PlotlyObject, index: number): void {
  if (TRACE_TYPES.includes(traceType(trace))) return;
  throw new FaultbookError(
    `Trace ${index + 1} has the type ${quote(trace.type)}, which Plotly does not know. The choices are: ${TRACE_TYPES.join(', ')}.`,
  );
}

/** Whether the plot, or a frame of it, has a trace that Plotly's cartesian bundle lacks. */
export function needsFullPlotly({ data, frames = [] }: PlotlyFigure): boolean {
  const traces = [...data, ...frames.flatMap((frame): PlotlyObject[] => frame.data ?? [])];
  return traces.some((trace) => !CARTESIAN_TYPES.includes(traceType(trace ?? {})));
}
