// The Markov chain of a whole tree, with names for people.
import { checkKeys } from '../../papers/base/index.js';
import type { FaultTree } from '../../papers/cut-sets/model.js';
import type { MarkovChain, Transition } from '../../papers/markov/chain.js';
import { OVERRIDE_KEYS, applyOverrides, type EvaluationOptions } from '../options.js';
import { buildGraph, buildElements } from './graph.js';
import { FAILED, StateMachine, type State } from './machine.js';
import { walkDynamicTree } from './rules.js';
import { stateLimit } from './solved.js';
import { DOWN, SAFE, exploreStates } from './state-space.js';

/** The options of `failureChain`. A chain holds for all times, so there is no `time`. */
export interface FailureChainOptions extends Omit<EvaluationOptions, 'time'> {
  /** The most states that the chain may have. The default is 250,000. */
  maxStates?: number;
}

/**
 * The Markov chain of a small tree, to draw or to extend, for instance with repairs. In the state `failed` the top
 * event has occurred, and in `cannot fail` it no longer can. The other states are `all up` or, like `A, B down`, name
 * the failed events in order. Where several histories have the same future, they share a state that is named after the
 * shortest.
 *
 * @param tree A static or a dynamic fault tree without negation, whose events have constant rates or probabilities.
 * @param options Values in place of the tree's own, and the limit on the states.
 * @example
 * const tree = faultTree(spare('A', 'S'), { A: { rate: 1 }, S: { rate: 1, dormancy: 0 } });
 * failureChain(tree).states; // → ['all up', 'A down', 'failed']
 */
export function failureChain(tree: FaultTree, options: FailureChainOptions = {}): MarkovChain {
  checkKeys('the options of failureChain', options, [...OVERRIDE_KEYS, 'maxStates']);
  const evaluated = applyOverrides(tree, options);
  walkDynamicTree(evaluated);
  const graph = buildGraph(tree);
  const machine = new StateMachine(buildElements(evaluated, graph, { inputs: [graph.top], k: 1 }));
  const { elements } = machine;
  const histories: number[][] = [[], []];
  const names = new Set(['failed', 'cannot fail']);
  const onState = (state: State, from?: number, event?: number): void => {
    const failed = elements.flatMap(({ type }, i) => (type === 'event' && state[i] & FAILED ? i : []));
    const history = [...new Set(from === undefined ? failed : [...histories[from], event!, ...failed])];
    let name = history.length > 0 ? `${history.map((i) => elements[i].name).join(', ')} down` : 'all up';
    while (names.has(name)) name += '′';
    names.add(name);
    histories.push(history);
  };
  const { initial, steps } = exploreStates(machine, { maxStates: stateLimit(options), onState });

  const states = [...names];
  const transitions = steps.flatMap((ways, from) => {
    const byTarget = new Map<number, Transition>();
    for (const { to, event, share } of ways) {
      const { rate = 0, label } = byTarget.get(to) ?? {};
      const term = `${share === 1 ? '' : `${Number(share.toPrecision(4))} `}λ_{${elements[event].name}}`;
      const sum = { rate: rate + share * elements[event].rate, label: label ? `${label} + ${term}` : term };
      byTarget.set(to, { from: states[from], to: states[to], ...sum });
    }
    return [...byTarget.values()];
  });
  const canBeSafe = initial.has(SAFE) || transitions.some(({ to }) => to === states[SAFE]);
  return {
    states: [...states.slice(2), states[DOWN], ...(canBeSafe ? [states[SAFE]] : [])],
    transitions,
    initial: Object.fromEntries([...initial].map(([state, probability]) => [states[state], Math.min(1, probability)])),
  };
}
