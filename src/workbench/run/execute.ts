// Runs the code cells of one notebook on a kernel of its own.
import path from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import { messageOf } from '../../papers/base/index.js';
import { WARNING } from '../cells/names.js';
import type { Findings, NotebookTypes } from '../internals/type-checker.js';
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

/** The warnings that faultbook printed under the cells, as lines for the terminal. */
export function warningsOf({ results }: Run, file: string): string[] {
  return results.flatMap((all, index) =>
    all
      .flatMap((result) => ('stream' in result && result.stream === 'stderr' ? result.text.split('\n') : []))
      .filter((line) => line.startsWith(WARNING))
      .map((line) => `warning: ${file}, ${cellLabel(index)}: ${line.slice(WARNING.length)}`),
  );
}

export interface ExecutionOptions {
  /** In seconds, for each cell and for drawing each of its figures. */
  timeout?: number;
  /** Makes a type error a warning. It is one anyway in a notebook that was downloaded from a page. */
  allowTypeErrors?: boolean;
  /** An error in the cell with this index, or in a later one, does not end the run. */
  mayFailFrom?: number;
  /** Whether the notebook will run again with other seeds. The kernel for the next run is then started ahead. */
  repeated?: boolean;
}

export async function execute(notebook: Notebook, file: string, options: ExecutionOptions = {}): Promise<Run> {
  const execution = new Execution(file, options);
  return execution.run(notebook).finally(() => execution.stop());
}

/** Runs of one notebook, each from the top on a new kernel, so that no run sees another's state. Always call `stop`. */
export class Execution {
  private readonly timeout: number;
  private readonly folder: string;
  /** The kernel of the current run, and the one that is warming up for the next. */
  private readonly kernels: { kernel: Kernel; ready: Promise<void> }[] = [];
  /** The type checker's findings by the index of the cell. A seed changes no type, so each cell is checked once. */
  private readonly findings = new Map<number, Findings>();
  /** Drawn figures by their encoded data. Most are the same for every seed. */
  private readonly drawn = new Map<string, Promise<Shown<Drawn>>>();
  private failure?: CellFailure;
  private drawings: Promise<void>[] = [];

  constructor(
    private readonly file: string,
    private readonly options: ExecutionOptions,
  ) {
    this.timeout = options.timeout ?? DEFAULT_TIMEOUT;
    this.folder = path.dirname(path.resolve(file));
  }

  /** After the first call, the notebook may differ only in the value of its parameter `seed`. */
  async run(notebook: Notebook): Promise<Run> {
    const { cells } = notebook;
    const run = emptyRun(notebook);
    if (!cells.some(isRunnable)) return run;
    while (this.kernels.length < (this.options.repeated ? 2 : 1)) this.startKernel();
    const { kernel, ready } = this.kernels[0];
    let at = cells.findIndex(isRunnable);
    try {
      const allowErrors = this.options.allowTypeErrors || notebook.metadata?.faultbook?.fromPage;
      let types: NotebookTypes = { folder: this.folder, declarations: '', modules: {}, allowErrors };
      for (const [index, cell] of cells.entries()) {
        if (this.failure || !isRunnable(cell)) continue;
        at = index;
        const [code, label] = [cellSource(cell), cellLabel(index)];
        if (!this.findings.has(index)) {
          const limit = this.limit("The cell's types were not checked");
          const checked = await checker.run('checkCell', { types, code, label }, limit);
          types = checked.types;
          this.findings.set(index, checked);
        }
        const hear = (message: Message): void => this.hear(cells, run, index, message);
        const { error, warnings = [] } = this.findings.get(index)!;
        for (const text of warnings) hear({ type: 'stream', content: { name: 'stderr', text: `${WARNING}${text}\n` } });
        await ready;
        if (error) hear({ type: 'error', content: { ...error } });
        else await this.inTime(kernel.execute(code, label, hear));
      }
      if (!this.failure) {
        const { modules, values } = await this.inTime(kernel.finish());
        Object.assign(run, { modules, values: cells.map((_, index) => values[cellLabel(index)] ?? {}) });
      }
    } catch (error) {
      this.failure ??= new CellFailure(this.file, cells, at, messageOf(error));
    }
    this.kernels.shift()?.kernel.stop();
    if (!this.failure) await Promise.all(this.drawings.splice(0));
    if (this.failure) throw this.failure;
    for (const index of run.failed) run.results[index] = [];
    return run;
  }

  stop(): void {
    for (const { kernel } of this.kernels.splice(0)) kernel.stop();
  }

  private startKernel(): void {
    const kernel = new Kernel(this.folder);
    const ready = within(START_TIMEOUT, kernel.ready(), `The kernel did not start within ${START_TIMEOUT} s.`);
    // A failure is reported by the run that waits for this kernel.
    ready.catch(() => {});
    this.kernels.push({ kernel, ready });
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
    const encoded = data[SHOWN] as string;
    const result = { shown: decode<Shown<Drawn>>(encoded) };
    run.results[index].push(result);
    if (!result.shown.figures.some(({ kind }) => kind === 'plot')) return;
    const drawing = this.drawn.get(encoded) ?? painter.run('draw', result.shown, this.limit('A plot was not drawn'));
    this.drawn.set(encoded, drawing);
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
