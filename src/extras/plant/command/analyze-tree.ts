// The analyses of one top gate, and of the sequences of one event tree.
import { gateOf, hasData, isDynamicGate, type FaultTree } from '../../../papers/cut-sets/model.js';
import { TEN_DIGITS, isWithin } from '../../../trees/bdd/bounds/narrow.js';
import { withinLimit } from '../../../trees/bdd/node-table.js';
import { BOUNDS_MAX_NODES } from '../../../trees/diagram/bounds.js';
import { cutSetFamily } from '../../../trees/diagram/cut-sets.js';
import { makeCutSetFamily } from '../../../trees/diagram/family.js';
import { SMALLEST_TOP, makeImportanceEvaluator, type Importance } from '../../../trees/diagram/importance.js';
import { solveTree, type SolvedTree } from '../../../trees/diagram/solved-tree.js';
import { constantLaw } from '../../../trees/laws/parameters.js';
import { meanTimeToFailure } from '../../../trees/mean-time.js';
import { probability } from '../../../trees/probability.js';
import { simulate, type Simulation } from '../../../trees/simulate.js';
import { sampleSolvedTree, type Uncertainty } from '../../../trees/uncertainty.js';
import { missionAverages, type MissionAverages } from '../averages/mission-averages.js';
import type { EventTree } from '../event-tree/model.js';
import { expandEventTree, listTerms, type SequenceTerm } from '../event-tree/sequences.js';
import type { OpenPsaDetails } from '../open-psa/read.js';
import { makeProbabilityFinder, type ProbabilityFinder } from './bounds.js';
import { needsDiagram, warn, type Settings } from './flags.js';
import type { ListedCutSet, Result } from './result.js';

export function analyzeTree(
  tree: FaultTree,
  divisions: OpenPsaDetails['divisions'],
  settings: Settings,
  findProbability: ProbabilityFinder,
): Result {
  const { time, maxNodes, cutSets, importance, samples, mttf, precision, simulate, maxStates, maxOperations } =
    settings;
  const result: Result = { top: tree.top, label: gateOf(tree, tree.top)?.label, time };
  const kinds = new Set([...divisions].flatMap(([member, kind]) => (gateOf(tree, member) ? kind : [])));
  result.commonCauseDivides = kinds.size > 1 ? 'both' : [...kinds][0];

  const missing = Object.keys(tree.events).filter((name) => !hasData(tree.events[name]));
  const needsNumbers =
    importance ||
    mttf ||
    settings.averages ||
    (samples ?? simulate) !== undefined ||
    (!cutSets && settings.svg === undefined);
  if (missing.length > 0 && !needsNumbers) {
    if (!cutSets) return { ...result, missing };
    return { ...result, missing, cutSets: listSmallestCutSets(tree, settings) };
  }

  const addSimulation = (): Result => Object.assign(result, { simulation: simulateTree(tree, settings) });
  if (simulate !== undefined) addSimulation();
  if (needsDiagram(settings)) {
    const solved = withinLimit(() => solveTree(tree, 'Cut sets, importance and uncertainty', { maxNodes }));
    if (!solved) {
      const found = findProbability(tree, Math.min(maxNodes ?? Infinity, BOUNDS_MAX_NODES));
      return { ...result, ...found, bounds: found.bounds ?? { lower: found.probability!, upper: found.probability! } };
    }
    result.probability = solved.probability({ time });
    if (cutSets) result.cutSets = listCutSets(solved, settings);
    if (importance) result.importance = rankEvents(solved, result.probability, settings);
    if (samples !== undefined) result.uncertainty = sampleUncertainty(solved, settings);
  } else if (simulate === undefined && Object.values(tree.gates).some(isDynamicGate)) {
    result.probability = probability(tree, { time, maxNodes, maxStates, maxOperations });
  } else if (simulate === undefined) {
    const { bounds, interrupted } = Object.assign(result, findProbability(tree));
    if (interrupted) return result;
    if (bounds && result.probability === undefined && !isWithin(bounds, precision ?? 0)) return addSimulation();
  }
  if (settings.averages) result.averages = findAverages(tree, settings);
  if (mttf) result.mttf = findMeanTime(tree, result.commonCauseDivides, settings);
  return result;
}

