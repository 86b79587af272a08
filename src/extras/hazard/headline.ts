// What a reader must be told before a tree or a condition, because these are in exact arithmetic and the program is not.
import { hazardOccurs } from './evaluate.js';
import type { HazardAnalysis } from './result.js';
import { writeInputs } from './values.js';

/** A warning for a drawing that would otherwise look safer than the verdict is. */
export function writeHeadline(analysis: HazardAnalysis): string | undefined {
  const { verdict, proof, witness, nonFiniteInputs } = analysis;
  if (verdict === 'unreachable' && proof !== 'doubles')
    return 'Not proved for floating point: unreachable only in exact arithmetic.';
  if (nonFiniteInputs) return `Proved only for finite inputs. The hazard occurs with ${nonFiniteInputs}.`;
  if (verdict === 'unknown') return 'Verdict unknown: the hazard is neither shown nor ruled out.';
  if (!witness || hazardOccurs(analysis, witness)) return undefined;
  return `Reachable in floating point, with ${writeInputs(witness)}. The tree is in exact arithmetic, and does not show this.`;
}
