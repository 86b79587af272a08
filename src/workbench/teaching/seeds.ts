// Finds seeds that give no two students the same numbers.
import { FaultbookError } from '../../papers/base/index.js';
import { variant } from '../../study/sweep.js';
import type { VariantNote } from '../cells/display.js';
import { encode } from '../kernel/display/shown.js';
import type { Run } from '../run/execute.js';

/** The search for numbers that no student has yet ends after this many seeds, or this many runs of the notebook. */
const [MAX_SEEDS, MAX_RUNS] = [200_000, 25];

const variantsIn = (run: Run): VariantNote[] =>
  run.notes.flat().flatMap((note) => ('variant' in note ? note.variant : []));

/**
 * Hands out seeds in rising order, and passes over each whose numbers are taken. A student's seed so depends only on
 * the students before them, and stays the same when one is added at the end.
 */
export class SeedDealer {
  private readonly taken = new Set<string>();
  /** The draws of `variant` in the last run, with its seed. They predict another seed's draws without a run. */
  private last?: { seed: number; calls: VariantNote[] };
  private readonly predicted = new Set<string>();

  constructor(
    private next: number,
    private readonly students: number,
    private readonly file: string,
  ) {}

  /** `runWith` runs the handout with a seed. */
  async deal(runWith: (seed: number) => Promise<Run>): Promise<{ seed: number; run: Run }> {
    for (let [seeds, runs] = [0, 0]; seeds < MAX_SEEDS && runs < MAX_RUNS; seeds++) {
      const seed = this.next++;
      if (this.predicted.has(this.predict(seed))) continue;
      runs++;
      const run = await runWith(seed);
      const calls = variantsIn(run);
      if (this.taken.size === 0) this.checkCount(calls);
      this.last = { seed, calls };
      if (calls.length > 0) this.predicted.add(this.predict(seed));
      // A notebook that does not call `variant` has its numbers among its outputs.
      const numbers = encode(calls.length > 0 ? calls.map(({ drawn }) => drawn) : run.results);
      if (this.taken.has(numbers)) continue;
      this.taken.add(numbers);
      return { seed, run };
    }
    throw this.tooFew(this.taken.size);
  }

  private predict(seed: number): string {
    const { calls = [], seed: before = 0 } = this.last ?? {};
    // Each call's seed is taken to move in step with the notebook's. The real run has the last word.
    return JSON.stringify(calls.map((call) => variant((call.seed + seed - before) % 2 ** 32, call.choices)));
  }

  private checkCount(calls: VariantNote[]): void {
    const lists = calls.flatMap(({ choices }) => Object.values(choices));
    const count = lists.reduce((product, list) => product * new Set(list).size, 1);
    if (calls.length > 0 && count < this.students) throw this.tooFew(count);
  }

  private tooFew(count: number): FaultbookError {
    return new FaultbookError(
      `This notebook has only ${count === 1 ? '1 variant' : `${count} variants`}, and the roster has ${this.students} students. ` +
        'Give variant(seed, …) more values to choose from, in a cell that students see.',
      { file: this.file },
    );
  }
}
