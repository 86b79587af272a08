import example from '../../data/carrasco.json' with { type: 'json' };
import figures from '../../data/printed/carrasco.json' with { type: 'json' };
import { meanRemainingFaults } from '../papers/two-version/pool.js';
import { twoVersionUnsafety } from '../papers/two-version/unsafety.js';
import type { FigureGroup } from './compare.js';

function compute(): Record<string, number | string> {
  const { faults, c } = example;
  const mean = meanRemainingFaults(faults);
  const design = (Ed: number, Ec: number, time: number): number =>
    twoVersionUnsafety({ faults, c, Ed, Ec, psi: 1 }, { time }).design;
  return {
    'carrasco/pool/mean-related-faults': mean,
    'carrasco/pool/detection-bound': 1 - (c * mean) / (faults.Nu - faults.Du),
    'carrasco/claims/early-correction': design(1, 1, 0.01) > 0.99 * design(0, 0, 0.01) ? 'negligible' : 'noticeable',
    'carrasco/claims/efficiencies': design(0.5, 1, Infinity) > design(1, 0.5, Infinity) ? 'diagnosis' : 'correction',
  };
}

export const carrasco: FigureGroup = { figures, compute };
