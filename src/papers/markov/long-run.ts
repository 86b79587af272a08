// Where a chain ends up, and how long it spends on the way. Each class of states that can reach one another is solved
// by elimination.
import { FaultbookError } from '../base/index.js';
import { findClasses } from './classes.js';
import { eliminate, stationaryDistribution, timeBeforeLeaving } from './elimination.js';
import { refuseWork, type Rates } from './rates.js';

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
