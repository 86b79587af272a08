// 'faultbook/papers': the models of the five main notebooks. This folder imports no other.
export type { Interval } from './base/binomial.js';
export { FaultbookError, type ErrorCode, type ErrorDetails, type Place, type Wording } from './base/errors.js';
export {
  and,
  atLeast,
  faultTree,
  given,
  inhibit,
  named,
  nand,
  nor,
  not,
  or,
  transfer,
  xor,
  type Formula,
  type GateFormula,
  type Inputs,
  type TreeOptions,
} from './cut-sets/build.js';
export type {
  Deviate,
  Expression,
  GlmLaw,
  Law,
  LognormalDeviate,
  Operation,
  Operator,
  PeriodicTestLaw,
} from './cut-sets/expression.js';
export { mocus, type Mocus, type MocusOptions, type MocusStep } from './cut-sets/mocus.js';
export type { BasicEvent, DynamicGateType, FaultTree, Gate, GateType, StaticGateType } from './cut-sets/model.js';
export { bestVersions, versionsNeeded, type VersionSearchOptions } from './eckhardt-lee/best-size.js';
export {
  betaIntensity,
  discreteIntensity,
  intensityMoments,
  meetsAsymmetryCondition,
  type BetaIntensity,
  type DiscreteIntensity,
  type Intensity,
  type IntensityMass,
  type IntensityMoments,
} from './eckhardt-lee/intensity.js';
export { votingFailure, votingFailureLimit, type TieRule, type VotingOptions } from './eckhardt-lee/voting.js';
export {
  diversityCost,
  diversityCostRange,
  lifeCycleShares,
  variantsNeeded,
  type CostFactors,
  type CostRange,
  type DiversityMethod,
  type LifeCycle,
  type LifeCycleCosts,
} from './laprie/cost.js';
export { laprieFailure, type LaprieFailure, type LaprieFaults, type LaprieMethod } from './laprie/failure.js';
export {
  faultOutcome,
  faultOutcomeCounts,
  type ArchitectureLayout,
  type FaultOutcome,
  type InjectedFaults,
} from './laprie/layout.js';
export {
  laprieApproximationHorizon,
  laprieChain,
  laprieMission,
  type LaprieMission,
  type LaprieSystem,
} from './laprie/mission.js';
export { observedVotingFailure, subsetHistogram } from './lyu-he/histogram.js';
export { allVersionsFailTree, comparisonTree } from './lyu-he/related-fault-trees.js';
export {
  estimateRelatedFaults,
  relatedFaultHistogram,
  type RelatedFaultEstimate,
  type RelatedFaults,
} from './lyu-he/related-faults.js';
export { markovChain, type MarkovChain, type Transition } from './markov/chain.js';
export type { ChainOptions } from './markov/rates.js';
export {
  meanTimeToAbsorption,
  stateProbabilities,
  steadyState,
  timeInStates,
  type AbsorptionOptions,
  type StateProbabilityOptions,
  type TimeInStatesOptions,
} from './markov/solve.js';
export {
  twoVersionClosedForm,
  twoVersionClosedFormInDoubles,
  type ClosedFormOptions,
  type HighPrecisionOptions,
} from './two-version/closed-form.js';
export { twoVersionTruncation, type TruncationOptions, type TwoVersionSystem } from './two-version/model.js';
export {
  meanRemainingFaults,
  remainingFaultDistribution,
  type FaultPool,
  type RemainingFaultRow,
  type RemainingFaults,
} from './two-version/pool.js';
export {
  twoVersionChain,
  twoVersionUnsafety,
  type TwoVersionUnsafety,
  type UnsafetyOptions,
} from './two-version/unsafety.js';
