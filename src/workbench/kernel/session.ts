// One notebook's life on the kernel: runs its cells, and sends each output to the cell that caused it.
import { AsyncLocalStorage } from 'node:async_hooks';
import { randomUUID } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { decodeText } from '../../text/decode.js';
import { readAttachedFiles, type AttachedFiles } from '../cells/attached-files.js';
import { Cells, type CellRun } from '../cells/cells.js';
import { needsCompiler, stripTypes } from '../cells/compile.js';
import { readStateComment } from '../cells/controls.js';
import { setHost, warn, withFirstRows } from '../cells/display.js';
import type { ErrorReport } from '../cells/sources.js';
import { warnOfPreamble } from '../data.js';
import { compileWithTslab, readCellDirectives } from '../internals/tslab.js';
import { liveBundles } from './display/bundles.js';
import { SHOWN, draw, encode, type Shown } from './display/shown.js';
import type { KernelContext } from './explore/serializer.js';
import { makeExplorer } from './explore/explorer.js';
import { NOTE, encodeNote } from './notes.js';
import { Packages } from './packages.js';
import { PageRecorder } from './page-record.js';

/** Sends a message of the Jupyter protocol, as an output of one cell. */
export type Publish = (type: string, content: object) => void;

interface Running {
  cell: CellRun;
  publish: Publish;
  /** The files that the runner has been told of. */
  noted: Set<unknown>;
  /** How often it has called `explore`. */
  explorers: number;
  /** The id of the output that shows the progress of its studies. */
  progressId?: string;
  /** While this is set, its outputs are dropped. */
  muted?: boolean;
  /** Ends the cell with an error. It is absent once the cell has ended. */
  fail?: (error: unknown) => void;
}

export class Session {
  readonly recorder?: PageRecorder;
  private readonly context: KernelContext;
  /** Follows timers and promises, so that output which comes late still finds its cell. */
  private readonly cause = new AsyncLocalStorage<Running>();
  private latest?: Running;
  /** The modules that cells have declared with tslab's `@module` comment. */
  private readonly cellModules = new Map<string, string>();
  private readonly attached: AttachedFiles = new Map();

  /** Under `faultbook run` and `build` the session is `headless`, and the runner draws the figures. */
  constructor(headless: boolean, folder: string) {
    const packages = new Packages(folder);
    const cells = new Cells(
      {
        readModule: (file) =>
          this.cellModules.get(file) ?? readText(path.resolve(folder, file), this.attached.get(file)),
        loadPackage: (specifier, importer) => packages.load(specifier, importer),
        stripTypes: (source, asModule) => (needsCompiler(source) ? compileWithTslab : stripTypes)(source, asModule),
        meta(file) {
          const filename = path.resolve(folder, file);
          return { filename, dirname: path.dirname(filename), url: pathToFileURL(filename).href };
        },
      },
      !headless,
    );
    this.context = { cells, packages, recipes: new WeakMap() };
    this.recorder = headless ? new PageRecorder(this.context) : undefined;
    const present = (shown: Shown): void => {
      const bundles = headless ? [{ [SHOWN]: encode(shown) }] : liveBundles(draw(shown));
      for (const data of bundles) this.publish('display_data', { data, metadata: {}, transient: {} });
    };
    setHost({
      attached: this.attached,
      show: (figures) => present({ figures: figures.map(withFirstRows) }),
      explore: (controls, model) => {
        this.noteRecipes(this.latest!.cell);
        const running = this.cause.getStore() ?? this.latest!;
        const start = readStateComment(running.cell.source.text, ++running.explorers, controls, warn);
        present(makeExplorer(controls, model, this.context, (muted) => (running.muted = muted), start));
      },
      progress: (text) => {
        const running = this.cause.getStore() ?? this.latest!;
        // What the runner stores must not depend on the speed of the machine.
        if (headless || running.muted) return;
        const type = running.progressId ? 'update_display_data' : 'display_data';
        const transient = { display_id: (running.progressId ??= randomUUID()) };
        this.publish(type, { data: text ? { 'text/plain': text } : {}, metadata: {}, transient });
      },
      note: (note) => {
        const { noted } = this.cause.getStore() ?? this.latest!;
        // A loop may read one file many times.
        const key = 'file' in note && `${note.file} ${note.read?.name}`;
        if (headless && !noted.has(key)) this.publish(NOTE, encodeNote(note));
        if (!headless && key && note.read && !noted.has(key) && this.attached.size === 0) warnOfPreamble(note.read);
        if (key) noted.add(key);
      },
    });
  }

  /** Sends an output to the cell whose code is running, even if that cell has ended. */
  publish(type: string, content: object): void {
    const running = this.cause.getStore() ?? this.latest;
    if (!running?.muted) running?.publish(type, content);
  }

  /** Resolves to the cell's error, if it has one. That has been published too. */
  async run(text: string, label: string, publish: Publish): Promise<ErrorReport | undefined> {
    const { module, browser } = readCellDirectives(text);
    if (module) this.cellModules.set(`${module}.ts`, text);
    if (module || browser) return undefined;
    const { cells } = this.context;
    const running: Running = (this.latest = {
      cell: { source: { label, text } },
      publish,
      noted: new Set(),
      explorers: 0,
    });
    let record: (() => void) | undefined;
    running.cell.starting = (compiled) => (record = this.recorder?.follow(label, compiled));
    try {
      for (const [name, bytes] of readAttachedFiles(text)) this.attached.set(name, bytes);
      await new Promise((resolve, reject) => {
        running.fail = reject;
        // An interrupt unwinds the whole stack, so the cell starts on one of its own.
        const start = (): unknown => running.fail && cells.run(running.cell).then(resolve, reject);
        this.cause.run(running, () => setImmediate(start));
      });
      this.noteRecipes(running.cell);
      record?.();
      return undefined;
    } catch (error) {
      const report = cells.report(error, running.cell);
      publish('error', report);
      return report;
    } finally {
      running.fail = undefined;
    }
  }

  /** Reports an error that nothing caught or awaited. */
  reportStray(error: unknown): void {
    this.publish('error', this.context.cells.report(error));
  }

  /** Ends the running cell with this error. If none is running, the error goes to the cell whose timer was stopped. */
  interrupt(error: Error, wasBusy: boolean): void {
    if (this.latest?.fail) this.latest.fail(error);
    else if (wasBusy) this.reportStray(error);
  }

  /** Remembers the statement that made each of the cell's objects so far. */
  private noteRecipes({ compiled }: CellRun): void {
    const { cells, recipes } = this.context;
    for (const { name, origin } of compiled?.declarations ?? []) {
      try {
        const value = cells.variables[name] as object;
        if (!origin || Object(value) !== value || recipes.has(value)) continue;
        const known = origin.uses.filter((use) => use !== name && use in cells.variables);
        const inputs = Object.fromEntries(known.map((use) => [use, cells.variables[use]]));
        recipes.set(value, { name, statement: origin.statement, inputs });
      } catch {
        // The cell has not come to this statement yet.
      }
    }
  }
}

function readText(file: string, attached?: Uint8Array): string | undefined {
  try {
    return decodeText(attached ?? fs.readFileSync(file), { file });
  } catch (error) {
    if (['ENOENT', 'EISDIR', 'ENOTDIR'].includes((error as NodeJS.ErrnoException).code!)) return undefined;
    throw error;
  }
}
