// Terms as plain data, and their exact values for given inputs. This needs neither the parser nor the solver.
import { BUILTINS } from '../source/builtins.js';
import { CALCULATIONS, RELATIONS, isRelation, type TermOperation } from './operations.js';
import { exactly, magnitude, plus, readRational, times, toNumber, writeRational, type Rational } from './rational.js';
import { UNDEFINED, termsUnder, type Term } from './terms.js';

/** One step in the evaluation of a hazard's condition. Only `hazardOccurs` and `drawHazardTree` need to read it. */
export interface FlatTerm {
  /** What it computes. */
  operation: TermOperation;
  /** The indices of its arguments, which come earlier in the list of terms. */
  args: number[];
  /** For a sum: the factor of each argument and then the constant, as fractions such as "1/3". */
  weights?: string[];
  /** For an input or a standard function: its name. */
  name?: string;
}

export type Exact = Rational | boolean;

/** Exact values of the inputs, by name. */
export type Point = Map<string, Exact>;

/** The guards and values of a choice of one type, without the branches in which it has another type. */
export function definedBranches(choice: Term): Term[] {
  return choice.args.filter((_, i) => choice.args[i | 1] !== UNDEFINED);
}

export function flatten(roots: Term[]): { list: FlatTerm[]; indexOf: (term: Term) => number } {
  const list: FlatTerm[] = [];
  const indices = new Map<Term, number>();
  const indexOf = (term: Term): number => indices.get(term)!;
  for (const term of termsUnder(roots, (term) => term === UNDEFINED)) {
    const { operation, weights, name } = term;
    const args = (operation === 'choice' ? definedBranches(term) : term.args).map(indexOf);
    const details = weights
      ? { weights: weights.map(writeRational) }
      : (operation === 'input' || operation === 'builtin') && { name };
    indices.set(term, operation === 'assigned' ? args[0] : list.push({ operation, args, ...details }) - 1);
  }
  return { list, indexOf };
}

/** The largest numerator or denominator. Each squaring doubles the digits, so a short program could fill the memory. */
const LARGEST = 1n << 16384n;

/** The value of every term of the list, or no values at all if one is too large to compute with. */
export function valuesAt(list: FlatTerm[], point: Point): Exact[] {
  const values: Exact[] = [];
  for (const term of list) {
    const args = term.args.map((index) => values[index]);
    const value = term.operation === 'input' ? point.get(term.name!)! : apply(term, args);
    if (typeof value !== 'boolean' && (magnitude(value)[0] > LARGEST || value[1] > LARGEST)) return [];
    values.push(value);
  }
  return values;
}

function apply({ operation, weights, name }: FlatTerm, args: Exact[]): Exact {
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
    case 'builtin': {
      // Such a function has no exact value. Outside its domain any value will do, since a guard keeps those inputs away.
      const value = BUILTINS.get(name!)!.run(...numbers.map(toNumber)) as number;
      return exactly(Math.max(-Number.MAX_VALUE, Math.min(value || 0, Number.MAX_VALUE)));
    }
    case 'sum': {
      const factors = weights!.map(readRational);
      return numbers.reduce((total, arg, i) => plus(total, times(arg, factors[i])), factors.at(-1)!);
    }
    default:
      return CALCULATIONS[operation as keyof typeof CALCULATIONS](numbers[0], numbers[1]);
  }
}
