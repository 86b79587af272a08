// Plots drawn by Plotly in the browser: they fit the screen, zoom, and show values under the pointer.
import type { Plot } from '../../../figures/figure.js';
import { placePanels } from '../../../figures/picture-size.js';
import { tickSteps } from '../../../figures/plot-style.js';
import { axisValues, rangeOf } from '../../../figures/plotly/ranges.js';
import { needsFullPlotly } from '../../../figures/plotly/trace-types.js';
import { messageOf } from '../../../papers/base/index.js';
import { drawTraces, drawnMargins, replaceNumbers, structureOf, type Margins } from '../../internals/plotly-drafts.js';
import { create } from './dom.js';
import { hasPack, loadPack } from './packs.js';

export type PlotSpec = Pick<Plot, 'data' | 'layout' | 'frames' | 'config'>;

export interface Plotly {
  react: (holder: HTMLElement, figure: PlotSpec) => Promise<unknown>;
  relayout: (holder: HTMLElement, changes: object) => Promise<unknown>;
  purge: (holder: HTMLElement) => void;
  toImage: (figure: PlotSpec, options: object) => Promise<string>;
}

const CONFIG = { displayModeBar: false };
const PHONE_WIDTH = 520;
/** A plot is drawn as a draft while a control moves, and in full when it has rested this long. */
const SETTLING_MILLISECONDS = 600;
/** An axis that a curve would leave grows by this share more than it must, so that it can hold still again. */
const HEADROOM = 0.2;

/** An element, with what Plotly adds to it when it draws there. */
type Holder = HTMLElement & Partial<Pick<Plot, 'data' | 'layout'>>;

/** Why a plot is drawn: it has come into sight, a setting has changed, or a slider has moved. */
export type Occasion = 'sight' | 'change' | 'drag';

/** Plotly fetches the outlines and tiles of these traces from other hosts. */
const MAP_TRACES = /geo$|^choropleth|^(scatter|density)map/;

/** The bundle that can draw this plot here. It throws if there is none. */
export function loadPlotly(spec: PlotSpec): Promise<Plotly> {
  if (spec.data.some(({ type }) => MAP_TRACES.test(String(type))))
    throw new Error('A map needs data from the network, so it cannot be drawn here.');
  const needsFull = needsFullPlotly(spec);
  if (!needsFull && hasPack('plotly')) return loadPack('plotly');
  if (hasPack('plotly-full')) return loadPack('plotly-full');
  throw new Error(
    "This plot needs Plotly's full bundle, which a page carries only if it had such a plot when it was built. " +
      'Download the notebook, and build it again.',
  );
}

/** The place of a plot inside a <figure>. A still picture there is hidden once Plotly has drawn. */
export class PlotView {
  private readonly holder: Holder = create('div', { className: 'fb-plotly' });
  private readonly live = create('div', { className: 'fb-live' }, this.holder);
  private readonly observers: { disconnect: () => void }[] = [];
  private plotly?: Plotly;
  private spec?: PlotSpec;
  /** The structure of what is drawn; see `structureOf`. */
  private structure?: string;
  private width = 0;
  private timer?: ReturnType<typeof setTimeout>;

  constructor(private readonly figure: HTMLElement) {}

  /** Draws when the figure nears the screen, or the page is printed. */
  drawLater(spec: PlotSpec): void {
    this.spec = spec;
    const observer = new IntersectionObserver(
      (entries) => entries.some((entry) => entry.isIntersecting) && void this.draw(this.spec!, 'sight'),
      { rootMargin: '600px' },
    );
    observer.observe(this.figure);
    this.observers.push(observer);
    if (this.figure.querySelector('.fb-still')) return;
    this.live.classList.add('fb-only');
    this.holder.style.minHeight = `${spec.layout.height ?? 450}px`;
    this.figure.prepend(this.live);
    // Printing does not wait for a promise, so Plotly is loaded now.
    void this.prepare(spec);
    const print = (): void => this.redraw();
    addEventListener('beforeprint', print);
    this.observers.push({ disconnect: () => removeEventListener('beforeprint', print) });
  }

