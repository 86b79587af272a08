// Floating-point arithmetic, described over the reals. A rounded result is a new unknown, bound by facts that hold for
// IEEE 754's rounding to nearest. The facts allow more than can really happen, so what they rule out is impossible.
import { calculation, isConstant } from '../logic/algebra.js';
import { HALF, ONE, dividedBy, magnitude, type Rational } from '../logic/rational.js';
import { FALSE, TRUE, type Term } from '../logic/terms.js';
import { OPERATORS } from '../source/builtins.js';
import type { Facts, Rounding } from './facts.js';
import { neighbour, powerOfTwo } from './format.js';

/** What interval arithmetic shows of a double that is not NaN, in all runs that meet the assumptions. */
export interface Range {
  low: number;
  high: number;
  /** If it is finite, it is an integer. */
  whole: boolean;
}

/**
 * A double. Its `value` is ±2^1024 for an infinity, and means nothing if `nan` holds. The two zeros are not told apart:
 * where the sign of a zero matters, as in a division, both outcomes are allowed.
 */
export interface Double extends Range {
  value: Term;
  nan: Term;
}

export const ANY: Range = { low: -Infinity, high: Infinity, whole: false };
export const MAX = Number.MAX_VALUE;
/** Halfway between the largest double and 2^1024. From here on a result overflows. */
export const OVERFLOW: Rational = [(1n << 1024n) - (1n << 970n), 1n];
const UNIT_ROUNDOFF = powerOfTwo(-53);
const SMALLEST_NORMAL = 2 ** -1022;

export class Arithmetic {
  constructor(readonly facts: Facts) {}

  constant(value: number): Double {
    if (Number.isNaN(value)) return { ...this.constant(0), nan: TRUE };
    return { value: this.facts.number(value), nan: FALSE, low: value, high: value, whole: Number.isInteger(value) };
  }

  /** A double of which nothing is known yet but its range. */
  unknown({ low, high, whole }: Range, nan: Term, value = this.facts.unknown()): Double {
    const { facts } = this;
    facts.doubles.add(value);
    facts.state(facts.not(nan), facts.between(value, low, high), whole ? facts.isWhole(value) : TRUE);
    const double = { value, nan, low, high, whole };
    // There is no value between the largest double and infinity.
    facts.state(
      facts.not(this.isInfinite(double)),
      low === -Infinity || high === Infinity ? facts.between(value, -MAX, MAX) : TRUE,
    );
    return double;
  }

  /** For sign 1, whether it is Infinity, and for -1 whether it is -Infinity. Like the next two, it takes for granted that it is not NaN. */
  isInfinity({ value, low, high }: Double, sign: 1 | -1): Term {
    if (sign > 0) return high === Infinity ? this.facts.is(value, '≥', Infinity) : FALSE;
    return low === -Infinity ? this.facts.is(value, '≤', -Infinity) : FALSE;
  }

  isInfinite(a: Double): Term {
    return this.facts.or(this.isInfinity(a, 1), this.isInfinity(a, -1));
  }

  isZero({ value, low, high }: Double): Term {
    return low > 0 || high < 0 ? FALSE : this.facts.is(value, '=', 0);
  }

  isFinite(...doubles: Double[]): Term {
    return this.facts.not(this.facts.or(...doubles.flatMap((a) => [a.nan, this.isInfinite(a)])));
  }

  negate(a: Double): Double {
    return { ...a, value: this.facts.opposite(a.value), low: -a.high, high: -a.low };
  }

  add(a: Double, b: Double): Double {
    const { facts } = this;
    const either = (sign: 1 | -1): Term => facts.or(this.isInfinity(a, sign), this.isInfinity(b, sign));
    const nan = facts.or(a.nan, b.nan, facts.and(either(1), either(-1)));
    const rounding = { exact: facts.plus(a.value, b.value), when: this.isFinite(a, b) };
    const sum = this.round(
      { ...rounding, difference: [a.value, facts.opposite(b.value)] },
      combineRanges('+', a, b),
      nan,
    );
    for (const sign of [1, -1] as const)
      facts.state(facts.and(facts.not(nan), either(sign)), facts.is(sum.value, '=', sign * Infinity));
    return sum;
  }

