// The analyses of one top gate. What only a flag or a rare tree needs is in a module that is loaded only then.
import { withinLimit } from '../../bdd/index.js';
import { foldCertainEvents, gateOf, hasData, isDynamicGate, solveTree } from '../../fault-tree/index.js';
import type { FaultTree } from '../../fault-tree/index.js';
import type { OpenPsaDetails } from '../../formats/index.js';
import type { Settings } from './flags.js';
import type { Result } from './result.js';

export async function analyzeTree(
  tree: FaultTree,
  divisions: OpenPsaDetails['divisions'],
  settings: Settings,
): Promise<Result> {
  const { time, maxNodes, cutSets, importance, samples, mttf } = settings;
  const result: Result = { top: tree.top, label: gateOf(tree, tree.top)?.label, time };
  const kinds = new Set([...divisions].flatMap(([member, kind]) => (gateOf(tree, member) ? kind : [])));
  result.commonCauseDivides = kinds.size > 1 ? 'both' : [...kinds][0];

  const missing = Object.keys(tree.events).filter((name) => !hasData(tree.events[name]));
  const needsNumbers =
    importance || mttf || settings.averages || samples !== undefined || (!cutSets && settings.svg === undefined);
  if (missing.length > 0 && !needsNumbers) {
    if (!cutSets) return { ...result, missing };
    const { listSmallestCutSets } = await import('./cut-sets.js');
    return { ...result, missing, cutSets: listSmallestCutSets(tree, settings) };
  }

  if (cutSets || importance || samples !== undefined || !Object.values(tree.gates).some(isDynamicGate)) {
    if (!cutSets && !importance && samples === undefined && !mttf) tree = foldCertainEvents(tree, { time });
    const solved = withinLimit(() => solveTree(tree, 'Cut sets, importance and uncertainty', { maxNodes }));
    if (!solved) return { ...result, bounds: (await import('./bounds.js')).findBounds(tree, settings) };
    result.probability = solved.probability({ time });
    if (cutSets) result.cutSets = (await import('./cut-sets.js')).listCutSets(solved, settings);
    if (importance)
      result.importance = (await import('./importance.js')).rankEvents(solved, result.probability, settings);
    if (samples !== undefined)
      result.uncertainty = (await import('./uncertainty.js')).sampleUncertainty(solved, settings);
  } else {
    result.probability = (await import('./over-time.js')).solveDynamic(tree, settings);
  }
  if (settings.averages) result.averages = (await import('./averages.js')).findAverages(tree, settings);
  if (mttf) result.mttf = (await import('./over-time.js')).findMeanTime(tree, result.commonCauseDivides, settings);
  return result;
}
