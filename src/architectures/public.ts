// What the package exports of this folder.
export { duganEquation } from './dugan/equations.js';
export { architectureSystem, rankArchitectures, rankingTippingPoints } from './dugan/mission.js';
export { architectureSymbol, architectureTree, transientFaultProbability } from './dugan/trees.js';
export type { Architecture, ArchitectureParameters } from './dugan/trees.js';
export { diversityCost, diversityCostRange, lifeCycleShares, variantsNeeded } from './laprie/cost.js';
export type { CostFactors, DiversityMethod } from './laprie/cost.js';
export { laprieFailure } from './laprie/failure.js';
export type { LaprieFailure, LaprieFaults, LaprieMethod } from './laprie/failure.js';
export { faultOutcome, faultOutcomeCounts } from './laprie/layout.js';
export type { ArchitectureLayout } from './laprie/layout.js';
export { laprieApproximationHorizon, laprieChain, laprieMission } from './laprie/mission.js';
export type { LaprieMission, LaprieSystem } from './laprie/mission.js';
export { crossoverTimes, degradingSystem, systemFailure, systemFailureByState } from './system.js';
export type { ReconfigurableSystem } from './system.js';
