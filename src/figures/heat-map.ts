// Maps over two parameters: colours for numbers, with contours, and regions for words.
import { FaultbookError, checkChoice, checkKeys, checkList, listed, quote, refuse } from '../papers/base/index.js';
import { rememberOriginal } from './added-traces.js';
import type { Plot, PlotlyObject, Row, Value } from './figure.js';
import { contourLines, regionOutlines, type Point } from './outlines.js';
import {
  AXES_KEYS,
  INK,
  axisPosition,
  buildLayout,
  captionWithRemarks,
  colourBarTitle,
  coordinate,
  extent,
  extraLegendHeight,
  paint,
  plotText,
  plotTitle,
  type AxesOptions,
  type Scale,
} from './plot-style.js';
import { pickColumns, type Key } from './rows.js';
import { DEFAULT_DIGITS, digitsToTellApart, formatNumber, numberLabel } from './text.js';

/** The options of `heatMap`. */
export interface HeatMapOptions<R> extends AxesOptions {
  /** The column along the x axis. */
  x: Key<R>;
  /** The column along the y axis. */
  y: Key<R>;
  /** The column that gives the colour. If it holds words, or true and false, the map has a region for each. */
  value: Key<R>;
  /** The title of the colour bar; by default the column's name. */
  valueLabel?: string;
  /** The scale of the colour bar; `'linear'` by default. */
  valueScale?: Scale;
  /** The values at which to draw labelled lines, such as `[1e-9]`, or true for round values; none by default. */
  contours?: boolean | readonly number[];
  /**
   * The values that have a region, in the legend's order; by default the column's words, sorted. With a list, each keeps
   * its colour while others come and go under a slider, and numbers can be regions too.
   */
  regions?: readonly (string | number | boolean)[];
}

/** One direction of the grid. */
interface GridAxis {
  /** The column or row of each value. */
  index: Map<Value, number>;
  /** Whether the values are texts, which stand at 0, 1, 2 and so on. */
  isText: boolean;
  /** The value at a column or row, which may lie between two or beyond the last. */
  at: (place: number) => number;
}

/** The values of the rows by their place: `cells[row][column]`. */
interface Grid {
  x: GridAxis;
  y: GridAxis;
  cells: Value[][];
}

const MAP_KEYS = [...AXES_KEYS, 'x', 'y', 'value', 'valueLabel', 'valueScale', 'contours', 'regions'] as const;
/** More regions than this cannot be told apart. */
const MAX_REGIONS = 20;

/**
 * Colours a grid by one column of rows. Of numbers, darker is larger. Words, such as the name of the best design, give
 * hatched regions with a legend. Both read in greyscale.
 *
 * @param rows One row for each cell, such as the result of a sweep over two parameters.
 * @param options The columns to plot, and the look of the axes.
 * @example
 * const rows = sweep({ a: [1, 2], b: [10, 20] }, ({ a, b }) => a * b);
 * const plot = heatMap(rows, { x: 'a', y: 'b', value: 'value' });
 * plot.data[0].z; // → [[10, 20], [20, 40]]
 * const best = sweep({ a: [1, 2], b: [1, 3] }, ({ a, b }) => ({ larger: a > b ? 'a' : 'b' }));
 * heatMap(best, { x: 'a', y: 'b', value: 'larger' }).data.map((region) => region.name); // → ['a', 'b']
 */
export function heatMap<R extends object>(rows: readonly R[], options: HeatMapOptions<R>): Plot {
  const { x, y, value, xScale, yScale } = checkKeys('the options of heatMap', options, MAP_KEYS);
  const scale = checkChoice('valueScale', options.valueScale ?? 'linear', ['linear', 'log'] as const);
  const picked = pickColumns(checkList('rows', rows), [x, y, value]);
  const grid = fillGrid(picked, options);
  const layout = buildLayout(options, [x, [...grid.x.index.keys()]], [y, [...grid.y.index.keys()]]);
  // A heat map has no entry in the legend, but a trace that the user adds has.
  Object.assign(layout, { height: 480, showlegend: true });
  layout.xaxis.showgrid = layout.yaxis.showgrid = false;
  const caption = captionWithRemarks(options.caption, picked, [
    [x, xScale],
    [y, yScale],
    [value, scale],
  ]);
  const plot: Plot = { kind: 'plot', data: [], layout, rows: picked, caption };
  const kinds = new Set(picked.map((row) => typeof coordinate(row[value], 'linear')));
  if (options.regions || (kinds.has('string') && !kinds.has('number'))) addRegions(plot, grid, options);
  else addColours(plot, grid, options);
  return rememberOriginal(x, plot);
}

