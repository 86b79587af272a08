// Plots drawn by Plotly in the browser: they fit the screen, and show values under the pointer.
import type { Plot } from '../../figures/index.js';
import { create } from './dom.js';

type Spec = Pick<Plot, 'data' | 'layout'>;

/** Given by `runtimeScript`. */
declare const faultbookPlotly: {
  react: (holder: HTMLElement, data: object[], layout: object, config: object) => void;
  purge: (holder: HTMLElement) => void;
};

const CONFIG = { displayModeBar: false, showTips: false };

/** The trace types of the cartesian bundle. A plot with any other stays a still picture. */
const TRACES = 'scatter bar box heatmap histogram histogram2d histogram2dcontour contour image pie violin'.split(' ');

export interface PlotView {
  holder: HTMLElement;
  draw: (spec: Spec) => void;
  remove: () => void;
}

/** A place for a plot, which redraws it when its width changes. */
export function plotView(): PlotView {
  const holder = create('div', { className: 'fb-plotly' });
  let last: Spec | undefined;
  let width = 0;
  const draw = (spec: Spec): void => {
    last = spec;
    width ||= holder.clientWidth;
    if (width === 0) return;
    const layout = structuredClone(spec.layout);
    if (width < 520) {
      // On a phone, the legend may take a line for each series.
      const height = Number(layout.height ?? 420) + 18 * Math.max(0, spec.data.length - 4);
      const font = { ...(layout.font as object), size: 11 };
      Object.assign(layout, { height, font, margin: { l: 46, r: 18, t: 14, b: 44 } });
    }
    // Dragging would keep a finger from scrolling the page.
    const dragmode = matchMedia('(pointer: fine)').matches ? 'zoom' : false;
    faultbookPlotly.react(holder, spec.data, { dragmode, ...layout, width }, CONFIG);
  };
  const observer = new ResizeObserver(() => {
    if (holder.clientWidth === 0 || holder.clientWidth === width) return;
    width = holder.clientWidth;
    requestAnimationFrame(() => last && draw(last));
  });
  observer.observe(holder);
  const remove = (): void => {
    observer.disconnect();
    faultbookPlotly.purge(holder);
  };
  return { holder, draw, remove };
}

/** Swaps the still picture for Plotly's when it nears the screen. */
export function mountPlot(figure: HTMLElement, spec: Spec): void {
  if (!spec.data.every(({ type = 'scatter' }) => TRACES.includes(type as string))) return;
  const observer = new IntersectionObserver(
    (entries) => {
      if (!entries.some((entry) => entry.isIntersecting)) return;
      observer.disconnect();
      const view = plotView();
      figure.prepend(create('div', { className: 'fb-live' }, view.holder));
      view.draw(spec);
    },
    { rootMargin: '600px' },
  );
  observer.observe(figure);
}
