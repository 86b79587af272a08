// The standard functions on terms.
import { DoubleTerms, knownValue } from '../doubles/terms.js';
import { calculation, whole } from '../logic/algebra.js';
import { CALCULATIONS, type Calculation } from '../logic/operations.js';
import { FALSE, UNDEFINED, type Term, type Terms } from '../logic/terms.js';
import { calculate } from '../replay.js';
import { unsupported } from '../source/names.js';
import type { Site } from '../source/program.js';
import type { Path } from './path.js';
import { hasType, oneType, splitNonFinite } from './types.js';
import { MAX_DEGREE, arithmetic, foldConstants, literal, operands, relate } from './values.js';

/** A lower and an upper bound on a number, each with its comparison. */
type Domain = { [test in '<' | '<=' | '>' | '>=']?: number };

/** The first arguments for which a function has a real value. */
const DOMAINS: Record<string, Domain> = {
  'Math.log': { '>': 0 },
  'Math.log2': { '>': 0 },
  'Math.log10': { '>': 0 },
  'Math.log1p': { '>': -1 },
  'Math.asin': { '>=': -1, '<=': 1 },
  'Math.acos': { '>=': -1, '<=': 1 },
  'Math.acosh': { '>=': 1 },
  'Math.atanh': { '>': -1, '<': 1 },
};

const SEE_SIGN_OF_ZERO = ['**', 'Math.pow', 'Math.atan2'];

export function callBuiltin(path: Path, name: string, given: Term[], site: Site): Term {
  const { terms } = path;
  if (name.startsWith('Number.is')) return classify(terms, name, given[0], site);
  if (name === 'isNaN' || name === 'isFinite') {
    // These two convert their argument to a number first, which makes NaN of undefined.
    const matches = classify(terms, `Number.${name}`, given[0], site);
    return name === 'isNaN' ? terms.or(matches, hasType(terms, given[0], 'undefined')) : matches;
  }
  // Starting a minimum at Infinity is so common that the reals should not take it for a gap.
  const neutral = name === 'Math.min' ? Infinity : name === 'Math.max' ? -Infinity : null;
  const needed = given.filter((arg) => knownValue(arg) !== neutral);
  if (needed.length === 0) return given[0];
  const args = operands(path, needed, site, name === '**' ? undefined : ['number']);
  if (!args) return UNDEFINED;
  // The reals have only one zero, so they cannot work out a function that tells -0 from 0.
  const needsSign =
    !(terms instanceof DoubleTerms) && SEE_SIGN_OF_ZERO.includes(name) && args.some((arg) => knownValue(arg) === 0);
  const folded = needsSign ? undefined : foldConstants(path, name, args, site);
  if (folded || name === 'Number') return folded ?? args[0];
  if (name === '**' || name === 'Math.pow') return power(path, args[0], args[1], site);
  if (name === '.toFixed' && calculate(name, [0, knownValue(args[1]) ?? -1]) === undefined) {
    path.leave('gap', { ...site, text: `the digits of ${site.text} are not a constant from 0 to 100` });
    return UNDEFINED;
  }
  if (terms instanceof DoubleTerms)
    return neutral ? args.reduce((a, b) => terms.apply(name, [a, b])) : terms.apply(name, args);

  const exact = name.replace('Math.', '') as Calculation;
  if (neutral) return args.reduce((a, b) => calculation(terms, exact, [a, b]));
  if (exact in CALCULATIONS) return calculation(terms, exact, args);
  return name === 'Math.sqrt' ? squareRoot(terms, args[0], site) : approximate(path, name, args, site, DOMAINS[name]);
}

/** Number.isNaN, isFinite, isInteger and isSafeInteger. Each is false of undefined. */
function classify(terms: Terms, name: string, term: Term, site: Site): Term {
  const special = splitNonFinite(terms, term).flatMap(({ has, value }) => (calculate(name, [value]) ? has : []));
  const typed = oneType(terms, term, site, ['number']);
  if (!typed) return terms.or(...special);
  const { has, value } = typed;
  if (name === 'Number.isSafeInteger') {
    const [low, high] = [Number.MIN_SAFE_INTEGER, Number.MAX_SAFE_INTEGER].map((bound) => literal(terms, bound));
    return terms.and(
      classify(terms, 'Number.isInteger', term, site),
      relate(terms, '>=', value, low),
      relate(terms, '<=', value, high),
    );
  }
  if (terms instanceof DoubleTerms) return terms.and(has, terms.apply(name, [value], 'boolean'));
  if (name === 'Number.isInteger') return terms.and(has, whole(terms, value));
  return terms.or(name === 'Number.isFinite' ? has : FALSE, ...special);
}

function power(path: Path, base: Term, exponent: Term, site: Site): Term {
  const { terms } = path;
  const known = Number(knownValue(exponent));
  const isBigint = base.types[0] === 'bigint';
  if (isBigint && !(known >= 0 && known <= MAX_DEGREE)) {
    unsupported(site, `The exponent of a bigint must be a constant from 0 to ${MAX_DEGREE}.`);
  }
  // JavaScript computes a square as a product, but any other power by a method of its own, with one rounding.
  if (terms instanceof DoubleTerms && !isBigint && ![0, 1, 2].includes(known))
    return terms.apply('**', [base, exponent]);
  if (known === 0.5) return squareRoot(terms, base, site);
  if (!Number.isInteger(known) || Math.abs(known) > MAX_DEGREE) {
    return approximate(path, '**', [base, exponent], site, known > 0 ? { '>=': 0 } : { '>': 0 });
  }
  const one = literal(terms, isBigint ? 1n : 1);
  let product = known === 0 ? one : base;
  for (let count = 1; count < Math.abs(known); count++) product = arithmetic(path, '*', product, base, site);
  return known < 0 ? arithmetic(path, '/', one, product, site) : product;
}

/** Among the reals: a choice between the root and NaN, so that the tree shows how a NaN comes about. */
function squareRoot(terms: Terms, value: Term, site: Site): Term {
  const isNegative = relate(terms, '<', value, literal(terms, 0));
  const root = terms.make('builtin', [value], ['number'], { name: 'Math.sqrt' });
  const routes = ['the square root', 'the root of a negative number'].map((text) => ({ ...site, text }));
  return terms.choice(
    site.text,
    [terms.not(isNegative), isNegative],
    [root, literal(terms, NaN)],
    terms.origin(site, routes),
  );
}

/** Among the reals: a function of which the solver knows nothing. The runs outside its domain are not followed. */
function approximate(path: Path, name: string, args: Term[], site: Site, domain: Domain = {}): Term {
  const { terms } = path;
  const bounds = Object.entries(domain) as [keyof Domain, number][];
  const inside = terms.and(...bounds.map(([test, bound]) => relate(terms, test, args[0], literal(terms, bound))));
  path.leave('gap', { ...site, text: `${site.text} may have no real value` }, UNDEFINED, terms.not(inside));
  return terms.make('builtin', args, ['number'], { name });
}
