// Shortcuts for a large chain with repair over a long time. Each checks its own result, and gives up if the check
// fails or if it has used a fair share of what uniformisation or squaring would cost.
import { farthestFirst, findClasses, isReversible } from './classes.js';
import type { Spend } from './elimination.js';
import { extrapolate } from './extrapolation.js';
import type { Rates } from './rates.js';
import { settlingSolver } from './settling.js';
import { uniformisationRate, type Measure } from './uniformisation.js';

/** With fewer states squaring takes under a second, and so does uniformisation with fewer operations. */
const FEWEST_STATES = 300;
const LEAST_STEPPING = 1e8;

/** The share of the other routes' work that a shortcut may use, and the most that it may use in any case. */
const SHARE = 0.1;
const MOST_WORK = 3e9;

class OutOfWork extends Error {}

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
    if (rates.size < FEWEST_STATES || stepping < LEAST_STEPPING) return undefined;
    const squaring = rates.size ** 3 * Math.log2(uniformisationRate(rates) * time);
    // Where squaring is over the limit, a late point of a curve must get as much work as the first.
    const beforeSquaring = squaring > maxOperations ? Infinity : SHARE * squaring - spentInAll;
    const allowed = Math.min(SHARE * stepping, beforeSquaring, MOST_WORK, maxOperations);
    for (const shortcut of (shortcuts ??= listShortcuts(rates, start))) {
      const limit = spentInAll + allowed;
      try {
        const result = shortcut(time, measure, (multiplications, lookups = 0) => {
          if ((spentInAll += multiplications + lookups) > limit) throw new OutOfWork();
        });
        if (result) return result;
      } catch (error) {
        if (!(error instanceof OutOfWork)) throw error;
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
