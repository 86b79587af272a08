// Several plots as the lettered panels of one figure.
import { FaultbookError, checkChoice, checkInteger, checkKeys, checkList, refuse } from '../papers/base/index.js';
import { hasOwnTicks, rememberOriginal, rowsWithAddedTraces } from './added-traces.js';
import { checkFigures } from './check.js';
import type { Plot, PlotlyFigure, PlotlyObject } from './figure.js';
import { logTicks } from './heat-map.js';
import { placePanels, type PanelGrid } from './picture-size.js';
import { buildLayout, extent, extraLegendHeight, paint, plotTitle, tickSteps, type Look } from './plot-style.js';
import { axisKey, axisValues, rangeOf } from './plotly/ranges.js';
import { hasAxes } from './plotly/trace-types.js';
import { textWidth } from './text.js';

/** The options of `panels`. */
export interface PanelsOptions {
  /** How many panels stand side by side; 2 by default. */
  columns?: number;
  /** A title for each panel, which follows its letter; none by default. */
  titles?: readonly string[];
  /** Whether all panels have the same x axis; by default, if their x axes have the same title, scale and `xRange`. */
  shareX?: boolean;
  /** Whether all panels have the same y axis, as for `shareX`. */
  shareY?: boolean;
  /** The text under the figure. The plots' own captions follow it, each after its letter. */
  caption?: string;
}

const LETTERS = 'abcdefghijklmnopqrstuvwxyz';

/**
 * Combines plots into one figure, with the panels (a), (b) and so on, and one legend. A series has the same look in
 * every panel that has its name. In the figure's CSV file, the column `panel` has the letter.
 *
 * @param plots The plots, row by row. A plain Plotly figure with one x and one y axis may be among them.
 * @param options The arrangement, the titles and the axes to share.
 * @example
 * const rows = sweep({ p: [0.1, 0.2] }, ({ p }) => ({ two: p ** 2, three: p ** 3 }));
 * const both = panels([linePlot(rows, { x: 'p', y: 'two' }), linePlot(rows, { x: 'p', y: 'three' })]);
 * both.rows.map((row) => row.panel); // → ['a', 'a', 'b', 'b']
 */
export function panels(plots: readonly (Plot | PlotlyFigure)[], options: PanelsOptions = {}): Plot {
  const { titles } = checkKeys('the options of panels', options, ['columns', 'titles', 'shareX', 'shareY', 'caption']);
  const parts = checkPanels(plots);
  const columns = Math.min(checkInteger('columns', options.columns ?? 2, 1), parts.length);
  if (titles && checkList('titles', titles).length !== parts.length) {
    refuse('titles', titles, `a list of ${parts.length} texts, one for each panel`);
  }
  const { xaxis, yaxis, ...layout } = buildLayout({}, ['', []], ['', []]);
  parts.forEach((part, i) => {
    // A plain Plotly figure gets our style, and Plotly finds the type of its axes.
    layout[axisKey(axisId('x', i))] = { ...xaxis, type: '-', ...part.layout.xaxis, anchor: axisId('y', i) };
    layout[axisKey(axisId('y', i))] = { ...yaxis, type: '-', ...part.layout.yaxis, anchor: axisId('x', i) };
    const title = titles ? plotTitle(titles[i]) : (part.layout.title?.text ?? '');
    const corner = { xref: 'paper', yref: 'paper', x: 0, y: 1, xanchor: 'left', yanchor: 'bottom', showarrow: false };
    const letter = { ...corner, text: `<b>(${LETTERS[i]})</b> ${title}`.trim() };
    layout.annotations.push(...[...(part.layout.annotations ?? []), letter].map((item) => inPanel(item, i)));
    layout.shapes.push(...(part.layout.shapes ?? []).map((item: PlotlyObject) => inPanel(item, i)));
    for (const trace of part.data) Object.assign(trace, { xaxis: axisId('x', i), yaxis: axisId('y', i) });
  });
  const barModes = new Set(parts.filter(hasBars).map((part) => part.layout.barmode ?? 'group'));
  if (barModes.size > 1) throw new FaultbookError('Plotly has one barmode for a figure, but the panels differ in it.');
  layout.barmode = [...barModes][0];

  const sharesX = shareAxis('x', parts, layout, options.shareX, (i) => i + columns >= parts.length);
  const sharesY = shareAxis('y', parts, layout, options.shareY, (i) => i % columns === 0);
  const hasInnerBars = placeColourBars(parts, layout).some((panel) => (panel + 1) % columns !== 0);
  const data = withOneLegend(parts, layout);
  const labelRoom = Math.max(0, ...parts.map((part, i) => (i % columns === 0 ? 0 : yLabelWidth(part, layout, i))));
  const gaps = [(sharesY ? 34 : 30 + labelRoom) + (hasInnerBars ? 80 : 0), sharesX ? 40 : 88];
  const spans = parts.map((_, i) => {
    const id = axisId('x', sharesX ? 0 : i);
    const { range, type } = layout[axisKey(id)];
    const [low, high] = range ?? rangeOf(axisValues({ data, layout }, id) ?? [], type);
    return Math.max(0, high - low);
  });
  const grid: PanelGrid = { version: 1, count: parts.length, columns, gaps, spans };
  const rows = Math.ceil(parts.length / columns);
  const entries = data.filter((trace) => trace.showlegend).length;
  layout.height = 130 + rows * (columns > 2 ? 190 : 240) + (rows - 1) * gaps[1] + extraLegendHeight(entries || 1);
  layout.meta = { panels: grid };

  const captions = parts.map(({ caption }, i) => caption && `(${LETTERS[i]}) ${caption}`);
  return rememberOriginal('x', {
    kind: 'plot',
    data,
    layout: placePanels(layout),
    rows: parts.flatMap((part, i) =>
      rowsWithAddedTraces(part).map((row) => ({ ['panel' in row ? 'panel letter' : 'panel']: LETTERS[i], ...row })),
    ),
    caption: [options.caption, ...captions].filter(Boolean).join(' ') || undefined,
  });
}

