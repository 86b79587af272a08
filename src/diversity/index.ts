// What other folders may import.
export * from './public.js';
export { FREQUENCY_TOLERANCE, fromTally } from './experiment/model.js';
export { MAX_PATTERNS, PatternTally } from './experiment/patterns.js';
export { MOST_VERSIONS } from './histogram.js';
export { checkTie, smallestMajority } from './voting.js';
