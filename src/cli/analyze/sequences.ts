// What `faultbook analyze` reports of the sequences of event trees.
import { TEN_DIGITS, isWithin, withinLimit } from '../../bdd/index.js';
import { expandEventTree, hasData, sequenceTree, solveTree } from '../../fault-tree/index.js';
import type { EventTree, FaultTree, SequenceTerm } from '../../fault-tree/index.js';
import { makeProbabilityFinder } from './bounds.js';
import type { ProbabilityFinder } from './bounds.js';
import { listCutSets, listSmallestCutSets } from './cut-sets.js';
import type { Settings } from './flags.js';
import type { Result } from './result.js';
import { warn } from './warn.js';

export interface SequenceResult extends Pick<Result, 'time' | 'probability' | 'bounds' | 'missing' | 'interrupted'> {
  initiatingEvent: string;
  sequence: string;
  /** The probability times the frequency of the initiating event, if that has one. */
  frequency?: number;
  /** It is `null` if they were asked for, but are past the node limit. */
  cutSets?: Result['cutSets'] | null;
}

/** After Ctrl-C, the last result is marked `interrupted`, and the sequences after it are left out. */
export function analyzeEventTree(tree: EventTree, settings: Settings): SequenceResult[] {
  const { time, cutSets, importance, mttf, samples, simulate, svg } = settings;
  const { initiatingEvent } = tree;
  const { terms, frequency } = expandEventTree(tree, { time });
  if (importance || mttf || settings.averages || (samples ?? simulate) !== undefined) {
    warn(`The sequences of ${initiatingEvent} get probabilities and cut sets only. Other measures are of top gates.`);
  }
  if (cutSets && [...terms.values()].flat().some(({ factor }) => factor !== 1)) {
    warn(`The probabilities of the cut sets of ${initiatingEvent} leave out the factors of <collect-expression>.`);
  }
  // Cut sets and a drawing need no probabilities.
  const mayLackData = (cutSets || svg !== undefined) && !Object.values(tree.events).every(hasData);
  const results: SequenceResult[] = [];
  for (const [sequence, parts] of terms) {
    const result: SequenceResult = { initiatingEvent, sequence, time };
    const whole = cutSets || mayLackData ? sequenceTree(tree, sequence) : undefined;
    const missing = Object.keys(whole?.events ?? {}).filter((name) => !hasData(whole!.events[name]));
    Object.assign(result, missing.length > 0 ? { missing } : sumTerms(parts, settings));
    results.push(result);
    if (result.interrupted) break;
    if (frequency !== undefined && result.probability !== undefined) result.frequency = frequency * result.probability;
    if (cutSets) result.cutSets = withinLimit(() => findCutSets(whole!, missing, settings)) ?? null;
  }
  return results;
}

function findCutSets(tree: FaultTree, missing: string[], settings: Settings): Result['cutSets'] {
  if (missing.length > 0) return listSmallestCutSets(tree, settings);
  return listCutSets(solveTree(tree, 'Cut sets', settings), settings);
}

function sumTerms(terms: SequenceTerm[], settings: Settings): ReturnType<ProbabilityFinder> {
  const sum = { lower: 0, upper: 0 };
  let interrupted: Result['interrupted'];
  for (const { factor, tree } of terms) {
    const found: ReturnType<ProbabilityFinder> = interrupted
      ? { bounds: { lower: 0, upper: 1 } }
      : makeProbabilityFinder([tree], settings)(tree);
    interrupted ??= found.interrupted;
    sum.lower += factor * (found.bounds?.lower ?? found.probability!);
    sum.upper += factor * (found.bounds?.upper ?? found.probability!);
  }
  if (!interrupted && isWithin(sum, TEN_DIGITS)) return { probability: (sum.lower + sum.upper) / 2 };
  return { bounds: sum, interrupted };
}
