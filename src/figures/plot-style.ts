// What all plots share: colours, axes and guides.
import { checkChoice, checkFinite, checkKeys, checkPositive, refuse } from '../papers/base/index.js';
import type { PlotlyObject, Row, Value } from './figure.js';
import { writeTitle } from './formulas.js';
import { categoryName } from './plotly/plain-data.js';
import { FONT, HTML, writeLabel, type Medium } from './text.js';

/** Okabe and Ito's colours, which colour-blind readers can tell apart. Dashes and markers do the same in greyscale. */
const COLOURS = ['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#000000', '#e69f00', '#56b4e9'];
/** For regions: light enough for lines and text on top, and of different greys. */
const TINTS = ['#d3e6f5', '#eda574', '#a3d9c5', '#bd86ad', '#f7ec9b', '#7fb2d6', '#cfd4d9'];
const DASHES = ['solid', '9px,5px', '2px,4px', '11px,4px,2px,4px', '17px,5px', '11px,4px,2px,4px,2px,4px'];
const SYMBOLS = ['circle', 'square', 'diamond', 'triangle-up', 'x', 'triangle-down', 'star'];
const HATCHES = ['', '/', '.', '\\', 'x', '-'];
export const INK = '#1f2933';
export const MARGIN = { l: 70, r: 24, t: 20, b: 56 };

/** How an axis or a colour bar spaces its values. */
export type Scale = 'linear' | 'log';

/** A thin line across the plot at one value, such as a target or a limit. */
export interface Guide {
  /** The place of a vertical line, in the data's own units. Give either this or `y`. */
  x?: number;
  /** The place of a horizontal line, in the data's own units. */
  y?: number;
  /** A text beside the line. */
  label?: string;
}

/**
 * The options that all plots take. In titles, legend names and captions, `_{…}` is a subscript, `^{…}` a superscript, and
 * TeX between dollar signs a formula, such as `$\hat p_3$`.
 */
export interface AxesOptions {
  /** The title of the x axis, with its unit; by default the column's name. */
  xLabel?: string;
  /** The title of the y axis, with its unit; by default the column's name. */
  yLabel?: string;
  /** The scale of the x axis; `'linear'` by default. */
  xScale?: Scale;
  /** The scale of the y axis; `'linear'` by default. */
  yScale?: Scale;
  /** The ends of the x axis, in the data's own units; by default they fit the data. */
  xRange?: readonly [number, number];
  /** The ends of the y axis, in the data's own units; by default they fit the data. */
  yRange?: readonly [number, number];
  /** Thin lines that mark values such as a target; none by default. */
  guides?: readonly Guide[];
  /** The text under the plot; none by default. */
  caption?: string;
}

export const AXES_KEYS = ['xLabel', 'yLabel', 'xScale', 'yScale', 'xRange', 'yRange', 'guides', 'caption'] as const;

/** Plotly reads a few HTML tags and entities in its text, and hands what is between dollar signs to MathJax. */
const PLOTLY: Medium = { ...HTML, text: (s) => HTML.text(s).replaceAll('&quot;', '"').replaceAll('$', '&#36;') };

export function plotText(label: string): string {
  return writeLabel(label, PLOTLY);
}

/** As `plotText`, for a text that may hold formulas. */
export function plotTitle(title: string): string {
  return writeTitle(title, PLOTLY);
}

/** What tells a series from the others. The numbers count through the colours and markers, and the dashes or hatchings. */
export interface Look {
  kind: 'line' | 'band' | 'bar' | 'region';
  colour: number;
  pattern: number;
}

/** The trace with this look. It keeps the look in `meta`, so that `panels` can give it another. */
export function paint(trace: PlotlyObject, look: Look): PlotlyObject {
  const pick = (list: string[], index: number): string => list[index % list.length];
  const [color, tint] = [pick(COLOURS, look.colour), pick(TINTS, look.colour)];
  const [dash, shape] = [pick(DASHES, look.pattern), pick(HATCHES, look.pattern)];
  const symbol = pick(SYMBOLS, look.colour) + (trace.marker?.symbol?.endsWith?.('-open') ? '-open' : '');
  const styles = {
    line: { line: { width: 2.2, ...trace.line, color, dash }, marker: { size: 7, ...trace.marker, color, symbol } },
    band: { line: { width: 0.6, color, dash }, fillcolor: `${color}29` },
    bar: { marker: { ...trace.marker, color, pattern: { shape, fillmode: 'overlay', fgcolor: '#fff', size: 7 } } },
    region: {
      line: { width: 1.4, color: INK },
      fillcolor: tint,
      fillpattern: { shape, bgcolor: tint, fgcolor: '#52606d', fgopacity: 1, size: 9, solidity: 0.08 },
    },
  };
  return { ...trace, ...styles[look.kind], meta: { look } };
}

