// Late in a mission an event's probability is nearly 1, and 1 − p has lost its digits. Negation and importance need them.
import { eventProbabilities, lawOf } from '../laws/event-probabilities.js';
import type { Expression } from '../laws/expression.js';
import type { FaultTree } from '../model.js';

/** Up to here, 1 − p keeps twelve digits. */
const NEARLY_CERTAIN = 0.9999;

/** 1 − p for each event, from its lifetime law where it has one and p is nearly 1. */
export function complementsOf(
  tree: FaultTree,
  events: readonly string[],
  values: Float64Array,
  time?: number,
): Float64Array {
  return values.map((p, i) => {
    const hazard = p > NEARLY_CERTAIN ? hazardOf(lawOf(tree.events[events[i]])) : undefined;
    if (hazard === undefined) return 1 - p;
    const survives = { probability: { exp: [{ neg: [hazard] }] } };
    return eventProbabilities({ ...tree, events: { survives } }, ['survives'], time)[0];
  });
}

/** The cumulative hazard H of a law whose value is 1 − exp(−H). */
function hazardOf(law: Expression): Expression | undefined {
  if (typeof law === 'number') return undefined;
  if ('exponential' in law) {
    const { rate, time = { time: [] } } = law.exponential;
    return { mul: [rate, time] };
  }
  if (!('weibull' in law)) return undefined;
  const { scale, shape, shift = 0, time = { time: [] } } = law.weibull;
  return { pow: [{ div: [{ sub: [time, shift] }, scale] }, shape] };
}
