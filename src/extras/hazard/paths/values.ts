// JavaScript's operators on terms. What the model holds exactly is computed, and the rest is refused or becomes a gap.
// Numbers are reals, unless the terms are `DoubleTerms`. Bigints are integers in both.
import { listed } from '../../../papers/base/index.js';
import { DoubleTerms, doubleConstant, knownValue } from '../doubles/terms.js';
import { calculation, compare, constant, weighted } from '../logic/algebra.js';
import type { Relation } from '../logic/operations.js';
import { ONE, exactly, negative } from '../logic/rational.js';
import { FALSE, TRUE, UNDEFINED, type Term, type Terms, type ValueType } from '../logic/terms.js';
import { calculate } from '../replay.js';
import { OPERATORS } from '../source/builtins.js';
import { unsupported } from '../source/names.js';
import type { Arithmetic, Comparison, Primitive, Site } from '../source/program.js';
import type { Path } from './path.js';
import { errorValue, hasType, listLeaves, mapBranches, oneType, splitByType, splitNonFinite } from './types.js';

type Test = '<' | '<=' | '>' | '>=' | '==';

const RELATIONS: Record<Test, Relation> = { '<': '<', '<=': '≤', '>': '>', '>=': '≥', '==': '=' };
/** Each squaring doubles the degree, and z3 multiplies a polynomial out before it looks at the clock. */
export const MAX_DEGREE = 40;
const MIXED = 'Write a bigint as 1n, and give a bigint or boolean parameter its type, in TypeScript or JSDoc.';

export function literal(terms: Terms, value: Primitive): Term {
  if (value === undefined) return UNDEFINED;
  if (typeof value === 'boolean') return value ? TRUE : FALSE;
  if (typeof value === 'number' && terms instanceof DoubleTerms) return doubleConstant(terms, value, 'number');
  if (typeof value === 'number' && !Number.isFinite(value)) return doubleConstant(terms, value, 'nonfinite');
  return constant(terms, exactly(value), typeof value as ValueType);
}

/** Compares two values, each of one type. */
export function relate(terms: Terms, test: Test, a: Term, b: Term): Term {
  if (a.types[0] === 'boolean') return terms.or(terms.and(a, b), terms.and(terms.not(a), terms.not(b)));
  const isFloat = terms instanceof DoubleTerms && [a, b].some(({ types }) => types[0] === 'number');
  return isFloat ? terms.apply(test, [a, b], 'boolean') : compare(terms, RELATIONS[test], a, b);
}

export function truthy(terms: Terms, term: Term, site: Site): Term {
  const cases = splitByType(terms, term, site).map(({ type, has, value }) => {
    if (type === 'boolean') return terms.and(has, value);
    const isZero = relate(terms, '==', value, literal(terms, type === 'bigint' ? 0n : 0));
    const isNumber = terms instanceof DoubleTerms && type === 'number' ? relate(terms, '==', value, value) : TRUE;
    return terms.and(has, terms.not(isZero), isNumber);
  });
  const infinite = splitNonFinite(terms, term).flatMap(({ has, value }) => (value ? has : []));
  return terms.or(...cases, ...infinite, hasType(terms, term, 'object'));
}

export function comparison(terms: Terms, operator: Comparison, left: Term, right: Term, site: Site): Term {
  const test = (operator in RELATIONS ? operator : '==') as Test;
  const allowed: ValueType[] = test === '==' ? ['number', 'bigint', 'boolean'] : ['number', 'bigint'];
  const [a, b] = [oneType(terms, left, site, allowed), oneType(terms, right, site, allowed)];
  // JavaScript answers `1n === 1` with false. Whoever wrote it meant something else, and would be told "safe".
  if (
    test === '==' &&
    a &&
    b &&
    a.type !== b.type &&
    (operator.length === 3 || a.type === 'boolean' || b.type === 'boolean')
  ) {
    unsupported(site, `It compares a ${a.type} with a ${b.type}. ${MIXED}`);
  }
  const cases = a && b ? [terms.and(a.has, b.has, relate(terms, test, a.value, b.value))] : [];
  if (test === '==') cases.push(terms.and(hasType(terms, left, 'undefined'), hasType(terms, right, 'undefined')));
  // Beside NaN or an infinity all finite values compare alike, so 0 stands for them.
  const lefts = [...splitNonFinite(terms, left), { has: a?.has ?? FALSE, value: 0 }];
  const rights = [...splitNonFinite(terms, right), { has: b?.has ?? FALSE, value: 0 }];
  for (const x of lefts) {
    for (const y of rights) {
      if ((x.value !== 0 || y.value !== 0) && OPERATORS[test](x.value, y.value)) cases.push(terms.and(x.has, y.has));
    }
  }
  return operator.startsWith('!') ? terms.not(terms.or(...cases)) : terms.or(...cases);
}

