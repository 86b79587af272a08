// A value may have different types in different branches. This file tests its type, and splits it by type.
import { reachable } from '../../../papers/base/index.js';
import {
  FALSE,
  TRUE,
  UNDEFINED,
  branchValues,
  choiceGuards,
  termsUnder,
  type Term,
  type Terms,
  type ValueType,
} from '../logic/terms.js';
import { unsupported } from '../source/names.js';
import { isInstance, type Site } from '../source/program.js';

/** A value of one type, in the runs for which `has` holds. */
export interface Typed {
  type: ValueType;
  has: Term;
  value: Term;
}

/** The types that the solver computes with. A value of any other type is always one of a few that can be listed. */
const COMPUTED: ValueType[] = ['number', 'bigint', 'boolean'];

export function errorValue(terms: Terms, errorClass: string): Term {
  return terms.make('error', [], ['error'], { name: errorClass });
}

/** Whether there is no need to look through the assignments and choices by which a term got its value. */
function isLeaf({ origin, types }: Term): boolean {
  return !origin || (types.length === 1 && [...COMPUTED, 'undefined'].includes(types[0]));
}

/** The values that a term chooses from, each of one type. */
export function listLeaves(root: Term): Term[] {
  return [...reachable([root], (term) => (isLeaf(term) ? [] : branchValues(term)))].filter(isLeaf);
}

/** Rebuilds the assignments and choices of a term, with `convert` applied to each leaf, and under new names. */
export function mapBranches(
  terms: Terms,
  root: Term,
  convert: (leaf: Term) => Term,
  rename: (name: string) => string,
  type?: ValueType,
): Term {
  const done = new Map<Term, Term>();
  const converted = (term: Term): Term => done.get(term) ?? convert(term);
  for (const term of termsUnder([root], isLeaf)) {
    const { operation, name, origin } = term;
    const [first, ...rest] = branchValues(term).map(converted);
    const plain = operation === 'assigned' && [TRUE, FALSE, UNDEFINED].includes(first);
    if (operation === 'assigned') done.set(term, plain ? first : terms.assigned(rename(name!), first, origin!));
    else done.set(term, terms.choice(rename(name!), choiceGuards(term), [first, ...rest], origin!, type && [type]));
  }
  return converted(root);
}

/** The condition under which a term's value passes the test. `property` is how the tree words it. */
function testBranches(terms: Terms, term: Term, property: string, test: (leaf: Term) => boolean): Term {
  return mapBranches(
    terms,
    term,
    (leaf) => (test(leaf) ? TRUE : FALSE),
    (name) => `${name} ${property}`,
    'boolean',
  );
}

/** The condition under which `typeof` gives this type. */
export function hasType(terms: Terms, term: Term, type: string): Term {
  return testBranches(
    terms,
    term,
    type === 'undefined' ? 'is undefined' : `has the type ${type}`,
    ({ types: [own], name }) => {
      if (own === 'error') return type === (name === 'String' ? 'string' : 'object');
      return type === (own === 'record' ? 'object' : own === 'nonfinite' ? 'number' : own);
    },
  );
}

export function instanceOf(terms: Terms, term: Term, errorClass: string): Term {
  const test = ({ operation, name }: Term): boolean => operation === 'error' && isInstance(name!, errorClass);
  return testBranches(terms, term, `is a ${errorClass}`, test);
}

/** Each of NaN, Infinity and -Infinity that a term over the reals may be, with the condition for it. */
export function splitNonFinite(terms: Terms, term: Term): { has: Term; value: number }[] {
  return listLeaves(term)
    .filter(({ types }) => types[0] === 'nonfinite')
    .map((leaf) => ({
      has: testBranches(terms, term, `is ${leaf.name}`, (other) => other === leaf),
      value: Number(leaf.name),
    }));
}

/** The number, the bigint and the boolean that a term may be. */
export function splitByType(terms: Terms, term: Term, site: Site): Typed[] {
  if (term.types.includes('error')) {
    unsupported(site, 'What may be an error can only be thrown again, or tested with instanceof.');
  }
  return term.types
    .filter((type) => COMPUTED.includes(type))
    .map((type) => {
      const matches = ({ types }: Term): boolean => types[0] === type;
      const only = (leaf: Term): Term => (matches(leaf) ? leaf : UNDEFINED);
      const has = testBranches(terms, term, `is a ${type}`, matches);
      return { type, has, value: mapBranches(terms, term, only, (name) => name, type) };
    });
}

/** Refuses a term that may have two of those types, or one that is not allowed. Undefined if it has none of them. */
export function oneType(terms: Terms, term: Term, site: Site, allowed: ValueType[]): Typed | undefined {
  if (term.types.includes('record')) unsupported(site, 'It uses a whole record. Name one of its fields.');
  const [typed, other] = splitByType(terms, term, site);
  if (other) unsupported(site, `A value here may be a ${typed.type} or a ${other.type}. Keep to one type.`);
  if (typed && !allowed.includes(typed.type))
    unsupported(site, `It needs a ${allowed.join(' or a ')}, not a ${typed.type}.`);
  return typed;
}
