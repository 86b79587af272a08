// What other folders may import.
export * from './public.js';
export type { RankingOptions } from './dugan/mission.js';
export { DIVERSITY_METHODS } from './laprie/cost.js';
export type { LifeCycleCosts } from './laprie/cost.js';
export { METHODS } from './laprie/failure.js';
export type { FaultOutcome, InjectedFaults } from './laprie/layout.js';
