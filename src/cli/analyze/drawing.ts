import type { FaultTree } from '../../fault-tree/index.js';
import { drawTree } from '../../figures/index.js';
import { writeWhole } from '../../notebook/files.js';
import type { Settings } from './flags.js';
import type { Result } from './result.js';

export function saveDrawing(file: string, tree: FaultTree, { bounds }: Result, { time, maxNodes }: Settings): void {
  // A diagram that has just passed the limit is not tried again.
  writeWhole(file, drawTree(tree, { time, maxNodes: bounds ? 1 : maxNodes }).svg);
}
