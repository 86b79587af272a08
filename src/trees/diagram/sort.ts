// The one order in which names and sets of names are listed. It does not depend on the locale.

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
