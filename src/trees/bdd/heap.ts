/** A priority queue: `pop` gives the item with the smallest key. */
export class Heap<T> {
  private readonly entries: { key: number; item: T }[] = [];

  get size(): number {
    return this.entries.length;
  }

  push(key: number, item: T): void {
    const { entries } = this;
    let at = entries.length;
    for (; at > 0 && entries[(at - 1) >> 1].key > key; at = (at - 1) >> 1) entries[at] = entries[(at - 1) >> 1];
    entries[at] = { key, item };
  }

  pop(): T {
    const { entries } = this;
    const first = entries[0];
    const last = entries.pop()!;
    let at = 0;
    for (let child = 1; child < entries.length; at = child, child = 2 * at + 1) {
      if (child + 1 < entries.length && entries[child + 1].key < entries[child].key) child++;
      if (entries[child].key >= last.key) break;
      entries[at] = entries[child];
    }
    if (entries.length > 0) entries[at] = last;
    return first.item;
  }
}
