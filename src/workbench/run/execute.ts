// Runs the code cells of one notebook on a kernel of its own.
import path from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import { messageOf } from '../../papers/base/index.js';
import { cellSource, type Cell, type MimeBundle, type Notebook } from '../ipynb.js';
import { Kernel, type Message } from '../kernel/client.js';
import { SHOWN, decode, type Drawn, type Shown } from '../kernel/display/shown.js';
import type { Result } from '../kernel/display/stored.js';
import { NOTE, type SentNote } from '../kernel/notes.js';
import type { PageRecord } from '../kernel/page-record.js';
import { Thread } from './thread.js';
import { within } from './within.js';

export type { Result };

export interface Run {
  /** These three lists have an entry for each cell of the notebook, in order. */
  results: Result[][];
  notes: SentNote[][];
  values: PageRecord['values'][string][];
  modules: PageRecord['modules'];
  /** The indices of the cells that were allowed to fail, and did. They have no results. */
  failed: number[];
}

/** The run of a notebook in which no cell ran. */
export function emptyRun({ cells }: Notebook): Run {
  return { results: cells.map(() => []), notes: cells.map(() => []), values: [], modules: {}, failed: [] };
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

export interface ExecutionOptions {
  /** In seconds, for each cell and for drawing each of its figures. */
  timeout?: number;
  /** An error in the cell with this index, or in a later one, does not end the run. */
  mayFailFrom?: number;
  /** Whether the notebook will run again with other seeds. */
  repeated?: boolean;
}

export async function execute(notebook: Notebook, file: string, options: ExecutionOptions = {}): Promise<Run> {
  const execution = new Execution(file, options);
  return execution.run(notebook).finally(() => execution.stop());
}

/** One notebook on a kernel of its own. Always call `stop`. */
export class Execution {
  private readonly timeout: number;
  private kernel?: Kernel;
  private previous?: Run;
  /** The cells that did not pass the type check. */
  private readonly mistyped = new Set<number>();
  private failure?: CellFailure;
  private drawings: Promise<void>[] = [];

  constructor(
    private readonly file: string,
    private readonly options: ExecutionOptions,
  ) {
    this.timeout = options.timeout ?? DEFAULT_TIMEOUT;
  }

  /** After the first call, the notebook may differ only in its parameter `seed`, which is given too. */
  async run(notebook: Notebook, seed?: number): Promise<Run> {
    const { cells } = notebook;
    if (!cells.some(isRunnable)) return emptyRun(notebook);
    if (this.previous && seed === undefined) return this.previous;
    const run = emptyRun(notebook);
    const folder = path.dirname(path.resolve(this.file));
    const kernel = (this.kernel ??= new Kernel(folder));
    let at = cells.findIndex(isRunnable);
    try {
      const late = `The kernel did not start within ${START_TIMEOUT} s.`;
      const ready = this.previous ? undefined : within(START_TIMEOUT, kernel.ready(), late);
      ready?.catch(() => {});
      const from = this.previous ? await this.resume(cells, run, seed!) : 0;
      let types = { folder, declarations: '', modules: {} };
      for (const [index, cell] of cells.entries()) {
        if (index < from || this.failure || !isRunnable(cell)) continue;
        at = index;
        const [code, label] = [cellSource(cell), cellLabel(index)];
        if (!this.previous) {
          const checked = await checker.run(
            'checkCell',
            { types, code, label },
            this.limit("The cell's types were not checked"),
          );
          types = checked.types;
          if (checked.error) this.mistyped.add(index);
          if (checked.error) this.hear(cells, run, index, { type: 'error', content: { ...checked.error } });
        } else if (this.mistyped.has(index)) run.failed.push(index);
        if (this.mistyped.has(index)) continue;
        await ready;
        const step = this.options.repeated ? index : undefined;
        await this.inTime(kernel.execute(code, { label, step }, (message) => this.hear(cells, run, index, message)));
      }
      if (!this.failure) {
        await ready;
        const { modules, values } = await this.inTime(kernel.finish());
        Object.assign(run, { modules, values: cells.map((_, index) => values[cellLabel(index)] ?? {}) });
        if (!this.options.repeated) this.stop();
        await Promise.all(this.drawings.splice(0));
      }
    } catch (error) {
      this.failure ??= new CellFailure(this.file, cells, at, messageOf(error));
    }
    if (this.failure) throw this.failure;
    for (const index of run.failed) run.results[index] = [];
    return (this.previous = run);
  }

  stop(): void {
    this.kernel?.stop();
  }

  /** Goes back to the first cell that uses the seed, and keeps the results above it. Resolves to that cell's index. */
  private async resume(cells: Cell[], run: Run, seed: number): Promise<number> {
    const mentions = cells.flatMap((cell, index) =>
      isRunnable(cell)
        ? (
            cellSource(cell)
              .replace(/(?<=^|\s)\/\/ [\w ,.]*$/gm, '')
              .match(/\bseed\b/g) ?? []
          ).map(() => index)
        : [],
    );
    // The first mention is its declaration.
    const from = await this.kernel!.rewind(mentions[1] ?? cells.length);
    const { results, notes, failed } = this.previous!;
    for (let index = 0; index < from; index++) [run.results[index], run.notes[index]] = [results[index], notes[index]];
    run.failed = failed.filter((index) => index < from);
    await this.kernel!.execute(`const seed = ${seed};`, { label: 'the seed', step: from }, () => {});
    return from;
  }

  private hear(cells: Cell[], run: Run, index: number, message: Message): void {
    const fail = (cause: string): void => void (this.failure ??= new CellFailure(this.file, cells, index, cause));
    if (message.type === NOTE) return void run.notes[index].push(message.content as SentNote);
    if (message.type === 'error') {
      if (index >= (this.options.mayFailFrom ?? Infinity)) run.failed.push(index);
      else fail((message.content.traceback as string[]).join('\n'));
      return;
    }
    const data = message.content.data as MimeBundle | undefined;
    if (!data?.[SHOWN]) return record(run.results, index, message);
    const result = { shown: decode<Shown<Drawn>>(data[SHOWN] as string) };
    run.results[index].push(result);
    if (!result.shown.figures.some(({ kind }) => kind === 'plot')) return;
    const drawing = painter.run('draw', result.shown, this.limit('A plot was not drawn'));
    this.drawings.push(
      drawing.then(
        (shown) => void (result.shown = shown),
        (error) => fail(messageOf(error)),
      ),
    );
  }

  private inTime<T>(work: Promise<T>): Promise<T> {
    return within(this.timeout, work, this.limit('The cell did not finish').late);
  }

  private limit(what: string): { seconds: number; late: string } {
    const late = `${what} within ${this.timeout} s. If it needs longer, raise --timeout.`;
    return { seconds: this.timeout + LOADING_SECONDS, late };
  }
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
