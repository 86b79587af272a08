// What the package exports of this folder.
export { duganEquation } from './dugan/equations.js';
export { architectureSystem, rankArchitectures, rankingTippingPoints } from './dugan/mission.js';
export type { ArchitectureRankingOptions, Contenders, TippingPoint } from './dugan/mission.js';
export { architectureSymbol, architectureTree, transientFaultProbability } from './dugan/trees.js';
export type { Architecture, ArchitectureOptions, ArchitectureParameters, DependabilityMeasure } from './dugan/trees.js';
export { diversityCost, diversityCostRange, lifeCycleShares, variantsNeeded } from './laprie/cost.js';
export type { CostFactors, CostRange, DiversityMethod, LifeCycle, LifeCycleCosts } from './laprie/cost.js';
export { laprieFailure } from './laprie/failure.js';
export type { LaprieFailure, LaprieFaults, LaprieMethod } from './laprie/failure.js';
export { faultOutcome, faultOutcomeCounts } from './laprie/layout.js';
export type { ArchitectureLayout, FaultOutcome, InjectedFaults } from './laprie/layout.js';
export { laprieApproximationHorizon, laprieChain, laprieMission } from './laprie/mission.js';
export type { LaprieMission, LaprieSystem } from './laprie/mission.js';
export { crossoverTimes, degradingSystem, systemFailure, systemFailureByState } from './system.js';
export type { Configuration, DegradationOptions, ReconfigurableSystem, StateFailure, SystemOptions } from './system.js';
