// A tree as Markov chains for its dynamic modules, under a decision diagram for the static rest.
import { FaultbookError, checkInteger } from '../../papers/base/index.js';
import type { FaultTree } from '../../papers/cut-sets/model.js';
import { cachePerModel } from '../../papers/markov/solve.js';
import { operationLimit, type ChainOptions } from '../../papers/markov/rates.js';
import { solveTree } from '../diagram/solved-tree.js';
import { constantLaw } from '../laws/parameters.js';
import { applyOverrides, nodeLimit, type DiagramOptions, type EvaluationOptions } from '../options.js';
import { buildGraph, type Module } from './graph.js';
import { solveLifetime, type Lifetime } from './lifetime.js';
import { StateMachine } from './machine.js';
import { splitGraph } from './modules.js';
import { buildParts, type Part } from './parts.js';
import { walkDynamicTree } from './rules.js';

/** The limits on solving a dynamic tree. */
export interface DynamicOptions extends DiagramOptions, ChainOptions {
  /** The most states in the Markov chain of one dynamic module. The default is 250,000. */
  maxStates?: number;
}

export const LIMIT_KEYS = ['maxNodes', 'maxStates', 'maxOperations'] as const;

export function stateLimit({ maxStates = 250_000 }: DynamicOptions): number {
  return checkInteger('maxStates', maxStates, 1, 16_000_000);
}

export interface SolvedDynamicTree {
  /** The tree with the `probabilities` and `parameters` of the options in place. */
  tree: FaultTree;
  /** The events that are in no module. */
  events: string[];
  modules: Lifetime[];
  /**
   * The probabilities that the top event has occurred and that it has not, from those two for each of `events` and
   * then for each of `modules`.
   */
  evaluate: (chances: readonly (readonly [number, number])[]) => [number, number];
}

// Each stage is kept for as long as its inputs stay the same. So the points of a curve over time share all the work,
// and a sweep over a parameter solves again only the chains that the parameter bears on.

/** The stage that depends on the gates alone. */
const decompose = cachePerModel((tree: FaultTree, maxNodes: number) => {
  const graph = buildGraph(tree);
  const { rest, leaves, cyclic } = splitGraph(graph);
  const { events: ids, chances, solution } = solveTree(rest, 'A decision diagram', { maxNodes });
  const [events, modules]: [string[], Module[]] = [[], []];
  const places = ids.map((id) => {
    const leaf = leaves.get(id)!;
    return typeof leaf === 'string' ? events.push(leaf) - 1 : -modules.push(leaf);
  });
  const order = places.map((place) => (place >= 0 ? place : events.length - place - 1));
  const [root] = solution.roots;
  const evaluate: SolvedDynamicTree['evaluate'] = (pairs) => {
    const all = chances(
      order.map((i) => pairs[i][0]),
      order.map((i) => pairs[i][1]),
    );
    return [all[root], all[root ^ 1]];
  };
  return { graph, events, modules, cyclic, evaluate };
});

const solveModule = cachePerModel((_: Module, parts: Part[], maxStates: number, maxOperations: number) =>
  solveLifetime(new StateMachine(parts), maxStates, maxOperations),
);

const solveWithOverrides = cachePerModel(
  (original: FaultTree, overrides: EvaluationOptions, maxNodes: number, maxStates: number, maxOperations: number) => {
    const tree = applyOverrides(original, overrides);
    walkDynamicTree(tree);
    const { graph, events, modules, cyclic, evaluate } = decompose(original, maxNodes);
    const repaired = cyclic.find((name) => !constantLaw(tree, name));
    if (repaired !== undefined) {
      throw new FaultbookError(
        `Event ${repaired}, which is repaired or has another law of time, feeds a cycle of dependencies. Such a ` +
          'cycle takes only constant rates without repair, and constant probabilities.',
        { code: 'unsupported' },
      );
    }
    const lifetimes = modules.map((module) =>
      solveModule(module, buildParts(tree, graph, module), maxStates, maxOperations),
    );
    return { tree, events, modules: lifetimes, evaluate };
  },
);

/** It also takes a static tree, which has no modules. */
export function solveDynamicTree(tree: FaultTree, options: DynamicOptions & EvaluationOptions): SolvedDynamicTree {
  const { probabilities, parameters } = options;
  const limits = [nodeLimit(options), stateLimit(options), operationLimit(options)] as const;
  return solveWithOverrides(tree, { probabilities, parameters }, ...limits);
}
