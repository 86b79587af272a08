// Tells from a cell whether a version passed a test, failed it or skipped it.
import { FaultbookError, checkList, listed, quote, type Wording } from '../../../papers/base/index.js';
import { clean, isNumeral, mostly } from '../../csv/cells.js';
import type { Column } from '../../csv/table.js';
import type { ExperimentFileOptions } from './options.js';

const PASSES = ['pass', 'passed', 'ok', 'success', 'succeeded', 'correct', 'solved', 'resolved', 'xpass', 'xpassed'];
const FAILURES = ['fail', 'failed', 'failure', 'error', 'errored', 'wrong', 'incorrect', 'unsolved', 'unresolved'];
/** pytest's words for a test that ran and failed, as its author expected. */
const EXPECTED_FAILURES = ['xfail', 'xfailed'];
const SKIPS = /^(skip|skipped|ignored|disabled|pending|todo|not ?run)$/;
const OPPOSITES = [
  ['1', '0'],
  ['true', 'false'],
  ['yes', 'no'],
];
/** Spellings of an outcome are remembered up to this many, since each "failed: …" may have its own. */
const MAX_SPELLINGS = 1000;

/** A cell as the word to look up. NumPy writes 1 as 1.000…e+00, but 1.000 alone may be a thousand. */
function toWord(cell: string | undefined): string {
  if (cell === '0' || cell === '1') return cell;
  return clean(cell)
    .toLowerCase()
    .replace(/^([01])(?:[.,]0{1,2}|[.,]0{4,}|(?:[.,]0+)?e\+?0+)$|^(0)[.,]000$|^(failed):.*/, '$1$2$3');
}

export const isMissing = (cell: string | undefined): boolean => /^(na|n\/a|#n\/a|nan|null)?$/.test(toWord(cell));
export const isSkipped = (cell: string | undefined): boolean => SKIPS.test(toWord(cell));
/** Whether a cell is one of 1, 0, true, false, yes and no, which need a heading or an option to mean anything. */
export const isTruthValue = (cell: string): boolean => OPPOSITES.flat().includes(toWord(cell));

/** Tells passes from failures, and remembers the words that it met. */
export class Outcomes {
  /** Whether the file is of a kind in which 1 often means a pass. */
  doubtsDigits = false;
  /** For each word, whether it means a failure. */
  private readonly meanings = new Map<string, boolean>();
  private readonly met = new Map<string, boolean>();
  /** The last spelling of each outcome. Comparing with these is several times faster than a look-up. */
  private lastPass: string | undefined;
  private lastFailure: string | undefined;
  private readonly spellings = new Map<string | undefined, boolean>();
  /** The words whose meaning comes from an option or a heading. */
  private readonly settled = new Set<string>();

  constructor({ pass = [], fail = [] }: ExperimentFileOptions) {
    const [passes, failures] = [checkList('pass', pass, 0), checkList('fail', fail, 0)].map((list) =>
      list.map((value) => toWord(String(value))),
    );
    const both = passes.find((word) => failures.includes(word));
    if (both !== undefined) throw new FaultbookError(`${quote(both)} cannot mean both a pass and a failure.`);
    if ([...passes, ...failures].includes('')) {
      throw new FaultbookError(
        (formatOption) => `An empty cell gets its meaning from the option ${formatOption('missing')}.`,
        { option: 'missing' },
      );
    }
    for (const word of [...PASSES, '0']) this.meanings.set(word, false);
    for (const word of [...FAILURES, ...EXPECTED_FAILURES, '1']) this.meanings.set(word, true);
    const pairsWith = (words: string[]): string[] =>
      OPPOSITES.filter((pair) => pair.some((w) => words.includes(w))).flat();
    // Naming one word of a pair gives the other the opposite meaning, unless that is named too.
    this.settle(pairsWith(failures), false);
    this.settle(pairsWith(passes), true);
    this.settle(passes, false);
    this.settle(failures, true);
  }

  private settle(words: string[], failed: boolean): void {
    for (const word of words) {
      this.meanings.set(word, failed);
      this.settled.add(word);
    }
  }

  /** Gives 1, true and yes the meaning that a heading implies, unless an option has given them one. */
  followHeading(meaning: 'pass' | 'failure' | undefined): void {
    for (const [truth, falsehood] of OPPOSITES) {
      if (meaning === undefined || this.settled.has(truth)) continue;
      this.settle([truth], meaning === 'failure');
      this.settle([falsehood], meaning === 'pass');
    }
  }

  /** Whether a cell is a pass or a failure, even if it is not yet known which. */
  knows(cell: string): boolean {
    return this.meanings.has(toWord(cell)) || isTruthValue(cell);
  }

  /** Whether the first cells of a column are mostly outcomes. Empty and skipped ones do not count against it. */
  isOutcomeColumn({ sample }: Column): boolean {
    const texts = sample.filter((text) => !isMissing(text));
    return mostly(texts, (text) => this.knows(text) || isSkipped(text));
  }

  /** True for a failure, false for a pass, and undefined for anything else. */
  failed(cell: string | undefined): boolean | undefined {
    if (cell === undefined) return undefined;
    if (cell === this.lastPass) return false;
    if (cell === this.lastFailure) return true;
    let failed = this.spellings.get(cell);
    if (failed === undefined) {
      failed = this.meanings.get(toWord(cell));
      if (failed === undefined) return undefined;
      if (this.spellings.size < MAX_SPELLINGS) this.spellings.set(cell, failed);
      this.met.set(toWord(cell), failed);
    }
    if (failed) this.lastFailure = cell;
    else this.lastPass = cell;
    return failed;
  }

  /** Whether 1 and 0 were read by their default meaning, with no option or heading to back it. */
  get guessedDigits(): boolean {
    return (this.met.has('1') || this.met.has('0')) && !this.settled.has('1');
  }

  /** The word for an expected failure, if one was read as a failure with no option to back it. */
  get expectedFailure(): string | undefined {
    return EXPECTED_FAILURES.find((word) => this.met.has(word) && !this.settled.has(word));
  }

  /** Why `failed` had no answer for this cell, and what to do. */
  explainUnknown(cell: string | undefined): Wording {
    const text = clean(cell);
    const fault = this.knows(text) ? 'is ambiguous: it may mean a pass or a failure' : 'is not a known outcome';
    const hint =
      !isNumeral(text) || this.knows(text)
        ? ''
        : /^0?[.,]/.test(text)
          ? ' A share of several samples does not say which of them failed together: list each sample.'
          : ' If the column is not a version, head it "test", "count" or "notes".';
    return (formatOption) =>
      `${quote(text)} ${fault}. Say which it is with the option ${formatOption('pass')} or ${formatOption('fail')}.${hint}`;
  }

  /** Says which words were met, and how each was read. */
  describe(): string[] {
    const sides = [true, false].flatMap((side) => {
      const words = [...this.met].filter(([, failed]) => failed === side).map(([word]) => quote(word));
      return words.length > 0 ? [`${listed(words.sort())} as a ${side ? 'failure' : 'pass'}`] : [];
    });
    return sides.length > 0 ? [`Outcomes were read with ${sides.join(', and ')}.`] : [];
  }
}
