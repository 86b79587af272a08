// Arithmetic on terms, in a normal form: `x + 1 + 1 > 10` and `x > 8` are one term, and so one subtree.
import { CALCULATIONS, RELATIONS, isRelation, type Calculation, type Relation } from './operations.js';
import { ONE, ZERO, dividedBy, equal, isDecimal, negative, plus, times, type Rational } from './rational.js';
import type { Term, Terms, ValueType } from './terms.js';

export function constant(terms: Terms, value: Rational, type: ValueType): Term {
  return sum(terms, combine([], value), type);
}

export function isConstant(term: Term): boolean {
  return term.operation === 'sum' && term.args.length === 0;
}

/** A sum's arguments, each replaced by what `expand` makes of it, times its weight. */
export function expandSum<Part>({ args, weights }: Term, expand: (arg: Term) => Linear<Part>): Linear<Part> {
  return combine(
    args.map((arg, i) => [expand(arg), weights![i]]),
    weights!.at(-1),
  );
}

function linearize(term: Term): Linear<Term> {
  return term.operation === 'sum' ? expandSum(term, single) : single(term);
}

function sum(terms: Terms, { parts, constant }: Linear<Term>, type: ValueType): Term {
  const [args, weights] = [[...parts.keys()], [...parts.values(), constant]];
  if (args.length === 1 && equal(weights[0], ONE) && equal(constant, ZERO)) return args[0];
  const known = args.every((arg) => arg.known)
    ? args.reduce((total, arg, i) => plus(total, times(arg.known as Rational, weights[i])), constant)
    : undefined;
  return terms.make('sum', args, [type], { weights, known });
}

/** Each term times its factor, added up. */
export function weighted(terms: Terms, ...parts: [Term, Rational][]): Term {
  return sum(terms, combine(parts.map(([term, factor]) => [linearize(term), factor])), parts[0][0].types[0]);
}

export function calculation(terms: Terms, operation: Calculation, args: Term[]): Term {
  const [a, b] = args;
  const [x, y] = args.map((arg) => arg.known as Rational);
  if (args.every(isConstant)) return constant(terms, CALCULATIONS[operation](x, y), a.types[0]);
  if (operation === '*' && isConstant(a)) return weighted(terms, [b, x]);
  if (operation === '*' && isConstant(b)) return weighted(terms, [a, y]);
  if (operation === '/' && isConstant(b)) return weighted(terms, [a, dividedBy(ONE, y)]);
  return terms.make(operation, args, a.types);
}

export function whole(terms: Terms, term: Term): Term {
  return terms.make('whole', [term], ['boolean'], { known: term.known && (term.known as Rational)[1] === 1n });
}

/** Arranged as a person would: no minus signs before variables, and a lone variable without a factor. */
export function compare(terms: Terms, relation: Relation, left: Term, right: Term): Term {
  const related = (a: Term, b: Term): Term => {
    const known = a.known && b.known && RELATIONS[relation].holds(a.known as Rational, b.known as Rational);
    return terms.make(relation, [a, b], ['boolean'], { known });
  };
  if (isConstant(left) && isConstant(right)) return related(left, right);
  const type = left.types[0] === 'bigint' && right.types[0] === 'bigint' ? 'bigint' : 'number';
  const difference = combine([
    [linearize(left), ONE],
    [linearize(right), negative(ONE)],
  ]);
  const weights = [...difference.parts.values()];
  if (weights.length > 0 && weights.every(([sign]) => sign < 0n)) {
    return compare(terms, RELATIONS[relation].mirror, right, left);
  }
  const { parts, constant } = combine([[difference, readableFactor(weights, difference.constant, type)]]);
  const plusParts = new Map([...parts].filter(([, [sign]]) => sign > 0n));
  const minusParts = new Map([...parts].filter(([, [sign]]) => sign < 0n).map(([part, by]) => [part, negative(by)]));
  const staysLeft = parts.size === 0 || (minusParts.size > 0 && constant[0] > 0n);
  const a = sum(terms, { parts: plusParts, constant: staysLeft ? constant : ZERO }, type);
  const b = sum(terms, { parts: minusParts, constant: staysLeft ? ZERO : negative(constant) }, type);
  return compareClamped(terms, relation, a, b) ?? related(a, b);
}

/** `max(x, 0) > 5` is `x > 5`, and `max(x, 9) > 5` is `9 > 5`. */
function compareClamped(terms: Terms, relation: Relation, { operation, args }: Term, bound: Term): Term | undefined {
  const fixed = operation === 'min' || operation === 'max' ? args.findIndex(isConstant) : -1;
  if (fixed < 0 || !isConstant(bound) || relation === '=' || relation === '≠') return undefined;
  const eitherSuffices = (operation === 'max') === (relation === '>' || relation === '≥');
  const withConstant = compare(terms, relation, args[fixed], bound);
  return withConstant.known === eitherSuffices ? withConstant : compare(terms, relation, args[1 - fixed], bound);
}

/** A positive factor for both sides that leaves numbers which are easy to read. */
function readableFactor(weights: Rational[], constant: Rational, type: ValueType): Rational {
  if (weights.length === 1) {
    const bound = dividedBy(constant, weights[0]);
    if (type === 'bigint' ? bound[1] === 1n : isDecimal(bound)) return dividedBy(ONE, weights[0]);
  }
  return [...weights, constant].reduce((factor, weight) => {
    const scaled = times(weight, factor);
    return isDecimal(scaled) ? factor : times(factor, [scaled[1], 1n]);
  }, ONE);
}

/** The term with other values for those that it mentions by name. */
export function substitute(terms: Terms, root: Term, valueFor: (named: Term) => Term): Term {
  const done = new Map<Term, Term>();
  const visit = (term: Term): Term => {
    if (!done.has(term)) done.set(term, term.origin ? valueFor(term) : rebuild(term));
    return done.get(term)!;
  };
  const rebuild = (term: Term): Term => {
    const { operation } = term;
    const args = term.args.map(visit);
    if (args.every((arg, i) => arg === term.args[i])) return term;
    if (isRelation(operation)) return compare(terms, operation, args[0], args[1]);
    if (operation === 'and' || operation === 'or') return terms[operation](...args);
    if (operation === 'not') return terms.not(args[0]);
    if (operation === 'whole') return whole(terms, args[0]);
    if (operation === 'builtin') return terms.make(operation, args, term.types, { name: term.name });
    if (operation !== 'sum') return calculation(terms, operation as Calculation, args);
    return sum(terms, expandSum({ ...term, args }, linearize), term.types[0]);
  };
  return visit(root);
}

/** A linear combination. Its parts keep the order in which the program wrote them. */
export interface Linear<Part> {
  /** No weight is zero. */
  parts: Map<Part, Rational>;
  constant: Rational;
}

export function single<Part>(part: Part): Linear<Part> {
  return { parts: new Map([[part, ONE]]), constant: ZERO };
}

/** The constant plus each sum times its factor. */
export function combine<Part>(sums: [Linear<Part>, Rational][], constant = ZERO): Linear<Part> {
  const parts = new Map<Part, Rational>();
  for (const [sum, factor] of sums) {
    constant = plus(constant, times(sum.constant, factor));
    for (const [part, weight] of sum.parts) parts.set(part, plus(parts.get(part) ?? ZERO, times(weight, factor)));
  }
  for (const [part, weight] of parts) if (weight[0] === 0n) parts.delete(part);
  return { parts, constant };
}
