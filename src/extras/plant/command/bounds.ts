// The probability of a static tree: exact if possible, and otherwise bounds that the user can watch and interrupt.
import { runInThisContext } from 'node:vm';
import { inform } from '../../../cli/output.js';
import type { FaultTree } from '../../../papers/cut-sets/model.js';
import { TEN_DIGITS, isWithin, type BoundsResult, type ProbabilityBounds } from '../../../trees/bdd/bounds/narrow.js';
import { narrowTree, solveTogether } from '../../../trees/diagram/bounds.js';
import { nodeLimit } from '../../../trees/options.js';
import type { Settings } from './flags.js';
import type { Result } from './result.js';

export type ProbabilityFinder = (
  tree: FaultTree,
  maxNodes?: number,
) => Pick<Result, 'probability' | 'bounds' | 'interrupted'>;

/** The least time between two lines of progress, and before the first, in milliseconds. */
const PROGRESS_INTERVAL = 2000;
/** The remaining top gates may take this many nodes together, and twice what the last one took alone. */
const SHARED_NODES = 100_000;

/**
 * Gives a function to be called for `trees` in their order. Once one tree is solved, it tries the rest together, with a
 * limit that keeps a failed attempt cheap. It tries again only when a much harder tree has been solved.
 */
export function makeProbabilityFinder(trees: readonly FaultTree[], settings: Settings): ProbabilityFinder {
  const { time, precision } = settings;
  let solved = new Map<string, number>();
  let [limit, triedLimit] = [0, 0];
  return (tree, maxNodes = nodeLimit(settings)) => {
    if (limit > 2 * triedLimit && !solved.has(tree.top)) {
      solved = solveTogether(trees.slice(trees.indexOf(tree)), time, limit);
      triedLimit = limit;
    }
    if (solved.has(tree.top)) return { probability: solved.get(tree.top) };

    let current = { lower: 0, upper: 1 };
    let shownAt = Date.now();
    const onProgress = (bounds: ProbabilityBounds): void => {
      current = bounds;
      if (Date.now() - shownAt < PROGRESS_INTERVAL) return;
      shownAt = Date.now();
      inform(`${tree.top} is between ${bounds.lower} and ${bounds.upper} so far. Ctrl-C stops here.`);
    };
    const narrowed = untilInterrupted(() => narrowTree(tree, { time, maxNodes, precision, onProgress }));
    if (!narrowed) return { bounds: current, interrupted: true };
    const { lower, upper, exact, work } = narrowed;
    if (exact) limit = Math.min(maxNodes, SHARED_NODES + 2 * work);
    return {
      probability: isWithin(narrowed, TEN_DIGITS) ? lower + (upper - lower) / 2 : undefined,
      bounds: exact ? undefined : { lower, upper },
    };
  };
}

/** A handler of the signal would not run until the work was over. Node can stop a script in the middle. */
function untilInterrupted(work: () => BoundsResult): BoundsResult | undefined {
  Object.assign(globalThis, { interruptibleWork: work });
  try {
    return runInThisContext('interruptibleWork()', { breakOnSigint: true, displayErrors: false }) as BoundsResult;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ERR_SCRIPT_EXECUTION_INTERRUPTED') return undefined;
    throw error;
  }
}
