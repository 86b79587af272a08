// JavaScript's operators on terms. What the model holds exactly is computed, and the rest is refused or becomes a gap.
import { calculation, compare, constant, weighted, whole } from '../logic/algebra.js';
import type { Relation } from '../logic/operations.js';
import { ONE, ZERO, exactly, negative, toNumber } from '../logic/rational.js';
import type { Rational } from '../logic/rational.js';
import { FALSE, TRUE, UNDEFINED, choiceGuards, termsUnder, choiceValues } from '../logic/terms.js';
import type { Term, Terms, ValueType } from '../logic/terms.js';
import { calculate } from '../replay.js';
import { unsupported } from '../source/names.js';
import { isInstance } from '../source/program.js';
import type { Arithmetic, Builtin, Comparison, Primitive, Site } from '../source/program.js';
import type { Path } from './path.js';

const RELATIONS: Partial<Record<Comparison, Relation>> = { '<': '<', '<=': '≤', '>': '>', '>=': '≥' };
/** Each squaring doubles the degree, and z3 multiplies a polynomial out before it looks at the clock. */
const MAX_DEGREE = 40;
const MIXED = 'Write a bigint as 1n, and give a bigint or boolean parameter its type, in TypeScript or JSDoc.';

export function literal(terms: Terms, value: Primitive): Term {
  if (value === undefined) return UNDEFINED;
  if (typeof value === 'boolean') return value ? TRUE : FALSE;
  return constant(terms, exactly(value), typeof value as ValueType);
}

export function errorValue(terms: Terms, errorClass: string): Term {
  return terms.make('error', [], ['error'], { name: errorClass });
}

/** Rebuilds the choices by which a value got its type, with `convert` of each value that they choose from. */
function mapBranches(
  terms: Terms,
  root: Term,
  type: ValueType,
  convert: (leaf: Term) => Term,
  rename: (name: string) => string,
): Term {
  const isLeaf = (term: Term): boolean => !term.origin || (term.types.length === 1 && term.types[0] !== 'error');
  const done = new Map<Term, Term>();
  const converted = (term: Term): Term => done.get(term) ?? convert(term);
  for (const term of termsUnder([root], isLeaf)) {
    const { operation, name, origin } = term;
    const [first, ...rest] = (operation === 'assigned' ? term.args : choiceValues(term)).map(converted);
    const plain = operation === 'assigned' && [TRUE, FALSE, UNDEFINED].includes(first);
    if (operation === 'assigned') done.set(term, plain ? first : terms.assigned(rename(name!), first, origin!));
    else done.set(term, terms.choice(rename(name!), choiceGuards(term), [first, ...rest], origin!, [type]));
  }
  return converted(root);
}

function testBranches(terms: Terms, term: Term, property: string, test: (leaf: Term) => boolean): Term {
  const convert = (leaf: Term): Term => literal(terms, test(leaf));
  return mapBranches(terms, term, 'boolean', convert, (name) => `${name} ${property}`);
}

export function isUndefined(terms: Terms, term: Term): Term {
  return testBranches(terms, term, 'is undefined', ({ types }) => types[0] === 'undefined');
}

export function instanceOf(terms: Terms, term: Term, errorClass: string): Term {
  const test = ({ operation, name }: Term): boolean => operation === 'error' && isInstance(name!, errorClass);
  return testBranches(terms, term, `is a ${errorClass}`, test);
}

/** A value of one type, in the runs for which `has` holds. */
interface Typed {
  type: ValueType;
  has: Term;
  value: Term;
}

function splitByType(terms: Terms, term: Term, site: Site): Typed[] {
  if (term.types.includes('error')) {
    unsupported(site, 'What may be an error can only be thrown again, or tested with instanceof.');
  }
  return term.types
    .filter((type) => type !== 'undefined')
    .map((type) => {
      const matches = ({ types }: Term): boolean => types[0] === type;
      const only = (leaf: Term): Term => (matches(leaf) ? leaf : UNDEFINED);
      const has = testBranches(terms, term, `is a ${type}`, matches);
      return { type, has, value: mapBranches(terms, term, type, only, (name) => name) };
    });
}

/** Undefined if the term always is. */
function oneType(terms: Terms, term: Term, site: Site, allowed: ValueType[]): Typed | undefined {
  const [typed, other] = splitByType(terms, term, site);
  if (other) unsupported(site, `A value here may be a ${typed.type} or a ${other.type}. Keep to one type.`);
  if (typed && !allowed.includes(typed.type))
    unsupported(site, `It needs a ${allowed.join(' or a ')}, not a ${typed.type}.`);
  return typed;
}

export function truthy(terms: Terms, term: Term, site: Site): Term {
  const cases = splitByType(terms, term, site).map(({ type, has, value }) =>
    terms.and(has, type === 'boolean' ? value : compare(terms, '≠', value, constant(terms, ZERO, type))),
  );
  return terms.or(...cases);
}

