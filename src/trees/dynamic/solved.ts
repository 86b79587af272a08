// A tree as Markov chains for its dynamic modules, under a decision diagram for the static rest.
import { FaultbookError, checkInteger } from '../../papers/base/index.js';
import type { FaultTree } from '../../papers/cut-sets/model.js';
import { longRun } from '../../papers/markov/long-run.js';
import { cachePerModel } from '../../papers/markov/solve.js';
import { compressRates, operationLimit, type ChainOptions, type Move } from '../../papers/markov/rates.js';
import { transientSolver } from '../../papers/markov/transient.js';
import { solveTree } from '../diagram/solved-tree.js';
import { constantLaw } from '../laws/parameters.js';
import { applyOverrides, nodeLimit, type DiagramOptions, type EvaluationOptions } from '../options.js';
import { buildGraph, buildElements, type Module, type ModuleElement } from './graph.js';
import { StateMachine } from './machine.js';
import { splitGraph } from './modules.js';
import { walkDynamicTree } from './rules.js';
import { DOWN, SAFE, exploreStates, type StateSpace } from './state-space.js';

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
  evaluate: (pairs: readonly (readonly [number, number])[]) => [number, number];
}

// Each stage is kept for as long as its inputs stay the same. So the points of a curve over time share all the work,
// and a sweep over a parameter solves again only the chains that the parameter bears on.

/** The stage that depends on the gates alone. */
const decompose = cachePerModel((tree: FaultTree, maxNodes: number) => {
  const graph = buildGraph(tree);
  const { rest, leaves, cyclic } = splitGraph(graph);
  const { events: ids, evaluateLiterals, solution } = solveTree(rest, 'A decision diagram', { maxNodes });
  const [events, modules]: [string[], Module[]] = [[], []];
  const places = ids.map((id) => {
    const leaf = leaves.get(id)!;
    return typeof leaf === 'string' ? events.push(leaf) - 1 : -modules.push(leaf);
  });
  const order = places.map((place) => (place >= 0 ? place : events.length - place - 1));
  const [root] = solution.roots;
  const evaluate: SolvedDynamicTree['evaluate'] = (pairs) => {
    const all = evaluateLiterals(
      order.map((i) => pairs[i][0]),
      order.map((i) => pairs[i][1]),
    );
    return [all[root], all[root ^ 1]];
  };
  return { graph, events, modules, cyclic, evaluate };
});

const solveModule = cachePerModel((_: Module, elements: ModuleElement[], maxStates: number, maxOperations: number) =>
  solveLifetime(new StateMachine(elements), maxStates, maxOperations),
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
      solveModule(module, buildElements(tree, graph, module), maxStates, maxOperations),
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

// The distribution of a module's time to failure, from its Markov chain.

interface Lifetime {
  /**
   * The probabilities of having failed by `time` and of not having. `points` is how many calls share the limit on work.
   */
  at: (time: number, points?: number) => [number, number];
  /** The mean time to failure, in hours. */
  mean: number;
  /** The time after which nothing changes any more. */
  settled: number;
}

function solveLifetime(machine: StateMachine, maxStates: number, maxOperations: number): Lifetime {
  const space = exploreStates(machine, { maxStates, countIdentical: true });
  const { moves, classOf } = mergeEquivalentStates(space, machine);
  const rates = compressRates(moves);
  const initial = new Float64Array(moves.length);
  for (const [state, probability] of space.initial) initial[classOf[state]] += probability;

  const solver = transientSolver(rates, initial, true);
  const { limit, time: stays } = longRun(rates, initial, maxOperations);
  const whileUp = (values: Float64Array): number =>
    values.reduce((sum, value, i) => (i === DOWN ? sum : sum + value), 0);
  // No path has more steps than the module has nodes. By this time, even if each were the slowest, the chance of
  // not having taken them all is below the smallest double.
  const slowest = rates.exit.reduce((least, exit) => (exit > 0 ? Math.min(least, exit) : least), Infinity);
  const settled = (800 + 8 * machine.elements.length) / slowest;
  return {
    at(time, points) {
      const probabilities = time >= settled ? limit : solver(time, 'end', maxOperations, points);
      return [Math.min(1, probabilities[DOWN]), Math.min(1, whileUp(probabilities))];
    },
    mean: whileUp(stays),
    settled,
  };
}

/**
 * Merges the states that leave for the same merged states at the same rates, which changes no result. Nothing is
 * repaired, so there are no cycles, and one pass from the end is enough. Identical subsystems shrink most.
 */
function mergeEquivalentStates(
  { initial, steps }: StateSpace,
  { elements }: StateMachine,
): { moves: Move[][]; classOf: Int32Array } {
  const classOf = new Int32Array(steps.length).fill(-1);
  classOf[DOWN] = DOWN;
  const moves: Move[][] = [[], []];
  const classes = new Map([['', SAFE]]);
  const path = [...initial.keys()];
  while (path.length > 0) {
    const state = path[path.length - 1];
    const unknown = steps[state].find(({ to }) => classOf[to] < 0);
    if (unknown) path.push(unknown.to);
    else if (classOf[path.pop()!] < 0) {
      const own = sumByTarget(
        steps[state].map(({ to, event, share }) => ({ to: classOf[to], rate: share * elements[event].rate })),
      );
      const signature = own.map(({ to, rate }) => `${to} ${rate}`).join();
      if (!classes.has(signature)) classes.set(signature, moves.push(own) - 1);
      classOf[state] = classes.get(signature)!;
    }
  }
  return { moves, classOf };
}

/** One move for each target. The rates are added in order of size, so that equal sums round alike. */
function sumByTarget(moves: Move[]): Move[] {
  const sums: Move[] = [];
  for (const move of moves.sort((a, b) => a.to - b.to || a.rate - b.rate)) {
    if (sums.at(-1)?.to === move.to) sums[sums.length - 1].rate += move.rate;
    else sums.push(move);
  }
  return sums;
}
