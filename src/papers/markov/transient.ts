// The distribution at a time, by whichever route is least work.
import { FaultbookError } from '../base/index.js';
import { longMissionSolver } from './long-mission.js';
import { MASS, normalise, refuseWork, type Rates } from './rates.js';
import { prepareSquaring, type Squaring } from './squaring.js';
import { uniformisationRate, poolingUniformiser, uniformiser, type Measure } from './uniformisation.js';

/**
 * Gives each state's probability at `time` (`end`), or the expected time spent in it until then (`average`). If this is
 * one of many `points`, they share the limit on operations.
 */
export type TransientSolver = (time: number, measure: Measure, maxOperations: number, points?: number) => Float64Array;

/** Each step may round by 1e-16, and always the same way. More steps than this could touch the tenth digit. */
const MOST_STEPS = 2e5;

/**
 * Squaring is preferred unless it costs this many times more, since its matrices also serve the other points of a
 * curve.
 */
const STEPPING_HANDICAP = 10;

/** `canPool` says that only state 0 and the sum of all other states are wanted. A result may then hold just those two. */
export function transientSolver(rates: Rates, initial: Float64Array, canPool = false): TransientSolver {
  const stepRate = uniformisationRate(rates);
  const start = normalise(initial.slice());
  const stepCost = rates.size + rates.rate.length;
  const pooling = canPool ? poolingUniformiser(rates, start) : undefined;
  const longMission = canPool ? undefined : longMissionSolver(rates, start);
  let prepared: { squaring?: Squaring } | undefined;

  const solve: TransientSolver = (time, measure, maxOperations, points = 1) => {
    const steps = stepRate * time;
    const stepping = steps > MOST_STEPS ? Infinity : (steps + 10 * Math.sqrt(steps) + 20) * stepCost;
    const shortcut = longMission?.(time, measure, stepping, maxOperations);
    if (shortcut) return shortcut;
    // With fewer steps than states, even finding out what squaring would cost is more work than stepping.
    if (steps > Math.min(rates.size + 50, MOST_STEPS)) {
      const { squaring } = (prepared ??= { squaring: prepareSquaring(rates) });
      if (!squaring && steps > MOST_STEPS) refuseStiffness(rates.size, MOST_STEPS / stepRate);
      const work = squaring?.work(time, points) ?? Infinity;
      const isCheaper = work < stepping * (pooling ? 1 : STEPPING_HANDICAP) || stepping > maxOperations;
      if (squaring && isCheaper && work <= maxOperations) return squaring.advance(start, time, measure);
    }
    if (stepping > maxOperations) refuseWork(rates.size, maxOperations);
    return pooling?.(time, measure) ?? uniformiser(rates, time, measure)(start);
  };

  return (time, measure, maxOperations, points) => {
    const total = measure === 'end' ? 1 : time;
    if (stepRate * time === 0) return initial.map((probability) => probability * total);
    // In the order that cannot underflow on the way.
    const scaled = (mass: number): number => (total > 1 ? mass * (total / MASS) : (mass / MASS) * total);
    return solve(time, measure, maxOperations, points).map(scaled);
  };
}

function refuseStiffness(size: number, longest: number): never {
  throw new FaultbookError(
    `This chain of ${size} states is too large to be followed for more than ${longest.toPrecision(3)} hours, given its ` +
      'fastest rate. Merge states that behave alike, or leave out those that are left almost at once.',
    { code: 'limit' },
  );
}
