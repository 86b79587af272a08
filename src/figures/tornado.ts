// The tornado diagram of a sensitivity analysis.
import { checkFinite, checkKeys, checkList, refuse } from '../papers/base/index.js';
import { rememberOriginal } from './added-traces.js';
import type { Plot, PlotlyObject, Row } from './figure.js';
import {
  AXES_KEYS,
  INK,
  buildLayout,
  captionWithRemarks,
  extent,
  paint,
  plotText,
  plotTitle,
  withOpenEnds,
  type AxesOptions,
} from './plot-style.js';
import { collectKeys, pickColumns } from './rows.js';
import { formatNumber, numberLabel } from './text.js';

/** The options of `tornadoPlot`. Its x axis is a log axis by default if the values are positive and span a factor of 100. */
export interface TornadoOptions extends Omit<AxesOptions, 'yScale' | 'yRange'> {
  /**
   * The model's value when no parameter is moved, from which the bars grow; by default the rows' `baseline`. With
   * neither, the two halves of a bar meet in its middle.
   */
  baseline?: number;
  /** What to call the parameters, as in `{ pV: 'p_{V}' }`; by default the rows' labels or names. */
  labels?: Readonly<Record<string, string>>;
}

/** What `tornadoPlot` reads of a row of `sensitivity`. */
export interface TornadoRow {
  /** The parameter's name. */
  parameter: string;
  /** What the plot calls it; by default its name. */
  label?: string;
  /** It is written after the name. */
  elasticity?: number | null;
  /** The model's value at the low end of the parameter's range. */
  low: number;
  /** The model's value at the high end. */
  high: number;
  /** The model's value when no parameter is moved. */
  baseline?: number;
}

const TORNADO_KEYS = [
  ...AXES_KEYS.filter((key) => key !== 'yScale' && key !== 'yRange'),
  'baseline',
  'labels',
] as const;
const BAR_WIDTH = 0.64;

/**
 * Draws how far each parameter moves a model, as a tornado diagram: one bar for each row, with the first at the top.
 *
 * @param rows The result of `sensitivity`.
 * @param options The names of the parameters, and the look of the axes.
 * @example
 * const rows = [{ parameter: 'p', elasticity: 2, low: 1, high: 9 }];
 * tornadoPlot(rows, { baseline: 4 }).data.map((bars) => bars.x); // → [[3], [5]]
 */
export function tornadoPlot(rows: readonly TornadoRow[], options: TornadoOptions = {}): Plot {
  checkKeys('the options of tornadoPlot', options, TORNADO_KEYS);
  const known = collectKeys(checkList('rows', rows));
  const keys = ['parameter', 'elasticity', 'low', 'high'].filter((key) => key !== 'elasticity' || known.includes(key));
  const given = options.baseline ?? rows[0].baseline;
  const baseline = given === undefined ? undefined : checkFinite('baseline', given);
  const picked = pickColumns(rows, keys).map((row): Row => ({ ...row, ...(baseline !== undefined && { baseline }) }));
  const ends = picked.flatMap(({ low, high }) => [low, high]);
  for (const end of ends) if (typeof end !== 'number') refuse('Each low and high', end, 'a number');

  const values = [...ends, baseline, ...(options.guides ?? []).map((guide) => guide.x)];
  const [least, most] = extent(values);
  const { xScale = least > 0 && most >= 100 * least ? 'log' : 'linear' } = options;
  const { range, place } = withOpenEnds(values, xScale, options.xRange);
  const bars = picked.map((row) => {
    const [low, high] = [place(row.low)!, place(row.high)!];
    const middle = xScale === 'log' ? Math.sqrt(low) * Math.sqrt(high) : (low + high) / 2;
    const start = place(baseline) ?? middle;
    // If both ends move the model the same way, the two bars lie side by side, so that neither hides the other.
    const width = Math.sign(low - start) * Math.sign(high - start) > 0 ? BAR_WIDTH / 2 : BAR_WIDTH;
    return { low, high, start, width };
  });
  const data = (['low', 'high'] as const).map((end, i) => {
    const trace = {
      type: 'bar',
      orientation: 'h',
      name: `Parameter at its ${end} end`,
      y: bars.map((_, row) => row),
      base: bars.map((bar) => Math.min(bar[end], bar.start)),
      x: bars.map((bar) => Math.abs(bar[end] - bar.start)),
      width: bars.map(({ width }) => width),
      offset: bars.map(({ width }) => (end === 'low' ? -BAR_WIDTH / 2 : BAR_WIDTH / 2 - width)),
      hovertext: picked.map((row) => formatNumber(row[end] as number)),
      hoverinfo: 'text',
    };
    return paint(trace, { kind: 'bar', colour: i, pattern: i });
  });

  const yTitle = keys.includes('elasticity') ? 'Parameter (elasticity)' : 'Parameter';
  const layout = buildLayout({ ...options, xScale, xRange: range }, ['Value of the model', values], [yTitle, []]);
  Object.assign(layout, { height: 150 + 36 * Math.max(4, rows.length), showlegend: true });
  Object.assign(layout.yaxis, parameterAxis(rows, options));
  if (baseline !== undefined) {
    const at = place(baseline);
    const line = { color: INK, width: 1.2 };
    layout.shapes.push({ type: 'line', xref: 'x', yref: 'paper', x0: at, x1: at, y0: 0, y1: 1, line });
  }
  const caption = captionWithRemarks(options.caption, picked, [
    ['low', xScale],
    ['high', xScale],
  ]);
  return rememberOriginal('value', { kind: 'plot', data, layout, rows: picked, caption });
}

function parameterAxis(rows: readonly TornadoRow[], options: TornadoOptions): PlotlyObject {
  const labels = new Map(Object.entries(options.labels ?? {}));
  const ticktext = rows.map(({ parameter, elasticity, label: own }) => {
    const label = labels.get(parameter) ?? own;
    const name = label === undefined ? plotText(String(parameter)) : plotTitle(label);
    return typeof elasticity === 'number' ? `${name} (${plotText(numberLabel(elasticity, 3))})` : name;
  });
  return { tickvals: [...rows.keys()], ticktext, range: [rows.length - 0.4, -0.6], showgrid: false, ticks: '' };
}
