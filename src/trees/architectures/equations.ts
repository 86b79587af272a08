// Equations 15.4 to 15.6 of Dugan's chapter, as printed in our copy, with repeated terms gathered.
// They are a second route beside the trees.
import { sum } from 'simple-statistics';
import { checkChoice } from '../../papers/base/index.js';
import { checkParameters, type ArchitectureParameters } from './trees.js';

/**
 * The failure probability of one computation by Dugan's printed equations. These are 15.4 for DRB, 15.5 for NVP and
 * 15.6 for NSCP. A stray factor in two terms of 15.5 leaves out the case in which all three hosts fail, so for results
 * use `architectureTree`.
 *
 * @param architecture 'DRB', 'NVP' or 'NSCP'.
 * @param parameters The probabilities of each kind of fault in one computation.
 * @example
 * duganEquation('DRB', { pV: 0.1 }); // → 0.01
 */
export function duganEquation(architecture: 'DRB' | 'NVP' | 'NSCP', parameters: ArchitectureParameters): number {
  checkChoice('architecture', architecture, ['DRB', 'NVP', 'NSCP']);
  const { pV, pRV, pRAll, pD, pH } = checkParameters(parameters);
  const [qV, qRV, qRAll, qD, qH] = [pV, pRV, pRAll, pD, pH].map((p) => 1 - p);
  // All three equations begin with the single points of failure, whose absence is a factor of every later term.
  const after = (pairs: number, terms: number[]): number =>
    sum(Array.from({ length: pairs }, (_, i) => qRV ** i * pRV)) +
    qRV ** pairs * (pD + pRAll * qD + qRAll * qD * sum(terms));

  if (architecture === 'DRB') return after(1, [pH ** 2, pV ** 2 * (1 - pH ** 2)]);
  if (architecture === 'NVP') {
    return after(3, [
      pV ** 2,
      2 * pV ** 2 * qV,
      3 * qV * pV * pH ** 2 * qH * qV,
      3 * pH ** 2 * qH * qV * (1 - pV ** 2),
      2 * qV ** 2 * pV * pH * qH * qH,
      2 * pV * qV * qH ** 2 * pH * qV,
      2 * qV ** 2 * pV * qH ** 2 * pH,
    ]);
  }
  return after(6, [
    pV ** 2,
    pV ** 2 * qV,
    pV * qV ** 2 * pH,
    pV * qV ** 2 * qH * pH,
    qV * pV ** 2,
    pV ** 2 * qV * qV,
    pV * qV ** 2 * pH * qV,
    pV * qV ** 2 * qH * pH * qV,
    qV ** 2 * pV * pH,
    qV * pV * pH * qV ** 2,
    qV ** 2 * pH ** 2 * qV ** 2,
    qV ** 2 * pH ** 2 * qH * qV ** 2,
    qV ** 2 * pV * qH * pH,
    qV * pV * pH * qV ** 2 * qH,
    qV ** 2 * pH ** 2 * qV ** 2 * qH,
    qV ** 2 * pH ** 2 * qH * qV ** 2 * qH,
  ]);
}
