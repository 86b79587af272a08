// Terms as plain data, and their exact values for given inputs. This needs neither the parser nor the solver.
import { CALCULATIONS, RELATIONS, isRelation } from './operations.js';
import type { Operation } from './operations.js';
import { magnitude, plus, readRational, times, writeRational } from './rational.js';
import type { Rational } from './rational.js';
import { UNDEFINED, termsUnder } from './terms.js';
import type { Term } from './terms.js';

/** A term in a list. Its arguments are places earlier in the list, and its weights are fractions such as "1/3". */
export interface FlatTerm {
  operation: Operation;
  args: number[];
  weights?: string[];
  name?: string;
}

export type Exact = Rational | boolean;

/** Exact values of the inputs, by name. */
export type Point = Map<string, Exact>;

/** The guards and values of a choice of one type, without the branches in which it has another type. */
export function definedArgs(choice: Term): Term[] {
  return choice.args.filter((_, i) => choice.args[i | 1] !== UNDEFINED);
}

export function flatten(roots: Term[]): { list: FlatTerm[]; placeOf: (term: Term) => number } {
  const list: FlatTerm[] = [];
  const places = new Map<Term, number>();
  const placeOf = (term: Term): number => places.get(term)!;
  for (const term of termsUnder(roots, (term) => term === UNDEFINED)) {
    const { operation, weights, name } = term;
    const args = (operation === 'choice' ? definedArgs(term) : term.args).map(placeOf);
    const details = weights ? { weights: weights.map(writeRational) } : operation === 'input' && { name };
    places.set(term, operation === 'assigned' ? args[0] : list.push({ operation, args, ...details }) - 1);
  }
  return { list, placeOf };
}

/** Squaring doubles the digits, so a short program can ask for more than any machine holds. */
const LARGEST = 1n << 16384n;

/** The value of every term of the list, or no values at all if one is too large to compute with. */
export function valuesAt(list: FlatTerm[], point: Point): Exact[] {
  const values: Exact[] = [];
  for (const term of list) {
    const args = term.args.map((place) => values[place]);
    const value = term.operation === 'input' ? point.get(term.name!)! : apply(term, args);
    if (typeof value !== 'boolean' && (magnitude(value)[0] > LARGEST || value[1] > LARGEST)) return [];
    values.push(value);
  }
  return values;
}

function apply({ operation, weights }: FlatTerm, args: Exact[]): Exact {
  const numbers = args as Rational[];
  if (isRelation(operation)) return RELATIONS[operation].holds(numbers[0], numbers[1]);
  switch (operation) {
    case 'and':
      return args.every(Boolean);
    case 'or':
      return args.some(Boolean);
    case 'not':
      return !args[0];
    case 'whole':
      return numbers[0][1] === 1n;
    case 'choice': {
      const guard = args.findIndex((arg, i) => i % 2 === 0 && arg);
      return args.at(guard < 0 ? -1 : guard + 1)!;
    }
    case 'sum': {
      const factors = weights!.map(readRational);
      return numbers.reduce((total, arg, i) => plus(total, times(arg, factors[i])), factors.at(-1)!);
    }
    default:
      return CALCULATIONS[operation as keyof typeof CALCULATIONS](numbers[0], numbers[1]);
  }
}
