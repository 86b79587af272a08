/**
 * Adds amounts to ranges of places, in constant time each. The usual running difference would subtract, and lose a small
 * total that follows a large one. Here a range is cut at the highest bit in which its ends differ, so that each half
 * runs to the middle of a block of that size, and totals are made by adding alone.
 */
export class RangeSums {
  /** One row for ranges of a single place, then one for each bit. */
  private readonly ends: Float64Array;

  constructor(private readonly length: number) {
    this.ends = new Float64Array(length * (33 - Math.clz32(length)));
  }

  /** Adds `amount` to each place from `first` to `last`, if there are any. */
  add(first: number, last: number, amount: number): void {
    if (first > last) return;
    const row = this.length * (32 - Math.clz32(first ^ last));
    this.ends[row + first] += amount;
    if (first < last) this.ends[row + last] += amount;
  }

  totals(): Float64Array {
    const { ends, length } = this;
    const totals = ends.slice(0, length);
    for (let half = 1, row = length; half < length; half *= 2, row += length) {
      for (let middle = half; middle < length; middle += 2 * half) {
        for (let at = middle - half, sum = 0; at < middle; at++) totals[at] += sum += ends[row + at];
        for (let at = Math.min(middle + half, length) - 1, sum = 0; at >= middle; at--)
          totals[at] += sum += ends[row + at];
      }
    }
    return totals;
  }
}
