// Terms whose numbers are doubles. Each operation stays just as the program wrote it, because in floating point even
// (x + 1) + 1 and x + 2 differ, and "not x < y" is not "x ≥ y".
import { toNumber } from '../logic/rational.js';
import { FALSE, TRUE, Terms, type Term, type ValueType } from '../logic/terms.js';
import { calculate } from '../replay.js';

export class DoubleTerms extends Terms {
  /** No tree is drawn from these terms, so a value needs no name. */
  override assigned(_name: string, value: Term): Term {
    return value;
  }

  /** An operator, a standard function or `negate`, applied to these arguments. */
  apply(name: string, args: Term[], type: ValueType = 'number'): Term {
    const constants = args.map(knownValue);
    if (constants.includes(undefined)) return this.make('builtin', args, [type], { name });
    const value = name === 'negate' ? -constants[0]! : calculate(name, constants);
    return typeof value === 'boolean' ? (value ? TRUE : FALSE) : doubleConstant(this, value as number, type);
  }
}

export function doubleConstant(terms: Terms, value: number, type: ValueType): Term {
  return terms.make('double', [], [type], { name: Object.is(value, -0) ? '-0' : String(value) });
}

/** The number or bigint that a term of either kind stands for, if it is a constant. */
export function knownValue(term: Term): number | bigint | undefined {
  const { known, operation, types } = term;
  if (typeof known === 'object') return types[0] === 'bigint' ? known[0] : toNumber(known);
  if (operation === 'assigned') return knownValue(term.args[0]);
  return operation === 'double' ? Number(term.name) : undefined;
}