function fillGrid<R>(rows: Row[], { x, y, value, xScale, yScale }: HeatMapOptions<R>): Grid {
  const [across, up] = [gridAxis(rows, x, xScale), gridAxis(rows, y, yScale)];
  const cells = [...up.index].map(() => Array<Value>(across.index.size).fill(undefined));
  for (const row of rows) {
    const [i, j] = [up.index.get(row[y]), across.index.get(row[x])];
    if (i === undefined || j === undefined) continue;
    if (cells[i][j] !== undefined) {
      throw new FaultbookError(
        `Two rows have ${x} ${quote(row[x])} and ${y} ${quote(row[y])}. A heat map takes one for each cell.`,
      );
    }
    cells[i][j] = row[value] ?? null;
  }
  return { x: across, y: up, cells };
}

/** Numbers are sorted, and texts keep their order. */
function gridAxis(rows: Row[], key: string, scale: Scale | undefined): GridAxis {
  const values = [...new Set(rows.map((row) => row[key]))].filter((value) => coordinate(value, scale) !== null);
  const isText = values.some((value) => typeof coordinate(value, scale) === 'string');
  if (!isText) values.sort((a, b) => Number(a) - Number(b));
  const at = (place: number): number => {
    if (isText) return place;
    const before = Math.max(0, Math.min(Math.floor(place), values.length - 2));
    const from = Number(values[before]);
    const to = Number(values[before + 1] ?? (2 * from || 1));
    return scale === 'log' ? from * (to / from) ** (place - before) : from + (to - from) * (place - before);
  };
  return { index: new Map(values.map((value, i) => [value, i])), isText, at };
}

/** One trace of several lines, with a gap after each. */
function linesTrace(lines: Point[][], grid: Grid): PlotlyObject {
  const along = (axis: GridAxis, i: number): (number | null)[] =>
    lines.flatMap((line) => [...line.map((point) => axis.at(point[i])), null]);
  return { type: 'scatter', mode: 'lines', x: along(grid.x, 0), y: along(grid.y, 1) };
}

function addRegions<R>({ data, layout }: Plot, grid: Grid, options: HeatMapOptions<R>): void {
  const { value, valueLabel } = options;
  for (const key of ['contours', 'valueScale'] as const) {
    if (options[key]) throw new FaultbookError(`A map of regions takes no ${key}, which is for a map of numbers.`);
  }
  const found = [...new Set(grid.cells.flat())].filter((cell) => cell !== undefined && cell !== null);
  const sorted = found.toSorted((a, b) => String(a).localeCompare(String(b), 'en', { numeric: true }));
  const values = [...new Set<Value>(checkList('regions', options.regions ?? sorted))];
  const unlisted = found.find((cell) => !values.includes(cell));
  if (unlisted !== undefined) refuse(`Column ${value}`, unlisted, `one of the regions ${listed(values.map(String))}`);
  if (values.length > MAX_REGIONS) {
    throw new FaultbookError(
      `Column ${value} has ${values.length} different values, such as ${quote(values[0])}, but a map has at most ${MAX_REGIONS} regions. If they are numbers written as texts, convert them.`,
    );
  }
  // Between two texts, or two whole numbers in a row, there is no value for a boundary to pass through.
  const hasSteps = ({ index, isText }: GridAxis): boolean =>
    isText ||
    [...index.keys()].every((key, i, keys) => Number.isInteger(key) && Number(key) - Number(keys[0]) <= 2 * i);
  regionOutlines(grid.cells, values, !hasSteps(grid.x) && !hasSteps(grid.y)).forEach((rings, i) => {
    const region = { ...linesTrace(rings, grid), name: plotText(String(values[i])), fill: 'toself', hoveron: 'fills' };
    if (rings.length > 0) data.push(paint({ ...region, hoverinfo: 'name' }, { kind: 'region', colour: i, pattern: i }));
  });
  layout.height += extraLegendHeight(data.length);
  layout.legend.traceorder = 'normal';
  if (valueLabel !== undefined) layout.legend.title = { text: plotTitle(valueLabel) };
  for (const name of ['x', 'y'] as const) {
    const { index, isText } = grid[name];
    const ticktext = [...index.keys()].map((key) => plotText(String(key)));
    // On an axis of categories, Plotly would take the corners of a region for further categories.
    if (isText) Object.assign(layout[`${name}axis`], { type: 'linear', tickvals: [...index.values()], ticktext });
  }
  endAxesAtGrid(layout, grid);
}

/** Plotly would leave a margin around lines. */
function endAxesAtGrid(layout: PlotlyObject, grid: Grid): void {
  for (const name of ['x', 'y'] as const) {
    const [axis, { index, at }] = [layout[`${name}axis`], grid[name]];
    if (index.size > 0) axis.range ??= [-0.5, index.size - 0.5].map((end) => axisPosition(name, at(end), axis.type));
  }
}

