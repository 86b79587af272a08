// What `faultbook analyze` reports of the sequences of event trees.
import { hasData } from '../../../papers/cut-sets/model.js';
import { TEN_DIGITS, isWithin } from '../../../trees/bdd/bounds/narrow.js';
import { withinLimit } from '../../../trees/bdd/store.js';
import { solveTree } from '../../../trees/diagram/solved-tree.js';
import type { EventTree } from '../event-tree/model.js';
import { expandEventTree, listTerms, type SequenceTerm } from '../event-tree/sequences.js';
import { makeProbabilityFinder, type ProbabilityFinder } from './bounds.js';
import { LISTED, listCutSets, listSmallestCutSets } from './analyze-tree.js';
import { warn, type Settings } from './flags.js';
import type { ListedCutSet, Result } from './result.js';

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
  const expanded = expandEventTree(tree, { time });
  const { frequency } = expanded;
  if (importance || mttf || settings.averages || (samples ?? simulate) !== undefined) {
    warn(`The sequences of ${initiatingEvent} get probabilities and cut sets only. Other measures are of top gates.`);
  }
  // Cut sets and a drawing need no probabilities.
  const mayLackData = (cutSets || svg !== undefined) && !Object.values(tree.events).every(hasData);
  const results: SequenceResult[] = [];
  for (const [sequence, parts] of listTerms(expanded)) {
    const result: SequenceResult = { initiatingEvent, sequence, time };
    const events = mayLackData ? parts.flatMap((part) => Object.entries(part.tree.events)) : [];
    const missing = [...new Set(events.filter(([, event]) => !hasData(event)).map(([name]) => name))];
    Object.assign(result, missing.length > 0 ? { missing } : sumTerms(parts, settings));
    results.push(result);
    if (result.interrupted) break;
    if (frequency !== undefined && result.probability !== undefined) result.frequency = frequency * result.probability;
    if (cutSets) result.cutSets = withinLimit(() => findCutSets(parts, missing.length === 0, settings)) ?? null;
  }
  return results;
}

/** The terms exclude each other, so each has cut sets of its own, whose probabilities its factor multiplies. */
function findCutSets(terms: SequenceTerm[], hasNumbers: boolean, settings: Settings): Result['cutSets'] {
  const counts: bigint[] = [];
  const sets: ListedCutSet[] = [];
  for (const { factor, tree } of terms) {
    const own = hasNumbers
      ? listCutSets(solveTree(tree, 'Cut sets', settings), settings)
      : listSmallestCutSets(tree, settings);
    for (const { order, count } of own!.byOrder) counts[order] = (counts[order] ?? 0n) + count;
    for (const { events, probability } of own!.mostProbable) {
      sets.push({ events, probability: probability && probability * factor, ...(factor !== 1 && { factor }) });
    }
  }
  sets.sort((a, b) => (hasNumbers ? b.probability! - a.probability! : a.events.length - b.events.length));
  return {
    count: counts.reduce((sum, count) => sum + count, 0n),
    byOrder: counts.flatMap((count, order) => ({ order, count })),
    mostProbable: sets.slice(0, settings.mostProbable ?? LISTED),
    ...(!hasNumbers && { rankedBy: 'order' }),
  };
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
