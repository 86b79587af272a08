// Jensen's uniformisation: the chain is a discrete one whose steps come as a Poisson process. No term is negative,
// so a small probability is as accurate as a large one.
import { MASS, SMALLEST_MASS, normalise, reachable, type Rates } from './rates.js';

/** Whether the distribution is wanted at the end of a span of time, or averaged over it. */
export type Measure = 'end' | 'average';

/** Terms below 1e-331 of the largest cannot touch the tenth digit of 1e-300. */
const SMALLEST_WEIGHT = 2 ** -620;

/** The steps per hour. It is a little above the fastest exit rate, so that 1 − exit / rate does not lose its digits. */
export function uniformisationRate(rates: Rates): number {
  return 1.0625 * rates.exit.reduce((a, b) => Math.max(a, b), 0);
}

/** What each number of steps contributes, when `mean` steps are expected. */
function stepWeights(mean: number, measure: Measure): Float64Array {
  const mode = Math.floor(mean);
  const weights: number[] = new Array(mode).fill(0);
  for (let k = mode, weight = MASS; weight > SMALLEST_WEIGHT; weight *= mean / ++k) weights.push(weight);
  for (let k = mode; k > 0 && weights[k] > SMALLEST_WEIGHT; k--) weights[k - 1] = weights[k] * (k / mean);
  if (measure === 'average') {
    // Given k steps in all, each of the k + 1 stays between them takes the same share of the time on average.
    for (let k = weights.length - 1, sum = 0; k >= 0; k--) weights[k] = sum += weights[k] / (k + 1);
  }
  return normalise(Float64Array.from(weights));
}

/** For each number of steps, the weight of all greater numbers. */
function sumTails(weights: Float64Array): Float64Array {
  const tails = new Float64Array(weights.length);
  for (let k = weights.length - 1; k > 0; k--) tails[k - 1] = tails[k] + weights[k];
  return tails;
}

/** Whether the remaining weight, `tail`, is too small to change even the `least` of the sums. */
function isNegligible(tail: number, least: number): boolean {
  return tail * MASS < 1e-17 * least;
}

/** A function that takes one step: it moves the masses of `states` from `now` into `next`, which is empty. */
function makeStepper(rates: Rates): (states: Int32Array, now: Float64Array, next: Float64Array) => void {
  const { first, target } = rates;
  const stepRate = uniformisationRate(rates);
  const jump = rates.rate.map((rate) => rate / stepRate);
  const stay = rates.exit.map((exit) => 1 - exit / stepRate);
  return (states, now, next) => {
    for (let s = 0; s < states.length; s++) {
      const i = states[s];
      const mass = now[i];
      now[i] = 0;
      if (mass < SMALLEST_MASS) continue;
      next[i] += mass * stay[i];
      for (let e = first[i], end = first[i + 1]; e < end; e++) next[target[e]] += mass * jump[e];
    }
  };
}

/** A function that carries any distribution, of total MASS, over `time`. Its work grows with stepRate × time. */
export function uniformiser(rates: Rates, time: number, measure: Measure): (start: Float64Array) => Float64Array {
  const step = makeStepper(rates);
  const weights = stepWeights(uniformisationRate(rates) * time, measure);
  const tails = sumTails(weights);
  return (start) => {
    const states = reachable(rates, start);
    const sum = new Float64Array(rates.size);
    let [now, next] = [start.slice(), new Float64Array(rates.size)];
    for (let k = 0; k < weights.length; k++) {
      let least = Infinity;
      for (let s = 0; s < states.length; s++) least = Math.min(least, (sum[states[s]] += weights[k] * now[states[s]]));
      if (isNegligible(tails[k], least)) break;
      step(states, now, next);
      [now, next] = [next, now];
    }
    return normalise(sum);
  };
}

/**
 * As `uniformiser`, for when only two masses are wanted: that of state 0, and that of all the others. The two are kept
 * for each step, so that any number of times cost little more than the longest.
 */
export function poolingUniformiser(
  rates: Rates,
  start: Float64Array,
): (time: number, measure: Measure) => Float64Array {
  const [step, states, stepRate] = [makeStepper(rates), reachable(rates, start), uniformisationRate(rates)];
  const [inFirst, inOthers]: number[][] = [[], []];
  let [now, next] = [start.slice(), new Float64Array(rates.size)];
  const advance = (): void => {
    let others = 0;
    for (let i = 1; i < now.length; i++) others += now[i];
    inFirst.push(now[0]);
    inOthers.push(others);
    step(states, now, next);
    [now, next] = [next, now];
  };
  return (time, measure) => {
    const weights = stepWeights(stepRate * time, measure);
    const tails = sumTails(weights);
    const sum = new Float64Array(2);
    for (let k = 0; k < weights.length; k++) {
      if (k === inFirst.length) advance();
      sum[0] += weights[k] * inFirst[k];
      sum[1] += weights[k] * inOthers[k];
      if (isNegligible(tails[k], Math.min(sum[0], sum[1]))) break;
    }
    return normalise(sum);
  };
}
