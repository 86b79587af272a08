// Random floating-point programs, and doubles that are awkward for them. JavaScript itself says what the programs do.
import { seededRandom } from '../../../src/papers/base/random.js';

const EPSILON = Number.EPSILON;
const SIZES = [
  ...[0, 1, 2, 3, 10, 360, 0.5, 1.5, 2.5, 0.1, 0.3, 1 / 3, 1.005, 0.49999999999999994, 1 + EPSILON, 1 - EPSILON / 2],
  ...[5e-324, 1e-323, 1.5e-323, 2 ** -1022, 2 ** -1022 - 5e-324, 1e-200, 1e-162, 1e-20, 2 ** -53, 2 ** 31, 2 ** 32 + 1],
  ...[
    2 ** 52 - 0.5,
    2 ** 52 + 1,
    2 ** 53 - 1,
    2 ** 53,
    2 ** 53 + 2,
    1e17,
    1e154,
    2 ** 512,
    2 ** 970,
    2 ** 1023,
    1e308,
    Number.MAX_VALUE,
  ],
];
export const AWKWARD = SIZES.flatMap((size) => [size, -size]);

export const OPERATIONS = [
  ...['+', '-', '*', '/', '%', '|', '&', '>>', '>>>'].map((operator) => `(# ${operator} #)`),
  ...['abs', 'floor', 'ceil', 'round', 'trunc', 'sign', 'sqrt', 'cbrt', 'fround'].map((name) => `Math.${name}(#)`),
  ...['exp', 'expm1', 'log', 'log2', 'log10', 'log1p', 'sin', 'cos', 'tan', 'asin', 'acos', 'atan', 'tanh'].map(
    (name) => `Math.${name}(#)`,
  ),
  ...['min', 'max', 'pow', 'atan2', 'hypot'].map((name) => `Math.${name}(#, #)`),
  ...[0, 1, 2, 3, 4, -1, -2, 0.5, 1.5].map((exponent) => `Math.pow(#, ${exponent})`),
  ...[
    '(- #)',
    '(# || #)',
    '(# && #)',
    '(# * 2)',
    '(# / 4)',
    '(# / 3)',
    '(# % 3)',
    '(# % 0.1)',
    'Number((#).toFixed(2))',
  ],
  ...['(# < # ? # : #)', '(# >= # ? # : #)', '(# !== # ? # : #)'],
  ...['Number.isNaN', 'isFinite', 'Number.isInteger', 'Number.isSafeInteger'].map((name) => `(${name}(#) ? # : #)`),
];

export const write = (value) => (Object.is(value, -0) ? '(-0)' : `(${value})`);

/** A function f(x, y), a hazard, an assumption, and a way to draw more choices from the same seed. */
export function randomFloatProgram(seed) {
  const random = seededRandom(seed);
  const pick = (list) => list[Math.floor(random() * list.length)];
  const constant = () =>
    write(pick(random() < 0.7 ? [0, 1, 2, -1, 0.5, 0.1, 3, 10, 360] : [...AWKWARD, NaN, Infinity, -Infinity]));
  const value = (names, depth) => {
    if (depth === 0 || random() < 0.15) return random() < 0.7 ? pick(names) : constant();
    return pick(random() < 0.6 ? OPERATIONS.slice(0, 5) : OPERATIONS).replaceAll('#', () => value(names, depth - 1));
  };
  const relation = () => pick(['<', '<=', '>', '>=', '===']);
  const all = ['x', 'y', 't', 't'];
  const source = `function f(x, y) {
    let t = ${value(['x', 'y'], 1)};
    if (${value(all, 1)} ${relation()} ${value(all, 0)}) t = ${value(all, 1)};
    return ${value(all, 2)};
  }`;
  const bound = () => `result ${relation()} ${pick(['x', 'y', '0', '0', '1', constant()])}`;
  const when = pick([
    bound(),
    bound(),
    `!(${bound()})`,
    `${bound()} && ${bound()}`,
    'Number.isNaN(result)',
    '!isFinite(result)',
  ]);
  const range = (name) =>
    pick([
      'true',
      `${name} > 0`,
      `(${name} === -2.5 || (${name} >= 1 && ${name} < 10 && Number.isInteger(${name})))`,
      `0 <= ${name} && ${name} <= 1`,
      `-10 < ${name} && ${name} < 1e17`,
      `Number.isInteger(${name})`,
      `Number.isInteger(${name}) && -3 <= ${name} && 360 >= ${name}`,
    ]);
  return { source, when, assume: `${range('x')} && ${range('y')} && ${pick(['true', 'true', 'x <= y'])}`, pick };
}
