// Implicit Euler steps, extrapolated to a step of length 0 by Richardson's method. After n steps, the distribution is
// exactly that at a random time: the sum of n exponential stays. A step subtracts nothing, however stiff the chain is.
// The random time would blur an oscillation until it looked like a steady state, so the chain must be reversible.
import { eliminate, substitutionWork, timeBeforeLeaving } from './elimination.js';
import type { Spend } from './elimination.js';
import { NEGLIGIBLE_MASS, normalise } from './rates.js';
import type { Rates } from './rates.js';
import { uniformisationRate } from './uniformisation.js';
import type { Measure } from './uniformisation.js';

/** With more steps than the most, rounding would come near the tolerance. */
const [FEWEST_STEPS, MOST_STEPS] = [16, 2 ** 14];

/** How closely every state must agree between n steps and 2n. The result is from 2n, and is closer still. */
const TOLERANCE = 1e-11;

/** The most that the fastest rate times the time may be. A mass times a larger number could overflow. */
const LONGEST = 1e160;

/** `order` lists the reachable states, in the order of elimination. Undefined if the results do not converge. */
export function extrapolate(
  rates: Rates,
  order: number[],
  start: Float64Array,
  time: number,
  measure: Measure,
  spend: Spend,
): Float64Array | undefined {
  if (uniformisationRate(rates) * time > LONGEST) return undefined;
  const afterSteps = (steps: number): Float64Array => {
    // The unit of time is one step. The time in a state before a leak at rate 1 is its probability when the leak comes.
    const rows = eliminate({ ...rates, rate: rates.rate.map((rate) => rate * (time / steps)) }, order, spend, 1);
    spend(steps * substitutionWork(rows));
    const masses = Float64Array.from(order, (i) => start[i]);
    const sum = new Float64Array(order.length);
    for (let step = 0; step < steps; step++) {
      timeBeforeLeaving(rows, masses);
      if (measure === 'average') for (let s = 0; s < sum.length; s++) sum[s] += masses[s];
    }
    return normalise(measure === 'average' ? sum : masses);
  };

  // Entry k of a row is free of the errors in 1/n to 1/nᵏ.
  let coarser: Float64Array[] = [];
  for (let steps = FEWEST_STEPS; steps <= MOST_STEPS; steps *= 2) {
    const row = [afterSteps(steps)];
    for (const [k, before] of coarser.entries()) {
      const isNegligible = (s: number): boolean => row[0][s] < NEGLIGIBLE_MASS;
      if (row[k].every((mass, s) => isNegligible(s) || Math.abs(before[s] / mass - 1) <= TOLERANCE)) {
        const result = new Float64Array(rates.size);
        order.forEach((i, s) => (result[i] = row[k][s]));
        return result;
      }
      // It is the logarithm that is extrapolated, since that of a decaying probability is nearly a straight line.
      const power = 1 / (2 ** (k + 1) - 1);
      row.push(row[k].map((mass, s) => (isNegligible(s) ? mass : mass * (mass / before[s]) ** power)));
    }
    coarser = row;
  }
  return undefined;
}
