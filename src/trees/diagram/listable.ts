// The limit on what is listed, so that a list too long for memory is refused before it is begun.
import { FaultbookError } from '../../papers/base/index.js';
import type { SetCounts } from '../bdd/sets/count.js';

/** A list may hold this many events for each set that `maxSets` allows. */
const EVENTS_PER_SET = 100;
/** A list may always hold this many events in all, however low `maxSets` is. */
export const LISTABLE_EVENTS = 10_000_000;

/** `what` names the sets, and `advice` says what else to do. */
export function checkListable(sets: SetCounts, what: string, maxSets: number, advice: string): void {
  const refuse = (size: string, most: number): never => {
    throw new FaultbookError(`This tree has ${size}, and at most ${most} are listed. ${advice}`, {
      code: 'limit',
      option: 'maxSets',
    });
  };
  const digits = String(sets.count);
  if (sets.count > maxSets) refuse(`${digits.length > 20 ? `over 1e${digits.length - 1}` : digits} ${what}`, maxSets);
  const events = sets.byOrder.reduce((sum, { order, count }) => sum + order * Number(count), 0);
  const mostEvents = Math.max(LISTABLE_EVENTS, EVENTS_PER_SET * maxSets);
  if (events > mostEvents) refuse(`${events} events in its ${what}`, mostEvents);
}
