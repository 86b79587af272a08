// A term is a value or a condition, written as an expression over the inputs. Equal terms are one shared object (hash
// consing), so code with n ifs and 2^n paths needs only about n terms.
import { reachable } from '../../../papers/base/index.js';
import type { InputType, Site } from '../source/program.js';
import { RELATIONS, isRelation, type TermOperation } from './operations.js';
import { writeRational, type Rational } from './rational.js';

/** Among the reals, NaN and the infinities are no numbers, and have the type `nonfinite`. */
export type ValueType = InputType | 'undefined' | 'error' | 'record' | 'nonfinite';

/** One execution of a statement that gives variables their values. The tree has a template for it. */
export interface Origin {
  /** Later executions have larger numbers. */
  order: number;
  site: Site;
  /** For a choice: the branch that each of its values comes through. */
  routes?: Site[];
}

export interface Term {
  /** Larger than the ids of its arguments. */
  id: number;
  operation: TermOperation;
  args: Term[];
  /** The types that it may have. Only an `assigned` or a `choice` has several. */
  types: ValueType[];
  /** About how many symbols it takes to write. */
  size: number;
  /** About its degree as a polynomial in the inputs. */
  degree: number;
  weights?: Rational[];
  /** The name of an input, of an error's class, of a builtin, or of the variable that holds an `assigned` or a `choice`. */
  name?: string;
  /** For a record: the name of each argument. */
  fields?: string[];
  origin?: Origin;
  /** Its value, if constant folding shows that it does not depend on the inputs. */
  known?: Rational | boolean;
}

export const TRUE: Term = { id: 0, operation: 'and', args: [], types: ['boolean'], size: 1, degree: 0, known: true };
export const FALSE: Term = { id: 1, operation: 'or', args: [], types: ['boolean'], size: 1, degree: 0, known: false };
export const UNDEFINED: Term = { id: 2, operation: 'undefined', args: [], types: ['undefined'], size: 1, degree: 0 };

/** A longer AND or OR stays a subterm, and so a shared subtree, where a shorter one is merged into its parent. */
const LONGEST_MERGED = 5;

/** The terms of one analysis. */
export class Terms {
  private readonly made = new Map<string, Term>();
  private readonly opposites = new Map<Term, Term>();
  private origins = 0;

  make(operation: TermOperation, args: Term[], types: ValueType[], extra: Partial<Term> = {}): Term {
    const weights = extra.weights?.map(writeRational).join() ?? '';
    const key = [
      operation,
      args.map(({ id }) => id),
      types,
      weights,
      extra.origin?.order,
      extra.name,
      extra.fields,
    ].join(' ');
    let term = this.made.get(key);
    if (!term) {
      const size = extra.origin ? 1 : args.reduce((total, arg) => total + arg.size, 1 + (weights.length >> 4));
      term = {
        id: UNDEFINED.id + 1 + this.made.size,
        operation,
        args,
        types,
        size,
        degree: estimateDegree(operation, args, types),
        ...extra,
      };
      this.made.set(key, term);
    }
    return term;
  }

  origin(site: Site, routes?: Site[]): Origin {
    return { order: this.origins++, site, routes };
  }

  assigned(name: string, value: Term, origin: Origin): Term {
    return this.make('assigned', [value], value.types, { name, origin, known: value.known });
  }

  /** The value that goes with the guard that holds. It means nothing for inputs that meet no guard. */
  choice(name: string, guards: Term[], values: Term[], origin: Origin, types?: ValueType[]): Term {
    if (values.every((value) => value === values[0])) return values[0];
    const args = guards.flatMap((guard, i) => [guard, values[i]]);
    return this.make('choice', args, types ?? [...new Set(values.flatMap((value) => value.types))], { name, origin });
  }

  and(...parts: Term[]): Term {
    return this.connect(TRUE, FALSE, parts);
  }

  or(...parts: Term[]): Term {
    return this.connect(FALSE, TRUE, parts);
  }

  /** Pushes the negation inwards, since a tree has no NOT gates and `y ≥ 6` reads better than `not y < 6`. */
  not(term: Term): Term {
    if (!this.opposites.has(term)) this.opposites.set(term, this.negate(term));
    return this.opposites.get(term)!;
  }

  private negate(term: Term): Term {
    const { operation, args } = term;
    if (operation === 'not') return args[0];
    if (operation === 'and') return this.or(...args.map((arg) => this.not(arg)));
    if (operation === 'or') return this.and(...args.map((arg) => this.not(arg)));
    const known = term.known === undefined ? undefined : !term.known;
    if (isRelation(operation)) return this.make(RELATIONS[operation].opposite, args, ['boolean'], { known });
    return this.make('not', [term], ['boolean'], { known });
  }

  private connect(neutral: Term, decisive: Term, parts: Term[]): Term {
    if (parts.includes(decisive)) return decisive;
    const merges = (part: Term): boolean => part.operation === neutral.operation && part.args.length <= LONGEST_MERGED;
    const args = [...new Set(parts.flatMap((part) => (merges(part) ? part.args : [part])))];
    if (args.length <= 1) return args[0] ?? neutral;
    const known = args.some((arg) => arg.known === decisive.known)
      ? decisive.known
      : args.every((arg) => arg.known === neutral.known)
        ? neutral.known
        : undefined;
    return this.make(neutral.operation, args, ['boolean'], { known });
  }
}

function estimateDegree(operation: TermOperation, args: Term[], [type]: ValueType[]): number {
  if (operation === 'input' || (type === 'boolean' && operation !== 'assigned' && operation !== 'choice')) return 1;
  const multiplies = ['*', '/', 'quotient'].includes(operation);
  return args.reduce((total, { degree }) => (multiplies ? total + degree : Math.max(total, degree)), 0);
}

export function choiceGuards(choice: Term): Term[] {
  return choice.args.filter((_, i) => i % 2 === 0);
}

/** The value of a choice in each of its branches, or the one value of an assignment. */
export function branchValues({ operation, args }: Term): Term[] {
  return operation === 'choice' ? args.filter((_, i) => i % 2 === 1) : args;
}

/** All subterms of the roots, each after its arguments. A term that `skip` picks is left out, and is not looked into. */
export function termsUnder(roots: Term[], skip: (term: Term) => boolean = () => false): Term[] {
  const found = new Set(roots.filter((root) => !skip(root)));
  for (const term of found) for (const arg of term.args) if (!skip(arg)) found.add(arg);
  return [...found].sort((a, b) => a.id - b.id);
}

/** The assigned and chosen values that a term mentions by name. */
export function namedIn(term: Term): Term[] {
  return [...reachable([term], ({ origin, args }) => (origin ? [] : args))].filter(({ origin }) => origin);
}
