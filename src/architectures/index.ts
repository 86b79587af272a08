// What other folders may import.
export * from './public.js';
export { DIVERSITY_METHODS } from './laprie/cost.js';
export { METHODS } from './laprie/failure.js';
export { runVariants } from './laprie/layout.js';
