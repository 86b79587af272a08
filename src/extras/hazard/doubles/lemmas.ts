// More facts about doubles, which are too many to state in advance. Each is stated when a solution of the solver breaks it.
import { isConstant } from '../logic/algebra.js';
import type { Exact } from '../logic/formula.js';
import { RELATIONS } from '../logic/operations.js';
import {
  HALF,
  ONE,
  equal,
  isLess,
  magnitude,
  negative,
  plus,
  times,
  toNumber,
  type Rational,
} from '../logic/rational.js';
import { TRUE, type Term } from '../logic/terms.js';
import type { Facts, Product, Rounding } from './facts.js';
import { exactValue, neighbour, ordinal } from './format.js';

/** A double times a factor, or another rounding: a known pair of an exact and a rounded value to compare with. */
interface KnownRounding extends Rounding {
  factor: Rational;
  /** Its exact and its rounded value in the solution, and the exact one as the nearest double. */
  at: [Rational, Rational, number];
}

/** In one round, an operation is compared with at most this many others. */
const MAX_COMPARISONS = 6;

/** The terms whose values `findBrokenLemmas` needs. */
export function listWatched({ deferred, doubles, roundings, products }: Facts): Term[] {
  return [
    ...deferred,
    ...doubles,
    ...roundings.flatMap(({ exact, when, difference = [] }) => [exact, when, ...difference]),
    ...products.flatMap(({ x, y, product, when }) => [x, y, product, when]),
  ];
}

/** Facts that hold in every run, but not for these values. With `integers`, those about whole numbers are among them. */
export function findBrokenLemmas(facts: Facts, values: Map<Term, Exact>, integers: boolean): Term[] {
  const at = (term: Term): Rational => values.get(term) as Rational;
  const active = facts.roundings.filter(({ when }) => values.get(when));
  const known = listKnownRoundings(facts, active, at);
  const lemmas = facts.deferred.filter((fact) => !values.get(fact));

  for (const term of facts.doubles) {
    const nearest = toNumber(at(term));
    if (term.operation !== 'input' || !Number.isFinite(nearest) || equal(exactValue(nearest), at(term))) continue;
    // There is nothing between a double and its neighbours.
    lemmas.push(
      facts.or(
        facts.is(term, '≤', neighbour(nearest, -1n)),
        facts.is(term, '=', nearest),
        facts.is(term, '≥', neighbour(nearest, 1n)),
      ),
    );
    if (integers && Math.abs(nearest) >= 2 ** 52)
      lemmas.push(facts.implies(facts.is(facts.abs(term), '≥', 2 ** 52), facts.isWhole(term)));
  }

  for (const rounding of active) {
    const { exact, rounded, when, difference } = rounding;
    const nearest = toNumber(at(exact));
    if (Number.isFinite(nearest) && !equal(exactValue(nearest), at(rounded)))
      lemmas.push(roundsTo(facts, rounding, nearest));
    lemmas.push(...monotonicityLemmas(facts, rounding, known, at));
    if (equal(at(exact), at(rounded))) continue;
    const isExact = facts.is(rounded, '=', exact);
    if (integers && at(exact)[1] === 1n) {
      const isSmall = facts.is(facts.abs(exact), '≤', 2 ** 53);
      lemmas.push(
        facts.implies(
          facts.and(when, facts.isWhole(exact)),
          facts.and(facts.isWhole(rounded), facts.implies(isSmall, isExact)),
        ),
      );
    }
    // Sterbenz's lemma: the difference of two doubles is exact if it is no larger than either of them.
    if (difference?.every((part) => !isLess(magnitude(at(part)), magnitude(at(exact))))) {
      const isClose = difference.map((part) => facts.is(facts.abs(exact), '≤', facts.abs(part)));
      lemmas.push(facts.implies(facts.and(when, ...isClose), isExact));
    }
  }

  const products = facts.products.filter(({ when }) => values.get(when));
  for (const product of products) {
    const [x, y] = [at(product.x), at(product.y)];
    if (equal(times(x, y), at(product.product))) continue;
    const [a, b] = [x, y].map((value) => exactValue(toNumber(value)));
    lemmas.push(facts.tangentPlane(product, a, b), ...productOrderLemmas(facts, product, products, at));
  }
  return lemmas;
}

