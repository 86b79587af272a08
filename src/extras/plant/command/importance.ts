import { SMALLEST_TOP, makeImportanceEvaluator, type Importance } from '../../../trees/diagram/importance.js';
import type { SolvedTree } from '../../../trees/diagram/solved-tree.js';
import type { Settings } from './flags.js';
import { warn } from './warn.js';

export function rankEvents(
  solved: SolvedTree,
  probability: number,
  { time, maxFussellVeselyNodes }: Settings,
): Importance[] {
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
