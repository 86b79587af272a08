// Runs a page's cells, and can go back to how things stood before any of them.
import { Cells, type CellRun } from '../../cells/cells.js';
import { defaultSettings } from '../../cells/controls.js';
import { computePictures, setHost } from '../../cells/display.js';
import { History } from '../../cells/history.js';
import { VARIABLES } from '../../cells/names.js';
import { revive } from '../../cells/revive.js';
import type { Source } from '../../cells/sources.js';
import { cannotRun, environment, files, obstacle, type Files } from './environment.js';
import { powerWarning, withHint } from './hints.js';
import { currentCause, publish, setCause, type Cause, type OutputEvent } from './outputs.js';
import { emit } from './serve.js';
import { addExplorer, loadPackage, removeExplorer, sliderMethods } from './sliders.js';

/** A cell, as the page asks for it to be run. */
export interface CellRequest extends Source {
  /** The page's name for the cell. */
  key: number;
  /** Programs for the values that its variables had on the kernel. They are used if it cannot run here. */
  storedValues?: Record<string, string>;
}

export type Outcome = { status: 'done' | 'failed' } | { status: 'needs-node'; reason: string };

const cells = new Cells(environment);
const history = new History<{ cell: CellRequest; cause: Cause }>(cells);

setHost({
  show: (figures) => publish({ figures }),
  explore(controls, model) {
    const figures = computePictures(model, defaultSettings(controls));
    // As on the kernel, an explorer sees the variables as they are now, whatever later cells define.
    const now = history.snapshot();
    for (const [name, { enumerable }] of Object.entries(now)) {
      try {
        if (enumerable) now[name] = { value: cells.variables[name], writable: true, configurable: true };
      } catch {
        // The cell has not come to this declaration yet.
      }
    }
    const cause = currentCause();
    const key = addExplorer((settings) => {
      const [latest, latestCause] = [history.snapshot(), currentCause()];
      history.restore(now);
      setCause(cause);
      try {
        return computePictures(model, settings);
      } finally {
        history.restore(latest);
        setCause(latestCause);
      }
    });
    cause.cleanUps.add(() => removeExplorer(key));
    publish({ figures, explorer: { key, controls } });
  },
  note() {},
});

/** Returns how many cells stay run. */
function rewind(mustRun: (cell: CellRequest, index: number) => boolean): number {
  const { kept, undone } = history.rewind(({ cell }, index) => mustRun(cell, index));
  for (const { cause } of undone) cause.cleanUps.forEach((cleanUp) => cleanUp());
  return kept;
}

async function runCell(cell: CellRequest, run: number): Promise<Outcome> {
  const cellRun: CellRun = { source: cell };
  cellRun.starting = ({ operators }) => {
    const warning = powerWarning(operators);
    if (warning) console.warn(warning);
  };
  obstacle.reason = undefined;
  const error = await cells.run(cellRun).then(
    () => undefined,
    (thrown) => cells.report(thrown, cellRun),
  );
  const nodeGlobal = error?.evalue.match(/^(process|Buffer|global|setImmediate) is not defined/)?.[1];
  const reason = obstacle.reason ?? (nodeGlobal && `${nodeGlobal} needs Node`);
  if (reason) useStoredValues(cell, cellRun, reason);
  // An error is shown even if the cell has used up its room for output.
  else if (error) emit({ run, output: { error: withHint(error) } } satisfies OutputEvent);
  return reason ? { status: 'needs-node', reason } : { status: error ? 'failed' : 'done' };
}

/** Puts the kernel's values in place of those that the cell could not make. */
function useStoredValues({ storedValues = {}, label }: CellRequest, run: CellRun, reason: string): void {
  const cause = reason.replace(/^it uses .*?, where /, '');
  for (const { name } of run.compiled?.declarations ?? []) {
    cells.withhold(name, () => cannotRun(`it uses ${name} from ${label}, where ${cause}`));
  }
  const load = (name: string): unknown => (name === VARIABLES ? cells.variables : loadPackage(name));
  for (const [name, program] of Object.entries(storedValues)) cells.define(name, revive(program, load));
}

export const cellMethods = {
  ...sliderMethods,
  setFiles(given: Files): void {
    Object.assign(files, given);
    rewind(() => true);
  },
  /** Goes back so that the last of these cells can run, and returns the index of the first that must. */
  rewind: (wanted: Pick<CellRequest, 'key' | 'text'>[]): number =>
    rewind(({ key, text }, i) => i >= wanted.length - 1 || wanted[i].key !== key || wanted[i].text !== text),
  run(cell: CellRequest, run: number): Promise<Outcome> {
    const cause: Cause = { run, size: 0, cleanUps: new Set() };
    setCause(cause);
    return history.record({ cell, cause }, () => runCell(cell, run));
  },
};

export type CellMethods = typeof cellMethods;

/** Shows an error that nothing caught or awaited. */
export function reportStray(error: unknown): void {
  publish({ error: cells.report(error) });
}
