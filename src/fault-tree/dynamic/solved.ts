// A tree as Markov chains for its dynamic modules, under a decision diagram for the static rest.
import { checkInteger } from '../../core/index.js';
import { cachePerModel, operationLimit } from '../../markov/index.js';
import type { ChainOptions } from '../../markov/index.js';
import { solveTree } from '../diagram/solved-tree.js';
import type { FaultTree } from '../model.js';
import { nodeLimit } from '../options.js';
import type { DiagramOptions } from '../options.js';
import { buildGraph } from './graph.js';
import { solveLifetime } from './lifetime.js';
import type { Lifetime } from './lifetime.js';
import { splitGraph } from './modules.js';

export interface DynamicOptions extends DiagramOptions, ChainOptions {
  /** The most states in the Markov chain of one dynamic module. The default is 250,000. */
  maxStates?: number;
}

export const LIMIT_KEYS = ['maxNodes', 'maxStates', 'maxOperations'] as const;

export function stateLimit({ maxStates = 250_000 }: DynamicOptions): number {
  return checkInteger('maxStates', maxStates, 1, 16_000_000);
}

export interface SolvedDynamicTree {
  /** The events that are in no module. */
  events: string[];
  modules: Lifetime[];
  /**
   * The probabilities that the top event has occurred and that it has not, from those two for each of `events` and
   * then for each of `modules`.
   */
  evaluate: (chances: readonly (readonly [number, number])[]) => [number, number];
}

const solve = cachePerModel(
  (tree: FaultTree, maxNodes: number, maxStates: number, maxOperations: number): SolvedDynamicTree => {
    const graph = buildGraph(tree);
    const { rest, leaves } = splitGraph(graph);
    const { events: ids, chances, solution } = solveTree(rest, 'A decision diagram', { maxNodes });
    const [events, modules]: [string[], Lifetime[]] = [[], []];
    const places = ids.map((id) => {
      const leaf = leaves.get(id)!;
      return typeof leaf === 'string'
        ? events.push(leaf) - 1
        : -modules.push(solveLifetime(graph, leaf, maxStates, maxOperations));
    });
    const order = places.map((place) => (place >= 0 ? place : events.length - place - 1));
    const [root] = solution.roots;
    return {
      events,
      modules,
      evaluate(pairs) {
        const all = chances(
          order.map((i) => pairs[i][0]),
          order.map((i) => pairs[i][1]),
        );
        return [all[root], all[root ^ 1]];
      },
    };
  },
);

/** A static tree is one without modules. */
export function solveDynamicTree(tree: FaultTree, options: DynamicOptions): SolvedDynamicTree {
  return solve(tree, nodeLimit(options), stateLimit(options), operationLimit(options));
}