/** The operands as values of one numeric type, or undefined if no run gets past them. */
export function operands(
  path: Path,
  args: Term[],
  site: Site,
  allowed: ValueType[] = ['number', 'bigint'],
): Term[] | undefined {
  const { terms } = path;
  const typed = args.map((arg) => oneType(terms, arg, site, allowed));
  if (new Set(typed.flatMap((one) => one?.type ?? [])).size > 1)
    unsupported(site, `It mixes number and bigint. ${MIXED}`);
  const missing = terms.or(...args.map((arg) => hasType(terms, arg, 'undefined')));
  path.leave('gap', { ...site, text: `${site.text} computes with undefined` }, UNDEFINED, missing);
  for (const { has, value } of args.flatMap((arg) => splitNonFinite(terms, arg))) {
    path.leave('gap', { ...site, text: `${site.text} computes with ${value}` }, UNDEFINED, has);
  }
  return path.alive && typed.every((one) => one !== undefined) ? typed.map(({ value }) => value) : undefined;
}

/**
 * The value of an operation whose operands are all constants, or else undefined. Constants are rounded as JavaScript
 * rounds them, even among the reals: a loop from 0 to 1 in steps of 0.1 makes eleven passes, not ten.
 */
export function foldConstants(path: Path, name: string, args: Term[], site: Site): Term | undefined {
  const constants = args.map(knownValue);
  if (constants.includes(undefined)) return undefined;
  const value = calculate(name, constants);
  if (value === undefined) path.leave('gap', { ...site, text: `${site.text} is out of range` });
  return literal(path.terms, value);
}

export function arithmetic(path: Path, operator: Arithmetic, left: Term, right: Term, site: Site): Term {
  const { terms } = path;
  const args = operands(path, [left, right], site);
  if (!args) return UNDEFINED;
  const [a, b] = args;
  const [type] = a.types;
  if (type === 'number' && terms instanceof DoubleTerms) return terms.apply(operator, args);
  if (operator === '/' || operator === '%') {
    const byZero = relate(terms, '==', b, literal(terms, type === 'bigint' ? 0n : 0));
    const reason = { ...site, text: `${site.text} divides by zero` };
    if (type === 'bigint') path.leave('throw', reason, errorValue(terms, 'RangeError'), byZero);
    else path.leave('gap', reason, UNDEFINED, byZero);
  }
  if (!path.alive) return UNDEFINED;
  const folded = foldConstants(path, operator, args, site);
  if (folded) return folded;
  if (operator === '+' || operator === '-')
    return weighted(terms, [a, ONE], [b, operator === '+' ? ONE : negative(ONE)]);
  const value = calculation(terms, operator === '/' && type === 'bigint' ? 'quotient' : operator, args);
  if (value.degree <= MAX_DEGREE) return value;
  path.leave('gap', { ...site, text: `${site.text} has a degree above ${MAX_DEGREE} in the inputs` });
  return UNDEFINED;
}

/** Unary plus and minus. */
export function signed(path: Path, sign: '+' | '-', operand: Term, site: Site): Term {
  const { terms } = path;
  const known = knownValue(operand);
  if (typeof known === 'number') return literal(terms, sign === '+' ? known : -known);
  const [value] = operands(path, [operand], site, sign === '+' ? ['number'] : undefined) ?? [];
  if (!value || sign === '+') return value ?? UNDEFINED;
  const isFloat = terms instanceof DoubleTerms && value.types[0] === 'number';
  return isFloat ? terms.apply('negate', [value]) : weighted(terms, [value, negative(ONE)]);
}

// Records on terms. A record is never changed and never reaches the solver: reading a field gives that field's term.

/** A record with the fields that `base` has in every branch, and then its own. */
export function buildRecord(path: Path, base: Term | undefined, own: [string, Term][], site: Site): Term {
  if (!path.alive) return UNDEFINED;
  const lists = (base ? listLeaves(base) : []).map(
    ({ fields }) => fields ?? unsupported(site, 'Only a record can be spread.'),
  );
  const inherited = lists[0]?.filter((name) => lists.every((list) => list.includes(name))) ?? [];
  const all = new Map([...inherited.map((name): [string, Term] => [name, readField(path, base!, name, site)]), ...own]);
  return path.terms.make('record', [...all.values()], ['record'], { fields: [...all.keys()] });
}

/**
 * JavaScript gives undefined for a field that is not there. Here that is refused, because a misspelt field would make a
 * hazard look impossible, and because an input may have fields that its type does not list.
 */
export function readField(path: Path, record: Term, name: string, site: Site): Term {
  const { terms } = path;
  path.leave(
    'throw',
    { ...site, text: `${site.text} reads a field of undefined` },
    errorValue(terms, 'TypeError'),
    hasType(terms, record, 'undefined'),
  );
  if (!path.alive) return UNDEFINED;
  const select = ({ fields, args, types }: Term): Term => {
    if (types[0] === 'undefined') return UNDEFINED;
    if (!fields) return unsupported(site, 'Only the fields of a record can be read.');
    const advice = `The record has no field ${name}, or its type is optional or not modelled. Its fields are: ${listed(fields) || 'none'}.`;
    return args[fields.indexOf(name)] ?? unsupported(site, advice);
  };
  return mapBranches(terms, record, select, (owner) => `${owner}.${name}`);
}
