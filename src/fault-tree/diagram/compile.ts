import { checkKeys } from '../../core/index.js';
import type { FaultTree } from '../model.js';
import { EVALUATION_KEYS, evaluateEvents } from '../options.js';
import type { DiagramOptions, EvaluationOptions } from '../options.js';
import { FILTER_KEYS, makeCutSetFamily } from './family.js';
import type { CutSetFamily, CutSetFilters } from './family.js';
import { IMPORTANCE_KEYS, makeImportanceEvaluator } from './importance.js';
import type { Importance, ImportanceOptions } from './importance.js';
import { solveTree } from './solved-tree.js';

/** A tree whose decision diagrams are built. After its first call, each method costs only a few passes over them. */
export interface CompiledTree {
  /** The events beneath the top, without house events. */
  readonly events: readonly string[];
  /** The size of the diagrams. */
  readonly nodes: number;
  /** The exact probability of the top event. */
  probability(options?: EvaluationOptions): number;
  /** As `importance`. */
  importance(options?: ImportanceOptions): Importance[];
  /** As `cutSetFamily`. */
  cutSets(filters?: CutSetFilters): CutSetFamily;
}

/** Does the costly part of the analysis of a static tree once, for sweeps and sliders that evaluate it many times. */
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
      return solved.evaluate(evaluateEvents(tree, events, options));
    },
    importance: (options = {}) => measure(checkKeys('the options of importance', options, IMPORTANCE_KEYS)),
    cutSets(filters = {}) {
      checkKeys('the filters of cutSets', filters, FILTER_KEYS);
      return makeCutSetFamily(solved, solved.cutSets(), filters);
    },
  };
}
