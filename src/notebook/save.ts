import path from 'node:path';
import { FONT, checkFigures, keysOf, pickColumns, table, tableLatex, tableMarkdown } from '../figures/index.js';
import type { Drawing, Figure, Plot } from '../figures/index.js';
import { writeCsv } from '../formats/index.js';
import { FaultbookError, checkChoice, checkKeys, checkPositive, refuse } from '../core/index.js';
import { plotSvg } from './display/plot-svg.js';
import { writeWhole } from './files.js';
import { currentHost } from './kernel/host.js';
import { requirePackage } from './package.js';

export interface SaveOptions {
  /** The size of a plot in pixels; by default 720 wide and as high as it is shown. */
  width?: number;
  height?: number;
  /** Pixels of a PNG for each pixel of the figure; 3 by default, which is 300 dpi at 18 cm wide. */
  scale?: number;
}

const MAX_PIXELS = 2e8;

/**
 * Writes a file, in the format that its name ends with. A plot or drawing saves as .svg or .png, and its data as
 * .csv. A table, or a list of rows, saves as .csv, .md or .tex (booktabs). A text is written as it is.
 */
export function save(content: Figure | readonly object[] | string, file: string, options: SaveOptions = {}): void {
  if (typeof file !== 'string') refuse('file', file, 'a file name');
  for (const [name, value] of Object.entries(checkKeys('the options of save', options, ['width', 'height', 'scale']))) {
    checkPositive(name, value);
  }
  const figure = Array.isArray(content) ? table(content) : content;
  writeWhole(
    file,
    typeof figure === 'string' ? figure : encode(checkFigures('What is saved', figure)[0], file, options),
  );
  currentHost()?.touch(path.resolve(file));
}

function encode(figure: Figure, file: string, options: SaveOptions): string | Uint8Array {
  const endings = {
    plot: ['.svg', '.png', '.csv'],
    drawing: ['.svg', '.png', '.csv'],
    table: ['.csv', '.md', '.tex'],
    prose: ['.md'],
  };
  const ending = checkChoice(
    `The ending of a file for a ${figure.kind}`,
    path.extname(file).toLowerCase(),
    endings[figure.kind],
  );
  if (figure.kind !== 'plot' && (options.width ?? options.height) !== undefined) {
    throw new FaultbookError(`Only a plot takes a width or a height; a ${figure.kind} has its own size.`);
  }
  if (figure.kind === 'prose') return `${figure.markdown}\n`;
  if (ending === '.csv') {
    const keys = figure.kind === 'table' ? figure.columns.map(({ key }) => key) : keysOf(figure.rows);
    return writeCsv(keys, pickColumns(figure.rows, keys));
  }
  if (figure.kind === 'table') return ending === '.md' ? tableMarkdown(figure) : tableLatex(figure);
  return ending === '.svg' ? `${svgOf(figure, options)}\n` : png(svgOf(figure, options), options.scale ?? 3);
}

function svgOf(figure: Plot | Drawing, options: SaveOptions): string {
  return figure.kind === 'plot' ? plotSvg(figure, options) : figure.svg;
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
