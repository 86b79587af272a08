// What `show`, `save` and `explore` take as a figure.
import { checkKeys, checkList, checkObject, refuse } from '../papers/base/index.js';
import { makeRoomForAddedTraces } from './added-traces.js';
import type { Figure, Plot, PlotlyFigure, PlotlyObject } from './figure.js';
import { plainData } from './plotly/plain-data.js';
import { repairRanges } from './plotly/ranges.js';
import { TRACE_TYPES, checkTraceType } from './plotly/trace-types.js';

const PLOTLY_KEYS = ['data', 'layout', 'frames', 'config', 'caption'] as const;

function isObject(value: unknown): value is PlotlyObject {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** Whether the value has the shape of what our figure functions return. */
function isOwnFigure(value: PlotlyObject): value is Figure {
  if (value.kind === 'prose') return typeof value.markdown === 'string';
  if (value.kind === 'drawing') return typeof value.svg === 'string';
  if (value.kind === 'plot') return Array.isArray(value.data) && isObject(value.layout);
  if (value.kind !== 'table' || !Array.isArray(value.rows) || !Array.isArray(value.columns)) return false;
  return value.columns.every((column) => typeof column?.key === 'string' && typeof column.heading === 'string');
}

function isList(value: unknown): boolean {
  return Array.isArray(value) || ArrayBuffer.isView(value) || (isObject(value) && (value.bdata ?? value.isMatrix));
}

/** A record such as `{ x: 1, y: 2 }` or `{ type: 'bar', count: 3 }` is no trace, since it has no list to draw. */
function looksLikeTrace(trace: PlotlyObject): boolean {
  if (isList(trace.x) || isList(trace.y)) return true;
  if (!TRACE_TYPES.includes(trace.type)) return false;
  const fields = Object.values(trace).flatMap((field) =>
    isObject(field) ? [field, ...Object.values(field)] : [field],
  );
  return fields.some(isList) || trace.type === 'indicator' || (trace.type === 'image' && 'source' in trace);
}

/** Whether a value is one of our figures or a plain Plotly figure, and not data that happens to have their keys. */
export function isFigure(value: unknown): boolean {
  if (!isObject(value)) return false;
  if (isOwnFigure(value)) return true;
  const { data } = value;
  return (
    Array.isArray(data) &&
    Object.keys(value).every((key) => (PLOTLY_KEYS as readonly string[]).includes(key)) &&
    data.every(isObject) &&
    data.some(looksLikeTrace)
  );
}

/**
 * A flat list of figures from one figure or from lists of them. Each plot, ours or Plotly's, comes back as a `Plot`
 * whose traces and layout are fresh copies that hold only plain JSON data.
 */
export function checkFigures(name: string, given: unknown): Figure[] {
  return [given].flat(2).map((figure) => {
    if (isObject(figure) && isOwnFigure(figure)) return figure.kind === 'plot' ? checkPlot(figure) : figure;
    if (isObject(figure) && Array.isArray(figure.data)) {
      return checkPlot(checkKeys('a Plotly figure', figure as PlotlyFigure, PLOTLY_KEYS));
    }
    const allowed = 'a plot, a drawing, a table or a Plotly figure { data, layout } (for plain results, use table(…))';
    return refuse(name, figure, allowed);
  });
}

function checkPlot(figure: PlotlyFigure): Plot {
  const { data, layout = {}, frames, config } = figure;
  data.forEach((trace, i) => checkTraceType(checkObject(`Trace ${i + 1}`, trace), i));
  checkObject('The layout', layout);
  if (frames !== undefined) checkList('The frames', frames, 0);
  const plain = plainData({ data, layout, frames, config }, 'figure') as Pick<Plot, 'data' | 'layout'>;
  const plot = makeRoomForAddedTraces({ kind: 'plot', rows: [], ...figure, ...plain });
  repairRanges(plot);
  return plot;
}
