// Listing names and sets of names: their order, which does not depend on the locale, and the limit on a list's size.
import { FaultbookError } from '../../papers/base/index.js';
import type { SetCounts } from '../bdd/sets/count.js';

/** Pads numbers, so that A2 sorts before A10. The name itself settles a tie, as between A1 and A01. */
const keyOf = (name: string): string => `${name.replace(/\d+/g, (digits) => digits.padStart(20, '0'))}\0${name}`;

/** Each name's place among the others. */
export function rankNames(names: Iterable<string>): Map<string, number> {
  const keyed = [...new Set(names)].map((name) => ({ name, key: keyOf(name) }));
  return new Map(keyed.sort((a, b) => (a.key < b.key ? -1 : 1)).map(({ name }, rank) => [name, rank]));
}

/** Compares sets whose names are sorted: the smaller first, and then by their names. */
export function setComparison(ranks: ReadonlyMap<string, number>): (a: string[], b: string[]) => number {
  return (a, b) => {
    if (a.length !== b.length) return a.length - b.length;
    const at = a.findIndex((name, i) => name !== b[i]);
    return at < 0 ? 0 : ranks.get(a[at])! - ranks.get(b[at])!;
  };
}

/** The names within each set in order, and the sets by size and then by their names. */
export function sortedSets(sets: readonly (readonly string[])[]): string[][] {
  const ranks = rankNames(sets.flat());
  return sets.map((set) => set.toSorted((a, b) => ranks.get(a)! - ranks.get(b)!)).sort(setComparison(ranks));
}

/** A list may hold this many events for each set that `maxSets` allows. */
const EVENTS_PER_SET = 100;
/** A list may always hold this many events in all, however low `maxSets` is. */
export const LISTABLE_EVENTS = 10_000_000;

/** Refuses a list too long for memory before it is begun. `what` names the sets, and `advice` says what else to do. */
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
