// A continuous-time Markov chain as plain data with named states.
import {
  FaultbookError,
  checkKeys,
  checkList,
  checkNonNegative,
  checkObject,
  checkProbability,
  listed,
  quote,
  refuse,
} from '../base/index.js';

/** A transition of a Markov chain. */
export interface Transition {
  /** The state that it leaves. */
  from: string;
  /** The state that it enters. */
  to: string;
  /** The rate per hour. Transitions between the same two states add up. */
  rate: number;
  /** What a drawing writes on the arrow in place of the rate, such as "2λ_{V}". */
  label?: string;
}

/** A continuous-time Markov chain, as plain data. */
export interface MarkovChain {
  /** The names of the states. */
  states: string[];
  /** The transitions between them. */
  transitions: Transition[];
  /** The probability of each state at time 0. A state that is left out has none. */
  initial: Record<string, number>;
}

/**
 * Builds a continuous-time Markov chain from its transitions, and checks it. Its states are those that the transitions
 * name, in order of appearance, and any others in an `initial` distribution.
 *
 * @param transitions The transitions, with their rates per hour.
 * @param initial The state at time 0, or the probability of each state then.
 * @example
 * const chain = markovChain([{ from: 'up', to: 'down', rate: 1 }, { from: 'down', to: 'up', rate: 9 }], 'up');
 * chain.states; // → ['up', 'down']
 */
export function markovChain(transitions: readonly Transition[], initial: string | Record<string, number>): MarkovChain {
  const copies = checkList('transitions', transitions, 0).map((one) => ({ ...checkObject('A transition', one) }));
  const named = copies.flatMap(({ from, to }) => [from, to]);
  const isName = typeof initial === 'string';
  if (!isName && typeof initial !== 'object') refuse('initial', initial, "a state's name, or states' probabilities");
  const start = isName ? { [initial]: 1 } : { ...initial };
  // A lone initial state that no transition names is a misspelling, unless it is the whole chain.
  const states = new Set(isName && named.length > 0 ? named : [...named, ...Object.keys(start)]);
  return checkChain({ states: [...states], transitions: copies, initial: start });
}

export function checkChain(chain: MarkovChain): MarkovChain {
  if (!Array.isArray(chain?.states) || !Array.isArray(chain.transitions)) {
    refuse('chain', chain, 'a chain with states, transitions and an initial distribution, such as markovChain() makes');
  }
  const states = new Set(chain.states);
  for (const state of states) if (typeof state !== 'string') refuse('The name of a state', state, 'text');
  if (states.size < chain.states.length) refuse('The states', chain.states, 'all different');
  for (const transition of chain.transitions) {
    const { from, to, rate, label } = checkKeys('a transition', transition, ['from', 'to', 'rate', 'label']);
    checkState(from, states);
    checkState(to, states);
    checkNonNegative(`The rate from ${from} to ${to}`, rate);
    if (label !== undefined && typeof label !== 'string') refuse(`The label from ${from} to ${to}`, label, 'text');
    if (from === to) {
      throw new FaultbookError(
        `A transition from ${quote(from)} to itself changes nothing in continuous time. Leave it out.`,
      );
    }
  }
  let total = 0;
  for (const [state, probability] of Object.entries(checkObject('initial', chain.initial))) {
    total += checkProbability(`The initial probability of ${checkState(state, states)}`, probability);
  }
  if (Math.abs(total - 1) > 1e-12) refuse('The sum of the initial probabilities', total, '1');
  return chain;
}

export function checkState(name: string, states: ReadonlySet<string>): string {
  if (states.has(name)) return name;
  throw new FaultbookError(`${quote(name)} is not a state of the chain. Its states are: ${listed([...states])}.`);
}