/** Of two products, the one whose factors are no larger in size is no larger itself. */
function productOrderLemmas(facts: Facts, product: Product, others: Product[], at: (term: Term) => Rational): Term[] {
  const holds = (a: Term, b: Term): boolean => !isLess(magnitude(at(b)), magnitude(at(a)));
  const atMost = (a: Term, b: Term): Term => facts.is(facts.abs(a), '≤', facts.abs(b));
  return others
    .flatMap((other) => [other, { ...other, x: other.y, y: other.x }])
    .flatMap((other) => [
      [product, other],
      [other, product],
    ])
    .filter(([a, b]) => holds(a.x, b.x) && holds(a.y, b.y) && !holds(a.product, b.product))
    .slice(0, MAX_COMPARISONS)
    .map(([a, b]) =>
      facts.implies(facts.and(a.when, b.when, atMost(a.x, b.x), atMost(a.y, b.y)), atMost(a.product, b.product)),
    );
}

/** What is nearer to a double than to its neighbours rounds to it. A tie goes to the double whose last bit is 0. */
function roundsTo(facts: Facts, { exact, rounded, when }: Rounding, double: number): Term {
  const [previous, next] = [neighbour(double, -1n), neighbour(double, 1n)];
  const [from, to] = [previous, next].map((other) => times(plus(exactValue(double), exactValue(other)), HALF));
  const winsTies = ordinal(double) % 2n === 0n;
  const [isBelow, isAbove] = [facts.is(exact, winsTies ? '<' : '≤', from), facts.is(exact, winsTies ? '>' : '≥', to)];
  const cases = [
    facts.implies(isBelow, facts.is(rounded, '≤', previous)),
    facts.implies(isAbove, facts.is(rounded, '≥', next)),
    facts.or(isBelow, isAbove, facts.is(rounded, '=', double)),
  ];
  return facts.implies(when, facts.and(...cases));
}

/** A double x rounds to itself, and so do −x and ±2x. Rounding is symmetric in the sign. */
function listKnownRoundings(facts: Facts, active: Rounding[], at: (term: Term) => Rational): KnownRounding[] {
  const scale = (rounding: Rounding, factors: Rational[]): KnownRounding[] => {
    const nearest = toNumber(at(rounding.exact));
    return factors.map((factor) => ({
      ...rounding,
      factor,
      at: [times(at(rounding.exact), factor), times(at(rounding.rounded), factor), nearest * Number(factor[0])],
    }));
  };
  const constantsFirst = [...facts.doubles].sort((a, b) => Number(isConstant(b)) - Number(isConstant(a)));
  return [
    ...constantsFirst.flatMap((value) =>
      scale({ exact: value, rounded: value, when: TRUE }, [ONE, negative(ONE), [2n, 1n], [-2n, 1n]]),
    ),
    ...active.flatMap((rounding) => scale(rounding, [ONE, negative(ONE)])),
  ];
}

/** Rounding never reverses the order of two values. */
function monotonicityLemmas(
  facts: Facts,
  { exact, rounded, when }: Rounding,
  known: KnownRounding[],
  at: (term: Term) => Rational,
): Term[] {
  const nearest = toNumber(at(exact));
  const lemmas: Term[] = [];
  for (const other of known) {
    // The error bounds already keep values in order unless they are close.
    if (lemmas.length >= MAX_COMPARISONS || !(Math.abs(other.at[2] - nearest) <= Math.abs(nearest) * 1e-15 + 1e-322))
      continue;
    for (const [relation, overflow] of [
      ['≤', -Infinity],
      ['≥', Infinity],
    ] as const) {
      const { holds } = RELATIONS[relation];
      if (!holds(at(exact), other.at[0]) || holds(at(rounded), other.at[1])) continue;
      const inOrder = facts.and(when, other.when, facts.is(exact, relation, facts.times(other.exact, other.factor)));
      // Twice a double may lie beyond the infinity at which a rounded value stops.
      lemmas.push(
        facts.implies(
          inOrder,
          facts.or(
            facts.is(rounded, relation, facts.times(other.rounded, other.factor)),
            facts.is(rounded, '=', overflow),
          ),
        ),
      );
    }
  }
  return lemmas;
}
