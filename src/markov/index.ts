// What other folders may import.
export * from './public.js';
export { checkChain, checkState } from './chain.js';
export { findClasses } from './classes.js';
export { longRun } from './long-run.js';
export { operationLimit, compressRates } from './rates.js';
export type { Move } from './rates.js';
export { cachePerModel } from './cache.js';
export { transientSolver } from './transient.js';
