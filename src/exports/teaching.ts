export { given } from '../fault-tree/given.js';
export { mocus } from '../fault-tree/mocus.js';
export type { Mocus, MocusOptions, MocusStep } from '../fault-tree/mocus.js';
export { simulate } from '../fault-tree/simulate.js';
export type { SimulateOptions, Simulation } from '../fault-tree/simulate.js';
export { drawTree } from '../figures/tree/draw-tree.js';
export type { DrawTreeOptions } from '../figures/tree/draw-tree.js';
export { EXPANSION_RATIOS, musaFailureRate } from '../software/musa.js';
export type { MusaEstimate, MusaProgram } from '../software/musa.js';
