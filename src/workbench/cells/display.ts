// `show` and `explore`, and how they reach the kernel or the page that runs the cell.
import { checkFigures, isFigure } from '../../figures/check.js';
import { describe } from '../../figures/figure-html.js';
import type { Drawing, Figure, Plot, PlotlyFigure, Table } from '../../figures/figure.js';
import type { FileContent } from '../../figures/file-content.js';
import { tableText } from '../../figures/table-text.js';
import { FaultbookError, refuse } from '../../papers/base/index.js';
import { HOST, type ProgressHost } from '../../study/progress.js';
import type { AttachedFiles } from './attached-files.js';
import {
  checkModelParameters,
  type Controls,
  type ExplorerState,
  type ModelParameters,
  type Settings,
  type Values,
} from './controls.js';
import { WARNING } from './names.js';

/** What an explorer can show. */
export type Picture = Plot | Drawing | Table;

/** An explorer's callback, and the third argument of `explore`. */
export interface Model {
  callback: (settings: Values, data: unknown) => unknown;
  data: unknown;
  /** The parameters that were given as plain numbers, and so have no control. */
  fixed?: Values;
}

/** What an explorer's callback gives at some settings. */
export interface Computed {
  pictures: Picture[];
  /** The files that it has saved, by their names without a folder. */
  files: Map<string, FileContent>;
}

/** All that the browser needs to show an explorer's controls. */
export interface ExplorerView {
  controls: Controls;
  /** The state in which it starts, if a comment in its cell gives one. */
  start?: ExplorerState;
  /** The names of the files that its callback saves at first. */
  files?: string[];
}

/** An explorer in the form in which it travels to the browser. */
export interface Explorer extends ExplorerView {
  /** The text from which `revive` makes the model. */
  program: string;
  /** The packages that it loads. */
  packages: string[];
}

/** The library's functions that cannot run in a browser, because z3 cannot. */
export const NODE_FUNCTIONS = ['analyzeHazard'];

/** The kernel, or the worker of a page. */
export interface Host extends ProgressHost {
  show: (figures: Figure[]) => void;
  explore: (controls: Controls, model: Model) => void;
  note: (note: Note) => void;
  /** On the kernel, the files that the notebook has brought along. */
  attached?: AttachedFiles;
}

/** What a build needs to know of a cell, beside its outputs. */
export type Note =
  /** A file was looked for or written. If it was read, `read` has the name that the cell gave, and the bytes. */
  { file: string; read?: { name: string; bytes: Uint8Array } } | { answer: Answer } | { variant: VariantNote };

/** What a student's answer is held to. */
export interface AnswerOptions {
  /** What is asked for, which the student sees beside the box. `_{…}` is a subscript. The default is "Answer". */
  label?: string;
  /** The relative error that is still right; 0.01 by default. Use 0 for a count. */
  tolerance?: number;
  /** The absolute error that is still right, for a value at or near zero; 0 by default. */
  absolute?: number;
  /** What `faultbook mark` gives for a right answer; 1 by default. */
  points?: number;
  /** The letter of the part that this answers, such as `'b'`. By default, answers go to the parts in order. */
  part?: string;
  /** Gives a box for some sentences, which the teacher reads. The value is the model answer, and is never checked. */
  inWords?: boolean;
}

export interface Answer extends AnswerOptions {
  /** A number with all its digits, or else the text that is right. */
  value: string;
  isNumber: boolean;
}

/** One call of `variant`. */
export interface VariantNote {
  seed: number;
  /** The lists that it drew from, with each value replaced by the index at which that value first stands. */
  choices: Record<string, number[]>;
  drawn: Record<string, number | string>;
}

/** Nothing in a plain script. */
export function currentHost(): Host | undefined {
  return (globalThis as { [HOST]?: Host })[HOST];
}

export function setHost(host: Host | undefined): void {
  Object.assign(globalThis, { [HOST]: host });
}

/**
 * Displays plots, drawings, tables and prose under the cell. A cell's last expression is shown without it.
 * In a plain script it prints them as text.
 *
 * @param figures Figures, or lists of them. A plain Plotly figure, `{ data, layout }`, is one too.
 * @example
 * const odds = table([{ versions: 3, failure: 0.028 }]);
 * show(odds, { data: [{ x: [1, 2], y: [3, 4] }] }); // → undefined
 */
