// The reduced tree: an OR of cases, each an AND of conditions on the inputs, with the redundant ones dropped.
import { substitute } from '../logic/algebra.js';
import { LARGEST_WRITTEN } from '../logic/describe.js';
import { flatten, valuesAt } from '../logic/formula.js';
import type { Answer, Solver } from '../logic/solver.js';
import {
  FALSE,
  TRUE,
  UNDEFINED,
  branchValues,
  choiceGuards,
  termsUnder,
  type Term,
  type Terms,
} from '../logic/terms.js';
import type { Runs } from '../paths/runs.js';
import { gate, isGate, leaf, nodesFromTop, type TreeNode } from './node.js';

/** With more, a list of cases is no easier to read than the tree. */
const MAX_CASES = 48;

interface Case {
  conditions: TreeNode[];
  /** The gates that it goes through. */
  gates: TreeNode[];
  /** Which input it takes at each OR gate, so that cases sort in the order of the tree. */
  route: string;
}

export interface Reduction extends Pick<Runs, 'assumed' | 'decided' | 'undecided'> {
  terms: Terms;
  solver: Solver;
}

/** The cases as AND gates, or undefined if there are too many or the solver cannot show that the list is complete. */
export async function findCases(reduction: Reduction, hazard: TreeNode): Promise<TreeNode[] | undefined> {
  const { terms, solver, assumed, decided } = reduction;
  const found = await listCases(reduction, hazard);
  if (!found) return undefined;
  const all = (conditions: TreeNode[]): Term => terms.and(...conditions.map(({ holds }) => holds));
  const implies = async (given: Term, conditions: TreeNode[], consequence: Term): Promise<boolean> =>
    (await solver.askSideQuestion(terms.and(given, all(conditions), terms.not(consequence)))).impossible ?? false;
  const dropRedundant = async (
    conditions: TreeNode[],
    given: Term,
    needed: (dropped: TreeNode) => Term,
  ): Promise<TreeNode[]> => {
    for (const dropped of [...conditions]) {
      const others = conditions.filter((condition) => condition !== dropped);
      if (await implies(given, others, needed(dropped))) conditions = others;
    }
    return conditions;
  };

  const cases = new Set(found);
  for (const one of cases) one.conditions = await dropRedundant(one.conditions, assumed, ({ holds }) => holds);
  // A case is widened only if it then takes in another. So "z + y > 14" keeps its "y < 6", as in Dugan's Fig. 15.8.
  for (const one of cases.size > 1 ? cases : []) {
    const wider = await dropRedundant(one.conditions, decided, () => hazard.holds);
    for (const other of wider.length < one.conditions.length ? cases : []) {
      if (other === one || !(await implies(assumed, other.conditions, all(wider)))) continue;
      cases.delete(other);
      Object.assign(one, { conditions: wider, gates: [...one.gates, ...other.gates] });
    }
  }
  const always = leaf('condition', TRUE, { site: { text: 'always' } });
  return [...cases].map(({ conditions, gates }, i) =>
    gate('and', conditions.length > 0 ? conditions : [always], {
      site: { text: `Case ${i + 1}${writeLineNumbers(gates, ', through')}` },
    }),
  );
}

/** Asks for a hazardous input that no case covers yet and follows it down the tree, until there is none. */
async function listCases({ terms, solver, decided }: Reduction, hazard: TreeNode): Promise<Case[] | undefined> {
  const nodes = nodesFromTop(hazard);
  const { list, indexOf } = flatten(nodes.map(({ holds }) => holds));
  const leaves = new Map(nodes.filter((node) => !isGate(node)).map((node) => [node.holds, node]));
  const cases: Case[] = [];
  let uncovered = terms.and(decided, hazard.holds);
  while (cases.length <= MAX_CASES) {
    const { impossible, point } = await solver.askSideQuestion(uncovered);
    if (impossible) return cases.sort((a, b) => (a.route < b.route ? -1 : 1));
    const values = point ? valuesAt(list, point) : [];
    const holds = (term: Term): boolean => values[indexOf(term)] === true;
    if (!holds(hazard.holds)) return undefined;
    const next = traceCase(hazard, (node) => holds(node.holds));
    const conditions = rewriteOverInputs(terms, next.conditions, holds);
    if (conditions.some(({ size }) => size > LARGEST_WRITTEN)) return undefined;
    for (const effect of conditions) if (!leaves.has(effect)) leaves.set(effect, leaf('condition', effect, { effect }));
    cases.push({ ...next, conditions: conditions.map((condition) => leaves.get(condition)!) });
    uncovered = terms.and(uncovered, terms.not(terms.and(...conditions)));
  }
  return undefined;
}

