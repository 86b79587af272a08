// Remembers how a notebook's variables stood before each cell, so that it can go back and run from there.
import type { Cells } from './cells.js';
import { fingerprint } from './fingerprint.js';

export type Snapshot = PropertyDescriptorMap;

interface Step<Note> {
  note: Note;
  before: Snapshot;
  /** The objects that the cell made or imported, each with its fingerprint when the cell ended. */
  made: [value: unknown, fingerprint: number][];
}

/** `Note` is whatever the caller wants to know of each run. */
export class History<Note> {
  private readonly steps: Step<Note>[] = [];

  constructor(private readonly cells: Cells) {}

  snapshot(): Snapshot {
    return Object.getOwnPropertyDescriptors(this.cells.variables);
  }

  restore(saved: Snapshot): void {
    const { variables } = this.cells;
    for (const name of Object.getOwnPropertyNames(variables)) delete variables[name];
    Object.defineProperties(variables, saved);
  }

  /** `run` runs one cell. */
  async record<T>(note: Note, run: () => Promise<T>): Promise<T> {
    const step: Step<Note> = { note, before: this.snapshot(), made: [] };
    this.steps.push(step);
    const result = await run();
    step.made = Object.entries(this.snapshot())
      .filter(([name, { value }]) => typeof value === 'object' && value !== step.before[name]?.value)
      .map(([, { value }]) => [value, fingerprint(value)]);
    return result;
  }

  /**
   * Undoes the first step that `mustRun` picks, and all after it. It goes further back if an earlier step made an
   * object that has been changed since, as by `rows.push(…)`. It returns how many steps are left, and those undone.
   */
  rewind(mustRun: (note: Note, index: number) => boolean): { kept: number; undone: Note[] } {
    const first = this.steps.findIndex(
      ({ note, made }, index) => mustRun(note, index) || made.some(([value, print]) => fingerprint(value) !== print),
    );
    if (first >= 0) this.restore(this.steps[first].before);
    // A module may have state of its own.
    if (first === 0) this.cells.modules.loaded.clear();
    const undone = first < 0 ? [] : this.steps.splice(first).map(({ note }) => note);
    return { kept: this.steps.length, undone };
  }
}
