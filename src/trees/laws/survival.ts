// The probability that an event does not occur. When p is nearly 1, subtracting it from 1 loses the digits that
// negation and the importance measures need, so the value is taken from the event's law.
import type { Expression } from '../../papers/cut-sets/expression.js';
import type { FaultTree } from '../../papers/cut-sets/model.js';
import { lawOf } from './event-probabilities.js';
import { dereference, expressionValue } from './parameters.js';
import { failedBy } from './periodic-test.js';

/** Up to here, 1 − p keeps twelve digits. */
const NEARLY_CERTAIN = 0.9999;

/** 1 − p for each event, from its lifetime law where p is nearly 1. The events in `fixed` have no law. */
export function computeComplements(
  tree: FaultTree,
  events: readonly string[],
  values: Float64Array,
  time: number,
  fixed: Record<string, number>,
): Float64Array {
  const value = (expression: Expression = time): number =>
    typeof expression === 'number' ? expression : expressionValue(expression, { time, parameters: tree.parameters });
  return values.map((p, i) => {
    const law =
      p > NEARLY_CERTAIN && !Object.hasOwn(fixed, events[i])
        ? dereference(lawOf(tree.events[events[i]])!, tree.parameters)
        : p;
    if (typeof law === 'number') return 1 - p;
    if ('exponential' in law) return Math.exp(-value(law.exponential.rate) * value(law.exponential.time));
    if ('glm' in law) {
      const [rate, repairRate] = [value(law.glm.rate), value(law.glm.repairRate ?? 0)];
      if (rate + repairRate === 0) return 1 - p;
      const exponent = (rate + repairRate) * value(law.glm.time);
      const upAtStart = 1 - value(law.glm.onDemand ?? 0);
      return upAtStart * Math.exp(-exponent) + (repairRate / (rate + repairRate)) * failedBy(exponent);
    }
    if (!('weibull' in law)) return 1 - p;
    const { scale, shape, shift = 0 } = law.weibull;
    return Math.exp(-(((value(law.weibull.time) - value(shift)) / value(scale)) ** value(shape)));
  });
}