export function comparison(terms: Terms, operator: Comparison, left: Term, right: Term, site: Site): Term {
  const relation = RELATIONS[operator];
  const allowed: ValueType[] = relation ? ['number', 'bigint'] : ['number', 'bigint', 'boolean'];
  const [a, b] = [oneType(terms, left, site, allowed), oneType(terms, right, site, allowed)];
  if (relation) return a && b ? terms.and(a.has, b.has, compare(terms, relation, a.value, b.value)) : FALSE;
  // JavaScript answers `1n === 1` with false. Whoever wrote it meant something else, and would be told "safe".
  if (a && b && a.type !== b.type && (operator.length === 3 || a.type === 'boolean' || b.type === 'boolean')) {
    unsupported(site, `It compares a ${a.type} with a ${b.type}. ${MIXED}`);
  }
  const alike = (x: Term, y: Term): Term =>
    x.types[0] === 'boolean'
      ? terms.or(terms.and(x, y), terms.and(terms.not(x), terms.not(y)))
      : compare(terms, '=', x, y);
  const same = terms.or(
    a && b ? terms.and(a.has, b.has, alike(a.value, b.value)) : FALSE,
    terms.and(isUndefined(terms, left), isUndefined(terms, right)),
  );
  return operator.startsWith('!') ? terms.not(same) : same;
}

/** The operands as values of one numeric type, or undefined if no run gets past them. */
function operands(
  path: Path,
  args: Term[],
  site: Site,
  allowed: ValueType[] = ['number', 'bigint'],
): Term[] | undefined {
  const { terms } = path;
  const typed = args.map((arg) => oneType(terms, arg, site, allowed));
  if (new Set(typed.flatMap((one) => one?.type ?? [])).size > 1)
    unsupported(site, `It mixes number and bigint. ${MIXED}`);
  const missing = terms.or(...args.map((arg) => isUndefined(terms, arg)));
  path.leave('gap', { ...site, text: `${site.text} computes with undefined` }, UNDEFINED, missing);
  return typed.every((one) => one !== undefined) ? typed.map(({ value }) => value) : undefined;
}

function toPrimitive({ known, types }: Term): Primitive {
  return types[0] === 'bigint' ? (known as Rational)[0] : toNumber(known as Rational);
}

export function arithmetic(path: Path, operator: Arithmetic, left: Term, right: Term, site: Site): Term {
  const { terms } = path;
  const args = operands(path, [left, right], site);
  if (!args) return UNDEFINED;
  const [a, b] = args;
  const [type] = a.types;
  if (operator === '/' || operator === '%') {
    const byZero = compare(terms, '=', b, constant(terms, ZERO, type));
    const reason = { ...site, text: `${site.text} divides by zero` };
    if (type === 'bigint') path.leave('throw', reason, errorValue(terms, 'RangeError'), byZero);
    else path.leave('gap', reason, UNDEFINED, byZero);
  }
  if (!path.alive) return UNDEFINED;
  if (a.known && b.known) {
    // Constants are rounded as JavaScript rounds them: a loop from 0 to 1 in steps of 0.1 makes eleven passes, not ten.
    const value = calculate(operator, toPrimitive(a), toPrimitive(b));
    if (value === undefined) path.leave('gap', { ...site, text: `${site.text} overflows` });
    return literal(terms, value);
  }
  if (operator === '+' || operator === '-')
    return weighted(terms, [a, ONE], [b, operator === '+' ? ONE : negative(ONE)]);
  const value = calculation(terms, operator === '/' && type === 'bigint' ? 'quotient' : operator, args);
  if (value.degree <= MAX_DEGREE) return value;
  path.leave('gap', { ...site, text: `${site.text} has a degree above ${MAX_DEGREE} in the inputs` });
  return UNDEFINED;
}

/** Unary plus and minus. */
export function signed(path: Path, sign: '+' | '-', operand: Term, site: Site): Term {
  const [value] = operands(path, [operand], site, sign === '+' ? ['number'] : undefined) ?? [];
  return value ? weighted(path.terms, [value, sign === '+' ? ONE : negative(ONE)]) : UNDEFINED;
}

export function builtin(path: Path, name: Builtin, given: Term[], site: Site): Term {
  const { terms } = path;
  const args = operands(path, given, site, ['number']);
  if (!args) return UNDEFINED;
  if (name === 'Number.isInteger') return whole(terms, args[0]);
  const plain = args.every(({ known }) => known) ? args.map((arg) => literal(terms, toPrimitive(arg))) : args;
  if (name === 'Math.abs') return calculation(terms, 'abs', plain);
  return plain.reduce((a, b) => calculation(terms, name === 'Math.min' ? 'min' : 'max', [a, b]));
}
