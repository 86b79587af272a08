export { compile } from '../fault-tree/diagram/compile.js';
export type { CompiledTree } from '../fault-tree/diagram/compile.js';
export { gateProbabilities } from '../fault-tree/diagram/gate-probabilities.js';
export { probability } from '../fault-tree/probability.js';
