// Runs cells in the worker: the one that the reader asked for, those before it that must, and all after it.
import { messageOf } from '../../../papers/base/index.js';
import { fromBase64 } from '../../../text/base64.js';
import { BUNDLED_PACKAGES } from '../../cells/package-names.js';
import type { Computer } from '../view/explorer.js';
import { Stopped, WorkerClient } from '../view/worker-client.js';
import type { CellMethods, Outcome } from '../worker/notebook.js';
import type { OutputEvent } from '../worker/outputs.js';
import type { CellView } from './cell-view.js';
import type { PageContent } from './content.js';
import { Results } from './results.js';

/** A code cell as it stands when a run begins. */
export interface Job {
  view: CellView;
  label: string;
  text: string;
  /** The code of this cell and all above it. */
  code: string;
}

/** A new run waits this long for the running cell, and then ends it. */
const PATIENCE_MILLISECONDS = 500;

export class Runner {
  /** The reader's own files. One without content was opened before the page was reloaded. */
  readonly opened = new Map<string, Uint8Array | undefined>();
  private readonly worker = new WorkerClient<CellMethods, OutputEvent>('cell-worker', ({ run, output }) => {
    const [view, latest] = [...this.latest].find(([, one]) => one.run === run) ?? [];
    if (!view || !latest) return;
    view.showResults(latest.results);
    latest.results.add(output);
  });
  /** The last run of each cell. Outputs of an earlier one are dropped. */
  private readonly latest = new Map<CellView, { run: number; results: Results }>();
  private runs = 0;
  private requests = 0;
  private active?: Promise<unknown>;
  /** The generation of the worker that has the files. */
  private supplied?: number;

  constructor(
    private readonly content: PageContent,
    private readonly report: (status: string, running: boolean) => void,
  ) {}

  /** Starts the worker, so that it is ready by the time that the reader has typed. It runs no cell. */
  async prepare(): Promise<void> {
    await this.worker.provide(BUNDLED_PACKAGES);
    if (this.supplied === this.worker.generation) return;
    this.supplied = this.worker.generation;
    const { files, modules, tooLarge } = this.content;
    const data = new Map<string, Uint8Array>(Object.entries(files).map(([name, text]) => [name, fromBase64(text)]));
    for (const [name, bytes] of this.opened) {
      if (bytes) for (const known of [name, ...this.replacedBy(name)]) data.set(known, bytes);
    }
    const toOpenAgain = [...this.opened].flatMap(([name, bytes]) => (bytes ? [] : name));
    await this.worker.call('setFiles', { data, modules, tooLarge, toOpenAgain });
  }

  /** The page's own files that a file of this name stands in for. */
  replacedBy(name: string): string[] {
    const { files, modules, tooLarge } = this.content;
    return [...Object.keys({ ...files, ...modules }), ...tooLarge].filter(
      (known) => known.split(/[\\/]/).at(-1) === name,
    );
  }

  open(name: string, bytes: Uint8Array): void {
    this.opened.set(name, bytes);
    this.supplied = undefined;
  }

  stop(): void {
    this.worker.stop();
  }

  /** Ends whatever runs, without a word, because the page is about to show other cells. */
  abandon(): void {
    this.requests++;
    this.latest.clear();
    this.stop();
  }

  /** `target` is the index of the job that the reader asked for. */
  async run(jobs: Job[], target: number, download: boolean): Promise<void> {
    const request = ++this.requests;
    this.report('Running…', true);
    if (this.active) {
      const impatient = setTimeout(() => request === this.requests && this.stop(), PATIENCE_MILLISECONDS);
      await this.active;
      clearTimeout(impatient);
    }
    const isWanted = (): boolean => request === this.requests;
    if (!isWanted()) return;
    const active = (this.active = this.runJobs(jobs, target, download, isWanted).catch(messageOf));
    const status = await active;
    if (this.active === active) this.active = undefined;
    if (isWanted()) this.report(status, false);
  }

  /** Resolves to what the reader is told. */
  private async runJobs(jobs: Job[], target: number, download: boolean, isWanted: () => boolean): Promise<string> {
    await this.prepare();
    const wanted = jobs.slice(0, target + 1).map(({ view, text }) => ({ key: view.key, text }));
    let stored = 0;
    for (let index = await this.worker.call('rewind', wanted); index < jobs.length && isWanted(); index++) {
      const job = jobs[index];
      this.report(`Running ${job.label}…`, true);
      // A reader who runs a cell below an error has seen that error, and wants to go on.
      const mayFail = index < target && job.view.failed;
      const { status } = await this.runJob(job, download && index === target);
      if (status === 'needs-node') stored++;
      if (status === 'failed' && !mayFail) return `There is an error in ${job.label}, so no cell below it was run.`;
    }
    if (stored === 0) return 'Done. Every result is up to date.';
    return `Done, but ${stored === 1 ? 'one cell' : `${stored} cells`} cannot run in a page.`;
  }

  private async runJob({ view, label, text, code }: Job, download: boolean): Promise<Outcome> {
    const { generation } = this.worker;
    const computerFor = (key: number): Computer => ({
      compute: async (settings) => {
        if (generation !== this.worker.generation) throw new Error('Run this cell again to use its controls.');
        return this.worker.call('compute', key, settings);
      },
      stop: () => this.stop(),
    });
    const latest = { run: this.runs++, results: new Results(computerFor, download) };
    this.latest.set(view, latest);
    view.section.ariaBusy = 'true';
    try {
      const storedValues = this.content.values[view.originIndex ?? -1];
      const outcome = await this.worker.call('run', { key: view.key, label, text, storedValues }, latest.run);
      if (outcome.status === 'needs-node') {
        this.latest.delete(view);
        view.keepStored(outcome.reason, code);
      } else view.showResults(latest.results);
      Object.assign(view, { outputsFrom: code, failed: outcome.status === 'failed' });
      return outcome;
    } catch (error) {
      if (this.latest.get(view) === latest) {
        view.showResults(latest.results);
        view.outputsFrom = code;
        latest.results.addError(error instanceof Stopped ? 'This cell was stopped.' : messageOf(error));
      }
      throw error;
    } finally {
      view.section.ariaBusy = null;
    }
  }
}
