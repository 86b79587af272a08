// The distribution of a module's time to failure, from its Markov chain.
import { longRun } from '../../papers/markov/long-run.js';
import { compressRates, type Move } from '../../papers/markov/rates.js';
import { transientSolver } from '../../papers/markov/transient.js';
import type { StateMachine } from './machine.js';
import { DOWN, SAFE, exploreStates, type StateSpace } from './state-space.js';

export interface Lifetime {
  /**
   * The probabilities of having failed by `time` and of not having. `points` is how many calls share the limit on work.
   */
  at: (time: number, points?: number) => [number, number];
  /** The mean time to failure, in hours. */
  mean: number;
  /** The time after which nothing changes any more. */
  settled: number;
}

export function solveLifetime(machine: StateMachine, maxStates: number, maxOperations: number): Lifetime {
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
  const settled = (800 + 8 * machine.parts.length) / slowest;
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
  { parts }: StateMachine,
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
        steps[state].map(({ to, event, share }) => ({ to: classOf[to], rate: share * parts[event].rate })),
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
