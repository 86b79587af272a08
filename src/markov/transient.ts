// The distribution at a time, by whichever of the two routes is less work.
import { FaultbookError } from '../numerics/errors.js';
import { MASS, normalise, refuseWork } from './rates.js';
import type { Rates } from './rates.js';
import { squaringOf } from './squaring.js';
import type { Squaring } from './squaring.js';
import { paceOf, uniformiser } from './uniformisation.js';
import type { Reading } from './uniformisation.js';

/** Gives each state's probability at `time` (`end`), or the expected time spent in it until then (`average`). */
export type TransientSolver = (time: number, reading: Reading, maxOperations: number) => Float64Array;

/** Each step may round by 1e-16, and always the same way. More steps than this could touch the tenth digit. */
const MOST_STEPS = 2e5;

/** The squared matrices are kept, so their cost is shared by the points of a curve. */
const EXPECTED_POINTS = 10;

export function transientSolver(rates: Rates, initial: Float64Array): TransientSolver {
  const pace = paceOf(rates);
  const start = normalise(initial.slice());
  const stepCost = rates.size + rates.rate.length;
  let prepared: { squaring?: Squaring } | undefined;

  const solve: TransientSolver = (time, reading, maxOperations) => {
    const steps = pace * time;
    const stepping = steps > MOST_STEPS ? Infinity : (steps + 10 * Math.sqrt(steps) + 20) * stepCost;
    // With fewer steps than states, even finding out what squaring would cost is more work than stepping.
    if (steps > Math.min(rates.size + 50, MOST_STEPS)) {
      const { squaring } = (prepared ??= { squaring: squaringOf(rates) });
      if (!squaring && steps > MOST_STEPS) refuseStiffness(rates.size, MOST_STEPS / pace);
      const work = (squaring?.cost ?? Infinity) * (Math.log2(pace) + Math.log2(time));
      const isCheaper = work < stepping * EXPECTED_POINTS || stepping > maxOperations;
      if (squaring && isCheaper && work <= maxOperations) return squaring.advance(start, time, reading);
    }
    if (stepping > maxOperations) refuseWork(rates.size, maxOperations);
    return uniformiser(rates, time, reading)(start);
  };

  return (time, reading, maxOperations) => {
    const total = reading === 'end' ? 1 : time;
    if (pace * time === 0) return initial.map((probability) => probability * total);
    const factor = total / MASS;
    return solve(time, reading, maxOperations).map((mass) => (total > 1 ? mass * factor : (mass / MASS) * total));
  };
}

function refuseStiffness(size: number, longest: number): never {
  throw new FaultbookError(
    `This chain of ${size} states is too large to be followed for more than ${longest.toPrecision(3)} hours, given its ` +
      'fastest rate. Merge states that behave alike, or leave out those that are passed in no time.',
  );
}