/** Copies of the plots, which may be changed. */
function checkPanels(plots: readonly PlotlyFigure[]): Plot[] {
  const figures = checkFigures('A panel', checkList('plots', plots));
  checkInteger('The number of panels', figures.length, 1, LETTERS.length);
  return figures.map((figure, i) => {
    const hasOnePair = (trace: PlotlyObject): boolean =>
      hasAxes(trace) && (trace.xaxis ?? 'x') === 'x' && (trace.yaxis ?? 'y') === 'y';
    if (figure.kind === 'plot' && figure.data.every(hasOnePair)) return figure;
    throw new FaultbookError(`Panel (${LETTERS[i]}) must be a plot with one x axis and one y axis.`);
  });
}

function axisId(name: string, panel: number): string {
  return panel === 0 ? name : `${name}${panel + 1}`;
}

function hasBars({ data }: Plot): boolean {
  return data.some(({ type }) => type === 'bar' || type === 'histogram');
}

/** A shape or an annotation, placed by the axes of this panel. */
function inPanel(item: PlotlyObject, panel: number): PlotlyObject {
  const reference = (name: string): string =>
    axisId(name, panel) + (/paper|domain/.test(item[`${name}ref`] ?? '') ? ' domain' : '');
  const arrows = ['x', 'y'].filter((name) => item[`a${name}ref`] === name);
  const tails = Object.fromEntries(arrows.map((name) => [`a${name}ref`, axisId(name, panel)]));
  return { ...item, ...tails, xref: reference('x'), yref: reference('y') };
}

/** Ties the axes of all panels together if that is wanted, and says whether only the outer panels then label them. */
function shareAxis(
  name: 'x' | 'y',
  parts: Plot[],
  layout: PlotlyObject,
  asked: boolean | undefined,
  isOuter: (panel: number) => boolean,
): boolean {
  const option = `share${name.toUpperCase()}`;
  const axes: PlotlyObject[] = parts.map((_, i) => layout[axisKey(axisId(name, i))]);
  const agree = (read: (axis: PlotlyObject) => unknown): boolean =>
    new Set(axes.map((axis) => JSON.stringify(read(axis)))).size === 1;
  const isOneScale = agree(({ type, ticktext }) => [type, ticktext]);
  const hasOneTitle = agree(({ title }) => title?.text);
  const byDefault = isOneScale && hasOneTitle && Boolean(axes[0].title?.text) && agree(({ range }) => range);
  if (!checkChoice(option, asked ?? byDefault, [true, false])) return false;
  if (!isOneScale) throw new FaultbookError(`With ${option}, the ${name} axes of all panels must have the same scale.`);

  const { type } = axes[0];
  const values = parts.map(({ data }, i) => axisValues({ data, layout }, axisId(name, i)));
  if (!agree(({ range }) => range)) {
    const ends = axes.flatMap((axis, i) => axis.range ?? (values[i] ? rangeOf(values[i], type) : NaN));
    const [low, high] = extent(ends.filter((end) => Math.abs(end) !== Infinity));
    // If only Plotly knows how far some panel reaches, it chooses the range.
    const range = high > low ? [low - (high - low) / 25, high + (high - low) / 25] : undefined;
    for (const axis of axes) axis.range = range;
  }
  const shown = axes[0].range?.map((end: number) => (type === 'log' ? 10 ** end : end)) ?? values.flat();
  // Ticks that suit each panel may be too many for all together, unless the user chose them.
  const refitsTicks = ['linear', 'log'].includes(type) && parts.every((part) => hasOwnTicks(part, name));
  axes.forEach((axis, i) => {
    if (i > 0) axis.matches = name;
    if (refitsTicks) Object.assign(axis, { dtick: undefined }, tickSteps(type, shown));
    if (hasOneTitle && !isOuter(i)) Object.assign(axis, { showticklabels: false, title: { text: '' } });
  });
  return hasOneTitle;
}

