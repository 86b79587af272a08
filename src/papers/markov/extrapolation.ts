// Implicit Euler steps, extrapolated to a step of length 0 by Richardson's method. After n steps, the distribution is
// exactly that at a random time: the sum of n exponential stays. A step subtracts nothing, however stiff the chain is.
// The random time would blur an oscillation until it looked like a steady state, so the chain must be reversible.
import { eliminate, substitutionWork, timeBeforeLeaving, type Spend } from './elimination.js';
import { NEGLIGIBLE_MASS, normalise, type Rates } from './rates.js';
import { uniformisationRate, type Measure } from './uniformisation.js';

/** With more steps than the most, rounding would come near the tolerance. */
const [FEWEST_STEPS, MOST_STEPS] = [16, 2 ** 14];

/** How closely every state must agree between n steps and 2n. The result is from 2n, and is closer still. */
const TOLERANCE = 1e-11;

/** The most that the fastest rate times the time may be. A mass times a larger number could overflow. */
const LONGEST = 1e160;

/**
 * Each of `classes` comes before those that it leads to, and lists its states in the order of elimination. The result is
 * undefined if the steps do not converge.
 */
export function extrapolate(
  rates: Rates,
  classes: number[][],
  start: Float64Array,
  time: number,
  measure: Measure,
  spend: Spend,
): Float64Array | undefined {
  if (uniformisationRate(rates) * time > LONGEST) return undefined;
  const order = classes.flat();
  const afterSteps = (steps: number): Float64Array => {
    const masses = Float64Array.from(order, (i) => start[i]);
    const scaled = { ...rates, rate: rates.rate.map((rate) => rate * (time / steps)) };
    const { advance, work } = prepareStep(scaled, classes, masses, spend);
    spend(steps * work);
    const sum = new Float64Array(order.length);
    for (let step = 0; step < steps; step++) {
      advance();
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

/**
 * `advance` moves `masses`, which are in the order of the classes' states, on by one step. A step is the unit of time of
 * the rates: the time in a state before a leak at rate 1 is its probability when the leak comes. Each class is
 * eliminated alone, since doing them together would join every state of one to every state of the next.
 */
function prepareStep(
  rates: Rates,
  classes: number[][],
  masses: Float64Array,
  spend: Spend,
): { advance: () => void; work: number } {
  const places = new Int32Array(rates.size);
  classes.flat().forEach((state, place) => (places[state] = place));
  let [end, work] = [0, 0];
  const blocks = classes.map((states) => {
    const own = masses.subarray(end, (end += states.length));
    const rows = eliminate(rates, states, spend, 1);
    const exits: { from: number; to: number; rate: number }[] = [];
    for (const i of states) {
      for (let e = rates.first[i]; e < rates.first[i + 1]; e++) {
        const to = places[rates.target[e]];
        if (to >= end) exits.push({ from: places[i], to, rate: rates.rate[e] });
      }
    }
    work += substitutionWork(rows) + exits.length;
    return { own, rows, exits };
  });
  const advance = (): void => {
    for (const { own, rows, exits } of blocks) {
      timeBeforeLeaving(rows, own);
      for (const { from, to, rate } of exits) masses[to] += masses[from] * rate;
    }
  };
  return { advance, work };
}
