// The distribution at a time, by whichever route is least work.
import { FaultbookError } from '../base/index.js';
import { farthestFirst, findClasses, isReversible } from './classes.js';
import type { Spend } from './elimination.js';
import { extrapolate } from './extrapolation.js';
import { MASS, normalise, refuseWork, type Rates } from './rates.js';
import { settlingSolver } from './settling.js';
import { prepareSquaring, type Squaring } from './squaring.js';
import { poolingUniformiser, uniformisationRate, uniformiser, type Measure } from './uniformisation.js';

/**
 * Gives each state's probability at `time` (`end`), or the expected time spent in it until then (`average`). If this is
 * one of many `points`, they share the limit on operations.
 */
export type TransientSolver = (time: number, measure: Measure, maxOperations: number, points?: number) => Float64Array;

/** Each step may round by 1e-16, and always the same way. More steps than this could touch the tenth digit. */
const MAX_STEPS = 2e5;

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
    const stepping = steps > MAX_STEPS ? Infinity : (steps + 10 * Math.sqrt(steps) + 20) * stepCost;
    const shortcut = longMission?.(time, measure, stepping, maxOperations);
    if (shortcut) return shortcut;
    // With fewer steps than states, even finding out what squaring would cost is more work than stepping.
    if (steps > Math.min(rates.size + 50, MAX_STEPS)) {
      const { squaring } = (prepared ??= { squaring: prepareSquaring(rates) });
      if (!squaring && steps > MAX_STEPS) refuseStiffness(rates.size, MAX_STEPS / stepRate);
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

// Shortcuts for a large chain with repair over a long time. Each checks its own result, and gives up if the check
// fails or if it has used a fair share of what uniformisation or squaring would cost.

/** With fewer states squaring takes under a second, and so does uniformisation with fewer operations. */
const MIN_STATES = 300;
const MIN_STEPPING = 1e8;

/** The share of the other routes' work that a shortcut may use, and the most that it may use in any case. */
const SHARE = 0.1;
const MAX_WORK = 3e9;

class WorkLimitError extends Error {}

type Shortcut = (time: number, measure: Measure, spend: Spend) => Float64Array | undefined;

/** The solver takes the operations that uniformisation would need as `stepping`. It gives `undefined` if it gives up. */
export function longMissionSolver(
  rates: Rates,
  start: Float64Array,
): (time: number, measure: Measure, stepping: number, maxOperations: number) => Float64Array | undefined {
  let shortcuts: Shortcut[] | undefined;
  // Squaring is paid for once for all the points of a curve, so it is compared with the work on all of them.
  let spentInAll = 0;
  return (time, measure, stepping, maxOperations) => {
    if (rates.size < MIN_STATES || stepping < MIN_STEPPING) return undefined;
    const squaring = rates.size ** 3 * Math.log2(uniformisationRate(rates) * time);
    // Where squaring is over the limit, a late point of a curve must get as much work as the first.
    const beforeSquaring = squaring > maxOperations ? Infinity : SHARE * squaring - spentInAll;
    const allowed = Math.min(SHARE * stepping, beforeSquaring, MAX_WORK, maxOperations);
    for (const shortcut of (shortcuts ??= listShortcuts(rates, start))) {
      const limit = spentInAll + allowed;
      try {
        const result = shortcut(time, measure, (multiplications, lookups = 0) => {
          if ((spentInAll += multiplications + lookups) > limit) throw new WorkLimitError();
        });
        if (result) return result;
      } catch (error) {
        if (!(error instanceof WorkLimitError)) throw error;
      }
    }
    return undefined;
  };
}

/** The shortcuts that are safe for a chain of this shape. */
function listShortcuts(rates: Rates, start: Float64Array): Shortcut[] {
  const classes = findClasses(rates, start);
  const cyclic = classes.filter((states) => states.length > 1);
  if (cyclic.length === 0) return [];
  const places = new Map(farthestFirst(rates, start, classes).map((state, place) => [state, place]));
  const ordered = classes.map((states) => states.toSorted((a, b) => places.get(a)! - places.get(b)!));
  const live = ordered.flat().filter((i) => rates.exit[i] > 0);
  const shortcuts: Shortcut[] = [];
  if (cyclic.every((states) => isReversible(rates, states)))
    shortcuts.push((time, measure, spend) => extrapolate(rates, ordered, start, time, measure, spend));
  if (live.length === cyclic[0].length) shortcuts.push(settlingSolver(rates, live, start));
  return shortcuts;
}