  multiply(a: Double, b: Double): Double {
    const { facts } = this;
    if (isConstant(a.value) && !isConstant(b.value)) return this.multiply(b, a);
    const nan = facts.or(
      a.nan,
      b.nan,
      facts.and(this.isInfinite(a), this.isZero(b)),
      facts.and(this.isZero(a), this.isInfinite(b)),
    );
    const when = this.isFinite(a, b);
    const factor = isConstant(b.value) ? (b.value.known as Rational) : undefined;
    const exact = factor ? facts.times(a.value, factor) : facts.unknown();
    if (!factor) facts.multiply(a.value, b.value, exact, when);
    const product = this.round({ exact, when }, combineRanges('*', a, b), nan, factor);
    this.stateInfinite(product, facts.or(this.isInfinite(a), this.isInfinite(b)), a, b);
    return product;
  }

  divide(a: Double, b: Double): Double {
    const { facts } = this;
    const nan = facts.or(
      a.nan,
      b.nan,
      facts.and(this.isZero(a), this.isZero(b)),
      facts.and(this.isInfinite(a), this.isInfinite(b)),
    );
    const nonzero = facts.not(this.isZero(b));
    const when = facts.and(this.isFinite(a, b), nonzero);
    const factor = isConstant(b.value) && nonzero === TRUE ? dividedBy(ONE, b.value.known as Rational) : undefined;
    const exact = factor ? facts.times(a.value, factor) : facts.unknown();
    if (!factor) facts.multiply(exact, b.value, a.value, when);
    const range = b.low > 0 || b.high < 0 ? { ...combineRanges('/', a, b), whole: false } : ANY;
    const quotient = this.round({ exact, when }, range, nan, factor);
    this.stateInfinite(quotient, facts.and(this.isInfinite(a), nonzero), a, b);
    facts.state(facts.and(facts.not(nan), this.isZero(b)), this.isInfinite(quotient));
    facts.state(facts.and(facts.not(nan), this.isInfinite(b)), facts.is(quotient.value, '=', 0));
    return quotient;
  }

  /** JavaScript's % is exact and has the sign of the dividend, unlike IEEE's remainder. */
  remainder(a: Double, b: Double): Double {
    const { facts } = this;
    const size = Math.max(-b.low, b.high);
    const range = {
      low: Math.max(Math.min(a.low, 0), -size, -MAX),
      high: Math.min(Math.max(a.high, 0), size, MAX),
      whole: a.whole && b.whole,
    };
    const rest = this.unknown(range, facts.or(a.nan, b.nan, this.isInfinite(a), this.isZero(b)));
    const when = facts.not(rest.nan);
    // With an infinite divisor all this holds too, since 2^1024 is larger than any dividend.
    facts.state(when, facts.is(facts.abs(rest.value), '<', facts.abs(b.value)));
    facts.state(facts.and(when, facts.is(a.value, '≥', 0)), facts.between(rest.value, 0, a.value));
    facts.state(facts.and(when, facts.is(a.value, '≤', 0)), facts.between(rest.value, a.value, 0));
    facts.state(
      facts.and(when, facts.is(facts.abs(a.value), '<', facts.abs(b.value))),
      facts.is(rest.value, '=', a.value),
    );
    const definition = facts.implies(when, facts.is(rest.value, '=', calculation(facts, '%', [a.value, b.value])));
    (isConstant(b.value) ? facts.stated : facts.nonlinear).push(definition);
    return rest;
  }