/** The least and the greatest of the numbers in a list; `[Infinity, -Infinity]` if it has none. */
export function extent(values: readonly unknown[]): [number, number] {
  const numbers = values.filter((value) => typeof value === 'number');
  return [numbers.reduce((a, b) => Math.min(a, b), Infinity), numbers.reduce((a, b) => Math.max(a, b), -Infinity)];
}

/**
 * Lets an interval or a bar run off an axis that cannot show its end, such as 0 on a log scale. It gives the range that
 * the axis then needs, and a `place` for each value, which for such an end lies beyond that range.
 */
export function withOpenEnds(
  values: readonly Value[],
  scale: Scale | undefined,
  asked: readonly [number, number] | undefined,
): { range?: readonly [number, number]; place: (value: Value) => number | null } {
  const position = (value: number): number => (scale === 'log' ? Math.log10(value) : value);
  const valueAt = (at: number): number => (scale === 'log' ? 10 ** at : at);
  const [low, high] = extent([...values.map((value) => coordinate(value, scale)), ...(asked ?? [])]).map(position);
  const span = high - low || (scale === 'log' ? 1 : Math.abs(high) || 1);
  const isOpen = (value: Value): boolean =>
    typeof value === 'number' && coordinate(value, scale) === null && low <= high;
  const place = (value: Value): number | null => {
    if (isOpen(value)) return valueAt(value === Infinity ? high + span / 2 : low - span / 2);
    return coordinate(value, scale) as number | null;
  };
  const fitted = [valueAt(low - 0.15 * span), valueAt(high + 0.15 * span)] as const;
  return { range: asked ?? (values.some(isOpen) ? fitted : undefined), place };
}

/** A value as Plotly gets it. One that the axis cannot show, such as 0 on a log scale, becomes null and leaves a gap. */
export function coordinate(value: Value, scale: Scale | undefined): number | string | null {
  if (value === undefined || value === null) return null;
  if (typeof value === 'string' || typeof value === 'boolean') return categoryName(plotText(String(value)));
  const number = Number(value);
  return Number.isFinite(number) && (scale !== 'log' || number > 0) ? number : null;
}

/** The caption, with a remark if the axes cannot show some value of these columns. */
export function captionWithRemarks(
  caption: string | undefined,
  rows: Row[],
  columns: [string, Scale | undefined][],
): string | undefined {
  const hidden = columns.flatMap(([key, scale]) =>
    rows
      .map((row) => row[key])
      .filter((value) => value !== undefined && value !== null && coordinate(value, scale) === null),
  );
  const remarks = [
    hidden.some((value) => Number.isFinite(Number(value))) && 'Values of zero or less have no place on a log scale.',
    hidden.some((value) => !Number.isFinite(Number(value))) && 'Infinite values are left out.',
  ];
  return [caption, ...remarks].filter(Boolean).join(' ') || undefined;
}

/** Plotly places ranges and annotations on a log axis by their logarithm. */
export function axisPosition(name: string, value: number, scale: Scale | undefined): number {
  return scale === 'log' ? Math.log10(checkPositive(name, value)) : checkFinite(name, value);
}

/** The steps between the ticks of an axis that shows these values, where Plotly's own choice reads badly. */
export function tickSteps(
  scale: Scale,
  values: readonly Value[],
): { dtick?: number | string; minorloglabels?: string } {
  const shown = values.map((value) => coordinate(value, scale)).filter((value) => typeof value === 'number');
  const [low, high] = extent(shown);
  if (scale === 'linear') {
    const fewWholeNumbers = high - low <= 12 && shown.every(Number.isInteger) && new Set(shown).size > 2;
    return fewWholeNumbers ? { dtick: 1 } : {};
  }
  const decades = shown.length > 0 ? Math.log10(high) - Math.log10(low) : 0;
  // Left alone, Plotly writes a bare 2 and 5 between the powers of ten.
  if (decades >= 1.5) return { dtick: Math.ceil(decades / 9) };
  return { minorloglabels: 'complete', ...(decades >= 0.8 && { dtick: 'D2' }) };
}

