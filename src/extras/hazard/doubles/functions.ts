// The standard functions on doubles. Most are not correctly rounded, so little more is said of them than their range.
import { calculation } from '../logic/algebra.js';
import type { Calculation } from '../logic/operations.js';
import { FALSE, TRUE, type Term } from '../logic/terms.js';
import { BUILTINS } from '../source/builtins.js';
import { ANY, MAX, type Arithmetic, type Double } from './arithmetic.js';
import { powerOfTwo } from './format.js';

/** If the first argument is from `from` to `to`, and any others are finite, the result is from `low` to `high`. */
type PieceBounds = [from: number, to: number, low: number, high: number];

const { PI } = Math;
/** For a function that has the sign of its argument: a piece for arguments from 0 on, and its mirror image. */
const odd = (to: number, high: number): PieceBounds[] => [
  [0, to, 0, high],
  [-to, 0, -high, 0],
];
const LOGARITHM: PieceBounds[] = [
  [0, 0, -Infinity, -Infinity],
  [Number.MIN_VALUE, 1, -1075, 0],
  [1, MAX, 0, 1025],
  [1, Infinity, 0, Infinity],
];
const PIECES: Record<string, PieceBounds[]> = {
  'Math.exp': [
    [-Infinity, 0, 0, 1],
    [0, 709, 1, MAX],
    [0, Infinity, 1, Infinity],
  ],
  'Math.expm1': [
    [-Infinity, 0, -1, 0],
    [0, 709, 0, MAX],
    [0, Infinity, 0, Infinity],
  ],
  'Math.log': LOGARITHM,
  'Math.log2': LOGARITHM,
  'Math.log10': LOGARITHM,
  'Math.log1p': [
    [-1, 0, -Infinity, 0],
    [0, MAX, 0, 710],
  ],
  'Math.sin': [[-MAX, MAX, -1, 1]],
  'Math.cos': [[-MAX, MAX, -1, 1]],
  'Math.tan': [[-MAX, MAX, -MAX, MAX]],
  'Math.asin': odd(1, PI / 2),
  'Math.acos': [[-1, 1, 0, PI]],
  'Math.atan': odd(Infinity, PI / 2),
  'Math.atan2': [[-Infinity, Infinity, -PI, PI]],
  'Math.tanh': odd(Infinity, 1),
  'Math.cbrt': odd(MAX, MAX),
  'Math.fround': odd(Infinity, Infinity),
  'Math.hypot': [[-Infinity, Infinity, 0, Infinity]],
  '.toFixed': odd(MAX, MAX),
};
/** These keep the order of their arguments and never round. */
const EXACT = ['Math.floor', 'Math.ceil', 'Math.round', 'Math.trunc', 'Math.sign', 'Math.min', 'Math.max'];
const SIGNED_32_BITS = ['&', '|', '^', '~', '<<', '>>', 'Math.imul'];
/** A power is taken to be right to 40 of its 53 bits. Engines are within one or two units of the last. */
const POWER_ERROR = powerOfTwo(-40);
const LONGEST_POWER = 16;

export function applyFunction(arithmetic: Arithmetic, name: string, args: Double[]): Double {
  const { facts } = arithmetic;
  const [a, b] = args;
  if (name === 'Math.sqrt') return arithmetic.squareRoot(a);
  if (name === '**') return power(arithmetic, a, b);
  if (name === 'Math.abs')
    return { ...a, value: facts.abs(a.value), low: Math.max(a.low, -a.high, 0), high: Math.max(-a.low, a.high) };
  if (EXACT.includes(name)) {
    const [low, high] = (['low', 'high'] as const).map(
      (end) => BUILTINS.get(name)!.run(...args.map((arg) => arg[end])) as number,
    );
    const value = calculation(
      facts,
      name.replace('Math.', '') as Calculation,
      args.map((arg) => arg.value),
    );
    return { value, nan: facts.or(...args.map(({ nan }) => nan)), low, high, whole: !b || (a.whole && b.whole) };
  }
  if (name === '>>>') return arithmetic.unknown({ low: 0, high: 2 ** 32 - 1, whole: true }, FALSE);
  if (SIGNED_32_BITS.includes(name)) {
    const mask = name === '&' ? args.find(({ low, high }) => low >= 0 && high < 2 ** 31) : undefined;
    return arithmetic.unknown({ low: mask ? 0 : -(2 ** 31), high: mask ? mask.high : 2 ** 31 - 1, whole: true }, FALSE);
  }
  const result = arithmetic.unknown(ANY, facts.unknown('boolean'));
  for (const [from, to, low, high] of PIECES[name] ?? []) {
    const applies = facts.and(
      facts.not(a.nan),
      facts.between(a.value, from, to),
      arithmetic.isFinite(...args.slice(1)),
    );
    facts.state(applies, facts.not(result.nan), facts.between(result.value, low, high));
  }
  return result;
}

function power(arithmetic: Arithmetic, base: Double, exponent: Double): Double {
  const { facts } = arithmetic;
  const result = arithmetic.unknown(ANY, facts.unknown('boolean'));
  const [x, y, value] = [base.value, exponent.value, result.value];
  const n = exponent.low === exponent.high && exponent.nan === FALSE ? exponent.low : NaN;
  const ordinary = facts.and(facts.not(base.nan), arithmetic.isFinite(exponent));
  const given = (...conditions: Term[]): Term => facts.and(ordinary, ...conditions);
  facts.state(given(exponent.whole ? TRUE : facts.is(x, '≥', 0)), facts.not(result.nan));
  // To a negative odd power, -0 gives -Infinity.
  facts.state(given(n % 2 === 0 ? TRUE : facts.is(x, n > 0 ? '≥' : '>', 0)), facts.is(value, '≥', 0));
  facts.state(given(facts.between(x, 0, 1), facts.is(y, '≥', 0)), facts.between(value, 0, 1));
  facts.state(given(facts.is(x, '≥', 1), facts.is(y, '≥', 0)), facts.is(value, '≥', 1));
  facts.state(given(facts.is(x, '≥', 1), facts.is(y, '≤', 0)), facts.is(value, '≤', 1));
  if (n !== 0.5 && !(Number.isInteger(n) && n !== 0 && Math.abs(n) <= LONGEST_POWER)) return result;

  // Away from underflow and overflow, the power is close to what repeated multiplication gives.
  let near = n === 0.5 ? arithmetic.squareRoot(base) : base;
  for (let count = 1; count < Math.abs(n); count++) near = arithmetic.multiply(near, base);
  if (n < 0) near = arithmetic.divide(arithmetic.constant(1), near);
  const size = facts.abs(near.value);
  const tolerance = facts.plus(facts.times(size, POWER_ERROR), 2 ** -900);
  facts.state(
    facts.and(facts.not(near.nan), facts.is(size, '≤', 2 ** 900)),
    facts.is(facts.abs(facts.minus(value, near.value)), '≤', tolerance),
  );
  return result;
}
