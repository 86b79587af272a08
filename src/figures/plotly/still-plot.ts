// What a plot's still picture shows. It is drawn without a browser, and so without WebGL, MathJax or the network.
import { listed } from '../../papers/base/index.js';
import type { PlotlyObject } from '../figure.js';
import { colourBarTitle } from '../plot-style.js';
import { formatNumber } from '../text.js';
import { isTex } from '../formulas.js';
import { traceType } from './trace-types.js';

export interface StillPlot {
  data: PlotlyObject[];
  layout: PlotlyObject;
  /** A sentence for each way in which the picture differs from the live plot. */
  notes: string[];
}

/** Types that draw the same picture without WebGL. */
const EQUIVALENTS: Record<string, string> = { scattergl: 'scatter', scatterpolargl: 'scatterpolar' };

const MAX_MARKERS = 20_000;

const NEED_WEBGL = 'cone isosurface mesh3d parcoords scatter3d splom streamtube surface volume'.split(' ');
const NEED_MAPS = 'choropleth choroplethmap densitymap scattergeo scattermap'.split(' ');

/** Why a trace cannot be drawn, if it cannot. */
function obstacle(trace: PlotlyObject): string | undefined {
  if (NEED_WEBGL.includes(trace.type)) return 'WebGL';
  if (NEED_MAPS.includes(trace.type)) return 'maps from the network';
  return trace.type === 'image' && trace.z === undefined ? 'a browser to read its source' : undefined;
}

/** The traces and layout that can be drawn. There may be no trace left, and then the notes are the whole picture. */
export function stillPlot(plot: { data: readonly PlotlyObject[]; layout: PlotlyObject }): StillPlot {
  const thinned = plot.data.map(thinMarkers);
  const traces = thinned.map((trace): PlotlyObject => ({
    ...trace,
    type: EQUIVALENTS[trace.type] ?? traceType(trace),
  }));
  let still: StillPlot = { data: traces.filter((trace) => !obstacle(trace)), layout: { ...plot.layout }, notes: [] };
  const leftOut = traces.filter((trace) => obstacle(trace) && (trace.visible ?? true) === true);
  const surfaces = leftOut.filter(({ type }) => type === 'surface');
  const fromAbove = still.data.length === 0 && surfaces.length === 1 && surfaceAsHeatMap(surfaces[0], plot.layout);
  if (fromAbove) {
    still = fromAbove;
    leftOut.splice(leftOut.indexOf(surfaces[0]), 1);
  }
  const { layout, notes } = still;
  notes.push(
    ...new Set(leftOut.map((trace) => `The ${trace.type} trace is left out, since it needs ${obstacle(trace)}.`)),
  );
  if (thinned.some((trace, i) => trace !== plot.data[i])) {
    notes.push(
      `A trace of over ${formatNumber(MAX_MARKERS)} markers needs WebGL, so only an even sample of them is shown.`,
    );
  }
  // Plotly would start WebGL, or fetch a map, even for a subplot without traces.
  for (const key of Object.keys(layout)) if (/^(scene|geo|map)\d*$/.test(key)) delete layout[key];

  if (Array.isArray(layout.images)) {
    const images = layout.images.filter((image) => String(image?.source).startsWith('data:'));
    if (images.length < layout.images.length) notes.push('An image is left out, since its source is not a data: URL.');
    layout.images = images;
  }
  const formulas = new Set([layout, ...still.data.map(({ name }) => name)].flatMap(findFormulas));
  if (formulas.size > 0)
    notes.push(`TeX is shown as it was typed, since it needs MathJax: ${listed([...formulas], 2)}.`);
  return still;
}

/** WebGL draws a million markers at once, but in SVG each takes some 200 bytes. */
function thinMarkers(trace: PlotlyObject): PlotlyObject {
  const count = (trace.y ?? trace.x ?? trace.r)?.length ?? 0;
  if (!EQUIVALENTS[trace.type] || !trace.mode?.includes('markers') || count <= MAX_MARKERS) return trace;
  const step = Math.ceil(count / MAX_MARKERS);
  const thin = (value: unknown): unknown => {
    if (Array.isArray(value)) return value.length > MAX_MARKERS ? value.filter((_, i) => i % step === 0) : value;
    if (typeof value !== 'object' || value === null) return value;
    return Object.fromEntries(Object.entries(value).map(([key, field]) => [key, thin(field)]));
  };
  return { ...(thin(trace) as PlotlyObject), dx: (trace.dx ?? 1) * step, dy: (trace.dy ?? 1) * step };
}

function findFormulas(value: unknown): string[] {
  if (typeof value === 'string') return isTex(value) ? [value] : [];
  return typeof value === 'object' && value !== null ? Object.values(value).flatMap(findFormulas) : [];
}

/** The surface seen from above, if it lies over a rectangular grid. */
function surfaceAsHeatMap(surface: PlotlyObject, layout: PlotlyObject): StillPlot | undefined {
  const { x, y, z, colorscale = 'Viridis', reversescale, colorbar } = surface;
  if (!Array.isArray(z) || !z.every(Array.isArray)) return undefined;
  const xs = Array.isArray(x?.[0]) ? x[0] : x;
  const ys = Array.isArray(y?.[0]) ? y.map((line: unknown[]) => line?.[0]) : y;
  const isOnGrid = z.every((line: unknown[], i: number) =>
    line.every((_, j) => (xs === x || x[i]?.[j] === xs[j]) && (ys === y || y[i]?.[j] === ys[i])),
  );
  if (!isOnGrid) return undefined;

  const { xaxis, yaxis, zaxis } = layout[surface.scene ?? 'scene'] ?? {};
  const flatAxis = ({ title, type }: PlotlyObject = {}): PlotlyObject => ({
    title,
    type,
    exponentformat: 'power',
    automargin: true,
  });
  const isLog = zaxis?.type === 'log';
  const label = colorbar?.title?.text ?? zaxis?.title?.text ?? 'z';
  const heatMap = {
    type: 'heatmap',
    x: xs,
    y: ys,
    z: isLog ? z.map((line: number[]) => line.map((value) => (value > 0 ? Math.log10(value) : null))) : z,
    colorscale,
    reversescale,
    colorbar: { title: colourBarTitle(isLog ? `log<sub>10</sub> ${label}` : label), exponentformat: 'power' },
  };
  return {
    data: [heatMap],
    layout: { ...layout, xaxis: flatAxis(xaxis), yaxis: flatAxis(yaxis) },
    notes: ['A heat map stands in for the surface, which needs WebGL.'],
  };
}
