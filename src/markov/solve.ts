// What can be asked of a chain. Every number keeps ten significant digits, however small it is.
import { checkKeys, checkList, checkNonNegative, checkPositive } from '../numerics/checks.js';
import { checkChain, checkState } from './chain.js';
import type { MarkovChain } from './chain.js';
import { longRun } from './long-run.js';
import { MAX_OPERATIONS, ratesOf } from './rates.js';
import type { Move, Rates } from './rates.js';
import { transientSolver } from './transient.js';
import type { TransientSolver } from './transient.js';

export interface ChainOptions {
  /** The most multiplications to spend. The default, 3e10, is about a minute's work. */
  maxOperations?: number;
}

/** The probability of each state at `time`. */
export function stateProbabilities(
  chain: MarkovChain,
  options: ChainOptions & { time: number },
): Record<string, number> {
  const { time } = checkKeys('the options of stateProbabilities', options, ['time', 'maxOperations']);
  return byName(chain, solverOf(chain)(checkNonNegative('time', time), 'end', limitOf(options)));
}

/** The limit of each state's probability. If not all states can reach each other, it depends on the initial state. */
export function steadyState(chain: MarkovChain, options: ChainOptions = {}): Record<string, number> {
  checkKeys('the options of steadyState', options, ['maxOperations']);
  return byName(chain, longRun(...numbered(checkChain(chain)), limitOf(options)).limit);
}

/**
 * The expected hours in each state from 0 to `time`. Without a time it is over all time, and infinite for a state
 * that the chain may stay in, or return to, for ever.
 */
export function timeInStates(
  chain: MarkovChain,
  options: ChainOptions & { time?: number } = {},
): Record<string, number> {
  const { time = Infinity } = checkKeys('the options of timeInStates', options, ['time', 'maxOperations']);
  if (time === Infinity) return byName(chain, longRun(...numbered(checkChain(chain)), limitOf(options)).time);
  return byName(chain, solverOf(chain)(checkNonNegative('time', time), 'average', limitOf(options)));
}

/**
 * The expected hours until the chain first enters one of the states `into`: by default, those that no transition
 * leaves. It is infinite if that may never happen.
 */
export function meanTimeToAbsorption(
  chain: MarkovChain,
  options: ChainOptions & { into?: readonly string[] } = {},
): number {
  const { into } = checkKeys('the options of meanTimeToAbsorption', options, ['into', 'maxOperations']);
  const states = new Set(checkChain(chain).states);
  const ends = new Set(into === undefined ? states : checkList('into', into).map((name) => checkState(name, states)));
  if (into === undefined) for (const { from } of chain.transitions) ends.delete(from);
  const transitions = chain.transitions.filter(({ from }) => !ends.has(from));
  const { time } = longRun(...numbered({ ...chain, transitions }), limitOf(options));
  return chain.states.reduce((sum, name, i) => (ends.has(name) ? sum : sum + time[i]), 0);
}

function limitOf({ maxOperations = MAX_OPERATIONS }: ChainOptions): number {
  return checkPositive('maxOperations', maxOperations);
}

function numbered({ states, transitions, initial }: MarkovChain): [Rates, Float64Array] {
  const numbers = new Map(states.map((name, i) => [name, i]));
  const moves = states.map((): Move[] => []);
  for (const { from, to, rate } of transitions) moves[numbers.get(from)!].push({ to: numbers.get(to)!, rate });
  return [ratesOf(moves), Float64Array.from(states, (name) => (Object.hasOwn(initial, name) ? initial[name] : 0))];
}

function byName(chain: MarkovChain, values: Float64Array): Record<string, number> {
  return Object.fromEntries(chain.states.map((name, i) => [name, values[i]]));
}

/** The points of a curve share one solver and its matrices. A chain may be edited between calls, hence the copy. */
const solvers = new WeakMap<MarkovChain, { copy: unknown[]; solver: TransientSolver }>();

function solverOf(chain: MarkovChain): TransientSolver {
  const known = solvers.get(chain);
  if (known && contentOf(chain).every((value, i) => value === known.copy[i])) return known.solver;
  const solver = transientSolver(...numbered(checkChain(chain)));
  solvers.set(chain, { copy: contentOf(chain), solver });
  return solver;
}

function contentOf({ states, transitions, initial }: MarkovChain): unknown[] {
  const content: unknown[] = [states.length, transitions.length, JSON.stringify(initial), ...states];
  for (const { from, to, rate } of transitions) content.push(from, to, rate);
  return content;
}
