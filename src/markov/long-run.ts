// Where a chain ends up, and how long it spends on the way. Each class of states that can reach one another is solved
// by the elimination of Grassmann, Taksar and Heyman, in which a pivot is a sum of rates and never a difference.
import { FaultbookError } from '../core/index.js';
import { MASS, normalise, refuseWork } from './rates.js';
import type { Rates } from './rates.js';

export interface LongRun {
  /** The limit of each state's probability. */
  limit: Float64Array;
  /** The expected time in each state over all time: infinite where the chain may stay or return for ever. */
  time: Float64Array;
}

export function longRun(rates: Rates, initial: Float64Array, maxOperations: number): LongRun {
  const { size, first, target, rate } = rates;
  const [limit, time] = [new Float64Array(size), new Float64Array(size)];
  const arrivals = initial.slice();
  let operations = 0;
  const spend = (count: number): void => {
    if ((operations += count) > maxOperations) refuseWork(size, maxOperations);
  };
  for (const states of findClasses(rates, initial)) {
    const rows = eliminate(rates, states, spend);
    if (rows[rows.length - 1].pivot === 0 && isClosed(rates, states)) {
      const share = states.reduce((sum, i) => sum + arrivals[i], 0);
      stationaryDistribution(rows).forEach((probability, s) => {
        limit[states[s]] = share * probability;
        time[states[s]] = Infinity;
      });
    } else {
      timeBeforeLeaving(
        rows,
        Float64Array.from(states, (i) => arrivals[i]),
      ).forEach((stay, s) => {
        const i = states[s];
        time[i] = stay;
        for (let e = first[i]; e < first[i + 1]; e++) arrivals[target[e]] += stay * rate[e];
      });
    }
  }
  if (!limit.every(Number.isFinite) || !arrivals.every(Number.isFinite)) {
    throw new FaultbookError(
      'The chain takes more than 1e308 hours to leave some of its states, which is out of range.',
      { code: 'limit' },
    );
  }
  return { limit, time };
}

function isClosed({ first, target }: Rates, states: number[]): boolean {
  const members = new Set(states);
  return states.every((i) => target.subarray(first[i], first[i + 1]).every((j) => members.has(j)));
}

/** The reachable classes, each before those that it leads to: Tarjan's algorithm, without recursion. */
function findClasses({ size, first, target }: Rates, initial: Float64Array): number[][] {
  const classes: number[][] = [];
  const open: number[] = [];
  // A state's place in `open`, counted from 1, and the lowest such place that it reaches.
  const [place, low] = [new Int32Array(size), new Float64Array(size)];
  const next = first.slice();
  for (let root = 0; root < size; root++) {
    const path = initial[root] > 0 && place[root] === 0 ? [root] : [];
    while (path.length > 0) {
      const i = path[path.length - 1];
      if (place[i] === 0) low[i] = place[i] = open.push(i);
      if (next[i] === first[i + 1]) {
        path.pop();
        if (low[i] < place[i]) continue;
        const states = open.splice(place[i] - 1).sort((a, b) => a - b);
        for (const state of states) low[state] = Infinity;
        classes.push(states);
      } else if (place[target[next[i]]] === 0) path.push(target[next[i]]);
      else low[i] = Math.min(low[i], low[target[next[i]++]]);
    }
  }
  return classes.reverse();
}

/** One state of a class, once the states before it are eliminated. */
interface Row {
  /** The rate into each earlier state, at the moment when that was eliminated. */
  back: { states: number[]; values: number[] };
  /** The probability of going on to each later state. */
  on: { states: number[]; values: number[] };
  /** The probability of leaving the class instead. */
  leak: number;
  /** The rate of doing either. */
  pivot: number;
}

function eliminate({ first, target, rate }: Rates, states: number[], spend: (count: number) => void): Row[] {
  const places = new Map(states.map((i, s) => [i, s]));
  const work = new Float64Array(states.length);
  const rows: Row[] = [];
  states.forEach((i, s) => {
    const row: Row = { back: { states: [], values: [] }, on: { states: [], values: [] }, leak: 0, pivot: 0 };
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
function timeBeforeLeaving(rows: Row[], arrivals: Float64Array): Float64Array {
  rows.forEach((row, s) => addScaled(arrivals, arrivals[s], row.on));
  for (let s = rows.length - 1; s >= 0; s--) addScaled(arrivals, (arrivals[s] /= rows[s].pivot), rows[s].back);
  return arrivals;
}

/** The stationary distribution of a class that is never left. */
function stationaryDistribution(rows: Row[]): Float64Array {
  const masses = new Float64Array(rows.length);
  for (let s = rows.length - 1; s >= 0; s--) {
    masses[s] = s === rows.length - 1 ? MASS : masses[s] / rows[s].pivot;
    // The last state may be less likely than the first by more than the range of a double.
    if (masses[s] > MASS * 2 ** 64) normalise(masses);
    addScaled(masses, masses[s], rows[s].back);
  }
  return normalise(masses, 1);
}
