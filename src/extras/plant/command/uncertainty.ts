import type { SolvedTree } from '../../../trees/diagram/solved-tree.js';
import { sampleSolvedTree, type Uncertainty } from '../../../trees/uncertainty.js';
import type { Settings } from './flags.js';
import { warn } from './warn.js';

export function sampleUncertainty(solved: SolvedTree, { time, samples, seed }: Settings): Uncertainty {
  const uncertainty = sampleSolvedTree(solved, { time, samples, seed });
  const { redrawn, standardDeviation, mean } = uncertainty;
  if (redrawn > 0) warn(`${redrawn} samples put a probability or a rate out of its range, and were drawn again.`);
  if (standardDeviation <= mean * Number.EPSILON) {
    warn(`${solved.tree.top} depends on no random deviate, so all samples are the same.`);
  }
  return uncertainty;
}