/** About the pixels that the ticks and the title of a panel's y axis take. */
function yLabelWidth(part: Plot, layout: PlotlyObject, panel: number): number {
  const { ticktext, title } = layout[axisKey(axisId('y', panel))];
  const texts: string[] = ticktext ?? part.data.flatMap(({ y }) => y).filter((y) => typeof y === 'string');
  const widths = [...new Set(texts)].map((text) => textWidth(String(text).replace(/<[^>]*>/g, ''), 14));
  return Math.max(44, ...widths) + (title?.text ? 26 : 0);
}

/** If all panels map the same quantity, they share one colour bar. This gives the panels that have their own. */
function placeColourBars(parts: Plot[], layout: PlotlyObject): number[] {
  const maps = parts.flatMap(({ data }, panel) =>
    data.filter(({ type }) => /heatmap|contour|histogram2d/.test(type)).map((trace) => ({ trace, panel })),
  );
  const kinds = maps.map(({ trace: { colorbar, colorscale, zmin, zmax } }) =>
    JSON.stringify([colorbar?.title, 'tickvals' in (colorbar ?? {}), colorscale, zmin, zmax]),
  );
  const isShared = new Set(kinds).size === 1 && maps.length === parts.length;
  for (const { trace, panel } of maps) {
    const { colorscale, reversescale, showscale, zmin: cmin, zmax: cmax, colorbar = {} } = trace;
    const ticks = isShared && colorbar.tickvals && logTicks(maps.flatMap((map) => map.trace.z?.flat() ?? []));
    // `placePanels` puts the bar `coloraxis2` beside the first panel, and so on.
    trace.coloraxis = isShared ? 'coloraxis' : `coloraxis${panel + 2}`;
    layout[trace.coloraxis] = { colorscale, reversescale, showscale, cmin, cmax, colorbar: { ...colorbar, ...ticks } };
  }
  return isShared ? [] : maps.map(({ panel }) => panel);
}

/** The traces of all panels. Those of one name get one look and one entry in the legend, and no two names look alike. */
function withOneLegend(parts: Plot[], layout: PlotlyObject): PlotlyObject[] {
  const isListed = (trace: PlotlyObject): boolean =>
    trace.meta?.look ? trace.meta.look.kind !== 'band' : !trace.coloraxis && trace.showlegend !== false;
  const hasLegend = ({ data, layout: own }: Plot): boolean =>
    data.filter(isListed).length > (own.showlegend ? 0 : 1) && own.showlegend !== false;
  const traces = parts.flatMap((part) => part.data);
  layout.showlegend = parts.some(hasLegend);
  if (!layout.showlegend) return traces;
  layout.legend = { ...layout.legend, traceorder: 'normal', title: parts.find(hasLegend)!.layout.legend?.title };
  const looks = new Map<string, Look>();
  const listed = new Set<string>();
  return traces.map((trace, i) => {
    const own: Look | undefined = trace.meta?.look;
    if (!own && !isListed(trace)) return trace;
    const name = String(trace.name ?? `trace ${i}`);
    const entry = `${own?.kind === 'band' ? 'line' : (own?.kind ?? trace.type)} ${name}`;
    const linked = { ...trace, legendgroup: entry, showlegend: isListed(trace) && !listed.has(entry) };
    listed.add(entry);
    if (!own) return linked;
    if (!looks.has(entry)) {
      const taken = [...looks.values()].filter(({ kind }) => kind === own.kind);
      const fresh = Math.max(-1, ...taken.map(({ colour }) => colour)) + 1;
      const isFree = !taken.some(({ colour, pattern }) => colour === own.colour && pattern === own.pattern);
      looks.set(entry, isFree ? own : { ...own, colour: fresh, pattern: fresh });
    }
    const { colour, pattern } = looks.get(entry)!;
    return colour === own.colour && pattern === own.pattern ? linked : paint(linked, { ...own, colour, pattern });
  });
}
