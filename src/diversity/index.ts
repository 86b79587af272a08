// What other folders may import.
export * from './public.js';
export type { ExperimentOptions } from './experiment/analysis.js';
export { FREQUENCY_SLACK, fromTally } from './experiment/model.js';
export type { VersionGroups } from './experiment/model.js';
export { MAX_PATTERNS, PatternTally } from './experiment/patterns.js';
export type { SystemRanking } from './experiment/systems.js';
export { MOST_VERSIONS } from './histogram.js';
export { majorityOf } from './voting.js';