function buildAxis(name: 'x' | 'y', title: string, options: AxesOptions, values: Value[]): Record<string, unknown> {
  const scale = checkChoice(`${name}Scale`, options[`${name}Scale`] ?? 'linear', ['linear', 'log'] as const);
  const range = options[`${name}Range`];
  const categories = values.some((value) => typeof value === 'string' || typeof value === 'boolean');
  return {
    title: { text: plotTitle(options[`${name}Label`] ?? title), standoff: 10 },
    type: categories ? 'category' : scale,
    ...(range && { range: range.map((end) => axisPosition(`${name}Range`, end, scale)) }),
    ...(!categories && tickSteps(scale, range ?? values)),
    exponentformat: 'power',
    minexponent: scale === 'log' ? 1 : 4,
    // Plotly sets powers of ten a quarter larger than other ticks.
    ...(scale === 'log' && { tickfont: { size: 12 } }),
    automargin: true,
    showline: true,
    linecolor: INK,
    ticks: 'outside',
    zeroline: false,
    showgrid: !categories,
    gridcolor: '#e6e9ed',
    hoverformat: '.6~g',
  };
}

/** The layout of a plot whose axes have these default titles and show these values. */
export function buildLayout(options: AxesOptions, x: [string, Value[]], y: [string, Value[]]): PlotlyObject {
  const guides = (options.guides ?? []).map((guide) => drawGuide(guide, options));
  const atGuides = (name: 'x' | 'y'): Value[] => (options.guides ?? []).map((guide) => guide[name]);
  return {
    margin: { ...MARGIN },
    font: { family: FONT, size: 14, color: INK },
    paper_bgcolor: '#fff',
    plot_bgcolor: '#fff',
    colorway: [...COLOURS],
    xaxis: buildAxis('x', x[0], options, [...x[1], ...atGuides('x')]),
    yaxis: buildAxis('y', y[0], options, [...y[1], ...atGuides('y')]),
    legend: { orientation: 'h', x: 0, y: 1.02, yanchor: 'bottom', itemwidth: 40 },
    shapes: guides.map((guide) => guide.shape),
    annotations: guides.flatMap((guide) => guide.annotations),
  };
}

function drawGuide(guide: Guide, options: AxesOptions): { shape: object; annotations: object[] } {
  const { x, y, label } = checkKeys('a guide', guide, ['x', 'y', 'label']);
  if ((x === undefined) === (y === undefined)) refuse('A guide', guide, 'at either an x or a y');
  const [along, across, value] = x === undefined ? (['y', 'x', y!] as const) : (['x', 'y', x] as const);
  const at = axisPosition(`The ${along} of a guide`, value, options[`${along}Scale`]);
  const frame = { [`${along}ref`]: along, [`${across}ref`]: 'paper' };
  const ends = { [`${along}0`]: value, [`${along}1`]: value, [`${across}0`]: 0, [`${across}1`]: 1 };
  const anchors = along === 'x' ? { xanchor: 'left', yanchor: 'top' } : { xanchor: 'right', yanchor: 'bottom' };
  const note = {
    ...frame,
    ...anchors,
    [along]: at,
    [across]: 1,
    showarrow: false,
    bgcolor: 'rgba(255,255,255,0.75)',
    borderpad: 0,
    font: { size: 13, color: '#52606d' },
  };
  return {
    shape: { type: 'line', ...frame, ...ends, layer: 'above', line: { color: '#7b8794', width: 1.2, dash: 'dot' } },
    annotations: label === undefined ? [] : [{ ...note, text: plotTitle(label) }],
  };
}

/** The pixels that a legend of so many entries needs beyond its first line. */
export function extraLegendHeight(entries: number): number {
  return 20 * Math.floor((entries - 1) / 4);
}

/** Beside the bar, Plotly would let a short title slip in between two tick labels, so that one goes above it. */
export function colourBarTitle(text: string): object {
  return { text, side: text.replace(/<[^>]*>/g, '').length > 8 ? 'right' : 'top' };
}
