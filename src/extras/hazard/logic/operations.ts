// What each operation on exact values means.
import {
  HALF,
  ONE,
  dividedBy,
  equal,
  floor,
  greatest,
  isLess,
  least,
  magnitude,
  negative,
  plus,
  quotient,
  times,
  type Rational,
} from './rational.js';

/** An arithmetic operation in a hazard's condition. `quotient` is the division of bigints. */
export type Calculation =
  '*' | '/' | 'quotient' | '%' | 'abs' | 'min' | 'max' | 'floor' | 'ceil' | 'round' | 'trunc' | 'sign';
/** A comparison in a hazard's condition. */
export type Relation = '<' | '≤' | '>' | '≥' | '=' | '≠';

/**
 * What one term of a hazard's condition computes.
 *
 * - `sum`: each argument times its weight, plus the last weight. Without arguments it is a constant.
 * - `assigned`: its argument, under the name of the variable that a statement gave it to.
 * - `choice`: guard, value, guard, value, … where branches meet. The guards exclude each other.
 * - `builtin`: the standard function or operator that its name gives, computed as JavaScript computes it.
 * - `double`: the floating-point constant that its name spells, such as NaN.
 * - `whole`: its argument is an integer.
 * - `and`, `or`: without arguments they are true and false.
 */
export type TermOperation =
  | Calculation
  | Relation
  | 'input'
  | 'undefined'
  | 'error'
  | 'record'
  | 'builtin'
  | 'double'
  | 'sum'
  | 'assigned'
  | 'choice'
  | 'whole'
  | 'not'
  | 'and'
  | 'or';

export const CALCULATIONS: Record<Calculation, (a: Rational, b: Rational) => Rational> = {
  '*': times,
  '/': dividedBy,
  quotient,
  '%': (a, b) => plus(a, negative(times(b, quotient(a, b)))),
  abs: magnitude,
  min: least,
  max: greatest,
  floor,
  ceil: (a) => negative(floor(negative(a))),
  round: (a) => floor(plus(a, HALF)),
  trunc: (a) => quotient(a, ONE),
  sign: ([numerator]) => [BigInt(Math.sign(Number(numerator))), 1n],
};

interface RelationRules {
  holds: (a: Rational, b: Rational) => boolean;
  opposite: Relation;
  /** The relation with its sides exchanged. */
  mirror: Relation;
}

export const RELATIONS: Record<Relation, RelationRules> = {
  '<': { holds: isLess, opposite: '≥', mirror: '>' },
  '≤': { holds: (a, b) => !isLess(b, a), opposite: '>', mirror: '≥' },
  '>': { holds: (a, b) => isLess(b, a), opposite: '≤', mirror: '<' },
  '≥': { holds: (a, b) => !isLess(a, b), opposite: '<', mirror: '≤' },
  '=': { holds: equal, opposite: '≠', mirror: '=' },
  '≠': { holds: (a, b) => !equal(a, b), opposite: '=', mirror: '≠' },
};

export function isRelation(operation: TermOperation): operation is Relation {
  return operation in RELATIONS;
}
