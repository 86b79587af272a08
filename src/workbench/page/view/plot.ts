// Plots drawn by Plotly in the browser: they fit the screen, zoom, and show values under the pointer.
import type { Plot } from '../../../figures/figure.js';
import { placePanels } from '../../../figures/picture-size.js';
import { needsFullPlotly } from '../../../figures/plotly/trace-types.js';
import { messageOf } from '../../../papers/base/index.js';
import { drawnMargins, type Margins } from '../../internals/plotly-margins.js';
import { create } from './dom.js';
import { hasPack, loadPack } from './packs.js';

export type PlotSpec = Pick<Plot, 'data' | 'layout' | 'frames' | 'config'>;

export interface Plotly {
  react: (holder: HTMLElement, figure: PlotSpec) => Promise<unknown>;
  purge: (holder: HTMLElement) => void;
  toImage: (figure: PlotSpec, options: object) => Promise<string>;
}

const CONFIG = { displayModeBar: false };
const PHONE_WIDTH = 520;
/** A plot is drawn as a draft while a control moves, and in full when it has rested this long. */
const SETTLING_MILLISECONDS = 300;

/** An element, with what Plotly adds to it when it draws there. */
type Holder = HTMLElement & { layout?: Plot['layout'] };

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
  private width = 0;
  private timer?: ReturnType<typeof setTimeout>;

  constructor(private readonly figure: HTMLElement) {}

  /** Draws when the figure nears the screen, or the page is printed. */
  drawLater(spec: PlotSpec): void {
    this.spec = spec;
    const observer = new IntersectionObserver(
      (entries) => entries.some((entry) => entry.isIntersecting) && void this.draw(this.spec!, true),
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

  /** If the plot cannot be drawn, a message takes its place, unless `keepStill` leaves the figure as it is. */
  async draw(spec: PlotSpec, keepStill = false): Promise<void> {
    this.spec = spec;
    const possible = await this.prepare(spec);
    if (this.spec !== spec) return;
    if (!possible) return void (keepStill || this.figure.prepend(this.live));
    if (!keepStill) this.live.classList.add('fb-only');
    if (this.width === 0) this.followWidth();
    const isDraft = drawnMargins(this.holder) !== undefined && !keepStill;
    this.redraw(isDraft);
    clearTimeout(this.timer);
    if (isDraft) this.timer = setTimeout(() => this.redraw(), SETTLING_MILLISECONDS);
  }

  /** Draws the same plot a few times, since the browser speeds Plotly's code up only after it has run. */
  warmUp(times = 5): void {
    const { holder, plotly, spec } = this;
    if (times === 0 || !holder.layout || !plotly || !spec || needsFullPlotly(spec)) return;
    void plotly.react(holder, {
      data: structuredClone(spec.data),
      layout: holder.layout,
      config: { ...CONFIG, ...spec.config },
    });
    this.timer = setTimeout(() => this.warmUp(times - 1));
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
      this.plotly = undefined;
      this.holder.style.minHeight = '';
      this.live.replaceChildren(create('p', { className: 'fb-message' }, messageOf(error)), this.holder);
      return false;
    }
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

  private redraw(isDraft = false): void {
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
    if (isDraft) keepMargins(layout, drawnMargins(holder)!);
    // Dragging would keep a finger from scrolling the page.
    const touch = matchMedia('(pointer: coarse)').matches && !needsFullPlotly(spec);
    holder.style.minHeight = '';
    void plotly.react(holder, {
      data: spec.data,
      frames: spec.frames,
      layout: { ...(touch && { dragmode: false }), ...placePanels(layout, width), width },
      config: { ...CONFIG, ...spec.config },
    });
  }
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
