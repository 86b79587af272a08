// Which branches cannot occur, given the conditions under which the tree comes to them.
import { flatten, valuesAt } from '../logic/formula.js';
import type { Answer } from '../logic/solver.js';
import { FALSE } from '../logic/terms.js';
import type { Term } from '../logic/terms.js';
import { isGate, topDown } from './node.js';
import type { TreeNode } from './node.js';
import type { Reduction } from './reduce.js';

/** For each node, when it matters: its parent does, and so do the inputs to its left under an AND. */
function contextsOf({ terms, assumed, decided }: Reduction, order: TreeNode[]): Map<TreeNode, Term> {
  const [top] = order;
  const contexts = new Map([[top, assumed]]);
  for (const node of order) {
    let context = contexts.get(node)!;
    for (const input of node.inputs) {
      const here = node === top && input.kind !== 'gap' ? decided : context;
      contexts.set(input, terms.or(contexts.get(input) ?? FALSE, here));
      if (node.kind === 'and') context = terms.and(context, input.holds);
    }
  }
  return contexts;
}

/** Whether a gate's own inputs rule it out. */
function followsFromInputs(node: TreeNode, dead: Set<TreeNode>): boolean {
  return isGate(node) && node.inputs[node.kind === 'and' ? 'some' : 'every']((input) => dead.has(input));
}

/** The nodes that are shown never to occur where they matter, with those that are `proved` so already. */
export async function deadNodes(reduction: Reduction, top: TreeNode, proved: TreeNode[]): Promise<Set<TreeNode>> {
  const { terms, solver } = reduction;
  const order = topDown(top);
  const contexts = contextsOf(reduction, order);
  const occurs = new Map(order.map((node) => [node, terms.and(contexts.get(node)!, node.holds)]));
  const { list, placeOf } = flatten([...occurs.values()]);
  const dead = new Set(proved);
  const seen = new Set<TreeNode>();
  for (const node of order.toReversed()) {
    if (dead.has(node) || seen.has(node)) continue;
    const answer: Answer = followsFromInputs(node, dead) ? { impossible: true } : await solver.aside(occurs.get(node)!);
    if (answer.impossible) dead.add(node);
    if (!answer.point) continue;
    // One input that makes this node occur makes many others occur too, which saves asking about them.
    const values = valuesAt(list, answer.point);
    for (const [other, term] of occurs) if (values[placeOf(term)]) seen.add(other);
  }
  return dead;
}

/** The dead nodes at which a contradiction arises, as opposed to those that only inherit one. */
export function contradictionsOf(top: TreeNode, dead: Set<TreeNode>): TreeNode[] {
  const reached = new Set([top]);
  const found: TreeNode[] = [];
  for (const node of reached) {
    if (dead.has(node) && !followsFromInputs(node, dead)) {
      found.push(node);
      continue;
    }
    for (const input of node.inputs) {
      reached.add(input);
      // What stands to the right of a contradiction is never come to.
      if (node.kind === 'and' && dead.has(input)) break;
    }
  }
  return found;
}
