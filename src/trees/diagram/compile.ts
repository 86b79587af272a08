import { checkKeys } from '../../papers/base/index.js';
import type { FaultTree } from '../../papers/cut-sets/model.js';
import { EVALUATION_KEYS, type DiagramOptions, type EvaluationOptions } from '../options.js';
import { FILTER_KEYS, makeCutSetFamily, type CutSetFamily, type CutSetFilters } from './family.js';
import { IMPORTANCE_KEYS, makeImportanceEvaluator, type Importance, type ImportanceOptions } from './importance.js';
import { solveTree } from './solved-tree.js';

/** A static tree whose decision diagrams are built, so that each further evaluation is quick. */
export interface CompiledTree {
  /** The events beneath the top, without house events. */
  readonly events: readonly string[];
  /** The number of nodes in the decision diagrams. */
  readonly nodes: number;
  /** The exact probability of the top event. */
  probability(options?: EvaluationOptions): number;
  /** The importance measures of every event, as the function `importance` gives them. */
  importance(options?: ImportanceOptions): Importance[];
  /** The minimal cut sets, as `cutSetFamily` gives them. */
  cutSets(filters?: CutSetFilters): CutSetFamily;
}

/**
 * Builds the decision diagrams of a tree once, for sweeps and sliders that evaluate it many times.
 *
 * @param tree A static fault tree.
 * @param options The limit on the decision diagram.
 * @example
 * const tree = faultTree(or(and('A', 'B'), 'C'), { A: 0.1, B: 0.1, C: 0.1 });
 * const compiled = compile(tree);
 * compiled.probability({ probabilities: { C: 0.01 } }); // → 0.0199
 */
export function compile(tree: FaultTree, options: DiagramOptions = {}): CompiledTree {
  checkKeys('the options of compile', options, ['maxNodes']);
  const solved = solveTree(tree, 'A decision diagram', options);
  const { events, solution } = solved;
  const measure = makeImportanceEvaluator(solved);
  return {
    events,
    nodes: solution.diagrams.reduce((sum, { nodes }) => sum + nodes.length / 4 - 1, 0),
    probability(options = {}) {
      checkKeys('the options of probability', options, EVALUATION_KEYS);
      return solved.probability(options);
    },
    importance: (options = {}) => measure(checkKeys('the options of importance', options, IMPORTANCE_KEYS)),
    cutSets(filters = {}) {
      checkKeys('the filters of cutSets', filters, FILTER_KEYS);
      return makeCutSetFamily(solved, solved.cutSets(), filters);
    },
  };
}
