// The size of a saved picture. It is laid out in its own pixels, and then scaled as a whole, so that its margins, lines
// and markers keep their proportions to the text.
import { FaultbookError, checkKeys, checkPositive } from '../papers/base/index.js';
import type { Drawing, Plot, PlotlyObject } from './figure.js';
import { MARGIN } from './plot-style.js';
import { hasAxes } from './plotly/trace-types.js';
import { textWidth } from './text.js';

/** The size of a saved picture. A pixel is 1/96 inch. */
export interface SaveOptions {
  /** The width of a plot in pixels; 720 by default. */
  width?: number;
  /** The height of a plot in pixels; by default as high as it is shown. */
  height?: number;
  /** The width in millimetres, such as a journal's column, in place of `width`. A drawing may be narrower; see `fontSizePt`. */
  widthMm?: number;
  /** The height of a plot in millimetres, in place of `height`; by default one that suits the width. */
  heightMm?: number;
  /**
   * The size of the main text in points. A plot with `widthMm` has 8 by default. A drawing is scaled to this size, but
   * never beyond `widthMm`.
   */
  fontSizePt?: number;
  /** Pixels of a PNG for each pixel of the figure; 3 by default, and 6.25 (600 dpi) with `widthMm` or `heightMm`. */
  scale?: number;
}

export interface PictureSize {
  /** The size in the picture's own pixels. */
  width: number;
  height: number;
  /** How much the picture is enlarged in the file. */
  zoom: number;
}

const PIXELS_PER_MM = 96 / 25.4;
const PIXELS_PER_POINT = 96 / 72;
const PLOT_WIDTH = 720;
const PRINT_FONT_SIZE = 8;
const PRINT_DOTS_PER_INCH = 600;
/** Plotly's defaults. */
const [PLOTLY_HEIGHT, PLOTLY_FONT_SIZE] = [450, 12];
/** That of a tree's labels. A drawing with another size states it on its root element. */
const DRAWING_FONT_SIZE = 13;

export function checkSaveOptions(options: SaveOptions): void {
  checkKeys('the options of save', options, ['width', 'height', 'widthMm', 'heightMm', 'fontSizePt', 'scale']);
  for (const [name, value] of Object.entries(options)) if (value !== undefined) checkPositive(name, value);
  for (const name of ['width', 'height'] as const) {
    if (options[name] === undefined || options[`${name}Mm`] === undefined) continue;
    throw new FaultbookError(
      (formatOption) => `Give either ${formatOption(name)} or ${formatOption(`${name}Mm`)}, not both.`,
      { option: name },
    );
  }
}

/** Whether the picture's size is given in millimetres. */
export function isForPrint({ widthMm, heightMm }: SaveOptions): boolean {
  return (widthMm ?? heightMm) !== undefined;
}

/** Pixels of a PNG for each pixel of the figure. */
export function pngScale(options: SaveOptions): number {
  return options.scale ?? (isForPrint(options) ? PRINT_DOTS_PER_INCH / 96 : 3);
}

/** The size at which to draw a plot, and its layout at that size. */
export function plotSize(plot: Plot, options: SaveOptions): PictureSize & { layout: PlotlyObject } {
  const { layout } = plot;
  const [shownWidth, shownHeight] = [layout.width ?? PLOT_WIDTH, layout.height ?? PLOTLY_HEIGHT];
  const { widthMm, heightMm, fontSizePt = widthMm && PRINT_FONT_SIZE } = options;
  const zoom = fontSizePt ? (fontSizePt * PIXELS_PER_POINT) / (layout.font?.size ?? PLOTLY_FONT_SIZE) : 1;
  const width = (widthMm ? widthMm * PIXELS_PER_MM : (options.width ?? shownWidth)) / zoom;
  const asked = heightMm ? heightMm * PIXELS_PER_MM : options.height;
  if (!widthMm) {
    const height = (asked ?? shownHeight) / zoom;
    return { width, height, zoom, layout: placePanels(layout, width, height) };
  }

  if (width < 200) {
    const message = `A plot of ${widthMm} mm has no room for text of ${fontSizePt} pt.`;
    throw new FaultbookError(
      (formatOption) => `${message} Raise ${formatOption('widthMm')}, or lower ${formatOption('fontSizePt')}.`,
      { option: 'widthMm' },
    );
  }
  // Unless the user fixed its shape, a narrow plot is less oblong, since its labels take as much room as ever.
  const fitting = layout.width
    ? (shownHeight * width) / shownWidth
    : shownHeight * Math.sqrt(width / shownWidth) + 21 * (legendLines(plot, width) - legendLines(plot, shownWidth));
  const height = asked ? asked / zoom : fitting;
  return { width, height, zoom, layout: placePanels(withTightMargins(plot), width, height) };
}

/** What `panels` keeps in `layout.meta.panels`. */
export interface PanelGrid {
  version: 1;
  count: number;
  columns: number;
  /** The pixels between two columns, and between two rows. */
  gaps: number[];
  /** For each panel, the length of its x axis in the units of `dtick`. */
  spans: number[];
}

