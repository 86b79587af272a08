// Exact arithmetic on counts, for differences that would cancel to a few digits in doubles.

/** Whole numbers in exactly the same proportions as the values, which must be finite and not negative. */
export function toWholeNumbers(values: readonly number[]): bigint[] {
  const fractions = values.map((value) => {
    let shift = 0;
    for (; !Number.isInteger(value); shift += 16) value *= 2 ** 16;
    return { whole: BigInt(value), shift };
  });
  const most = Math.max(...fractions.map(({ shift }) => shift));
  return fractions.map(({ whole, shift }) => whole << BigInt(most - shift));
}

/** The quotient of two whole numbers of any size, as a double. The denominator must be above 0. */
export function quotient(numerator: bigint, denominator: bigint): number {
  const [top, bottom] = [Number(numerator), Number(denominator)];
  if (Number.isFinite(top) && Number.isFinite(bottom)) return top / bottom;
  const bits = (value: bigint): number => 4 * value.toString(16).length;
  const shift = 80 + bits(denominator) - bits(numerator);
  // Scaling in two steps keeps each power of two within the range of doubles. Adding 0 turns −0 into 0.
  return Number((numerator << BigInt(shift)) / denominator) * 2 ** -(shift >> 1) * 2 ** -(shift - (shift >> 1)) + 0;
}

/** The sum of each count times a whole weight that depends on its index. */
export function weightedTotal(counts: readonly bigint[], weight: (index: number) => number): bigint {
  return counts.reduce((total, count, index) => total + count * BigInt(weight(index)), 0n);
}
