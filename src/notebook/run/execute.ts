// Runs the code cells of one notebook on a kernel of its own.
import path from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import { messageOf } from '../../core/index.js';
import { cellSource } from '../../formats/index.js';
import type { Cell, MimeBundle, Notebook } from '../../formats/index.js';
import { SHOWN, decode } from '../display/shown.js';
import type { Drawn, Shown } from '../display/shown.js';
import { Kernel } from '../kernel/client.js';
import type { Message } from '../kernel/client.js';
import type { PageRecord } from '../kernel/page-record.js';
import { Thread } from './thread.js';
import { within } from './within.js';

/** One thing that a cell put out: printed text, our figures, or a display from other code. */
export type Result = { stream: string; text: string } | { shown: Shown<Drawn> } | { bundle: MimeBundle; id?: string };

export interface Run extends Omit<PageRecord, 'values'> {
  /** Both lists have an entry for each cell of the notebook, in order. */
  results: Result[][];
  values: PageRecord['values'][string][];
}

/** The run of a notebook in which no cell ran. */
export function emptyRun({ cells }: Notebook): Run {
  return { results: cells.map(() => []), values: [], touched: [], files: {}, tooLarge: [], modules: {} };
}

/** A cell failed, hung or took the kernel down. */
export class CellFailure extends Error {
  constructor(file: string, cells: Cell[], index: number, cause: string) {
    const start = cellSource(cells[index]).trim().split('\n')[0].trim().slice(0, 72);
    super(`${file}, ${cellLabel(index)} (${start}):\n${cause.trim().replace(/^/gm, '  ')}`);
  }
}

const DEFAULT_TIMEOUT = 120;
/** The seconds that a kernel may take to start. */
const START_TIMEOUT = 120;
/** A thread gets these seconds on top of the time-out, to load the compiler or Plotly. */
const LOADING_SECONDS = 20;

const [checker, painter] = [new Thread(), new Thread()];

export function isRunnable(cell: Cell): boolean {
  return cell.cell_type === 'code' && cellSource(cell).trim() !== '';
}

/** Cells are counted from 1, those with text included. */
function cellLabel(index: number): string {
  return `cell ${index + 1}`;
}

/** `timeout` is in seconds, for each cell and for drawing each of its figures. */
export async function execute(notebook: Notebook, file: string, timeout = DEFAULT_TIMEOUT): Promise<Run> {
  const { cells } = notebook;
  const results: Result[][] = cells.map(() => []);
  if (!cells.some(isRunnable)) return emptyRun(notebook);
  const folder = path.dirname(path.resolve(file));
  const late = (what: string): string => `${what} within ${timeout} s. If it needs longer, raise --timeout.`;
  const limit = (what: string): { seconds: number; late: string } => ({
    seconds: timeout + LOADING_SECONDS,
    late: late(what),
  });
  const kernel = new Kernel(folder);
  const drawings: Promise<void>[] = [];
  let failure: CellFailure | undefined;
  const fail = (index: number, cause: string): void => void (failure ??= new CellFailure(file, cells, index, cause));

  const hear = (index: number, message: Message): void => {
    const data = message.content.data as MimeBundle | undefined;
    if (message.type === 'error') return fail(index, (message.content.traceback as string[]).join('\n'));
    if (!data?.[SHOWN]) return record(results, index, message);
    const result = { shown: decode<Shown<Drawn>>(data[SHOWN] as string) };
    results[index].push(result);
    if (!result.shown.figures.some(({ kind }) => kind === 'plot')) return;
    const drawing = painter.run('draw', result.shown, limit('A plot was not drawn'));
    drawings.push(
      drawing.then(
        (shown) => void (result.shown = shown),
        (error) => fail(index, messageOf(error)),
      ),
    );
  };

  let at = cells.findIndex(isRunnable);
  try {
    const ready = within(START_TIMEOUT, kernel.ready(), `The kernel did not start within ${START_TIMEOUT} s.`);
    ready.catch(() => {});
    let types = { folder, declarations: '', modules: {} };
    for (const [index, cell] of cells.entries()) {
      if (failure || !isRunnable(cell)) continue;
      at = index;
      const [code, label] = [cellSource(cell), cellLabel(index)];
      const checked = await checker.run(
        'checkCell',
        { types, code, label },
        limit("The cell's types were not checked"),
      );
      if (checked.error) throw new Error(checked.error.traceback.join('\n'));
      types = checked.types;
      await ready;
      const running = kernel.execute(code, label, (message) => hear(index, message));
      await within(timeout, running, late('The cell did not finish'));
    }
    const kept = await within(timeout, kernel.finish(), late('The cell did not finish'));
    kernel.stop();
    if (!failure) await Promise.all(drawings);
    if (!failure) return { ...kept, results, values: cells.map((_, index) => kept.values[cellLabel(index)] ?? {}) };
  } catch (error) {
    fail(at, messageOf(error));
  } finally {
    kernel.stop();
  }
  throw failure;
}

function record(results: Result[][], index: number, { type, content }: Message): void {
  const last = results[index].at(-1);
  const bundle = content.data as MimeBundle;
  const id = (content.transient as { display_id?: string } | undefined)?.display_id;
  if (type === 'stream') {
    const text = stripVTControlCharacters(content.text as string);
    if (last && 'stream' in last && last.stream === content.name) last.text += text;
    else results[index].push({ stream: content.name as string, text });
  } else if (type === 'update_display_data') {
    for (const result of results.flat()) if ('bundle' in result && result.id === id) result.bundle = bundle;
  } else if (type === 'display_data') {
    results[index].push({ bundle, id });
  }
}