function addColours<R>(plot: Plot, grid: Grid, options: HeatMapOptions<R>): void {
  const { value, valueLabel = value, valueScale: scale, contours } = options;
  const cells = grid.cells.map((line) =>
    line.map((cell) => {
      const number = coordinate(cell, scale);
      return typeof number === 'string' ? refuse(`Column ${value}`, cell, 'a number, as in its other rows') : number;
    }),
  );
  const z = cells.map((line) => line.map((cell) => (cell !== null && scale === 'log' ? Math.log10(cell) : cell)));
  plot.data.push({
    type: 'heatmap',
    x: [...grid.x.index.keys()].map((cell) => coordinate(cell, options.xScale)),
    y: [...grid.y.index.keys()].map((cell) => coordinate(cell, options.yScale)),
    z,
    text: cells.map((line) => line.map((cell) => (cell === null ? '' : formatNumber(cell)))),
    hovertemplate: '%{x}, %{y}: %{text}<extra></extra>',
    colorscale: 'Viridis',
    reversescale: true,
    colorbar: {
      title: colourBarTitle(plotTitle(valueLabel)),
      thickness: 16,
      outlinewidth: 0,
      exponentformat: 'power',
      ...(scale === 'log' && logTicks(z.flat())),
    },
  });
  if (!contours) return;
  if (grid.x.isText || grid.y.isText) throw new FaultbookError('Contours need numbers along both axes.');
  endAxesAtGrid(plot.layout, grid);
  const levels = contours === true ? roundLevels(z.flat(), scale) : checkList('contours', contours, 0);
  for (const level of levels) addContour(plot, grid, level, contourLines(z, axisPosition('A contour', level, scale)));
}

function addContour(plot: Plot, grid: Grid, level: number, lines: Point[][]): void {
  const label = numberLabel(level, digitsToTellApart([level], DEFAULT_DIGITS)).replace(/^1\s×\s/, '');
  if (lines.length === 0) {
    // A cell without a colour, such as 0 on a log scale, may lie on the other side of the level.
    const numbers = grid.cells.flat().filter((cell) => typeof cell === 'number');
    const isCrossed = numbers.some((cell) => cell < level) && numbers.some((cell) => cell > level);
    const remark = isCrossed ? `The map crosses ${label} only beside blank cells.` : `The map does not cross ${label}.`;
    plot.caption = `${plot.caption ?? ''} ${remark}`.trim();
    return;
  }
  const trace = { ...linesTrace(lines, grid), name: plotText(label), showlegend: false, hoverinfo: 'skip' };
  // A dark line on a wider white one shows on every colour.
  plot.data.push({ ...trace, line: { color: '#fff', width: 3.6 } }, { ...trace, line: { color: INK, width: 1.4 } });
  const longest = lines.reduce((a, b) => (b.length > a.length ? b : a));
  const [x, y] = longest[longest.length >> 1];
  plot.layout.annotations.push({
    xref: 'x',
    yref: 'y',
    x: axisPosition('x', grid.x.at(x), plot.layout.xaxis.type),
    y: axisPosition('y', grid.y.at(y), plot.layout.yaxis.type),
    text: trace.name,
    showarrow: false,
    bgcolor: '#fff',
    font: { size: 13 },
  });
}

/** Up to eight round values strictly between the least and the greatest. On a log scale, `z` holds logarithms. */
function roundLevels(z: Value[], scale: Scale | undefined): number[] {
  const [low, high] = extent(z);
  if (!(high > low)) return [];
  const powers = powersBetween(low, high).filter((power) => power > low && power < high);
  if (scale === 'log' && powers.length > 1) return powers.map((power) => Number(`1e${power}`));
  if (scale === 'log') return roundLevels([10 ** low, 10 ** high], 'linear');
  const unit = 10 ** Math.floor(Math.log10((high - low) / 8));
  const step = unit * [1, 2, 5, 10].find((factor) => 8 * factor * unit >= high - low)!;
  const levels = Array.from({ length: 9 }, (_, i) => Number(((Math.ceil(low / step) + i) * step).toPrecision(14)));
  return levels.filter((level) => level > low && level < high);
}

function powersBetween(low: number, high: number): number[] {
  const powers: number[] = [];
  for (let power = Math.ceil(low); power <= high; power += Math.ceil((high - low) / 8) || 1) powers.push(power);
  return powers;
}

/** Plotly has no log colour scale: the cells hold logarithms, and the ticks name the values. */
export function logTicks(logs: Value[]): object {
  const [low, high] = extent(logs);
  if (low > high) return {};
  const powers = powersBetween(low, high);
  if (powers.length > 1)
    return { tickvals: powers, ticktext: powers.map((power) => plotText(`10^{${power}}`.replace('-', '−'))) };
  const ticks = [low, (low + high) / 2, high];
  return { tickvals: ticks, ticktext: ticks.map((tick) => plotText(numberLabel(10 ** tick, 2))) };
}
