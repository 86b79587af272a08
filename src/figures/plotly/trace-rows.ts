// The numbers of a Plotly trace, as rows for a CSV file.
import type { PlotlyObject, Row, Value } from '../figure.js';
import { traceType } from './trace-types.js';

/** The attributes of all trace types that hold one value for each point. */
const COLUMNS = (
  'x y z r theta a b c u v w i j k real imag lat lon locations ids labels parents values value intensity ' +
  'open high low close q1 median q3 lowerfence upperfence mean sd base text marker.size marker.color ' +
  'error_x.array error_x.arrayminus error_y.array error_y.arrayminus error_z.array error_z.arrayminus ' +
  'link.source link.target link.value'
).split(' ');

/** One row for each point of the trace, or for each cell of its grid. */
export function traceRows(trace: PlotlyObject): Row[] {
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
