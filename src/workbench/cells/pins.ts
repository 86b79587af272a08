// Pins: the pictures of earlier settings, worked into the current ones as a faint reference.
import { rowsWithAddedTraces } from '../../figures/added-traces.js';
import type { Plot, PlotlyObject, Row, Table } from '../../figures/figure.js';
import { plotTitle, tickSteps } from '../../figures/plot-style.js';
import { axisKey, axisValues } from '../../figures/plotly/ranges.js';
import { traceType } from '../../figures/plotly/trace-types.js';
import { tableKeys } from '../../figures/table.js';
import { PLAIN, writeLabel } from '../../figures/text.js';
import { UNMOVED, allSettings, settingsLabel, type Controls, type ExplorerState, type Values } from './controls.js';
import { runCallback, type ExplorerView, type Model, type Picture } from './display.js';

/** Some settings, and the pictures that they give. */
export interface Snapshot {
  settings: Values;
  pictures: Picture[];
}

interface Pinned<P> {
  number: number;
  label: string;
  picture: P;
}

const PIN_DASHES = ['solid', 'dot', 'dash', 'dashdot', 'longdash', 'longdashdot'];

/** A label for the current settings, and then one for each pin. They name only the controls that differ among them. */
export function pinLabels(controls: Controls, all: Values[]): string[] {
  const differing = Object.keys(controls).filter((name) => all.some((one) => one[name] !== all[0][name]));
  return all.map((settings, number) => {
    const name = number === 0 ? 'Current' : `Pin ${number}`;
    return differing.length > 0 ? `${name} (${settingsLabel(controls, settings, differing)})` : name;
  });
}

/**
 * The current pictures with their pins. A drawing has no place for one. A picture that stands `alone`, without the
 * controls above it, also names the current settings.
 */
export function withPins(controls: Controls, current: Snapshot, pins: Snapshot[], alone: boolean): Picture[] {
  const [now, ...labels] = pinLabels(controls, [current.settings, ...pins.map(({ settings }) => settings)]);
  return current.pictures.map((picture, place) => {
    const pinned = pins
      .map(({ pictures }, i) => ({ number: i + 1, label: labels[i], picture: pictures[place] }))
      .filter((pin) => pin.picture?.kind === picture.kind);
    if (pinned.length === 0 || picture.kind === 'drawing') return picture;
    if (picture.kind === 'table') return tableWithPins(picture, pinned as Pinned<Table>[], now);
    return plotWithPins(picture, pinned as Pinned<Plot>[], now, alone);
  });
}

/** What an explorer shows when its cell has run. `pictures` are the same without the pins. */
export function firstView(
  controls: Controls,
  model: Model,
  start?: ExplorerState,
): { figures: Picture[]; pictures: Picture[]; view: ExplorerView } {
  const { settings: changed, pins } = start ?? UNMOVED;
  // The pins come first, so that a file which the callback saves is left with the current settings.
  const pinned = pins.map((settings) => ({ settings, pictures: runCallback(model, settings).pictures }));
  const settings = allSettings(controls, changed);
  const { pictures, files } = runCallback(model, settings);
  const figures = withPins(controls, { settings, pictures }, pinned, true);
  return { figures, pictures, view: { controls, start, files: [...files.keys()] } };
}

function plotWithPins(plot: Plot, pins: Pinned<Plot>[], now: string, alone: boolean): Plot {
  const faint = pins.flatMap((pin) => faintTraces(pin, plot));
  const rowsOf = ({ label, picture }: Omit<Pinned<Plot>, 'number'>): Row[] =>
    picture.data.length === 0
      ? []
      : rowsWithAddedTraces(picture).map((row) => ({ settings: writeLabel(label, PLAIN), ...row }));
  const rows = [{ label: now, picture: plot }, ...pins].flatMap(rowsOf);
  const { frames, config, caption } = plot;
  const made: Plot = { kind: 'plot', data: plot.data, layout: plot.layout, frames, config, caption, rows };
  if (faint.length === 0) return made;

  const hasLegend = plot.layout.showlegend ?? plot.data.length > 1;
  made.data = [...plot.data.map((trace) => (hasLegend ? trace : { ...trace, showlegend: false })), ...faint];
  const title = alone && { title: { text: legendLines(now).join(';<br>'), side: 'top', font: plot.layout.font } };
  const labels = [...(alone ? [now] : []), ...pins.map(({ label }) => label)];
  const height = (plot.layout.height ?? 450) + 20 * labels.flatMap(legendLines).length;
  made.layout = { ...plot.layout, showlegend: true, height, legend: { ...plot.layout.legend, ...title } };
  // The ticks were chosen for the current curves alone.
  for (const id of ['x', 'y']) {
    const { dtick, ...axis } = made.layout[axisKey(id)] ?? {};
    const values = dtick !== undefined && !axis.range && axisValues(made, id);
    if (values) made.layout[axisKey(id)] = { ...axis, ...tickSteps(axis.type, values as number[]) };
  }
  return made;
}

