import path from 'node:path';
import type { Drawing, Figure, Plot, PlotlyFigure } from '../../figures/figure.js';
import { fileContent, type PictureFile } from '../../figures/file-content.js';
import {
  drawingSize,
  isForPrint,
  pngScale,
  resizeSvg,
  type PictureSize,
  type SaveOptions,
} from '../../figures/picture-size.js';
import { FONT } from '../../figures/text.js';
import { FaultbookError } from '../../papers/base/index.js';
import { currentHost, offerUnderSliders } from '../cells/display.js';
import { writeWhole } from '../files.js';
import { hideSeams, svgToPdf } from './pdf.js';
import { drawStill } from './plot-svg.js';
import { svgToPng } from './png.js';

/** The smallest text that journals commonly accept, in points. */
const SMALLEST_PRINT = 6;

/**
 * Writes a figure, a table or rows to a file, in the format that the file's name ends with. A plot or drawing saves as
 * .pdf, .svg or .png, and its numbers as .csv. A table, or a list of rows, saves as .csv, .md or .tex (booktabs).
 *
 * @param content A plot, drawing, table or prose; a plain Plotly figure; a list of rows; or a text, written as it is.
 * @param file The file's name. A folder that is missing is made.
 * @param options The size of a picture.
 * @example
 * const rows = sweep({ versions: [1, 3, 5] }, ({ versions }) => votingFailure(0.1, { versions }));
 * const plot = linePlot(rows, { x: 'versions', y: 'value', yScale: 'log' });
 * save(plot, 'figures/voting.pdf', { widthMm: 85, fontSizePt: 8 });
 * save(plot, 'figures/voting.csv');
 * new TextDecoder().decode(readDataFile('figures/voting.csv')).split('\n')[0]; // → 'versions,value'
 */
export function save(
  content: Figure | PlotlyFigure | readonly object[] | string,
  file: string,
  options: SaveOptions = {},
): void {
  const made = fileContent(content, file, options);
  offerUnderSliders(file, made);
  writeWhole(file, 'text' in made ? made.text : render(made, file));
  currentHost()?.note({ file: path.resolve(file) });
  // What a cell has written replaces an attached file of the same name.
  currentHost()?.attached?.delete(file);
}

function render({ picture, format, options }: PictureFile, file: string): string | Uint8Array {
  const { svg, size, notes } = picture.kind === 'plot' ? drawPlot(picture, options) : scaleDrawing(picture, options);
  const forPrint = isForPrint(options);
  const sized = (unit?: 'mm'): string => (forPrint || size.zoom !== 1 ? resizeSvg(svg, size, unit) : svg);
  const family = picture.kind === 'plot' ? (picture.layout.font?.family ?? FONT) : FONT;
  if (format === 'pdf' && !/^["']?(Arial|Helvetica|Arimo|Liberation Sans|sans-serif)/i.test(family)) {
    notes.push(`A PDF is set in Arimo, which is like Arial. For ${family}, save as SVG.`);
  }
  for (const note of notes) console.warn(`${file}: ${note}`);
  if (format === 'svg') return `${sized(forPrint ? 'mm' : undefined)}\n`;
  if (format === 'pdf') return svgToPdf(sized());
  return svgToPng(hideSeams(sized()), pngScale(options), forPrint);
}

interface Rendered {
  svg: string;
  size: PictureSize;
  /** How the picture differs from what was asked for. */
  notes: string[];
}

function drawPlot(plot: Plot, options: SaveOptions): Rendered {
  const still = drawStill(plot, options);
  if (!still.isBlank) return still;
  throw new FaultbookError(
    `There is no picture to save. ${still.notes.join(' ')} Show the plot in a built page, or save its numbers as CSV.`,
    { code: 'unsupported' },
  );
}

function scaleDrawing(drawing: Drawing, options: SaveOptions): Rendered {
  const { fontSizePt, ...size } = drawingSize(drawing, options);
  const isSmall = options.widthMm !== undefined && fontSizePt < 0.99 * (options.fontSizePt ?? SMALLEST_PRINT);
  const note = `To fit ${options.widthMm} mm, the drawing's text shrinks to ${fontSizePt.toFixed(1)} pt.`;
  return { svg: drawing.svg, size, notes: isSmall ? [note] : [] };
}