  /** If the plot cannot be drawn, a message takes its place, unless it has only come into sight and has a still picture. */
  async draw(spec: PlotSpec, occasion: Occasion): Promise<void> {
    const keepStill = occasion === 'sight';
    this.spec = spec;
    const possible = await this.prepare(spec);
    if (this.spec !== spec) return;
    if (!possible) return void (keepStill || this.figure.prepend(this.live));
    if (!keepStill) this.live.classList.add('fb-only');
    if (this.width === 0) this.followWidth();
    clearTimeout(this.timer);
    if (keepStill || !drawnMargins(this.holder)) return this.redraw();
    this.redraw(occasion);
    this.settleLater();
  }

  /** Draws the same plot a few times, since the browser speeds Plotly's code up only after it has run. */
  warmUp(times = 4): void {
    if (times === 0 || !this.holder.layout || !this.spec || needsFullPlotly(this.spec) || this.timer) return;
    if (times > 1 && this.structure) this.moveNumbers(this.spec.data, this.holder.layout, ['yaxis']);
    else this.redraw();
    setTimeout(() => this.warmUp(times - 1));
  }

  /** The plot as the reader has zoomed it, and without the traces that they have hidden. */
  asShown(plot: Plot): Plot {
    const layout = { ...plot.layout };
    for (const [key, axis] of Object.entries(this.holder.layout ?? {})) {
      if (!/^[xy]axis\d*$/.test(key) || axis.autorange !== false) continue;
      layout[key] = { ...layout[key], autorange: false, range: axis.range, dtick: axis.dtick };
    }
    const data = plot.data.map((trace, i) => ({ ...trace, visible: (this.holder.data?.[i] ?? trace).visible }));
    return { ...plot, data, layout };
  }

  remove(): void {
    this.spec = undefined;
    clearTimeout(this.timer);
    for (const observer of this.observers.splice(0)) observer.disconnect();
    this.plotly?.purge(this.holder);
  }

  /** Resolves to whether the plot can be drawn. */
  private async prepare(spec: PlotSpec): Promise<boolean> {
    try {
      const plotly = await loadPlotly(spec);
      if (plotly !== this.plotly) this.plotly?.purge(this.holder);
      this.plotly = plotly;
      this.live.querySelector('.fb-message')?.remove();
      return true;
    } catch (error) {
      this.plotly?.purge(this.holder);
      this.plotly = this.structure = undefined;
      this.holder.style.minHeight = '';
      this.live.replaceChildren(create('p', { className: 'fb-message' }, messageOf(error)), this.holder);
      return false;
    }
  }

  private settleLater(): void {
    const settle = (): void => (this.figure.closest('[data-dragging]') ? this.settleLater() : this.redraw());
    this.timer = setTimeout(settle, SETTLING_MILLISECONDS);
  }

  private followWidth(): void {
    for (const observer of this.observers.splice(0)) observer.disconnect();
    this.figure.prepend(this.live);
    const observer = new ResizeObserver(() => {
      if (this.holder.clientWidth === 0 || this.holder.clientWidth === this.width) return;
      this.width = this.holder.clientWidth;
      requestAnimationFrame(() => this.redraw());
    });
    observer.observe(this.holder);
    this.observers.push(observer);
    this.width = this.holder.clientWidth;
  }

