// Errors, argument checks and numerical methods, for every other folder.
export * from './beta.js';
export * from './binomial.js';
export * from './checks.js';
export * from './collections.js';
export * from './errors.js';
export * from './hypergeometric.js';
export * from './quadrature.js';
export * from './random.js';
export * from './roots.js';
export * from './tails.js';
