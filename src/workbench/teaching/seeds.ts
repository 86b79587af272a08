// Finds seeds that give no two students the same numbers.
import { FaultbookError } from '../../papers/base/index.js';
import { variant } from '../../study/sweep.js';
import type { VariantNote } from '../cells/display.js';
import { encode } from '../kernel/display/shown.js';
import type { Run } from '../run/execute.js';

/** The search for numbers that no student has yet ends after this many seeds, or this many runs of the notebook. */
const [MAX_SEEDS, MAX_RUNS] = [200_000, 25];
/** The replacement for the published numbers is chosen from this many seeds. */
const LOOK_AHEAD = 5000;

/** A seed, and the run of the handout with it. */
export interface Dealt {
  seed: number;
  run: Run;
}

const variantsIn = (run: Run): VariantNote[] =>
  run.notes.flat().flatMap((note) => ('variant' in note ? note.variant : []));

/** A text that is equal for two runs with the same numbers. Without `variant`, the numbers are among the outputs. */
export function numbersOf(run: Run): string {
  const calls = variantsIn(run);
  return encode(calls.length > 0 ? calls.map(({ drawn }) => drawn) : run.results);
}

/** Hands out seeds in rising order, and passes over each whose numbers are taken. */
export class SeedDealer {
  private readonly taken = new Set<string>();
  /** The draws of `variant` in the last run, with its seed. They predict another seed's draws without a run. */
  private last?: { seed: number; calls: VariantNote[] };
  private readonly predicted = new Set<string>();

  /** `runWith` runs the handout with a seed. */
  constructor(
    private next: number,
    private readonly runWith: (seed: number) => Promise<Run>,
    private readonly roster: { students: number; file: string },
  ) {}

  /** Runs a seed that an earlier build dealt, and takes its numbers. */
  async keep(seed: number): Promise<Dealt> {
    const dealt = await this.run(seed);
    this.taken.add(numbersOf(dealt.run));
    this.next = Math.max(this.next, seed + 1);
    return dealt;
  }

  /**
   * The next seed with new numbers, or nothing if there is none. In place of the `published` numbers it gives those that
   * would be dealt last, so that the seeds of all other students are the same as without that rule.
   */
  async deal(published?: Dealt): Promise<Dealt | undefined> {
    const dealt = await this.search();
    if (!dealt || !published || numbersOf(dealt.run) !== numbersOf(published.run)) return dealt;
    const resumeAt = this.next;
    this.next = this.lastNewSeed();
    const replacement = await this.search();
    this.next = resumeAt;
    return replacement;
  }

  /** Takes back numbers that were dealt and not used. */
  release({ seed, run }: Dealt): void {
    this.taken.delete(numbersOf(run));
    this.predicted.delete(this.predict(seed));
  }

  tooFew(count = this.taken.size, remark = ''): FaultbookError {
    const variants = count === 1 ? '1 variant' : `${count} variants`;
    return new FaultbookError(
      `This notebook has only ${variants}, and the roster has ${this.roster.students} students. ${remark}` +
        'Give variant(seed, …) more values to choose from, in a cell that students see.',
      { file: this.roster.file },
    );
  }

  private async search(): Promise<Dealt | undefined> {
    for (let [seeds, runs] = [0, 0]; seeds < MAX_SEEDS && runs < MAX_RUNS; seeds++) {
      const seed = this.next++;
      if (this.predicted.has(this.predict(seed))) continue;
      runs++;
      const dealt = await this.run(seed);
      if (this.taken.has(numbersOf(dealt.run))) continue;
      this.taken.add(numbersOf(dealt.run));
      return dealt;
    }
    return undefined;
  }

  private async run(seed: number): Promise<Dealt> {
    const run = await this.runWith(seed);
    const calls = variantsIn(run);
    if (!this.last) this.checkCount(calls);
    this.last = { seed, calls };
    if (calls.length > 0) this.predicted.add(this.predict(seed));
    return { seed, run };
  }

  private lastNewSeed(): number {
    if (this.last!.calls.length === 0) return this.next + LOOK_AHEAD;
    const seen = new Set(this.predicted);
    let found = this.next;
    for (let seed = this.next; seed < this.next + LOOK_AHEAD; seed++) {
      if (!seen.has(this.predict(seed))) found = seed;
      seen.add(this.predict(seed));
    }
    return found;
  }

  private predict(seed: number): string {
    const { calls = [], seed: before = 0 } = this.last ?? {};
    // Each call's seed is taken to move in step with the notebook's. The real run has the last word.
    return JSON.stringify(calls.map((call) => variant((call.seed + seed - before + 2 ** 32) % 2 ** 32, call.choices)));
  }

  private checkCount(calls: VariantNote[]): void {
    const lists = calls.flatMap(({ choices }) => Object.values(choices));
    const count = lists.reduce((product, list) => product * new Set(list).size, 1);
    if (calls.length > 0 && count < this.roster.students) throw this.tooFew(count);
  }
}
