export { meanRemainingFaults, remainingFaultDistribution } from '../diversity/two-version/pool.js';
export type { FaultPool, RemainingFaults } from '../diversity/two-version/pool.js';
export { twoVersionTruncation } from '../diversity/two-version/model.js';
export type { TwoVersionSystem } from '../diversity/two-version/model.js';
export { twoVersionChain, twoVersionUnsafety } from '../diversity/two-version/unsafety.js';
export type { TwoVersionUnsafety } from '../diversity/two-version/unsafety.js';
export { twoVersionClosedForm, twoVersionClosedFormInDoubles } from '../diversity/two-version/closed-form.js';

export { laprieFailure } from '../architectures/laprie/failure.js';
export type { LaprieFailure, LaprieFaults, LaprieMethod } from '../architectures/laprie/failure.js';
export { laprieApproximationHorizon, laprieChain, laprieMission } from '../architectures/laprie/mission.js';
export type { LaprieMission, LaprieSystem } from '../architectures/laprie/mission.js';
export { faultOutcome, faultOutcomeCounts } from '../architectures/laprie/layout.js';
export type { ArchitectureLayout } from '../architectures/laprie/layout.js';
export { diversityCost, diversityCostRange, lifeCycleShares, variantsNeeded } from '../architectures/laprie/cost.js';
export type { CostFactors, DiversityMethod } from '../architectures/laprie/cost.js';

export { architectureSymbol, architectureTree, transientFaultProbability } from '../architectures/dugan/trees.js';
export type { Architecture, ArchitectureParameters } from '../architectures/dugan/trees.js';
export { duganEquation } from '../architectures/dugan/equations.js';
export { architectureSystem, rankArchitectures, rankingTippingPoints } from '../architectures/dugan/mission.js';
export { crossoverTimes, degradingSystem, systemFailure, systemFailureByState } from '../architectures/system.js';
export type { ReconfigurableSystem } from '../architectures/system.js';
export { probabilityFormula } from '../fault-tree/formula.js';
export type { ProbabilityFormula } from '../fault-tree/formula.js';
