/** The longest list that is sorted by insertion. */
const SHORT = 16;

/** As `toSorted`. Most gates have few inputs, and for those the built-in sort takes longer to set up than to sort. */
export function sorted<T>(items: readonly T[], compare: (a: T, b: T) => number): T[] {
  const list = items.slice();
  if (list.length > SHORT) return list.sort(compare);
  for (let next = 1; next < list.length; next++) {
    const item = list[next];
    let at = next;
    for (; at > 0 && compare(list[at - 1], item) > 0; at--) list[at] = list[at - 1];
    list[at] = item;
  }
  return list;
}
