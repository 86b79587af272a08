// Runs a page's cells. Every run goes from the top in a new worker, so its results are those of the code as it stands.
import { listed, messageOf } from '../../../papers/base/index.js';
import { fromBase64 } from '../../../text/base64.js';
import { BUNDLED_PACKAGES } from '../../cells/package-names.js';
import { cellSource, type Notebook } from '../../ipynb.js';
import type { Computer } from '../view/explorer.js';
import { Stopped, WorkerClient } from '../view/worker-client.js';
import type { Files } from '../worker/environment.js';
import type { CellMethods, CellRequest, Outcome } from '../worker/notebook.js';
import type { OutputEvent, ProgressEvent } from '../worker/outputs.js';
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

type CellWorker = WorkerClient<CellMethods, OutputEvent | ProgressEvent>;

/** One run of the notebook. Its worker lives on until the next run, for its sliders and timers. */
interface Run {
  jobs: Job[];
  worker: CellWorker;
  /** These two lists follow `jobs`, as far as the run has come. */
  results: Results[];
  outcomes: Outcome[];
  /** Whether it has ended without being stopped. */
  finished?: boolean;
  /** Resolves when it has ended in any way. */
  ended: Promise<void>;
}

export class Runner {
  /** The reader's own files. One without content must be opened again. */
  readonly opened = new Map<string, Uint8Array | undefined>();
  private current?: Run;
  /** The worker for the next run. It has loaded its code, and has run no cell. */
  private spare?: { worker: CellWorker; ready: Promise<void> };
  /** Whether the notebook differs from what the current run ran. */
  private isEdited = false;
  private pageFiles?: [string, Uint8Array][];
  /** The text of each cell that the page was built with. Only code cells have one. */
  private readonly builtTexts: string[];

  constructor(
    private readonly content: PageContent,
    private readonly report: (status: string, running: boolean) => void,
  ) {
    const { cells }: Notebook = JSON.parse(content.notebook);
    this.builtTexts = cells.map((cell) => (cell.cell_type === 'code' ? cellSource(cell) : ''));
  }

  /** Warms up a worker, so that it is ready by the time that the reader has typed. */
  prepare(): Promise<void> {
    if (this.spare) return this.spare.ready;
    const worker: CellWorker = new WorkerClient('cell-worker', (event) => {
      if (!('progress' in event)) this.receive(event);
      else if (!this.current?.finished) this.report(event.progress || 'Running…', true);
    });
    const code = (this.current?.jobs.map(({ text }) => text) ?? this.builtTexts).join('\n');
    const imported = BUNDLED_PACKAGES.filter((name) => code.includes(name));
    this.spare = { worker, ready: worker.provide(BUNDLED_PACKAGES).then(() => worker.call('preload', imported)) };
    return this.spare.ready;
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
  }

  stop(): void {
    this.current?.worker.stop();
  }

  /** Ends whatever runs, without a word, because the page is about to show other cells. */
  abandon(): void {
    this.stop();
    this.current = undefined;
  }

  /** Takes note of the notebook as it is after a change, so that the status never calls old results up to date. */
  edited(jobs: Job[]): void {
    const wasEdited = this.isEdited;
    this.isEdited = jobs.at(-1)?.code !== this.current?.jobs.at(-1)?.code;
    if (this.current?.finished && this.isEdited !== wasEdited) this.report(this.summary(this.current), false);
  }

  /** Runs all jobs. `target` is the index of the one that the reader asked for, whose files are downloaded if `download`. */
  async run(jobs: Job[], target: number, download: boolean): Promise<void> {
    this.stop();
    const ready = this.prepare();
    let end!: () => void;
    const ended = new Promise<void>((resolve) => (end = resolve));
    const run: Run = (this.current = { jobs, worker: this.spare!.worker, results: [], outcomes: [], ended });
    [this.spare, this.isEdited] = [undefined, false];
    this.report('Running…', true);
    try {
      await ready;
      await run.worker.call('setFiles', this.files());
      for (const [index, job] of jobs.entries()) {
        this.report(`Running ${job.label}…`, true);
        // A reader who runs a cell below an error has seen that error, and wants to go on.
        const mayFail = index < target && job.view.failed;
        const { status } = await this.runJob(run, job, download && index === target);
        if (status === 'failed' && !mayFail) break;
      }
      run.finished = true;
      this.report(this.summary(run), false);
    } catch (error) {
      if (run === this.current) this.report(messageOf(error), false);
    }
    end();
    this.prepare().catch(() => {});
  }

