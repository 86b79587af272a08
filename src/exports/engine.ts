export { probabilityBounds } from '../fault-tree/diagram/bounds.js';
export type { ProbabilityBounds } from '../fault-tree/diagram/bounds.js';
export { compile } from '../fault-tree/diagram/compile.js';
export type { CompiledTree } from '../fault-tree/diagram/compile.js';
export {
  cutSetFamily,
  minCutUpperBound,
  minimalCutSets,
  minimalPathSets,
  rareEventBound,
} from '../fault-tree/diagram/cut-sets.js';
export { gateProbabilities } from '../fault-tree/diagram/gate-probabilities.js';
export { importance } from '../fault-tree/diagram/importance.js';
export type { Importance } from '../fault-tree/diagram/importance.js';
export { primeImplicants } from '../fault-tree/diagram/prime-implicants.js';
export type { PrimeImplicant } from '../fault-tree/diagram/prime-implicants.js';
export type { CutSet, CutSetFamily, CutSetFilters } from '../fault-tree/diagram/sets/family.js';
export { probability } from '../fault-tree/probability.js';
