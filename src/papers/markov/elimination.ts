// The elimination of Grassmann, Taksar and Heyman, in which a pivot is a sum of rates and never a difference.
import { MASS, normalise, type Rates } from './rates.js';

/** One state of a class, once the states before it are eliminated. */
export interface Row {
  /** The rate into each earlier state, at the moment when that was eliminated. */
  back: { states: number[]; values: number[] };
  /** The probability of going on to each later state. */
  on: { states: number[]; values: number[] };
  /** The probability of leaving the class instead. */
  leak: number;
  /** The rate of doing either. */
  pivot: number;
}

/** Is told of the work as it is done: the multiplications, and the entries that were only looked at. It may throw. */
export type Spend = (multiplications: number, lookups?: number) => void;

/** Eliminates the `states` in their order. Each of them is also left for good at the rate `leak`. */
export function eliminate({ first, target, rate }: Rates, states: number[], spend: Spend, leak = 0): Row[] {
  const places = new Map(states.map((i, s) => [i, s]));
  const work = new Float64Array(states.length);
  const rows: Row[] = [];
  states.forEach((i, s) => {
    const row: Row = { back: { states: [], values: [] }, on: { states: [], values: [] }, leak, pivot: 0 };
    let [low, high] = [s, s];
    for (let e = first[i]; e < first[i + 1]; e++) {
      const k = places.get(target[e]);
      if (k === undefined) row.leak += rate[e];
      else work[k] += rate[e];
      [low, high] = [Math.min(low, k ?? s), Math.max(high, k ?? s)];
    }
    for (let k = low; k <= high; k++) {
      const value = work[k];
      work[k] = 0;
      if (value === 0 || k === s) continue;
      const side = k < s ? row.back : row.on;
      side.states.push(k);
      side.values.push(value);
      if (k > s) continue;
      addScaled(work, value, rows[k].on);
      spend(rows[k].on.states.length);
      row.leak += value * rows[k].leak;
      high = Math.max(high, rows[k].on.states.at(-1) ?? 0);
    }
    spend(0, high - low);
    row.pivot = row.on.values.reduce((sum, value) => sum + value, row.leak);
    row.on.values = row.on.values.map((value) => value / row.pivot);
    row.leak /= row.pivot;
    rows.push(row);
  });
  return rows;
}

function addScaled(sum: Float64Array, factor: number, { states, values }: Row['on']): void {
  for (let c = 0; c < states.length; c++) sum[states[c]] += factor * values[c];
}

/** The expected time in each state of a class that is left for good, given the arrivals from outside it. */
export function timeBeforeLeaving(rows: Row[], arrivals: Float64Array): Float64Array {
  rows.forEach((row, s) => addScaled(arrivals, arrivals[s], row.on));
  for (let s = rows.length - 1; s >= 0; s--) addScaled(arrivals, (arrivals[s] /= rows[s].pivot), rows[s].back);
  return arrivals;
}

/** The stationary distribution of a class that is never left, scaled to add up to `total`. */
export function stationaryDistribution(rows: Row[], total = 1): Float64Array {
  const masses = new Float64Array(rows.length);
  for (let s = rows.length - 1; s >= 0; s--) {
    masses[s] = s === rows.length - 1 ? MASS : masses[s] / rows[s].pivot;
    // The last state may be less likely than the first by more than the range of a double.
    if (masses[s] > MASS * 2 ** 64) normalise(masses);
    addScaled(masses, masses[s], rows[s].back);
  }
  return normalise(masses, total);
}

/** The multiplications in one call of `timeBeforeLeaving`. Each row's overhead counts as ten. */
export function substitutionWork(rows: Row[]): number {
  return rows.reduce((sum, { back, on }) => sum + back.states.length + on.states.length + 10, 0);
}