  squareRoot(a: Double): Double {
    const { facts } = this;
    const nan = facts.or(a.nan, a.low < 0 ? facts.is(a.value, '<', 0) : FALSE);
    const [exact, when] = [facts.unknown(), facts.and(facts.not(nan), this.isFinite(a))];
    facts.state(when, facts.is(exact, '≥', 0));
    facts.multiply(exact, exact, a.value, when);
    const [low, high] = [a.low, a.high].map((bound) => Math.sqrt(Math.max(bound, 0)));
    const root = this.round({ exact, when }, { low, high, whole: false }, nan);
    facts.state(when, facts.is(root.value, '≤', 2 ** 512));
    facts.state(facts.and(facts.not(nan), this.isInfinite(a)), facts.is(root.value, '=', Infinity));
    return root;
  }

  /** Under the condition, a product or a quotient is the infinity that the signs of a and b give. */
  private stateInfinite(result: Double, condition: Term, a: Double, b: Double): void {
    const { facts } = this;
    const when = facts.and(condition, facts.not(result.nan));
    for (const first of ['>', '<'] as const) {
      for (const second of ['>', '<'] as const) {
        const signs = facts.and(facts.is(a.value, first, 0), facts.is(b.value, second, 0));
        facts.state(facts.and(when, signs), facts.is(result.value, '=', first === second ? Infinity : -Infinity));
      }
    }
  }

  /** The double nearest to an exact result. `factor` is given if that result is a double times a constant. */
  private round(rounding: Omit<Rounding, 'rounded'>, range: Range, nan: Term, factor?: Rational): Double {
    const { facts } = this;
    const { exact, when, difference } = rounding;
    // Every integer up to 2^53 is a double.
    if (when === TRUE && range.whole && Math.max(-range.low, range.high) < 2 ** 53)
      return this.unknown(range, FALSE, exact);
    const result = this.unknown(range, nan);
    const rounded = result.value;
    facts.roundings.push({ ...rounding, rounded });
    const size = facts.abs(exact);
    const overflows = range.low === -Infinity || range.high === Infinity ? facts.is(size, '≥', OVERFLOW) : FALSE;
    facts.state(facts.and(when, overflows), this.isInfinite(result));
    facts.state(facts.and(when, facts.is(exact, '≥', 0)), facts.is(rounded, '≥', 0));
    facts.state(facts.and(when, facts.is(exact, '≤', 0)), facts.is(rounded, '≤', 0));
    const inRange = facts.and(when, facts.not(overflows));
    facts.state(inRange, facts.not(this.isInfinite(result)));
    const isWithin = (error: Term): Term => facts.between(facts.minus(rounded, exact), facts.opposite(error), error);
    const largest = Math.max(-range.low, range.high);
    // Half the widest gap between doubles in the range. This bound has no cases, and is often all that a proof needs.
    if (largest < MAX) facts.state(when, isWithin(facts.times(facts.number(neighbour(largest, 1n) - largest), HALF)));
    // Below the normal range a sum is exact, but any other result may be off by half of the smallest double.
    const isNormal = difference ? TRUE : facts.is(size, '≥', SMALLEST_NORMAL);
    const relative = factor && isPowerOfTwo(factor) ? facts.number(0) : facts.times(size, UNIT_ROUNDOFF);
    facts.deferred.push(
      facts.implies(facts.and(inRange, isNormal), isWithin(relative)),
      facts.implies(facts.and(inRange, facts.not(isNormal)), isWithin(facts.number(powerOfTwo(-1075)))),
    );
    return result;
  }
}

/** Rounding keeps the order of values, so the extremes are JavaScript's own results at the ends of the two ranges. */
function combineRanges(operator: '+' | '*' | '/', a: Range, b: Range): Range {
  const corners = [a.low, a.high].flatMap((x) => [b.low, b.high].map((y) => OPERATORS[operator](x, y) as number));
  const { low, high } = corners.some(Number.isNaN) ? ANY : { low: Math.min(...corners), high: Math.max(...corners) };
  return { low, high, whole: a.whole && b.whole };
}

function isPowerOfTwo(value: Rational): boolean {
  return magnitude(value).every((part) => (part & (part - 1n)) === 0n);
}