/** Plotly cuts off a long entry of a legend, so such a label gets a line for each setting. */
function legendLines(label: string): string[] {
  return (label.length > 45 ? label.split('; ') : [label]).map(plotTitle);
}

/** The lines and bars of a pin. An area becomes its outline, so that it hides nothing. */
function faintTraces({ number, label, picture }: Pinned<Plot>, plot: Plot): PlotlyObject[] {
  const fits = (trace: PlotlyObject): boolean =>
    [trace.xaxis ?? 'x', trace.yaxis ?? 'y']
      .map(axisKey)
      .every((key) => picture.layout[key]?.type === plot.layout[key]?.type);
  // A stack would put the pinned values on top of the current ones.
  if (['stack', 'relative'].includes(plot.layout.barmode)) return [];
  const traces = picture.data.filter((trace) => /^(scatter|bar)/.test(traceType(trace)) && trace.mode !== 'text');
  return traces.filter(fits).map((trace, index) => ({
    ...trace,
    ...{ name: legendLines(label).join(';<br>'), legendgroup: `pin ${number}`, showlegend: index === 0, opacity: 0.35 },
    ...(trace.fill && { fill: 'none' }),
    ...(trace.stackgroup && { stackgroup: `${trace.stackgroup}, pin ${number}`, fill: 'none' }),
    ...(trace.type !== 'bar' && { line: { ...trace.line, dash: PIN_DASHES[number - 1] } }),
  }));
}

/** Each column is followed by its pinned values. Rows are matched by their first cells, unless there is only one. */
function tableWithPins(table: Table, pins: Pinned<Table>[], now: string): Table {
  const isMatched =
    table.columns.length > 1 && [table, ...pins.map((pin) => pin.picture)].some((t) => t.rows.length > 1);
  const first = isMatched ? table.columns[0].key : undefined;
  const rows = new Map<string, Row>();
  const addRows = (from: Table, rename: (key: string) => string): void => {
    const counts = new Map<string, number>();
    for (const row of from.rows) {
      const name = first === undefined ? '' : String(row[first]);
      counts.set(name, (counts.get(name) ?? 0) + 1);
      const id = `${counts.get(name)} ${name}`;
      const cells = tableKeys(from.columns).map((key) => [key === first ? key : rename(key), row[key]]);
      rows.set(id, { ...rows.get(id), ...Object.fromEntries(cells) });
    }
  };
  const pinnedKey = (key: string, { label }: Pinned<Table>): string => `${key}, ${writeLabel(label, PLAIN)}`;
  addRows(table, (key) => key);
  for (const pin of pins) addRows(pin.picture, (key) => pinnedKey(key, pin));

  const columns = table.columns.flatMap((column) => [
    column,
    ...pins.flatMap((pin) => {
      const own = pin.picture.columns.find(({ key }) => key === column.key && key !== first);
      if (!own) return [];
      const ends = own.lower && own.upper && { lower: pinnedKey(own.lower, pin), upper: pinnedKey(own.upper, pin) };
      return { ...own, ...ends, key: pinnedKey(own.key, pin), heading: `${own.heading}, pin ${pin.number}` };
    }),
  ]);
  const legend = [now, ...pins.map(({ label }) => label)]
    .filter((label) => label.endsWith(')'))
    .map((label) => `${label}.`);
  return {
    ...table,
    columns,
    rows: [...rows.values()],
    caption: [table.caption ?? [], legend].flat().join(' ') || undefined,
  };
}