  private redraw(occasion: Occasion = 'sight'): void {
    const { spec, plotly, holder } = this;
    const available = this.width || holder.clientWidth;
    if (!spec || !plotly || available === 0) return;
    const layout = structuredClone(spec.layout);
    const width = Math.min(available, Number(layout.width ?? Infinity));
    if (available < PHONE_WIDTH) {
      // On a phone, the legend may take a line for each series.
      const entries = spec.data.filter((trace) => trace.showlegend !== false).length;
      const height = Number(layout.height ?? 420) + 18 * Math.max(0, entries - 4);
      const font = { ...(layout.font as object), size: 11 };
      Object.assign(layout, { height, font, margin: { l: 46, r: 18, t: layout.title ? 40 : 14, b: 44 } });
    }
    const structure = spec.frames ? undefined : structureOf({ data: spec.data, layout });
    const canMove = structure !== undefined && structure === this.structure;
    this.structure = structure;
    if (occasion === 'drag' && holdAxes(spec.data, layout, holder.layout!) && canMove)
      return this.moveNumbers(spec.data, layout);
    if (occasion !== 'sight') keepMargins(layout, drawnMargins(holder)!);
    // Dragging would keep a finger from scrolling the page.
    const touch = matchMedia('(pointer: coarse)').matches && !needsFullPlotly(spec);
    holder.style.minHeight = '';
    void plotly.react(holder, {
      // Plotly writes into the traces that it is given, so it gets copies.
      data: spec.data.map((trace) => ({ ...trace })),
      frames: spec.frames,
      layout: { ...(touch && { dragmode: false }), ...placePanels(layout, width), width },
      config: { ...CONFIG, ...spec.config },
    });
  }

  /** Redraws only the traces, the guides, the axes that have changed and those in `also`. */
  private moveNumbers(data: Plot['data'], layout: Plot['layout'], also: string[] = []): void {
    const { holder, plotly } = this;
    const hasChanged = (key: string): boolean =>
      ['range', 'dtick'].some(
        (part) => layout[key]?.[part] && `${layout[key][part]}` !== `${holder.layout![key][part]}`,
      );
    const axes = ['xaxis', 'yaxis'].filter((key) => hasChanged(key) || also.includes(key));
    const hasGuideMoved = replaceNumbers(holder, { data, layout });
    if (hasGuideMoved && axes.length === 0) axes.push('yaxis');
    const ranges = axes.map((key) => [`${key}.range`, [...(layout[key]?.range ?? holder.layout![key].range)]]);
    if (ranges.length > 0) void plotly!.relayout(holder, Object.fromEntries(ranges));
    else drawTraces(holder);
  }
}

/**
 * Gives each axis of numbers the range that it has in the drawn plot, widened where a curve would leave it. A range that
 * the figure sets itself stays. Returns whether all such axes have a range now.
 */
function holdAxes(data: Plot['data'], layout: Plot['layout'], drawn: Plot['layout']): boolean {
  const hold = (key: string): boolean => {
    const { range, type, dtick, minorloglabels } = drawn[key];
    const axis = layout[key] ?? {};
    if (axis.range || axis.matches || axis.type === 'category') return true;
    const values = axisValues({ data, layout }, key.replace('axis', ''));
    const isSame = ['linear', 'log'].includes(type) && (axis.type ?? type) === type && axis.autorange === undefined;
    if (!range || !isSame || !values || values.some((value) => typeof value === 'string')) return false;
    const [low, high] = rangeOf(values, type);
    const room = HEADROOM * (Math.max(high, range[1]) - Math.min(low, range[0]));
    const ends = [low < range[0] ? low - room : range[0], high > range[1] ? high + room : range[1]];
    const inUnits = (end: number): number => (type === 'log' ? 10 ** Math.min(308, Math.max(-323, end)) : end);
    const isHeld = ends[0] === range[0] && ends[1] === range[1];
    const ticks = isHeld ? { dtick, minorloglabels } : { dtick: undefined, ...tickSteps(type, ends.map(inUnits)) };
    layout[key] = { ...axis, range: ends, ...ticks };
    return true;
  };
  return Object.keys(drawn)
    .filter((key) => /^[xy]axis\d*$/.test(key))
    .map(hold)
    .every(Boolean);
}

/** Measuring labels to fit the margins takes a third of Plotly's time, and makes the axes jump under a moving slider. */
function keepMargins(layout: Plot['layout'], { l, r, t, b }: Margins): void {
  if (!layout.xaxis?.automargin || !layout.yaxis?.automargin) return;
  layout.margin = { l, r, t, b, autoexpand: false };
  for (const axis of [layout.xaxis, layout.yaxis]) {
    Object.assign(axis, { automargin: false, ticklabeloverflow: 'allow' });
    if (axis.type !== 'category') axis.tickangle ??= 0;
  }
}
