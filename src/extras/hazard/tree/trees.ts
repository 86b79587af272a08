// The two trees of an analysis as ordinary fault trees, with the condition that their leaves give.
import { LARGEST_WRITTEN, describe, numberedNames } from '../logic/describe.js';
import { flatten } from '../logic/formula.js';
import { FALSE, namedIn, type Term, type Terms } from '../logic/terms.js';
import type { HazardAnalysis, SoftwareFaultTree } from '../result.js';
import { gate, isGate, leaf, computeConditions, nodesFromTop, type TreeNode } from './node.js';
import {
  findCases,
  findContradictions,
  findImpossibleNodes,
  prune,
  writeLineNumbers,
  type Reduction,
} from './reduce.js';

type Trees = Pick<HazardAnalysis, 'tree' | 'reducedTree' | 'condition' | 'formula'>;

/** The part of a tree that is about the hazard itself, without the gaps. */
export function hazardPart(terms: Terms, top: TreeNode): TreeNode {
  const branches = top.inputs.filter(({ kind }) => kind !== 'gap');
  return computeConditions(terms, gate('or', branches, {}));
}

/** `proved` lists the inputs of the top that are already known not to occur. */
export async function finishTrees(reduction: Reduction, top: TreeNode, proved: TreeNode[]): Promise<Trees> {
  const { terms, assumed, undecided } = reduction;
  const hazard = hazardPart(terms, top);
  const cases = hazard.inputs.every((input) => proved.includes(input)) ? [] : await findCases(reduction, hazard);
  const impossible = await findImpossibleNodes(reduction, top, proved);
  const contradictions = findContradictions(top, impossible);

  const live = cases ?? prune(hazard, impossible);
  const gaps = top.inputs.filter((node) => node.kind === 'gap' && !impossible.has(node));
  const closed = contradictions.length > 0 || live.length + gaps.length === 0 ? [summary(top, contradictions)] : [];
  const reduced = computeConditions(terms, gate('or', [...live, ...gaps, ...closed], { site: top.site }));

  const nodes = [...new Set([...nodesFromTop(top), ...nodesFromTop(reduced)])];
  const values = numberedNames(nodes.flatMap(({ kind, holds }) => (kind === 'condition' ? namedIn(holds) : [])));
  const names = nameNodes(nodes, new Set(nodesFromTop(top)));
  const { list, indexOf } = flatten([assumed, undecided, ...nodes.map(({ holds }) => holds)]);
  const written = writeCondition(live, cases !== undefined, values);
  return {
    tree: buildFaultTree(top, contradictions, names, values),
    reducedTree: buildFaultTree(reduced, closed, names, values),
    condition: gaps.length > 0 ? `${written} (among the runs that were followed to their end)` : written,
    formula: {
      terms: list,
      assumed: indexOf(assumed),
      undecided: indexOf(undecided),
      nodes: Object.fromEntries(nodes.map((node) => [names.get(node)!, indexOf(node.holds)])),
    },
  };
}

/** One event for all the branches that were cut off. */
function summary(top: TreeNode, contradictions: TreeNode[]): TreeNode {
  // A bare condition has no line of its own, so it goes by the nearest statement above it.
  const statements = new Map([[top, top]]);
  for (const [{ inputs }, above] of statements) {
    for (const input of inputs) if (!statements.has(input)) statements.set(input, input.site ? input : above);
  }
  const where = writeLineNumbers(
    contradictions.map((node) => statements.get(node)!),
    ', at',
  );
  const count = contradictions.length;
  const text = count > 1 ? `${count} branches end in contradictions` : 'A branch ends in a contradiction';
  return leaf('contradiction', FALSE, { site: { text: text + where } });
}

function writeCondition(live: TreeNode[], areCases: boolean, values: Map<Term, string>): string {
  if (live.length === 0) return 'never';
  if (areCases)
    return live.map(({ inputs }) => inputs.map((input) => writeLabel(input, values)).join(' and ')).join(', or ');
  const fits = values.size === 0 && live.reduce((size, { holds }) => size + holds.size, 0) <= LARGEST_WRITTEN;
  return fits
    ? live.map(({ holds }) => describe(holds)).join(', or ')
    : 'too long to write out; the reduced tree gives it';
}

/** G1, G2, … for the gates of the full tree, R1, R2, … for those of the reduced tree, and E1, E2, … for events. */
function nameNodes(nodes: TreeNode[], full: Set<TreeNode>): Map<TreeNode, string> {
  const counts = { G: 0, R: 0, E: 0 };
  return new Map(
    nodes.map((node) => {
      const letter = !isGate(node) ? 'E' : full.has(node) ? 'G' : 'R';
      return [node, `${letter}${++counts[letter]}`];
    }),
  );
}

function writeLabel({ site, effect }: TreeNode, values: Map<Term, string>): string {
  const place = site?.line === undefined ? '' : `Line ${site.line}: `;
  return place + [site?.text, effect && describe(effect, values)].filter(Boolean).join('\ncauses ');
}

function buildFaultTree(
  top: TreeNode,
  contradictions: TreeNode[],
  names: Map<TreeNode, string>,
  values: Map<Term, string>,
): SoftwareFaultTree {
  const nameOf = (node: TreeNode): string => names.get(node)!;
  const marked = new Set(contradictions);
  const tree: SoftwareFaultTree = {
    top: nameOf(top),
    gates: {},
    events: {},
    contradictions: contradictions.map(nameOf),
  };
  for (const node of nodesFromTop(top)) {
    const label = writeLabel(node, values);
    if (isGate(node)) {
      // With one input, AND and OR mean the same, and the templates use OR.
      const type = node.inputs.length > 1 ? node.kind : 'or';
      tree.gates[nameOf(node)] = { type, inputs: node.inputs.map(nameOf), label };
    } else {
      const kind = node.kind === 'gap' ? 'undeveloped' : node.kind === 'contradiction' ? 'house' : 'basic';
      tree.events[nameOf(node)] = { kind, probability: marked.has(node) ? 0 : 1, label };
    }
  }
  return tree;
}
