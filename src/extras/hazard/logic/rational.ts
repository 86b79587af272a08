// Exact fractions, which stand for both the reals and the integers of the model.

/** In lowest terms, with a positive denominator. */
export type Rational = readonly [numerator: bigint, denominator: bigint];

export const ZERO: Rational = [0n, 1n];
export const ONE: Rational = [1n, 1n];
export const HALF: Rational = [1n, 2n];

function greatestCommonDivisor(a: bigint, b: bigint): bigint {
  while (b !== 0n) [a, b] = [b, a % b];
  return a < 0n ? -a : a;
}

/** Zero if the denominator is. No decided run divides by zero, so any value would do. */
function fraction(numerator: bigint, denominator: bigint): Rational {
  if (denominator === 1n) return [numerator, 1n];
  if (denominator === 0n) return ZERO;
  const divisor = greatestCommonDivisor(numerator, denominator) * (denominator < 0n ? -1n : 1n);
  return [numerator / divisor, denominator / divisor];
}

export const plus = ([a, b]: Rational, [c, d]: Rational): Rational => fraction(a * d + c * b, b * d);
export const times = ([a, b]: Rational, [c, d]: Rational): Rational => fraction(a * c, b * d);
export const dividedBy = ([a, b]: Rational, [c, d]: Rational): Rational => fraction(a * d, b * c);
export const negative = ([a, b]: Rational): Rational => [-a, b];
export const magnitude = (value: Rational): Rational => (value[0] < 0n ? negative(value) : value);
export const isLess = ([a, b]: Rational, [c, d]: Rational): boolean => a * d < c * b;
export const equal = ([a, b]: Rational, [c, d]: Rational): boolean => a === c && b === d;
export const least = (a: Rational, b: Rational): Rational => (isLess(b, a) ? b : a);
export const greatest = (a: Rational, b: Rational): Rational => (isLess(a, b) ? b : a);

/** Rounded towards zero, as JavaScript divides bigints. */
export function quotient(a: Rational, b: Rational): Rational {
  const [numerator, denominator] = dividedBy(a, b);
  return [numerator / denominator, 1n];
}

export function floor([numerator, denominator]: Rational): Rational {
  return [numerator / denominator - (numerator % denominator < 0n ? 1n : 0n), 1n];
}

/** A number is taken as the decimal that it prints as, so 0.1 is a tenth. This keeps all numbers in their order. */
export function exactly(value: number | bigint): Rational {
  if (typeof value === 'bigint' || Number.isInteger(value)) return [BigInt(value), 1n];
  const [mantissa, exponent] = value.toExponential().split('e');
  const decimals = mantissa.split('.')[1]?.length ?? 0;
  return fraction(BigInt(mantissa.replace('.', '')), 10n ** BigInt(decimals - Number(exponent)));
}

/** The nearest double. */
export function toNumber([numerator, denominator]: Rational): number {
  const decimals = 40 + String(denominator).length;
  return Number(`${(numerator * 10n ** BigInt(decimals)) / denominator}e-${decimals}`);
}

/** Whether a double prints as exactly this value. */
export function isDecimal(value: Rational): boolean {
  const nearest = toNumber(value);
  return value[1] === 1n || (Number.isFinite(nearest) && equal(exactly(nearest), value));
}

export function writeRational([numerator, denominator]: Rational): string {
  return denominator === 1n ? `${numerator}` : `${numerator}/${denominator}`;
}

export function readRational(text: string): Rational {
  const [numerator, denominator = '1'] = text.split('/');
  return fraction(BigInt(numerator), BigInt(denominator));
}
