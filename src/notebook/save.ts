import path from 'node:path';
import { FaultbookError } from '../core/index.js';
import { FONT, fileContent } from '../figures/index.js';
import type { Figure, PictureFile, PlotlyFigure, SaveOptions } from '../figures/index.js';
import { plotSvg } from './display/plot-svg.js';
import { writeWhole } from './files.js';
import { currentHost } from './kernel/host.js';
import { requirePackage } from './package.js';

const MAX_PIXELS = 2e8;

/**
 * Writes a file, in the format that its name ends with. A plot or drawing saves as .svg or .png, and its data as
 * .csv. A table, or a list of rows, saves as .csv, .md or .tex (booktabs). A text is written as it is.
 */
export function save(
  content: Figure | PlotlyFigure | readonly object[] | string,
  file: string,
  options: SaveOptions = {},
): void {
  const made = fileContent(content, file, options);
  writeWhole(file, 'text' in made ? made.text : render(made));
  currentHost()?.touch(path.resolve(file));
}

function render({ picture, format, options }: PictureFile): string | Uint8Array {
  if (format === 'pdf') throw new FaultbookError('Save as .svg or .png.', { code: 'unsupported' });
  const svg = picture.kind === 'plot' ? plotSvg(picture, options) : picture.svg;
  return format === 'svg' ? `${svg}\n` : png(svg, options.scale ?? 3);
}

function png(svg: string, scale: number): Uint8Array {
  const { Resvg } = requirePackage('@resvg/resvg-js') as typeof import('@resvg/resvg-js');
  const probe = `<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"><text y="9" font-family="${FONT}">M</text></svg>`;
  if (!new Resvg(probe).render().pixels.some(Boolean)) {
    throw new FaultbookError(
      'A PNG needs a font, and none is installed. Install Arial or Liberation Sans, or save as SVG.',
    );
  }
  const image = new Resvg(svg, { fitTo: { mode: 'zoom', value: scale }, background: '#fff' });
  if (image.width * image.height * scale ** 2 > MAX_PIXELS) {
    throw new FaultbookError(
      `The PNG would have over ${MAX_PIXELS / 1e6} million pixels. Lower the option scale, or save as SVG.`,
    );
  }
  return image.render().asPng();
}
