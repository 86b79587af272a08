// Runs a page's cells once, from the top. Each run has a worker of its own, so no state outlives it.
import { fileContent } from '../../../figures/file-content.js';
import { Cells, type CellRun } from '../../cells/cells.js';
import { readStateComment } from '../../cells/controls.js';
import { runCallback, setHost, warn, withFirstRows } from '../../cells/display.js';
import { VARIABLES } from '../../cells/names.js';
import { firstView } from '../../cells/pins.js';
import { revive } from '../../cells/revive.js';
import { withHint, type Source } from '../../cells/sources.js';
import { dependenciesOf } from './dependencies.js';
import { cannotRun, environment, files, obstacle, type Files } from './environment.js';
import { currentCause, publish, setCause, type OutputEvent, type ProgressEvent } from './outputs.js';
import { emit } from './serve.js';
import { addExplorer, loadPackage, sliderMethods } from './sliders.js';

/** A cell, as the page asks for it to be run. */
export interface CellRequest extends Source {
  /** For a cell that the page was built with, what is used if it cannot run here. */
  stored?: {
    /** Programs for the values that its variables had on the kernel. */
    values: Record<string, string>;
    /** The code cells that ran on the kernel, from the first down to this one. */
    texts: string[];
  };
}

export type Outcome =
  | { status: 'done' | 'failed' }
  /** `isCurrent` says that the stored result still follows from the code as it is now. */
  | { status: 'needs-node'; reason: string; isCurrent: boolean };

const cells = new Cells(environment);
/** The cells of this run so far. */
const texts: string[] = [];

function snapshot(): PropertyDescriptorMap {
  return Object.getOwnPropertyDescriptors(cells.variables);
}

function restore(saved: PropertyDescriptorMap): void {
  for (const name of Object.getOwnPropertyNames(cells.variables)) delete cells.variables[name];
  Object.defineProperties(cells.variables, saved);
}

setHost({
  show(figures) {
    for (const figure of figures) {
      const shown = withFirstRows(figure);
      publish({ figures: [shown] });
      if (shown !== figure)
        publish({ file: 'all-rows.csv', content: fileContent(figure, 'all-rows.csv'), isOffer: true });
    }
  },
  explore(controls, model) {
    const cause = currentCause();
    const start = readStateComment(cause.text, ++cause.explorers, controls, warn);
    const { figures, view } = firstView(controls, model, start);
    // As on the kernel, an explorer sees the variables as they are now, whatever later cells define.
    const now = snapshot();
    for (const [name, { enumerable }] of Object.entries(now)) {
      try {
        if (enumerable) now[name] = { value: cells.variables[name], writable: true, configurable: true };
      } catch {
        // The cell has not come to this declaration yet.
      }
    }
    const key = addExplorer((settings) => {
      const [latest, latestCause] = [snapshot(), currentCause()];
      restore(now);
      setCause(cause);
      try {
        return runCallback(model, settings);
      } finally {
        restore(latest);
        setCause(latestCause);
      }
    });
    publish({ figures, explorer: { ...view, key } });
  },
  progress: (progress) => emit({ progress } satisfies ProgressEvent),
  note() {},
});

async function runCell(cell: CellRequest, run: number): Promise<Outcome> {
  setCause({ run, size: 0, text: cell.text, explorers: 0 });
  texts.push(cell.text);
  const cellRun: CellRun = { source: cell };
  obstacle.reason = undefined;
  const error = await cells.run(cellRun).then(
    () => undefined,
    (thrown) => cells.report(thrown, cellRun),
  );
  const nodeGlobal = error?.evalue.match(/^(process|Buffer|global|setImmediate) is not defined/)?.[1];
  const reason = obstacle.reason ?? (nodeGlobal && `${nodeGlobal} needs Node`);
  if (reason) return { status: 'needs-node', reason, isCurrent: useStoredValues(cell, cellRun, reason) };
  // An error is shown even if the cell has used up its room for output.
  if (error)
    emit({ run, output: { error: withHint(error, loadPackage('faultbook') as object) } } satisfies OutputEvent);
  return { status: error ? 'failed' : 'done' };
}

/**
 * Puts the kernel's values in place of those that the cell could not make, if they still follow from the code, and
 * returns whether they do. Otherwise whatever uses them cannot run either, so that no result mixes old with new.
 */
function useStoredValues({ stored, label, text }: CellRequest, run: CellRun, reason: string): boolean {
  const { code, writes, variables } = dependenciesOf(texts);
  const isCurrent = stored !== undefined && dependenciesOf(stored.texts).code === code;
  const cause = reason.replace(/^it uses .*?, where /, '');
  // The kernel saw what a cell that needs Node changes. Any other cell may have been about to change all that it reaches.
  const wasObserved = cause === reason && stored?.texts.at(-1) === text;
  const changed = isCurrent ? [] : [...(wasObserved ? writes : variables), ...Object.keys(stored?.values ?? {})];
  for (const name of [...(run.compiled?.declarations ?? []).map(({ name }) => name), ...changed])
    cells.withhold(name, () => cannotRun(`it uses ${name} from ${label}, where ${cause}`));
  if (!isCurrent) return false;
  const load = (name: string): unknown => (name === VARIABLES ? cells.variables : loadPackage(name));
  for (const [name, program] of Object.entries(stored.values)) cells.define(name, revive(program, load));
  return true;
}

export const cellMethods = {
  ...sliderMethods,
  setFiles: (given: Files): void => void Object.assign(files, given),
  /** Loads packages ahead of the run that will import them. */
  preload: (names: string[]): void => names.forEach(loadPackage),
  run: runCell,
};

export type CellMethods = typeof cellMethods;

/** Shows an error that nothing caught or awaited. */
export function reportStray(error: unknown): void {
  publish({ error: cells.report(error) });
}
