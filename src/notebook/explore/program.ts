// An explorer in the form in which it travels to the browser, which uses this file too.
import { checkFigures } from '../../figures/index.js';
import type { Drawing, Plot, Table } from '../../figures/index.js';
import { FaultbookError } from '../../core/index.js';
import type { Control, Setting } from './controls.js';

export type Picture = Plot | Drawing | Table;

export interface Explorer {
  controls: Record<string, Control>;
  /** A function expression of `library` that returns the callback and its data. */
  program: string;
}

/** The function from settings to pictures. Node draws the default picture with it too, so the two cannot differ. */
export function revive({ program }: Explorer, library: object): (settings: Record<string, Setting>) => Picture[] {
  const [callback, data] = new Function(`return ${program}`)()(library);
  return (settings) => {
    const figures = checkFigures('What an explorer returns', callback({ ...settings }, data));
    if (figures.every((figure) => figure.kind !== 'prose')) return figures;
    throw new FaultbookError(
      'An explorer shows plots, drawings and tables, but not prose. Put the words in a caption.',
    );
  };
}
