// Jensen's uniformisation: the chain is a discrete one whose steps come as a Poisson process. No term is negative,
// so a small probability is as accurate as a large one.
import { MASS, normalise, reachable } from './rates.js';
import type { Rates } from './rates.js';

/** Whether the distribution is wanted at the end of a span of time, or averaged over it. */
export type Reading = 'end' | 'average';

/** Terms below 1e-331 of the largest cannot touch the tenth digit of 1e-300. */
const SMALLEST_WEIGHT = 2 ** -620;

/** Steps per hour. The margin keeps each chance of staying put, 1 − exit / pace, clear of cancellation. */
export function paceOf(rates: Rates): number {
  return 1.0625 * rates.exit.reduce((a, b) => Math.max(a, b), 0);
}

/** What each number of steps contributes, when `mean` steps are expected. */
function stepWeights(mean: number, reading: Reading): Float64Array {
  const mode = Math.floor(mean);
  const weights: number[] = new Array(mode).fill(0);
  for (let k = mode, weight = MASS; weight > SMALLEST_WEIGHT; weight *= mean / ++k) weights.push(weight);
  for (let k = mode; k > 0 && weights[k] > SMALLEST_WEIGHT; k--) weights[k - 1] = weights[k] * (k / mean);
  if (reading === 'average') {
    // Given k steps in all, each of the k + 1 stays between them takes the same share of the time on average.
    for (let k = weights.length - 1, sum = 0; k >= 0; k--) weights[k] = sum += weights[k] / (k + 1);
  }
  return normalise(Float64Array.from(weights));
}

/** A function that carries any distribution, of total MASS, over `time`. Its work grows with pace × time. */
export function uniformiser(rates: Rates, time: number, reading: Reading): (start: Float64Array) => Float64Array {
  const { size, first, target } = rates;
  const pace = paceOf(rates);
  const weights = stepWeights(pace * time, reading);
  const jump = rates.rate.map((rate) => rate / pace);
  const stay = rates.exit.map((exit) => 1 - exit / pace);
  const tails = new Float64Array(weights.length);
  for (let k = weights.length - 1; k > 0; k--) tails[k - 1] = tails[k] + weights[k];

  return (start) => {
    const states = reachable(rates, start);
    const sum = new Float64Array(size);
    let [now, next] = [start.slice(), new Float64Array(size)];
    for (let k = 0; k < weights.length; k++) {
      const weight = weights[k];
      let least = Infinity;
      for (let s = 0; s < states.length; s++) {
        const i = states[s];
        const mass = now[i];
        // Arithmetic near the underflow is a hundred times slower, and such a mass is below 1e-430 of the total.
        if (mass > 1e-290) {
          sum[i] += weight * mass;
          next[i] += mass * stay[i];
          for (let e = first[i], end = first[i + 1]; e < end; e++) next[target[e]] += mass * jump[e];
        }
        now[i] = 0;
        if (sum[i] < least) least = sum[i];
      }
      // Even if all that is left went to the least likely state, it would not change it.
      if (tails[k] * MASS < 1e-17 * least) break;
      [now, next] = [next, now];
    }
    return normalise(sum);
  };
}
