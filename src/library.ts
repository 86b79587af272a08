// Everything public that is pure, and so also runs in a browser. What stands here must keep working.
export * from './architectures/public.js';
export * from './core/public.js';
export * from './diversity/public.js';
export * from './fault-tree/public.js';
export * from './figures/public.js';
export * from './formats/public.js';
export * from './markov/public.js';
export * from './reproduction/public.js';
export * from './software/public.js';
