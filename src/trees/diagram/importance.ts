import { FaultbookError, checkInteger, checkKeys } from '../../papers/base/index.js';
import type { FaultTree } from '../../papers/cut-sets/model.js';
import { eventLiteral } from '../bdd/circuit.js';
import { computeConditionals } from '../bdd/importance/conditionals.js';
import { buildUnions, restProbabilities, type Unions } from '../bdd/importance/unions.js';
import { MOST_NODES, withinLimit } from '../bdd/node-table.js';
import { EVALUATION_KEYS, evaluateEvents, type DiagramOptions, type EvaluationOptions } from '../options.js';
import { solveTree, type SolvedTree } from './solved-tree.js';
import { rankNames } from './listing.js';

/** The options of `importance`. */
export interface ImportanceOptions extends EvaluationOptions {
  /**
   * The most nodes to spend on the Fussell-Vesely measure, which alone needs diagrams of its own. The default is
   * 4 million, a few seconds at most. With 0 that measure is left out.
   */
  maxFussellVeselyNodes?: number;
}

/** A smaller number has lost digits to underflow, and so would every ratio to it. */
export const SMALLEST_TOP = 1e-308;

export const IMPORTANCE_KEYS = [...EVALUATION_KEYS, 'maxFussellVeselyNodes'] as const;

/** How much one event matters to the top event. */
export interface Importance {
  /** The event's name. */
  event: string;
  /** The event's own probability. */
  probability: number;
  /** P(top | event) − P(top | no event). It is negative where the event helps. */
  birnbaum: number;
  /** Birnbaum × P(event) / P(top): the share by which the top's probability falls if the event never occurs. */
  criticality: number;
  /** P(event | top). */
  diagnostic: number;
  /**
   * P(a minimal cut set with the event occurs) / P(top), exactly. It is null past `maxFussellVeselyNodes`. In a tree
   * with negation it can pass 1, since a cut set leaves out the events that must not occur.
   */
  fussellVesely: number | null;
  /** Risk achievement worth: P(top | event) / P(top). */
  raw: number;
  /** Risk reduction worth: P(top) / P(top | no event). It is Infinity if the top cannot occur without the event. */
  rrw: number;
}

/**
 * Six exact importance measures of every event, the most critical event first.
 *
 * @param tree A static fault tree.
 * @param options The mission time in hours, values in place of the tree's own, and limits.
 * @example
 * const tree = faultTree(or(and('A', 'B'), 'C'), { A: 0.1, B: 0.1, C: 0.1 });
 * const [first, second] = importance(tree);
 * [first.event, first.birnbaum]; // → ['C', 0.99]
 * second.fussellVesely; // → 0.091743
 */
export function importance(tree: FaultTree, options: ImportanceOptions & DiagramOptions = {}): Importance[] {
  checkKeys('the options of importance', options, [...IMPORTANCE_KEYS, 'maxNodes']);
  return makeImportanceEvaluator(solveTree(tree, 'Importance', options))(options);
}

/** Gives the measures of a solved tree for any probabilities. The diagrams for Fussell-Vesely are built once. */
export function makeImportanceEvaluator(solved: SolvedTree): (options: ImportanceOptions) => Importance[] {
  const { tree, events, solution } = solved;
  let built: { limit: number; unions: Unions[] | undefined } | undefined;
  let ranks: Map<string, number> | undefined;
  return (options) => {
    const { maxFussellVeselyNodes = 4_000_000 } = options;
    const limit = checkInteger('maxFussellVeselyNodes', maxFussellVeselyNodes, 0, MOST_NODES);
    const probabilityOf = solved.evaluateLiterals(evaluateEvents(tree, events, options));
    const top = probabilityOf[solution.roots[0]];
    if (top < SMALLEST_TOP) {
      throw new FaultbookError(
        `Importance is relative to the probability of ${tree.top}, and here that is 0, or too small to divide by ` +
          `(below ${SMALLEST_TOP}).`,
      );
    }
    if (built?.limit !== limit) built = { limit, unions: limit > 0 ? allUnions(solved, limit) : undefined };
    const rest = built.unions && restProbabilities(solution, built.unions, probabilityOf);
    const { given, slope } = computeConditionals(solution, probabilityOf);
    const rows = events.map((event, index): Importance => {
      const literal = eventLiteral(index);
      const probability = probabilityOf[literal];
      const birnbaum = slope[literal] + 0; // never −0
      const raw = given[literal] / top;
      return {
        event,
        probability,
        birnbaum,
        criticality: (birnbaum / top) * probability + 0,
        diagnostic: Math.min(1, raw * probability),
        fussellVesely: rest && !Number.isNaN(rest[literal]) ? (rest[literal] / top) * probability : null,
        raw,
        rrw: top / given[literal ^ 1],
      };
    });
    // Events that differ only by rounding are listed by name.
    const keyed = rows.map((row) => ({ row, key: Number(row.criticality.toPrecision(11)) }));
    const rank = (ranks ??= rankNames(events));
    return keyed.sort((a, b) => b.key - a.key || rank.get(a.row.event)! - rank.get(b.row.event)!).map(({ row }) => row);
  };
}

function allUnions(solved: SolvedTree, limit: number): Unions[] | undefined {
  const families = withinLimit(solved.moduleSets);
  return families && buildUnions(solved.solution, families, limit);
}