/** Within one case it is known which way each branch goes, so a value that the tree left under its name can be substituted after all. */
function rewriteOverInputs(terms: Terms, leaves: TreeNode[], holds: (guard: Term) => boolean): Term[] {
  const conditions = leaves.map((node) => node.holds);
  const values = new Map<Term, Term>();
  const resolve = (term: Term): Term => substitute(terms, term, (named) => values.get(named) ?? named);
  for (const term of termsUnder(conditions)) {
    if (!term.origin || term.types[0] === 'boolean') continue;
    const value = term.operation === 'choice' ? branchValues(term)[choiceGuards(term).findIndex(holds)] : term.args[0];
    if (value && value !== UNDEFINED) values.set(term, resolve(value));
  }
  return [...new Set(conditions.map(resolve))].filter(({ known }) => !known);
}

function traceCase(hazard: TreeNode, occurs: (node: TreeNode) => boolean): Case {
  // Each node goes with the line of the branch that it guards, so that conditions come in the order of the program.
  const lines = new Map<TreeNode, number>();
  const stack = [{ node: hazard, line: Number.MAX_VALUE }];
  let route = '';
  while (stack.length > 0) {
    const { node, line } = stack.pop()!;
    if (lines.has(node)) continue;
    lines.set(node, line);
    const taken = node.kind === 'or' ? [node.inputs.find(occurs)!] : node.inputs;
    if (node.kind === 'or') route += String.fromCharCode(node.inputs.indexOf(taken[0]));
    stack.push(
      ...taken.toReversed().map((input, i) => ({ node: input, line: i > 0 ? (node.site?.line ?? line) : line })),
    );
  }
  const nodes = [...lines.keys()];
  const conditions = nodes.filter((node) => !isGate(node));
  return { conditions: conditions.sort((a, b) => lines.get(a)! - lines.get(b)!), gates: nodes.filter(isGate), route };
}

/** As in ", through lines 2, 3 and 8". */
export function writeLineNumbers(nodes: TreeNode[], lead: string): string {
  const lines = [...new Set(nodes.flatMap(({ site }) => site?.line ?? []))].sort((a, b) => a - b);
  if (lines.length <= 1) return lines.length === 0 ? '' : `${lead} line ${lines[0]}`;
  if (lines.length > 10) return `${lead} lines ${lines[0]} to ${lines.at(-1)}`;
  return `${lead} lines ${lines.slice(0, -1).join(', ')} and ${lines.at(-1)}`;
}

/** Used where cases cannot be listed: the full tree without impossible nodes, true conditions and gates with one input. */
export function prune(hazard: TreeNode, impossible: Set<TreeNode>): TreeNode[] {
  const kept = new Map<TreeNode, TreeNode>();
  for (const node of nodesFromTop(hazard).reverse()) {
    if (impossible.has(node)) continue;
    const inputs = [...new Set(node.inputs.flatMap((input) => kept.get(input) ?? []))];
    const needed = node.kind === 'and' ? inputs.filter(({ holds }) => !holds.known) : inputs;
    if (!isGate(node)) kept.set(node, node);
    else if (node.kind === 'and' ? node.inputs.some((input) => !kept.has(input)) : inputs.length === 0) continue;
    else kept.set(node, needed.length > 1 ? { ...node, inputs: needed } : (needed[0] ?? inputs[0]));
  }
  return [...new Set(hazard.inputs.flatMap((input) => kept.get(input) ?? []))];
}

// Which branches cannot occur, given the conditions under which the tree comes to them.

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
