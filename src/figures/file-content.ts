// What `save` puts into a file. Node and the browser share this, and each renders pictures in its own way.
import { FaultbookError, checkChoice, refuse } from '../papers/base/index.js';
import { rowsWithAddedTraces } from './added-traces.js';
import { checkFigures } from './check.js';
import { writeCsv } from './csv.js';
import type { Drawing, Figure, Plot, PlotlyFigure } from './figure.js';
import { checkSaveOptions, type SaveOptions } from './picture-size.js';
import { collectKeys, pickColumns } from './rows.js';
import { tableLatex, tableMarkdown } from './table-text.js';
import { table, tableKeys } from './table.js';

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
  checkSaveOptions(options);
  if (typeof content === 'string') return { text: content };

  const [figure] = checkFigures('What is saved', Array.isArray(content) ? table(content) : content);
  const given = file.match(/\.[^./\\]*$/)?.[0].toLowerCase() ?? '';
  const ending = checkChoice(`The ending of a file for a ${figure.kind}`, given, ENDINGS[figure.kind]);
  if (figure.kind !== 'plot' && (options.width ?? options.height ?? options.heightMm) !== undefined) {
    const hint = figure.kind === 'drawing' ? ' To scale it, give widthMm or fontSizePt.' : '';
    throw new FaultbookError(`Only a plot takes a width or a height; a ${figure.kind} has its own size.${hint}`);
  }
  if (figure.kind === 'prose') return { text: `${figure.markdown}\n` };
  if (ending === '.csv') {
    const rows = figure.kind === 'plot' ? rowsWithAddedTraces(figure) : figure.rows;
    const keys = figure.kind === 'table' ? tableKeys(figure.columns) : collectKeys(rows);
    return { text: writeCsv(keys, pickColumns(rows, keys)) };
  }
  if (figure.kind === 'table') return { text: ending === '.md' ? tableMarkdown(figure) : tableLatex(figure) };
  return { picture: figure, format: ending.slice(1) as PictureFile['format'], options };
}
