// Quick redrawing while a slider moves. Plotly has no public way to replace a plot's numbers without laying it all out
// again, nor to tell which margins its `automargin` arrived at. It keeps what is needed in `_fullLayout` and `_fullData`.
import type { PlotlyObject } from '../../figures/figure.js';

export type Margins = Record<'l' | 'r' | 't' | 'b', number>;
type Figure = { data: PlotlyObject[]; layout: PlotlyObject };

/** The margins of the plot that Plotly last drew in this element, in pixels. Nothing if it has drawn none. */
export function drawnMargins(holder: HTMLElement): Margins | undefined {
  return (holder as { _fullLayout?: { _size: Margins } })._fullLayout?._size;
}

/**
 * All of a figure but the numbers that `replaceNumbers` can change: its points, guides, ranges and ticks. Nothing for
 * a figure that is more than lines and bars on one pair of axes.
 */
export function structureOf({ data, layout }: Figure): string | undefined {
  const isPlain = ({ type = 'scatter', xaxis, yaxis, error_x, error_y, stackgroup, x, y }: PlotlyObject): boolean =>
    /^(scatter|bar)$/.test(type) && !(xaxis ?? yaxis ?? error_x ?? error_y ?? stackgroup) && x?.length && y?.length;
  if (!data.every(isPlain)) return undefined;
  const isNumeric = (value: unknown): boolean => value === null || typeof value === 'number';
  const isCategory = (key: string): boolean => layout[`${key[0]}axis`]?.type === 'category';
  return JSON.stringify(
    [data, layout.shapes, layout.annotations, { ...layout, shapes: 0, annotations: 0 }],
    (key, value) => {
      if (/^[xy]axis$/.test(key)) return { ...value, range: undefined, dtick: undefined, minorloglabels: undefined };
      if (key === 'legend') return JSON.stringify(value);
      return /^[xy][01]?$/.test(key) && !isCategory(key) && [value].flat().every(isNumeric) ? 0 : value;
    },
  );
}

/**
 * Puts a figure's numbers into the drawn plot, which must have the same structure, and returns whether a guide has moved.
 * Nothing shows until `drawTraces` is called, or `Plotly.relayout` is given a range, which draws guides too.
 */
export function replaceNumbers(holder: HTMLElement, { data, layout }: Figure): boolean {
  const drawn = holder as PlotlyObject;
  const full = drawn._fullLayout;
  data.forEach(({ x, y }, i) => {
    Object.assign(drawn.data[i], { x, y });
    const trace = Object.assign(drawn._fullData[i], { x, y, _length: Math.min(x.length, y.length) });
    if (trace.visible !== true) return;
    drawn.calcdata[i] = trace._module.calc(holder, trace);
    Object.assign(drawn.calcdata[i][0], { trace, t: drawn.calcdata[i][0].t ?? {} });
  });
  for (const module of full._visibleModules) module.crossTraceCalc?.(holder, full._plots.xy, 'xy');
  let hasMoved = false;
  for (const list of ['shapes', 'annotations']) {
    for (const [i, item] of (layout[list] ?? []).entries()) {
      const place = Object.fromEntries(Object.entries(item).filter(([key]) => /^[xy][01]?$/.test(key)));
      hasMoved ||= Object.keys(place).some((key) => place[key] !== drawn.layout[list][i][key]);
      for (const target of [drawn.layout, full]) Object.assign(target[list][i], place);
    }
  }
  // Measuring labels, to fit them and the margins, would take half of the time.
  full.margin.autoexpand = false;
  for (const key of ['xaxis', 'yaxis']) {
    const { dtick, minorloglabels, tickvals } = layout[key] ?? {};
    if (tickvals || full[key].type === 'category') continue;
    const ticks = { dtick, minorloglabels, tickmode: dtick === undefined ? 'auto' : 'linear' };
    for (const target of [drawn.layout, full]) Object.assign(target[key], ticks);
    const { tick0 = 0, tickangle = 0 } = layout[key] ?? {};
    Object.assign(full[key], { tick0, tickangle, automargin: false, ticklabeloverflow: 'allow' });
  }
  return hasMoved;
}

/** Draws the traces alone, on the axes as they stand. */
export function drawTraces(holder: HTMLElement): void {
  const { _basePlotModules: planes, _visibleModules: types } = (holder as PlotlyObject)._fullLayout;
  for (const plane of planes) plane.plot(holder);
  // Points get their style as they are drawn, but bars do not.
  for (const type of types) if (type.name === 'bar') type.style(holder);
}
