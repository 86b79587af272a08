// What `save` puts into a file. Node and the browser share this, and each renders pictures in its own way.
import { FaultbookError, checkChoice, checkKeys, checkPositive, refuse } from '../core/index.js';
import { writeCsv } from '../formats/index.js';
import { checkFigures } from './check.js';
import type { Drawing, Figure, Plot, PlotlyFigure } from './figure.js';
import { keysOf, pickColumns } from './rows.js';
import { tableLatex } from './table-latex.js';
import { tableMarkdown } from './table-text.js';
import { table } from './table.js';

/** The size of a saved picture. */
export interface SaveOptions {
  /** The width of a plot in pixels; 720 by default. */
  width?: number;
  /** The height of a plot in pixels; by default as high as it is shown. */
  height?: number;
  /** Pixels of a PNG for each pixel of the figure; 3 by default, which is 300 dpi at 18 cm wide. */
  scale?: number;
}

/** A picture that is still to be rendered. */
export interface PictureFile {
  picture: Plot | Drawing;
  format: 'svg' | 'png' | 'pdf';
  options: SaveOptions;
}

export type FileContent = { text: string } | PictureFile;

const ENDINGS = {
  plot: ['.svg', '.png', '.pdf', '.csv'],
  drawing: ['.svg', '.png', '.pdf', '.csv'],
  table: ['.csv', '.md', '.tex'],
  prose: ['.md'],
};

/** Checks the arguments of `save`, and gives either the file's text or the picture to render into it. */
export function fileContent(
  content: Figure | PlotlyFigure | readonly object[] | string,
  file: string,
  options: SaveOptions = {},
): FileContent {
  if (typeof file !== 'string') refuse('file', file, 'a file name');
  checkKeys('the options of save', options, ['width', 'height', 'scale']);
  for (const [name, value] of Object.entries(options)) if (value !== undefined) checkPositive(name, value);
  if (typeof content === 'string') return { text: content };

  const [figure] = checkFigures('What is saved', Array.isArray(content) ? table(content) : content);
  const given = file.match(/\.[^./\\]*$/)?.[0].toLowerCase() ?? '';
  const ending = checkChoice(`The ending of a file for a ${figure.kind}`, given, ENDINGS[figure.kind]);
  if (figure.kind !== 'plot' && (options.width ?? options.height) !== undefined) {
    throw new FaultbookError(`Only a plot takes a width or a height; a ${figure.kind} has its own size.`);
  }
  if (figure.kind === 'prose') return { text: `${figure.markdown}\n` };
  if (ending === '.csv') {
    const keys = figure.kind === 'table' ? figure.columns.map(({ key }) => key) : keysOf(figure.rows);
    return { text: writeCsv(keys, pickColumns(figure.rows, keys)) };
  }
  if (figure.kind === 'table') return { text: ending === '.md' ? tableMarkdown(figure) : tableLatex(figure) };
  return { picture: figure, format: ending.slice(1) as PictureFile['format'], options };
}
