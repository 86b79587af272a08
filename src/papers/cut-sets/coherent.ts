// Trees without negation, in which every gate asks only how many of its inputs occur.
import { FaultbookError } from '../base/index.js';
import type { FaultTree, Gate, GateType } from './model.js';
import { walkStaticTree, type Structure } from './structure.js';

/** Gates that can stop occurring when one more event occurs. */
export const NEGATING: readonly GateType[] = ['not', 'xor', 'nand', 'nor'];

/** As `walkStaticTree`, for an analysis that would be wrong if an event could prevent the top event. */
export function walkCoherentTree(tree: FaultTree, analysis: string): Structure {
  const structure = walkStaticTree(tree, analysis);
  const negating = structure.gates.find((name) => NEGATING.includes(tree.gates[name].type));
  if (negating === undefined) return structure;
  throw new FaultbookError(
    `${analysis} cannot be given for this tree: its ${tree.gates[negating].type} gate ${negating} negates an input. ` +
      'The functions probability, minimalCutSets and primeImplicants take such trees.',
    { code: 'unsupported' },
  );
}

/** How many inputs must occur for a gate without negation to occur. */
export function threshold({ type, inputs, k }: Gate): number {
  return type === 'atLeast' ? k! : type === 'or' ? 1 : inputs.length;
}
