// What the package exports of this folder.
export { and, atLeast, faultTree, inhibit, named, nand, nor, not, or, transfer, xor } from './build.js';
export type { Formula, GateFormula, Inputs, TreeOptions } from './build.js';
export { cheapestProtections, protectionMarks } from './design-aid.js';
export type { Protection, ProtectionOptions } from './design-aid.js';
export { probabilityFormula } from './formula.js';
export type { FormulaOptions, ProbabilityFormula } from './formula.js';
export { given } from './given.js';
export { inclusionExclusion } from './inclusion-exclusion.js';
export type { InclusionExclusionOptions, InclusionExclusionTerm } from './inclusion-exclusion.js';
export { meanTimeToFailure } from './mean-time.js';
export { missionAverages } from './averages/mission-averages.js';
export type { MissionAverageOptions, MissionAverages } from './averages/mission-averages.js';
export { mocus } from './mocus.js';
export type { Mocus, MocusOptions, MocusStep } from './mocus.js';
export type { BasicEvent, DynamicGateType, FaultTree, Gate, GateType, StaticGateType } from './model.js';
export { probability } from './probability.js';
export type { ProbabilityOptions } from './probability.js';
export { simulate } from './simulate.js';
export type { SimulateOptions, Simulation } from './simulate.js';
export { singlePointsOfFailure } from './single-points.js';
export { probabilityBounds } from './diagram/bounds.js';
export type { BoundsOptions } from './diagram/bounds.js';
export type { ProbabilityBounds, SetCounts } from '../bdd/index.js';
export { compile } from './diagram/compile.js';
export type { CompiledTree } from './diagram/compile.js';
export { cutSetFamily, minCutUpperBound, minimalCutSets, minimalPathSets, rareEventBound } from './diagram/cut-sets.js';
export { gateProbabilities } from './diagram/gate-probabilities.js';
export type { GateProbabilityOptions } from './diagram/gate-probabilities.js';
export { importance } from './diagram/importance.js';
export type { Importance, ImportanceOptions } from './diagram/importance.js';
export { primeImplicants } from './diagram/prime-implicants.js';
export type { PrimeImplicant } from './diagram/prime-implicants.js';
export type { CutSet, CutSetFamily, CutSetFilters } from './diagram/family.js';
export { withCommonCause } from './laws/common-cause.js';
export type { CommonCauseGroup, CommonCauseOptions } from './laws/common-cause.js';
export type {
  Deviate,
  Expression,
  GlmLaw,
  Law,
  LognormalDeviate,
  Operation,
  Operator,
  PeriodicTestLaw,
} from './laws/expression.js';
export { expressionValue, withParameters } from './laws/parameters.js';
export type { ExpressionOptions } from './laws/parameters.js';
export { propagateUncertainty } from './uncertainty.js';
export type { Uncertainty, UncertaintyOptions } from './uncertainty.js';
export { dependency, priorityAnd, sequence, spare } from './dynamic/build.js';
export { failureChain } from './dynamic/failure-chain.js';
export type { FailureChainOptions } from './dynamic/failure-chain.js';
export type { DynamicOptions } from './dynamic/solved.js';
export type { DiagramOptions, EvaluationOptions, ListOptions } from './options.js';
export { eventTree } from './event-tree/build.js';
export type { EventTreeOptions, Fork } from './event-tree/build.js';
export type { EventTree, EventTreeBranch } from './event-tree/model.js';
export { sequenceProbabilities, sequenceTree } from './event-tree/sequences.js';
export type { SequenceProbability } from './event-tree/sequences.js';
