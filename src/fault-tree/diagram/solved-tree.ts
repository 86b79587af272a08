// A static tree with its diagrams: what every exact analysis starts from.
import type { FaultTree } from '../model.js';
import { staticStructureOf } from '../structure.js';
import { circuitOf, variablesOf } from './circuit.js';
import { evaluatorOf } from './evaluate.js';
import type { Evaluator } from './evaluate.js';
import { nodeLimit } from './options.js';
import type { DiagramOptions } from './options.js';
import { solve } from './solve.js';
import type { Solution } from './solve.js';

export interface SolvedTree {
  tree: FaultTree;
  /** The events beneath the top, without house events. */
  events: string[];
  solution: Solution;
  maxNodes: number;
  chances: Evaluator;
  /** The top event's probability from those of `events`, in their order. It checks nothing and allocates nothing. */
  evaluate(probabilities: ArrayLike<number>, complements?: ArrayLike<number>): number;
}

/** `analysis` is what the message says cannot be given, should the tree be dynamic. */
export function solveTree(tree: FaultTree, analysis: string, options: DiagramOptions = {}): SolvedTree {
  const maxNodes = nodeLimit(options);
  const structure = staticStructureOf(tree, analysis);
  const solution = solve(circuitOf(tree, structure, [tree.top]), maxNodes);
  const chances = evaluatorOf(solution);
  return {
    tree,
    events: variablesOf(tree, structure),
    solution,
    maxNodes,
    chances,
    evaluate: (probabilities, complements) => chances(probabilities, complements)[solution.roots[0]],
  };
}
