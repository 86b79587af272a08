import type { ProbabilityBounds } from '../../bdd/index.js';
import { probabilityBounds } from '../../fault-tree/index.js';
import type { FaultTree } from '../../fault-tree/index.js';
import type { Settings } from './flags.js';

/** The work of finding bounds grows with their nodes, so they get no more than this. */
const BOUNDS_NODES = 1_000_000;

export function findBounds(tree: FaultTree, { time, maxNodes = BOUNDS_NODES }: Settings): ProbabilityBounds {
  return probabilityBounds(tree, { time, maxNodes: Math.min(maxNodes, BOUNDS_NODES) });
}
