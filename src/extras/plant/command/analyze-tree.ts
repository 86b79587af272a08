// The analyses of one top gate. What only a flag or a rare tree needs is in a module that is loaded only then.
import { gateOf, hasData, isDynamicGate, type FaultTree } from '../../../papers/cut-sets/model.js';
import { isWithin } from '../../../trees/bdd/bounds/narrow.js';
import { withinLimit } from '../../../trees/bdd/store.js';
import { BOUNDS_MAX_NODES } from '../../../trees/diagram/bounds.js';
import { solveTree } from '../../../trees/diagram/solved-tree.js';
import type { OpenPsaDetails } from '../open-psa/read.js';
import type { ProbabilityFinder } from './bounds.js';
import { needsDiagram, type Settings } from './flags.js';
import type { Result } from './result.js';

export async function analyzeTree(
  tree: FaultTree,
  divisions: OpenPsaDetails['divisions'],
  settings: Settings,
  findProbability: ProbabilityFinder,
): Promise<Result> {
  const { time, maxNodes, cutSets, importance, samples, mttf, precision, simulate } = settings;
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
    const { listSmallestCutSets } = await import('./cut-sets.js');
    return { ...result, missing, cutSets: listSmallestCutSets(tree, settings) };
  }

  const addSimulation = async (): Promise<Result> =>
    Object.assign(result, { simulation: (await import('./simulation.js')).simulateTree(tree, settings) });
  if (simulate !== undefined) await addSimulation();
  if (needsDiagram(settings)) {
    const solved = withinLimit(() => solveTree(tree, 'Cut sets, importance and uncertainty', { maxNodes }));
    if (!solved) {
      const found = findProbability(tree, Math.min(maxNodes ?? Infinity, BOUNDS_MAX_NODES));
      return { ...result, ...found, bounds: found.bounds ?? { lower: found.probability!, upper: found.probability! } };
    }
    result.probability = solved.probability({ time });
    if (cutSets) result.cutSets = (await import('./cut-sets.js')).listCutSets(solved, settings);
    if (importance)
      result.importance = (await import('./importance.js')).rankEvents(solved, result.probability, settings);
    if (samples !== undefined)
      result.uncertainty = (await import('./uncertainty.js')).sampleUncertainty(solved, settings);
  } else if (simulate === undefined && Object.values(tree.gates).some(isDynamicGate)) {
    result.probability = (await import('./over-time.js')).solveDynamic(tree, settings);
  } else if (simulate === undefined) {
    const { probability, bounds, interrupted } = Object.assign(result, findProbability(tree));
    if (interrupted) return result;
    if (bounds && probability === undefined && !isWithin(bounds, precision ?? 0)) return addSimulation();
  }
  if (settings.averages) result.averages = (await import('./averages.js')).findAverages(tree, settings);
  if (mttf) result.mttf = (await import('./over-time.js')).findMeanTime(tree, result.commonCauseDivides, settings);
  return result;
}
