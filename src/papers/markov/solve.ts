// What can be asked of a chain. Every number keeps ten significant digits, however small it is.
import { checkKeys, checkList, checkTime } from '../base/index.js';
import { checkChain, checkState, type MarkovChain } from './chain.js';
import { longRun } from './long-run.js';
import { compressRates, operationLimit, type ChainOptions, type Move, type Rates } from './rates.js';
import { transientSolver } from './transient.js';

/** The options of `stateProbabilities`. */
export interface StateProbabilityOptions extends ChainOptions {
  /** The time in hours, or `Infinity` for the long run. It has no default. */
  time: number;
}

/** The options of `timeInStates`. */
export interface TimeInStatesOptions extends ChainOptions {
  /** The end of the period, in hours. The default is `Infinity`. */
  time?: number;
}

/** The options of `meanTimeToAbsorption`. */
export interface AbsorptionOptions extends ChainOptions {
  /** The states to reach. The default is those that no transition leaves. */
  into?: readonly string[];
}

/**
 * The probability of each state of a chain at one time.
 *
 * @param chain A chain, as `markovChain` makes it.
 * @param options The time in hours, and the limit on the work.
 * @example
 * const chain = markovChain([{ from: 'up', to: 'down', rate: 1 }, { from: 'down', to: 'up', rate: 9 }], 'up');
 * stateProbabilities(chain, { time: 0.1 }).down; // → 0.0632121
 */
export function stateProbabilities(chain: MarkovChain, options: StateProbabilityOptions): Record<string, number> {
  const { time } = checkKeys('the options of stateProbabilities', options, ['time', 'maxOperations']);
  if (checkTime('time', time) === Infinity) return steadyState(chain, { maxOperations: options.maxOperations });
  return byName(chain, cachedSolver(chain)(time, 'end', operationLimit(options)));
}

/**
 * The probability of each state of a chain in the long run. If not all states can reach each other, it depends on the
 * initial state.
 *
 * @param chain A chain, as `markovChain` makes it.
 * @param options The limit on the work.
 * @example
 * const chain = markovChain([{ from: 'up', to: 'down', rate: 1 }, { from: 'down', to: 'up', rate: 9 }], 'up');
 * steadyState(chain); // → { up: 0.9, down: 0.1 }
 */
export function steadyState(chain: MarkovChain, options: ChainOptions = {}): Record<string, number> {
  checkKeys('the options of steadyState', options, ['maxOperations']);
  return byName(chain, longRun(...numbered(checkChain(chain)), operationLimit(options)).limit);
}

/**
 * The expected hours that a chain spends in each state, from time 0 on. Over all time, it is `Infinity` for a state
 * that the chain may stay in, or return to, for ever.
 *
 * @param chain A chain, as `markovChain` makes it.
 * @param options The end of the period in hours, and the limit on the work.
 * @example
 * const chain = markovChain([{ from: 'up', to: 'down', rate: 6 }], 'up');
 * timeInStates(chain, { time: 0.1 }).up; // → 0.0751980607
 */
export function timeInStates(chain: MarkovChain, options: TimeInStatesOptions = {}): Record<string, number> {
  const { time = Infinity } = checkKeys('the options of timeInStates', options, ['time', 'maxOperations']);
  if (time === Infinity) return byName(chain, longRun(...numbered(checkChain(chain)), operationLimit(options)).time);
  return byName(chain, cachedSolver(chain)(checkTime('time', time), 'average', operationLimit(options)));
}

/**
 * The expected hours until a chain first enters an absorbing state, or one of the states `into`. It is `Infinity` if
 * that may never happen.
 *
 * @param chain A chain, as `markovChain` makes it.
 * @param options The states to reach, and the limit on the work.
 * @example
 * const chain = markovChain([{ from: 'up', to: 'down', rate: 1 }, { from: 'down', to: 'up', rate: 9 }], 'up');
 * meanTimeToAbsorption(chain, { into: ['down'] }); // → 1
 */
export function meanTimeToAbsorption(chain: MarkovChain, options: AbsorptionOptions = {}): number {
  const { into } = checkKeys('the options of meanTimeToAbsorption', options, ['into', 'maxOperations']);
  const states = new Set(checkChain(chain).states);
  const ends = new Set(into === undefined ? states : checkList('into', into).map((name) => checkState(name, states)));
  if (into === undefined) for (const { from } of chain.transitions) ends.delete(from);
  const transitions = chain.transitions.filter(({ from }) => !ends.has(from));
  const { time } = longRun(...numbered({ ...chain, transitions }), operationLimit(options));
  return chain.states.reduce((sum, name, i) => (ends.has(name) ? sum : sum + time[i]), 0);
}

function numbered({ states, transitions, initial }: MarkovChain): [Rates, Float64Array] {
  const numbers = new Map(states.map((name, i) => [name, i]));
  const moves = states.map((): Move[] => []);
  for (const { from, to, rate } of transitions) moves[numbers.get(from)!].push({ to: numbers.get(to)!, rate });
  return [
    compressRates(moves),
    Float64Array.from(states, (name) => (Object.hasOwn(initial, name) ? initial[name] : 0)),
  ];
}

function byName(chain: MarkovChain, values: Float64Array): Record<string, number> {
  return Object.fromEntries(chain.states.map((name, i) => [name, values[i]]));
}

const cachedSolver = cachePerModel((chain: MarkovChain) => transientSolver(...numbered(checkChain(chain))));

/**
 * Caches the latest result of `prepare` for each model, so that the points of a curve share the work.
 * Models are plain data and may be edited between calls, so the content is compared too.
 */
export function cachePerModel<Model extends object, Settings extends unknown[], Result>(
  prepare: (model: Model, ...settings: Settings) => Result,
): (model: Model, ...settings: Settings) => Result {
  const known = new WeakMap<Model, { content: string; result: Result }>();
  return (model, ...settings) => {
    const entry = known.get(model);
    if (entry && entry.content === JSON.stringify([model, settings])) return entry.result;
    const result = prepare(model, ...settings);
    known.set(model, { content: JSON.stringify([model, settings]), result });
    return result;
  };
}
