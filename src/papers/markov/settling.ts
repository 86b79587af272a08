// A chain of one class, and perhaps some absorbing states, settles into a fixed shape: its stationary distribution, or
// the quasi-stationary one, which drains away at a constant rate. Once every state is within a factor 1 ± ε of that
// shape it stays so for ever, because no transition probability is negative. The rest of the time is a closed form.
import { eliminate, stationaryDistribution, substitutionWork, timeBeforeLeaving, type Spend } from './elimination.js';
import { MASS, NEGLIGIBLE_MASS, normalise, type Rates } from './rates.js';
import { uniformisationRate, uniformiser, type Measure } from './uniformisation.js';

/** The ε above. */
const TOLERANCE = 2e-12;

/** The same for the shape and its rate of decay. An error in that rate is multiplied by up to 700 in a result. */
const SHAPE_TOLERANCE = 2e-14;
const MAX_ITERATIONS = 200;

/** The steps of uniformisation before the first comparison with the shape, and before the last. */
const [FEWEST_STEPS, MOST_STEPS] = [256, 2 ** 17];

/** `live` lists the states of the class, in the order of elimination. The solver gives `undefined` until it has settled. */
export function settlingSolver(
  rates: Rates,
  live: number[],
  start: Float64Array,
): (time: number, measure: Measure, spend: Spend) => Float64Array | undefined {
  const stepRate = uniformisationRate(rates);
  let found: { shape?: Float64Array } | undefined;
  let [steps, masses, isSettled] = [0, start, false];
  let averageSoFar: Float64Array | undefined;
  return (time, measure, spend) => {
    const { shape } = (found ??= { shape: findShape(rates, live, spend) });
    while (shape && !isSettled) {
      const more = Math.max(steps, FEWEST_STEPS);
      if (steps + more > Math.min(MOST_STEPS, stepRate * time)) return undefined;
      spend((more + 10 * Math.sqrt(more)) * (rates.size + rates.rate.length));
      masses = uniformiser(rates, more / stepRate, 'end')(masses);
      steps += more;
      isSettled = hasShape(normalise(Float64Array.from(live, (i) => masses[i])), shape, TOLERANCE);
    }
    const settledAt = steps / stepRate;
    if (!shape || time < settledAt) return undefined;
    const rest = drain(rates, live, shape, masses, time - settledAt, measure);
    if (measure === 'end') return rest;
    const before = (averageSoFar ??= uniformiser(rates, settledAt, 'average')(start));
    return rest.map((mass, i) => mass * ((time - settledAt) / time) + before[i] * (settledAt / time));
  };
}

function hasShape(masses: Float64Array, shape: Float64Array, tolerance: number): boolean {
  return masses.every((mass, s) => Math.abs(mass - shape[s]) <= tolerance * shape[s] + 1e-10 * NEGLIGIBLE_MASS);
}

/** By inverse iteration: the shape is the start from which the time in each state is in proportion to its mass. */
function findShape(rates: Rates, live: number[], spend: Spend): Float64Array | undefined {
  const rows = eliminate(rates, live, spend);
  if (rows[rows.length - 1].pivot === 0) return stationaryDistribution(rows, MASS);
  let shape = normalise(new Float64Array(live.length).fill(1));
  for (let iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
    spend(substitutionWork(rows));
    const next = normalise(timeBeforeLeaving(rows, shape.slice()));
    if (hasShape(next, shape, SHAPE_TOLERANCE)) return next;
    shape = next;
  }
  return undefined;
}

/** The distribution after `time` more hours, or its average over them, from `masses` that have the `shape`. */
function drain(
  { first, target, rate, exit }: Rates,
  live: number[],
  shape: Float64Array,
  masses: Float64Array,
  time: number,
  measure: Measure,
): Float64Array {
  const flows = new Float64Array(masses.length);
  live.forEach((i, s) => {
    for (let e = first[i]; e < first[i + 1]; e++) if (exit[target[e]] === 0) flows[target[e]] += shape[s] * rate[e];
  });
  const outflow = flows.reduce((sum, flow) => sum + flow);
  const decay = (outflow / MASS) * time;
  const [kept, lost] = measure === 'end' ? [Math.exp(-decay), -Math.expm1(-decay)] : averageShares(decay);
  const total = live.reduce((sum, i) => sum + masses[i], 0);
  const result = masses.map((mass, i) => (flows[i] > 0 ? mass + total * lost * (flows[i] / outflow) : mass));
  live.forEach((i, s) => (result[i] = shape[s] * (total / MASS) * kept));
  return result;
}

/** The means of e^−u and of 1 − e^−u, for u from 0 to x. */
function averageShares(x: number): [number, number] {
  if (x > 0.5) return [-Math.expm1(-x) / x, 1 + Math.expm1(-x) / x];
  let lost = 0;
  for (let k = 18; k >= 2; k--) lost = (x / k) * (1 - lost);
  return [1 - lost, lost];
}
