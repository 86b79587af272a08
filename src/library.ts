// Everything public that is pure, and so also runs in a browser. What stands here must keep working.
export * from './papers/index.js';
export * from './trees/index.js';
export * from './study/index.js';
export * from './figures/index.js';
export * from './reproduction/index.js';
export * from './extras/csv/index.js';
export * from './extras/experiments/index.js';
export * from './extras/hazard/index.js';
export * from './extras/plant/index.js';
