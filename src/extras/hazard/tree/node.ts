// A tree while it is being worked on. A node may have several parents.
import { topologicalOrder } from '../../../papers/base/index.js';
import { TRUE, type Term, type Terms } from '../logic/terms.js';
import type { Site } from '../source/program.js';

export interface TreeNode {
  kind: 'and' | 'or' | 'condition' | 'gap' | 'contradiction';
  inputs: TreeNode[];
  /** Exactly when it occurs: for a gate, the AND or the OR of its inputs. */
  holds: Term;
  /** The label is "`site` causes `effect`", or whichever of the two there is. */
  site?: Site;
  effect?: Term;
}

export type Label = Pick<TreeNode, 'site' | 'effect'>;

export function leaf(kind: TreeNode['kind'], holds: Term, label: Label): TreeNode {
  return { kind, inputs: [], holds, ...label };
}

/** Its `holds` is set by `computeConditions`, once the inputs are complete. */
export function gate(kind: 'and' | 'or', inputs: TreeNode[], label: Label): TreeNode {
  return { kind, inputs, holds: TRUE, ...label };
}

export function isGate(node: TreeNode): node is TreeNode & { kind: 'and' | 'or' } {
  return node.kind === 'and' || node.kind === 'or';
}

/** Every node comes after all of its parents. Nothing here recurses, as a tree is as deep as a run is long. */
export function nodesFromTop(top: TreeNode): TreeNode[] {
  return topologicalOrder(top, ({ inputs }) => inputs);
}

export function computeConditions(terms: Terms, top: TreeNode): TreeNode {
  for (const node of nodesFromTop(top).reverse()) {
    if (isGate(node)) node.holds = terms[node.kind](...node.inputs.map(({ holds }) => holds));
  }
  return top;
}
