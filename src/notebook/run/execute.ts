// Runs the code cells of one notebook on a kernel of its own.
import path from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import { messageOf } from '../../core/index.js';
import { SHOWN, decode, draw } from '../display/shown.js';
import type { Drawn, Shown } from '../display/shown.js';
import { Kernel } from '../kernel/client.js';
import type { Message } from '../kernel/client.js';
import type { MimeBundle } from '../kernel/host.js';
import { joined } from './ipynb.js';
import type { Cell, Notebook } from './ipynb.js';

/** One thing that a cell put out: printed text, our figures, or a display from other code. */
export type Result = { stream: string; text: string } | { shown: Shown<Drawn> } | { bundle: MimeBundle; id?: string };

export interface Run {
  /** For each cell of the notebook, in order. */
  results: Result[][];
  /** The files that the library read, looked for or wrote. */
  touched: string[];
}

/** A cell failed, hung or took the kernel down. */
export class CellFailure extends Error {
  constructor(file: string, cells: Cell[], index: number, cause: string) {
    const start = joined(cells[index].source).trim().split('\n')[0].trim().slice(0, 72);
    super(`${file}, cell ${index + 1} (${start}):\n${cause.trim().replace(/^/gm, '  ')}`);
  }
}

const DEFAULT_TIMEOUT = 120;
const START_TIMEOUT = 120;

/** tslab prints this for an error that no cell awaited, and still reports success. */
const STRAY_ERROR = /^(UnhandledPromiseRejection|UncaughtException): /m;

export function isRunnable(cell: Cell): boolean {
  return cell.cell_type === 'code' && joined(cell.source).trim() !== '';
}

/** `timeout` is in seconds, for each cell. */
export async function execute(notebook: Notebook, file: string, timeout = DEFAULT_TIMEOUT): Promise<Run> {
  const { cells } = notebook;
  const results: Result[][] = cells.map(() => []);
  if (!cells.some(isRunnable)) return { results, touched: [] };
  const kernel = new Kernel(path.dirname(path.resolve(file)));
  const errorText = (index: number): string =>
    results[index].flatMap((result) => ('stream' in result && result.stream === 'stderr' ? result.text : [])).join('');
  const heard: [number, Message][] = [];
  let at = cells.findIndex(isRunnable);
  let ok = true;
  try {
    await within(START_TIMEOUT, kernel.ready(), `The kernel did not start within ${START_TIMEOUT} s.`);
    const late = `The cell did not finish within ${timeout} s. If it needs longer, raise --timeout.`;
    for (const [index, cell] of cells.entries()) {
      if (!ok || !isRunnable(cell)) continue;
      at = index;
      const code = joined(cell.source).replaceAll('\r\n', '\n');
      ok = await within(
        timeout,
        kernel.execute(code, (message) => heard.push([index, message])),
        late,
      );
    }
    await within(timeout, kernel.flush(), late);
    kernel.stop();
    // Plots are drawn only now, so that drawing never counts against a cell's time.
    const failed = at;
    for (const [index, message] of heard) {
      at = index;
      if (ok || message.type === 'stream') record(results, index, message);
    }
    at = ok ? cells.findIndex((_, index) => STRAY_ERROR.test(errorText(index))) : failed;
    if (at >= 0) throw new Error(errorText(at).replace(/^\s+at .*\n/gm, '') || 'The cell failed, and gave no message.');
  } catch (error) {
    throw new CellFailure(file, cells, at, messageOf(error));
  } finally {
    kernel.stop();
  }
  return { results, touched: [...kernel.touched] };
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
    results[index].push(SHOWN in bundle ? { shown: draw(decode(bundle[SHOWN] as string)) } : { bundle, id });
  }
}

/** Counts whole ticks, so that time which this process spends drawing for another notebook is not held against the cell. */
async function within<T>(seconds: number, work: Promise<T>, message: string): Promise<T> {
  const tick = 100;
  let left = (seconds * 1000) / tick;
  let timer: NodeJS.Timeout | undefined;
  const expired = new Promise<never>((_, reject) => {
    timer = setInterval(() => --left < 0 && reject(new Error(message)), tick);
  });
  try {
    return await Promise.race([work, expired]);
  } finally {
    clearInterval(timer);
  }
}
