// The flag --averages: the mean unavailability, the failure frequency and the mean down time.
import type { FaultTree } from '../../../papers/cut-sets/model.js';
import { missionAverages, type MissionAverages } from '../averages/mission-averages.js';
import type { Settings } from './flags.js';
import { warn } from './warn.js';

/** A measure that is not defined brings a warning with the reason. */
export function findAverages(tree: FaultTree, { time, maxNodes, maxEvaluations }: Settings): MissionAverages {
  const averages = missionAverages(tree, { time, maxNodes, maxEvaluations });
  if (averages.reason) warn(`${tree.top}: ${averages.reason}`);
  return averages;
}
