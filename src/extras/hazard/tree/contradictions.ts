// Which branches cannot occur, given the conditions under which the tree comes to them.
import { flatten, valuesAt } from '../logic/formula.js';
import type { Answer } from '../logic/solver.js';
import { FALSE, type Term } from '../logic/terms.js';
import { isGate, nodesFromTop, type TreeNode } from './node.js';
import type { Reduction } from './reduce.js';

/** The condition under which each node matters: its parent matters, and under an AND the inputs to its left occur. */
function computeContexts({ terms, assumed, decided }: Reduction, order: TreeNode[]): Map<TreeNode, Term> {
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
function ruledOutByInputs(node: TreeNode, impossible: Set<TreeNode>): boolean {
  return isGate(node) && node.inputs[node.kind === 'and' ? 'some' : 'every']((input) => impossible.has(input));
}

/** The nodes that never occur where they matter. Those in `proved` are already known to be such. */
export async function findImpossibleNodes(
  reduction: Reduction,
  top: TreeNode,
  proved: TreeNode[],
): Promise<Set<TreeNode>> {
  const { terms, solver } = reduction;
  const order = nodesFromTop(top);
  const contexts = computeContexts(reduction, order);
  const occurs = new Map(order.map((node) => [node, terms.and(contexts.get(node)!, node.holds)]));
  const { list, indexOf } = flatten([...occurs.values()]);
  const impossible = new Set(proved);
  const seen = new Set<TreeNode>();
  for (const node of order.toReversed()) {
    if (impossible.has(node) || seen.has(node)) continue;
    const answer: Answer = ruledOutByInputs(node, impossible)
      ? { impossible: true }
      : await solver.askSideQuestion(occurs.get(node)!);
    if (answer.impossible) impossible.add(node);
    if (!answer.point) continue;
    // One input that makes this node occur makes many others occur too, which saves asking about them.
    const values = valuesAt(list, answer.point);
    for (const [other, term] of occurs) if (values[indexOf(term)]) seen.add(other);
  }
  return impossible;
}

/** The impossible nodes at which a contradiction arises, as opposed to those that only inherit one. */
export function findContradictions(top: TreeNode, impossible: Set<TreeNode>): TreeNode[] {
  const reached = new Set([top]);
  const found: TreeNode[] = [];
  for (const node of reached) {
    if (impossible.has(node) && !ruledOutByInputs(node, impossible)) {
      found.push(node);
      continue;
    }
    for (const input of node.inputs) {
      reached.add(input);
      // Under an AND, the inputs to the right of a contradiction do not matter.
      if (node.kind === 'and' && impossible.has(input)) break;
    }
  }
  return found;
}
