// The arithmetic and logic of expressions.
import type { Operator } from '../../papers/cut-sets/expression.js';

export interface Rule {
  /** How many arguments it takes. */
  count: 0 | 1 | 2 | 3 | 'one or more' | 'an odd number of';
  /**
   * `time`, `ite` and `switch` have none. `Program` computes those itself, since a branch that is not taken may have no
   * value.
   */
  value?: (values: number[]) => number;
}

const unary = (apply: (x: number) => number): Rule => ({ count: 1, value: ([x]) => apply(x) });
const binary = (apply: (x: number, y: number) => number | boolean): Rule => ({
  count: 2,
  value: ([x, y]) => Number(apply(x, y)),
});
const many = (value: (values: number[]) => number): Rule => ({ count: 'one or more', value });
const fromLeft = (apply: (x: number, y: number) => number): Rule =>
  many((values) => values.reduce((x, y) => apply(x, y)));

export const OPERATORS: Record<Operator, Rule> = {
  time: { count: 0 },
  add: fromLeft((x, y) => x + y),
  sub: fromLeft((x, y) => x - y),
  mul: fromLeft((x, y) => x * y),
  div: fromLeft((x, y) => x / y),
  min: fromLeft(Math.min),
  max: fromLeft(Math.max),
  mean: many((values) => values.reduce((x, y) => x + y) / values.length),
  pow: binary(Math.pow),
  mod: binary((x, y) => x - y * Math.floor(x / y)),
  neg: unary((x) => -x),
  abs: unary(Math.abs),
  sqrt: unary(Math.sqrt),
  exp: unary(Math.exp),
  log: unary(Math.log),
  log10: unary(Math.log10),
  ceil: unary(Math.ceil),
  floor: unary(Math.floor),
  sin: unary(Math.sin),
  cos: unary(Math.cos),
  tan: unary(Math.tan),
  asin: unary(Math.asin),
  acos: unary(Math.acos),
  atan: unary(Math.atan),
  sinh: unary(Math.sinh),
  cosh: unary(Math.cosh),
  tanh: unary(Math.tanh),
  and: many((values) => Number(values.every(Boolean))),
  or: many((values) => Number(values.some(Boolean))),
  not: unary((x) => Number(!x)),
  eq: binary((x, y) => x === y),
  df: binary((x, y) => x !== y),
  lt: binary((x, y) => x < y),
  gt: binary((x, y) => x > y),
  leq: binary((x, y) => x <= y),
  geq: binary((x, y) => x >= y),
  ite: { count: 3 },
  switch: { count: 'an odd number of' },
};

export function isOperator(key: string): key is Operator {
  return Object.hasOwn(OPERATORS, key);
}

export function takes({ count }: Rule, given: number): boolean {
  return count === 'one or more' ? given > 0 : count === 'an odd number of' ? given % 2 === 1 : given === count;
}
