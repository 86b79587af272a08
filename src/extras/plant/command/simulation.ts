import type { FaultTree } from '../../../papers/cut-sets/model.js';
import { simulate, type Simulation } from '../../../trees/simulate.js';
import type { Settings } from './flags.js';

/** Without `--simulate`, a tree of up to this many gates and events gets a million trials, and a larger one fewer. */
const SMALL_TREE = 1000;

export function simulateTree(tree: FaultTree, { time, seed, simulate: trials }: Settings): Simulation {
  const size = Object.keys(tree.gates).length + Object.keys(tree.events).length;
  const samples = trials ?? Number((1e6 * Math.min(1, SMALL_TREE / size)).toPrecision(1));
  return simulate(tree, { time, seed, samples, maxSamples: samples });
}