export const LISTED = 10;

export function listCutSets(solved: SolvedTree, { time, mostProbable = LISTED }: Settings): Result['cutSets'] {
  const family = makeCutSetFamily(solved, solved.cutSets(), { time });
  return { count: family.count, byOrder: family.byOrder, mostProbable: family.mostProbable(mostProbable) };
}

/** For a tree that lacks probabilities. */
export function listSmallestCutSets(
  tree: FaultTree,
  { time, maxNodes, mostProbable = LISTED }: Settings,
): Result['cutSets'] {
  const family = cutSetFamily(tree, { time, maxNodes });
  const smallest = family.smallest(mostProbable).map((events) => ({ events, probability: null }));
  return { count: family.count, byOrder: family.byOrder, mostProbable: smallest, rankedBy: 'order' };
}

function rankEvents(solved: SolvedTree, probability: number, { time, maxFussellVeselyNodes }: Settings): Importance[] {
  if (probability < SMALLEST_TOP) {
    warn(`${solved.tree.top} has probability 0, or one below ${SMALLEST_TOP}, so no importance is given.`);
    return [];
  }
  const rows = makeImportanceEvaluator(solved)({ time, maxFussellVeselyNodes });
  const missing = rows.filter(({ fussellVesely }) => fussellVesely === null).length;
  if (missing > 0 && maxFussellVeselyNodes !== 0) {
    warn(`The Fussell-Vesely measure is left out for ${missing} events. Raise --max-fussell-vesely-nodes.`);
  }
  return rows;
}

function sampleUncertainty(solved: SolvedTree, { time, samples, seed }: Settings): Uncertainty {
  const uncertainty = sampleSolvedTree(solved, { time, samples, seed });
  const { redrawn, standardDeviation, mean } = uncertainty;
  if (redrawn > 0) warn(`${redrawn} samples put a probability or a rate out of its range, and were drawn again.`);
  if (standardDeviation <= mean * Number.EPSILON) {
    warn(`${solved.tree.top} depends on no random deviate, so all samples are the same.`);
  }
  return uncertainty;
}

/** An infinite mean time comes with the likely reasons. */
function findMeanTime(tree: FaultTree, divides: Result['commonCauseDivides'], settings: Settings): number {
  const { maxNodes, maxStates, maxOperations } = settings;
  const mean = meanTimeToFailure(tree, { maxNodes, maxStates, maxOperations });
  if (mean < Infinity) return mean;
  const isConstant = (name: string): boolean =>
    tree.events[name].kind !== 'house' && constantLaw(tree, name)?.probability !== undefined;
  const reasons = [
    Object.keys(tree.events).some(isConstant) && 'An event with a constant probability fails at time 0 or never.',
    divides === 'rate' && 'Its common-cause groups divide the rate, so they are not the cause.',
    (divides === 'probability' || divides === 'both') &&
      'A common-cause group divides the probability, so none of its events ever becomes certain.',
    divides === 'probability' && settings.commonCauseDivides !== 'rate' && 'Try --common-cause-divides rate.',
  ].filter(Boolean);
  if (reasons.length > 0)
    warn(`${tree.top} may never occur, so its mean time to failure is infinite. ${reasons.join(' ')}`);
  return mean;
}

/** Without `--simulate`, a tree of up to this many gates and events gets a million trials, and a larger one fewer. */
const SMALL_TREE = 1000;

function simulateTree(tree: FaultTree, { time, seed, simulate: trials }: Settings): Simulation {
  const size = Object.keys(tree.gates).length + Object.keys(tree.events).length;
  const samples = trials ?? Number((1e6 * Math.min(1, SMALL_TREE / size)).toPrecision(1));
  return simulate(tree, { time, seed, samples, maxSamples: samples });
}

/** A measure that is not defined brings a warning with the reason. */
function findAverages(tree: FaultTree, { time, maxNodes, maxEvaluations }: Settings): MissionAverages {
  const averages = missionAverages(tree, { time, maxNodes, maxEvaluations });
  if (averages.reason) warn(`${tree.top}: ${averages.reason}`);
  return averages;
}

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