  private async runJob(run: Run, { view, label, text, code }: Job, download: boolean): Promise<Outcome> {
    const { worker } = run;
    const computerFor = (key: number): Computer => ({
      compute: async (settings) => {
        // An explorer returns to the reader's settings at once, and a slow model must not hold up the cells below it.
        await run.ended;
        if (worker.generation > 0) throw new Error('Run this cell again to use its controls.');
        return worker.call('compute', key, settings);
      },
      stop: () => worker.stop(),
    });
    const results = new Results(computerFor, download, view.answerHeadings());
    const index = run.results.push(results) - 1;
    view.section.ariaBusy = 'true';
    try {
      const outcome = await worker.call('run', { label, text, stored: this.storedFor(view) }, index);
      run.outcomes.push(outcome);
      if (outcome.status === 'needs-node') view.keepStored(outcome.reason, outcome.isCurrent);
      else view.showResults(results);
      const isStale = outcome.status === 'needs-node' && !outcome.isCurrent;
      Object.assign(view, { outputsFrom: isStale ? undefined : code, failed: outcome.status === 'failed' });
      return outcome;
    } catch (error) {
      if (run === this.current) {
        view.showResults(results);
        results.addError(error instanceof Stopped ? 'This cell was stopped.' : messageOf(error));
        view.outputsFrom = code;
      } else if (results.outputs.length > 0) view.outputsFrom = undefined;
      throw error;
    } finally {
      view.section.ariaBusy = null;
    }
  }

  /** Only the worker of the current run can send an output, since every earlier one has been ended. */
  private receive({ run: index, output }: OutputEvent): void {
    const run = this.current;
    if (!run || run.outcomes[index]?.status === 'needs-node') return;
    run.jobs[index].view.showResults(run.results[index]);
    run.results[index].add(output);
    // A timer may throw after its cell has ended.
    if ('error' in output && run.finished) this.report(this.summary(run), false);
  }

  /** What the reader is told after a run. */
  private summary({ jobs, results, outcomes }: Run): string {
    if (this.isEdited) return 'The notebook has changed since it ran. Shift+Enter runs it again.';
    if (outcomes.length < jobs.length || outcomes.at(-1)?.status === 'failed')
      return `There is an error in ${jobs[outcomes.length - 1].label}, so no cell below it was run.`;
    const failed = jobs.filter((_, i) => results[i].outputs.some((output) => 'error' in output));
    const skipped = outcomes.filter((outcome) => outcome.status === 'needs-node');
    const stale = skipped.filter(({ isCurrent }) => !isCurrent).length;
    const problems = [
      failed.length > 0 && `there is an error in ${listed(failed.map(({ label }) => label))}`,
      skipped.length > 0 && `${skipped.length === 1 ? 'one cell' : `${skipped.length} cells`} cannot run in a page`,
    ].filter(Boolean);
    if (problems.length === 0) return 'Done. Every result is up to date.';
    const outOfDate = stale === 0 ? '' : ` ${stale === 1 ? 'One result is' : `${stale} results are`} out of date.`;
    return `Done, but ${problems.join(', and ')}.${outOfDate}`;
  }

  private files(): Files {
    const { files, modules, tooLarge } = this.content;
    this.pageFiles ??= Object.entries(files).map(([name, text]) => [name, fromBase64(text)]);
    const data = new Map(this.pageFiles);
    for (const [name, bytes] of this.opened) {
      if (bytes) for (const known of [name, ...this.replacedBy(name)]) data.set(known, bytes);
    }
    const toOpenAgain = [...this.opened].flatMap(([name, bytes]) => (bytes ? [] : name));
    return { data, modules, tooLarge, toOpenAgain, builtCode: [...this.builtTexts, ...Object.values(modules)] };
  }

  /** No stored value holds once one of the page's files is replaced, since any cell may have read that file. */
  private storedFor({ originIndex }: CellView): CellRequest['stored'] {
    if (originIndex === undefined || [...this.opened.keys()].some((name) => this.replacedBy(name).length > 0))
      return undefined;
    return { values: this.content.values[originIndex] ?? {}, texts: this.builtTexts.slice(0, originIndex + 1) };
  }
}
