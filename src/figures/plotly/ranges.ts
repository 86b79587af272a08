// The range of an axis, where Plotly's own choice fails: for values that are equal, differ only by rounding, or are tiny.
import type { PlotlyFigure, PlotlyObject } from '../figure.js';
import { extent } from '../plot-style.js';
import { traceType } from './trace-types.js';

/** Values that agree to this relative precision differ only by rounding errors. */
const NOISE = 1e-13;
/** Over a shorter range, Plotly's count of pixels per unit overflows. */
const SHORTEST_RANGE = 1e-300;
/** The logarithms of about the least and the greatest positive double. */
const [LEAST_POWER, GREATEST_POWER] = [-323.4, 308.25];

/** The key in a layout of an axis such as 'y2'. */
export function axisKey(id: string): string {
  return `${id[0]}axis${id.slice(1)}`;
}

/** All that an axis such as 'y2' has to show. It is undefined if only Plotly can tell, as for a histogram. */
export function axisValues({ data, layout = {} }: PlotlyFigure, id: string): unknown[] | undefined {
  const name = id[0];
  const isOnAxis = (other: string): boolean => other === id || layout[axisKey(other)]?.matches === id;
  const traces = data.filter((trace) => isOnAxis(trace[`${name}axis`] ?? name));
  const isStacked = ['stack', 'relative'].includes(layout.barmode) || traces.some((trace) => trace.stackgroup);
  const isPlain = (trace: PlotlyObject): boolean =>
    /^(scatter(gl)?|bar|heatmap)$/.test(traceType(trace)) &&
    Array.isArray(trace[name]) &&
    (!trace[`error_${name}`] || Array.isArray(trace[`error_${name}`].array));
  if (isStacked || !traces.every(isPlain)) return undefined;
  const points = traces.flatMap((trace) => {
    const { array: above, arrayminus: below = above } = trace[`error_${name}`] ?? {};
    const isLength = trace.type === 'bar' && (trace.orientation === 'h') === (name === 'x');
    const reachesZero = isLength || trace.fill === `tozero${name}`;
    if (!above && !reachesZero) return trace[name];
    return trace[name].flatMap((value: unknown, i: number) => {
      if (typeof value !== 'number') return [value];
      const base = isLength ? Number(trace.base?.[i] ?? trace.base ?? 0) : 0;
      const ends = above ? [value + above[i], value - below[i]] : [];
      return [value, ...ends, ...(reachesZero ? [0] : [])].map((end) => base + end);
    });
  });
  const shapes = [layout.shapes ?? []].flat().filter((shape) => isOnAxis(shape?.[`${name}ref`] ?? name));
  return [...points, ...shapes.flatMap((shape) => [shape?.[`${name}0`], shape?.[`${name}1`]])];
}

/** The least and the greatest of the values, as a range gives them: on a log axis, by their logarithms. */
export function rangeOf(values: readonly unknown[], type: unknown): [number, number] {
  if (type !== 'log') return extent(values);
  return extent(values.map((value) => (typeof value === 'number' && value > 0 ? Math.log10(value) : null)));
}

/** Sets the range of each axis for which Plotly would choose a misleading one, or none. It changes the layout. */
export function repairRanges(plot: PlotlyFigure & { layout: PlotlyObject }): void {
  const { data, layout, frames } = plot;
  if (frames) return;
  for (const id of new Set(data.flatMap((trace) => [trace.xaxis ?? 'x', trace.yaxis ?? 'y']).map(String))) {
    const axis = layout[axisKey(id)] ?? {};
    const isChosen = (axis.range ?? axis.autorange ?? axis.rangemode ?? axis.matches) !== undefined;
    const values = isChosen || !['linear', 'log', undefined].includes(axis.type) ? undefined : axisValues(plot, id);
    if (!values || values.some((value) => typeof value === 'string')) continue;
    const [low, high] = rangeOf(values, axis.type);
    // A single bar or cell has a width, which Plotly's range holds.
    if (low > high || (low === high && data.some((trace) => traceType(trace) === 'heatmap' || trace.type === 'bar')))
      continue;
    const repair = axis.type === 'log' ? logRange(low, high) : linearRange(low, high);
    if (repair) layout[axisKey(id)] = { ...repair, ...axis };
  }
}

function linearRange(low: number, high: number): PlotlyObject | undefined {
  const size = Math.max(-low, high);
  // Around a constant, Plotly leaves 1 on each side. That suits 0, and a count or a year.
  if (low === high && (size === 0 || (size >= 2 && size < 1e9))) return undefined;
  if (size < SHORTEST_RANGE) return { range: [low < 0 ? -SHORTEST_RANGE : -SHORTEST_RANGE / 20, SHORTEST_RANGE] };
  if (high - low > Math.max(NOISE * size, SHORTEST_RANGE)) return undefined;
  const margin = Math.max(size / 8, SHORTEST_RANGE);
  return { range: [low - margin, high + margin] };
}

function logRange(low: number, high: number): PlotlyObject | undefined {
  const isFlat = high - low <= NOISE * Math.max(1, Math.abs(high));
  const margin = isFlat ? 0.6 : 0.06 * (high - low);
  if (!isFlat && low - margin > LEAST_POWER && high + margin < GREATEST_POWER) return undefined;
  const range = [Math.max(low - margin, LEAST_POWER), Math.min(high + margin, GREATEST_POWER)];
  // 'D2' puts ticks at 1, 2 and 5 times each power of ten.
  return isFlat ? { range, dtick: 'D2' } : { range };
}
