import { drawTree } from '../../../figures/tree/draw-tree.js';
import type { FaultTree } from '../../../papers/cut-sets/model.js';
import { writeWhole } from '../../../workbench/files.js';
import { drawEventTree } from '../event-tree/draw.js';
import type { EventTree } from '../event-tree/model.js';
import type { Settings } from './flags.js';
import type { Result } from './result.js';

export function saveDrawing(file: string, tree: FaultTree, { bounds }: Result, { time, maxNodes }: Settings): void {
  // A diagram that has just passed the limit is not tried again.
  writeWhole(file, drawTree(tree, { time, maxNodes: bounds ? 1 : maxNodes }).svg);
}

export function saveEventTree(file: string, tree: EventTree, { time, maxNodes }: Settings): void {
  // The command has no flag for the number of paths, and a file can be as long as it needs to be.
  writeWhole(file, drawEventTree(tree, { time, maxNodes, maxPaths: Number.MAX_SAFE_INTEGER }).svg);
}
