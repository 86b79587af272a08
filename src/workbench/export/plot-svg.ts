// The still picture of a plot: Plotly's own drawing of it, made without a browser.
import type { Plot, PlotlyFigure, PlotlyObject } from '../../figures/figure.js';
import { plotSize, resizeSvg, type PictureSize, type SaveOptions } from '../../figures/picture-size.js';
import { stillPlot } from '../../figures/plotly/still-plot.js';
import { needsFullPlotly } from '../../figures/plotly/trace-types.js';
import { FONT, textWidth } from '../../figures/text.js';
import { escapeXml, wrapWords } from '../../text/write.js';
import { runPlotly } from '../internals/plotly-window.js';

export interface StillPicture {
  svg: string;
  size: PictureSize;
  /** How the picture differs from the live plot. They are written under it. */
  notes: string[];
  /** Nothing could be drawn, so the notes are the whole picture. */
  isBlank: boolean;
}

const NOTE_FONT_SIZE = 12;
const NOTE_LINE = 17;
const NOTE_MARGIN = 10;

/** The still picture as SVG. The same plot gives the same text on every run. */
export function plotSvg(plot: Plot, options: SaveOptions = {}): string {
  return drawStill(plot, options).svg;
}

/** Draws any plot. What cannot be drawn is named in a note, so that it fails no notebook. */
export function drawStill(plot: Plot, options: SaveOptions): StillPicture {
  const { layout: sized, ...size } = plotSize(plot, options);
  const { data, layout, notes } = stillPlot({ data: plot.data, layout: sized });
  let svg: string | undefined;
  try {
    if (data.length > 0 || notes.length === 0) {
      const figure = plotlyFigure(data, layout, size);
      const drawn = runPlotly(
        JSON.stringify(figure),
        needsFullPlotly(figure) ? 'plotly.js-dist' : 'plotly.js-cartesian-dist-min',
      );
      svg = drawn.svg;
      if (drawn.isLegendCut) notes.push('The legend is cut short. A higher picture has room for all of it.');
    }
  } catch (error) {
    // An error from Plotly's context is no instance of this context's Error.
    notes.push(`Plotly could not draw this figure without a browser: ${(error as Error).message}.`);
  }
  if (svg !== undefined && notes.length === 0) return { svg, size, notes, isBlank: false };
  return { ...withNotes(svg, size, notes), notes, isBlank: svg === undefined };
}

function plotlyFigure(data: PlotlyObject[], layout: PlotlyObject, { width, height }: PictureSize): PlotlyFigure {
  return {
    data: data.map((trace, index) => ({ uid: `t${index}`, ...trace })),
    layout: {
      ...layout,
      width: Math.round(width),
      height: Math.round(height),
      // Text is measured as Arial. In Plotly's own font, which is wider, a legend would be cut off.
      font: { family: FONT, ...layout.font },
      // A still legend cannot scroll, so it may take more than Plotly's half of the height.
      legend: { ...(layout.legend?.orientation === 'h' && { maxheight: 0.75 }), ...layout.legend },
    },
    config: { staticPlot: true },
  };
}

function withNotes(svg: string | undefined, size: PictureSize, notes: string[]): { svg: string; size: PictureSize } {
  const top = svg === undefined ? 0 : Math.round(size.height);
  const fits = (line: string): boolean => textWidth(line, NOTE_FONT_SIZE) <= size.width - 2 * NOTE_MARGIN;
  const lines = notes.flatMap((note) => wrapWords(note.split(' '), fits));
  const height = NOTE_LINE * lines.length + 2 * NOTE_MARGIN;
  const strip =
    `<g font-family="${FONT}" font-size="${NOTE_FONT_SIZE}" fill="#52606d">` +
    `<rect y="${top}" width="${size.width}" height="${height}" fill="#f5f7fa"/>` +
    lines
      .map(
        (line, i) =>
          `<text x="${NOTE_MARGIN}" y="${top + NOTE_MARGIN + NOTE_FONT_SIZE + NOTE_LINE * i}">${escapeXml(line)}</text>`,
      )
      .join('') +
    '</g></svg>';
  const start = svg?.replace(/<\/svg>$/, '') ?? '<svg xmlns="http://www.w3.org/2000/svg">';
  const grown = { ...size, height: top + height };
  return { svg: resizeSvg(start + strip, { ...grown, zoom: 1 }), size: grown };
}
