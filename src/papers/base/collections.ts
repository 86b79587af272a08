// Lists and graphs. A graph is given by a function from each node to the nodes that it leads to.

/** As `Map.groupBy`, which Node 20 lacks. The groups are in the order of their first items. */
export function groupBy<T, Key>(items: readonly T[], keyOf: (item: T) => Key): Map<Key, T[]> {
  const groups = new Map<Key, T[]>();
  for (const item of items) append(groups, keyOf(item), item);
  return groups;
}

/** Adds an item to the list under a key, and starts that list if there is none. */
export function append<Key, T>(lists: Map<Key, T[]>, key: Key, item: T): void {
  if (!lists.get(key)?.push(item)) lists.set(key, [item]);
}

/** Every way to pick k of the items, in lexicographic order. */
export function* combinations<T>(items: readonly T[], k: number): Generator<T[]> {
  const chosen = Array.from({ length: k }, (_, i) => i);
  while (k <= items.length) {
    yield chosen.map((i) => items[i]);
    const last = chosen.findLastIndex((index, i) => index < items.length - k + i);
    if (last < 0) return;
    for (let i = last, index = chosen[last] + 1; i < k; i++) chosen[i] = index++;
  }
}

/** The roots and all that they lead to, in breadth-first order. */
export function reachable<T>(roots: Iterable<T>, next: (node: T) => readonly T[]): Set<T> {
  const found = new Set(roots);
  // A set's iterator also visits what is added while it runs.
  for (const node of found) next(node).forEach((other) => found.add(other));
  return found;
}

/** Kahn's algorithm: the nodes that `top` leads to, level by level, but each after all of its parents. */
export function topologicalOrder<T>(top: T, next: (node: T) => readonly T[]): T[] {
  const parentsLeft = new Map([[top, 0]]);
  for (const [node] of parentsLeft)
    for (const child of next(node)) parentsLeft.set(child, (parentsLeft.get(child) ?? 0) + 1);
  const order = [top];
  for (const node of order) {
    for (const child of next(node)) {
      parentsLeft.set(child, parentsLeft.get(child)! - 1);
      if (parentsLeft.get(child) === 0) order.push(child);
    }
  }
  return order;
}
