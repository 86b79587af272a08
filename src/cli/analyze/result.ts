// The analyses of one top gate. What only a flag asks for is loaded only then.
import { withinLimit } from '../../bdd/index.js';
import type { ProbabilityBounds } from '../../bdd/index.js';
import { evaluateEvents, gateOf, isDynamicGate, solveTree } from '../../fault-tree/index.js';
import type { CutSet, CutSetFamily, FaultTree, Importance, SolvedTree, Uncertainty } from '../../fault-tree/index.js';
import type { Settings } from './flags.js';
import { warn } from './warn.js';

export interface Result {
  top: string;
  label?: string;
  time: number;
  probability?: number;
  /** In place of the probability, when the tree is past the node limit. */
  bounds?: ProbabilityBounds;
  mttf?: number;
  cutSets?: Pick<CutSetFamily, 'count' | 'byOrder'> & { mostProbable: CutSet[] };
  importance?: Importance[];
  uncertainty?: Uncertainty;
}

/** The work of finding bounds grows with their nodes, so they get no more than this. */
const BOUNDS_NODES = 1_000_000;

export async function analyzeTree(tree: FaultTree, settings: Settings): Promise<Result> {
  const { time, maxNodes, maxStates, maxOperations } = settings;
  const limits = { maxNodes, maxStates, maxOperations };
  const result: Result = { top: tree.top, label: gateOf(tree, tree.top)?.label, time };
  const needsStatic = settings.cutSets || settings.importance || settings.samples !== undefined;
  if (needsStatic || !Object.values(tree.gates).some(isDynamicGate)) {
    const solved = withinLimit(() => solveTree(tree, 'Cut sets, importance and uncertainty', { maxNodes }));
    if (!solved) return { ...result, bounds: await findBounds(tree, settings) };
    await addStaticResults(result, solved, settings);
  } else {
    const { probability } = await import('../../fault-tree/probability.js');
    result.probability = probability(tree, { time, ...limits });
  }
  if (settings.mttf) {
    const { meanTimeToFailure } = await import('../../fault-tree/mean-time.js');
    result.mttf = meanTimeToFailure(tree, limits);
    if (
      result.mttf === Infinity &&
      Object.values(tree.events).some(({ kind, rate }) => kind !== 'house' && rate === undefined)
    ) {
      warn(
        `${tree.top} may never occur, so its mean time to failure is infinite. An event with a constant probability ` +
          'fails at time 0 or never, and that of a common-cause event never passes its share of the group.',
      );
    }
  }
  return result;
}

async function addStaticResults(result: Result, solved: SolvedTree, settings: Settings): Promise<void> {
  const { tree, events } = solved;
  result.probability = solved.evaluate(evaluateEvents(tree, events, { time: settings.time }));
  if (settings.cutSets) result.cutSets = await listCutSets(solved, settings);
  if (settings.importance && result.probability === 0) {
    warn(`${tree.top} has probability 0, so no event has an importance.`);
    result.importance = [];
  } else if (settings.importance) result.importance = await rankEvents(solved, settings);
  if (settings.samples !== undefined) result.uncertainty = await sampleUncertainty(solved, settings);
}

async function findBounds(tree: FaultTree, { time, maxNodes = BOUNDS_NODES }: Settings): Promise<ProbabilityBounds> {
  const { probabilityBounds } = await import('../../fault-tree/diagram/bounds.js');
  return probabilityBounds(tree, { time, maxNodes: Math.min(maxNodes, BOUNDS_NODES) });
}

async function listCutSets(solved: SolvedTree, { time, mostProbable = 10 }: Settings): Promise<Result['cutSets']> {
  const { makeCutSetFamily } = await import('../../fault-tree/diagram/family.js');
  const family = makeCutSetFamily(solved, solved.cutSets(), { time });
  return { count: family.count, byOrder: family.byOrder, mostProbable: family.mostProbable(mostProbable) };
}

async function rankEvents(solved: SolvedTree, { time, maxFussellVeselyNodes }: Settings): Promise<Importance[]> {
  const { makeImportanceEvaluator } = await import('../../fault-tree/diagram/importance.js');
  const rows = makeImportanceEvaluator(solved)({ time, maxFussellVeselyNodes });
  const missing = rows.filter(({ fussellVesely }) => fussellVesely === null).length;
  if (missing > 0 && maxFussellVeselyNodes !== 0) {
    warn(`The Fussell-Vesely measure is left out for ${missing} events. Raise --max-fussell-vesely-nodes.`);
  }
  return rows;
}

async function sampleUncertainty(solved: SolvedTree, { time, samples, seed }: Settings): Promise<Uncertainty> {
  const { sampleSolvedTree } = await import('../../fault-tree/uncertainty.js');
  const uncertainty = sampleSolvedTree(solved, { time, samples, seed });
  const { redrawn, standardDeviation, mean } = uncertainty;
  if (redrawn > 0) warn(`${redrawn} samples put a probability or a rate out of its range, and were drawn again.`);
  if (standardDeviation <= mean * Number.EPSILON)
    warn(`No random deviate bears on ${solved.tree.top}: all samples are the same.`);
  return uncertainty;
}