export function show(...figures: (Figure | PlotlyFigure | readonly (Figure | PlotlyFigure)[])[]): void {
  const checked = checkFigures('What is shown', figures);
  const host = currentHost();
  if (host) host.show(checked);
  else checked.forEach((figure) => console.log(plainText(figure)));
}

/**
 * Shows sliders and other controls over a plot, table or drawing, which the browser recomputes as they move.
 * The callback may use the notebook's own functions, data and models, and whatever they import that runs in a browser.
 * A file that it saves is written once, for the first settings, and has a button that downloads it for the current ones.
 *
 * @param controls One control for each setting, with its range and its first value. A plain number is held fixed.
 * @param callback Makes a picture, or a list of them, from the settings. It must be synchronous.
 * @param data Passed to the callback as its second argument. It is rarely needed, as the callback sees the notebook.
 * @example
 * const risk = (p: number) => probability(faultTree(and('A', 'B'), { A: p, B: 0.1 }));
 * explore({ p: { label: 'P(A)', min: 0, max: 1, value: 0.2 } }, ({ p }) => table({ risk: risk(p) }));
 * risk(0.2); // → 0.02
 */
export function explore<const C extends ModelParameters, D = undefined>(
  controls: C,
  callback: (settings: Settings<C>, data: D) => Picture | PlotlyFigure | readonly (Picture | PlotlyFigure)[],
  data?: D,
): void {
  const settings = checkModelParameters(controls, 'control');
  if (typeof callback !== 'function') refuse('The callback of explore', callback, 'a function');
  const ofType = (type: string): object =>
    Object.fromEntries(Object.entries(controls).filter(([, control]) => typeof control === type));
  const model = { callback, data, fixed: ofType('number') } as Model;
  const host = currentHost();
  if (host) host.explore(ofType('object') as Controls, model);
  else show(runCallback(model, settings).pictures);
}

/** While an explorer's callback runs, the files that it has saved. */
let savedFiles: Computed['files'] | undefined;

/** Hands a saved file to the explorer whose callback is running, and returns whether there is one. */
export function offerUnderSliders(file: string, content: FileContent): boolean {
  savedFiles?.set(file.split(/[\\/]/).at(-1)!, content);
  return savedFiles !== undefined;
}

export function runCallback(model: Model, settings: Values): Computed {
  const files = (savedFiles = new Map());
  try {
    return { pictures: computePictures(model, settings), files };
  } finally {
    savedFiles = undefined;
  }
}

function computePictures({ callback, data, fixed }: Model, settings: Values): Picture[] {
  const result = callback({ ...fixed, ...settings }, data);
  if (result instanceof Promise) {
    result.catch(() => {});
    throw new FaultbookError('The callback of explore cannot be async. Await what it needs before explore is called.');
  }
  const figures = checkFigures('What an explorer returns', result);
  if (figures.every((figure) => figure.kind !== 'prose')) return figures.map(withFirstRows);
  throw new FaultbookError('An explorer shows plots, drawings and tables, but not prose. Put the words in a caption.');
}

/** A browser takes minutes to lay out a table with hundreds of thousands of rows. */
const MAX_SHOWN_ROWS = 1000;

/** A figure as it is displayed. A long table is cut to its first rows, and its caption says so. */
export function withFirstRows<F extends Figure>(figure: F): F {
  if (figure.kind !== 'table') return figure;
  const { rows, caption, maxRows = MAX_SHOWN_ROWS } = figure as Table;
  if (rows.length <= maxRows) return figure;
  const [shown, all] = [maxRows, rows.length].map((count) => count.toLocaleString('en'));
  const remark = `The first ${shown} of ${all} rows. save(rows, 'rows.csv') writes them all, and the option maxRows shows more.`;
  return { ...figure, rows: rows.slice(0, maxRows), caption: caption ? `${caption} ${remark}` : remark };
}

/** Prints one line under the running cell. `faultbook run` and `build` also report it. */
export function warn(text: string): void {
  console.warn(WARNING + text);
}

export function plainText(figure: Figure): string {
  if (figure.kind === 'prose') return figure.markdown;
  return figure.kind === 'table' ? tableText(figure) : `[${describe(figure)}]`;
}

/** A figure, or a list of figures, is displayed. Any other value is printed. */
export function showLastValue(value: unknown): void {
  if (isFigure(value) || (Array.isArray(value) && value.length > 0 && value.every(isFigure))) show(value as Figure);
  else if (value !== undefined && value !== null) console.log(value);
}
