// What other folders may import.
export * from './public.js';
export { checkChain, checkState } from './chain.js';
export { longRun } from './long-run.js';
export { operationLimit, ratesOf } from './rates.js';
export type { ChainOptions, Move } from './rates.js';
export { remembered } from './remembered.js';
export { transientSolver } from './transient.js';
