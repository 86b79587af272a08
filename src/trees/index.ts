// What the package exports of this folder.
export { duganEquation } from './architectures/equations.js';
export {
  architectureSystem,
  rankArchitectures,
  rankingTippingPoints,
  type ArchitectureRankingOptions,
  type Contenders,
  type TippingPoint,
} from './architectures/mission.js';
export {
  crossoverTimes,
  degradingSystem,
  systemFailure,
  systemFailureByState,
  type Configuration,
  type DegradationOptions,
  type ReconfigurableSystem,
  type StateFailure,
  type SystemOptions,
} from './architectures/system.js';
export {
  architectureSymbol,
  architectureTree,
  transientFaultProbability,
  type Architecture,
  type ArchitectureOptions,
  type ArchitectureParameters,
  type DependabilityMeasure,
} from './architectures/trees.js';
export type { ProbabilityBounds } from './bdd/bounds/narrow.js';
export type { SetCounts } from './bdd/sets/count.js';
export { cheapestProtections, protectionMarks, type Protection, type ProtectionOptions } from './design-aid.js';
export { probabilityBounds, type BoundsOptions } from './diagram/bounds.js';
export { compile, type CompiledTree } from './diagram/compile.js';
export {
  cutSetFamily,
  minCutUpperBound,
  minimalCutSets,
  minimalPathSets,
  rareEventBound,
  singlePointsOfFailure,
} from './diagram/cut-sets.js';
export type { CutSet, CutSetFamily, CutSetFilters } from './diagram/family.js';
export { gateProbabilities, type GateProbabilityOptions } from './diagram/gate-probabilities.js';
export { importance, type Importance, type ImportanceOptions } from './diagram/importance.js';
export { primeImplicants, type PrimeImplicant } from './diagram/prime-implicants.js';
export { dependency, priorityAnd, sequence, spare } from './dynamic/build.js';
export { failureChain, type FailureChainOptions } from './dynamic/failure-chain.js';
export type { DynamicOptions } from './dynamic/solved.js';
export { probabilityFormula, type FormulaOptions, type ProbabilityFormula } from './formula.js';
export {
  inclusionExclusion,
  type InclusionExclusionOptions,
  type InclusionExclusionTerm,
} from './inclusion-exclusion.js';
export { withCommonCause, type CommonCauseGroup, type CommonCauseOptions } from './laws/common-cause.js';
export { EXPANSION_RATIOS, musaFailureRate, type MusaEstimate, type MusaProgram } from './laws/musa.js';
export { expressionValue, withParameters, type ExpressionOptions } from './laws/parameters.js';
export { meanTimeToFailure } from './mean-time.js';
export type { DiagramOptions, EvaluationOptions, ListOptions } from './options.js';
export { probability, type ProbabilityOptions } from './probability.js';
export { simulate, type SimulateOptions, type Simulation } from './simulate.js';
export type { SamplingOptions, Uncertainty, UncertaintyOptions } from './uncertainty.js';
