// What other folders may import.
export { betaAboveHalf, betaBinomialAtLeast, logBetaBinomialTerm } from './beta.js';
export {
  binomialAtLeast,
  binomialInterval,
  binomialTerm,
  checkConfidence,
  choose,
  drawBinomial,
  logBinomialAtLeast,
} from './binomial.js';
export type { Interval } from './binomial.js';
export { drawHypergeometric, logHypergeometricAtLeast } from './hypergeometric.js';
export { integrate } from './quadrature.js';
export { seededRandom } from './random.js';
export type { Random } from './random.js';
export { findRoot } from './roots.js';
export { logChiSquareTail, logNormalTail } from './tails.js';