/** Plotly places panels by fractions of the figure, but the labels between them need pixels. This gives the layout for one size. */
export function placePanels(layout: PlotlyObject, width = PLOT_WIDTH, height = layout.height): PlotlyObject {
  if (layout.meta?.panels?.version !== 1) return layout;
  const { count, columns, gaps, spans }: PanelGrid = layout.meta.panels;
  const textScale = (layout.font?.size ?? 14) / 14;
  const room = [width - (layout.coloraxis || layout[`coloraxis${columns + 1}`] ? 170 : 90), height - 130];
  const domain = (direction: number, place: number, places: number): number[] => {
    const gap = Math.min((textScale * gaps[direction]) / room[direction], 0.6 / Math.max(1, places - 1));
    const size = (1 - gap * (places - 1)) / places;
    return [place * (size + gap), Math.min(1, place * (size + gap) + size)];
  };
  const rows = Math.ceil(count / columns);
  // The letters stand between the legend and the first row.
  const placed: PlotlyObject = { ...layout, margin: { ...layout.margin, t: Math.max(30, layout.margin?.t ?? 0) } };
  if (layout.legend?.yanchor === 'bottom' && layout.legend.y > 1)
    placed.legend = { ...layout.legend, y: 1 + 28 / room[1] };
  for (let i = 0; i < count; i++) {
    const [x, y] = [domain(0, i % columns, columns), domain(1, rows - 1 - Math.floor(i / columns), rows)];
    const [xKey, yKey, colourKey] = [`xaxis${i ? i + 1 : ''}`, `yaxis${i ? i + 1 : ''}`, `coloraxis${i + 2}`];
    placed[xKey] = { ...layout[xKey], domain: x };
    const { dtick, type } = layout[xKey] ?? {};
    const mostTicks = Math.max(2, ((x[1] - x[0]) * room[0]) / (textScale * (type === 'log' ? 44 : 26)));
    if (spans[i] / dtick > mostTicks) placed[xKey].dtick = Math.ceil(spans[i] / mostTicks);
    placed[yKey] = { ...layout[yKey], domain: y };
    const beside = { x: x[1], y: y[0], len: y[1] - y[0], yanchor: 'bottom', ypad: 0 };
    if (layout[colourKey])
      placed[colourKey] = { ...layout[colourKey], colorbar: { ...layout[colourKey].colorbar, ...beside } };
  }
  return placed;
}

/** About how many lines a legend above the plot takes. Plotly sets its entries in columns of equal width. */
function legendLines({ data, layout }: Plot, width: number): number {
  if (layout.legend?.orientation !== 'h' || layout.showlegend === false) return 0;
  const size = layout.font?.size ?? PLOTLY_FONT_SIZE;
  const widths = data
    .filter((trace) => trace.showlegend !== false)
    .map(({ name = '' }) => 55 + textWidth(String(name).replace(/<[^>]*>/g, ''), size));
  const room = width - MARGIN.l;
  if (widths.reduce((sum, one) => sum + one, 0) <= room) return 1;
  return Math.ceil(widths.length / Math.max(1, Math.floor(room / Math.max(...widths))));
}

/** A page has margins of its own. Plotly widens these until the labels of x and y axes fit. */
function withTightMargins({ data, layout }: Plot): PlotlyObject {
  const isUsers = layout.margin && JSON.stringify(layout.margin) !== JSON.stringify(MARGIN);
  if (isUsers || !data.every(hasAxes)) return layout;
  const axes = ['xaxis', 'yaxis', ...Object.keys(layout).filter((key) => /^[xy]axis\d+$/.test(key))];
  // Plotly would set the titles a fifth larger than the size that was asked for.
  const forPrint = ({ title, ...axis }: PlotlyObject = {}): PlotlyObject => ({
    automargin: true,
    ...axis,
    title: { ...title, font: { size: layout.font?.size ?? PLOTLY_FONT_SIZE, ...title?.font } },
  });
  return {
    ...layout,
    ...Object.fromEntries(axes.map((key) => [key, forPrint(layout[key])])),
    margin: { l: 10, r: 16, t: layout.title?.text ? 56 : 12, b: 10 },
  };
}

/** The size of a drawing, and the size in points that its text then has. */
export function drawingSize({ svg }: Drawing, options: SaveOptions): PictureSize & { fontSizePt: number } {
  const { width, height } = svgSize(svg);
  const fontSize = Number(svg.match(/^<svg[^>]* font-size="([\d.]+)"/)?.[1] ?? DRAWING_FONT_SIZE);
  const { widthMm = Infinity, fontSizePt = Infinity } = options;
  const largest = Math.min((widthMm * PIXELS_PER_MM) / width, (fontSizePt * PIXELS_PER_POINT) / fontSize);
  const zoom = largest === Infinity ? 1 : largest;
  return { width, height, zoom, fontSizePt: (zoom * fontSize) / PIXELS_PER_POINT };
}

/** The width and height that an SVG document states, in pixels. */
export function svgSize(svg: string): { width: number; height: number } {
  const stated = (name: string): string | undefined => svg.match(new RegExp(`<svg[^>]*? ${name}="([^"]*)"`))?.[1];
  return {
    width: parseFloat(stated('width') ?? `${PLOT_WIDTH}`),
    height: parseFloat(stated('height') ?? `${PLOTLY_HEIGHT}`),
  };
}

/** The SVG document at this size, which it states in pixels or in millimetres. */
export function resizeSvg(svg: string, { width, height, zoom }: PictureSize, unit: '' | 'mm' = ''): string {
  const rounded = (value: number): number => Number(value.toFixed(3));
  const stated = (length: number): string => `${rounded((length * zoom) / (unit ? PIXELS_PER_MM : 1))}${unit}`;
  return svg.replace(/<svg[^>]*/, (tag) => {
    const viewBox = tag.includes(' viewBox=') ? '' : ` viewBox="0 0 ${rounded(width)} ${rounded(height)}"`;
    return (
      tag.replace(/ (width|height)="[^"]*"/g, '') + ` width="${stated(width)}" height="${stated(height)}"${viewBox}`
    );
  });
}
