// Terms as a person would write them.
import { isRelation } from './operations.js';
import { ONE, equal, isDecimal, magnitude, toNumber, writeRational, type Rational } from './rational.js';
import { namedIn, termsUnder, type Term } from './terms.js';

/** The size of the largest term that is written out. */
export const LARGEST_WRITTEN = 80;

/** The levels of precedence, which decide where brackets are needed. */
const [OR, AND, RELATION, SUM, PRODUCT, ATOM] = [0, 1, 2, 3, 4, 5];

/**
 * Writes a term as text. A variable's value is written under the name that `names` gives it, or else under the
 * variable's name. If an input or an earlier value already has that name, a prime is added: x′.
 */
export function describe(root: Term, names: Map<Term, string> = new Map()): string {
  if (root.size > LARGEST_WRITTEN) return 'a condition that is too long to write out';
  const inputs = termsUnder([root], ({ origin }) => origin !== undefined).filter(
    ({ operation }) => operation === 'input',
  );
  const chosen = new Map(inputs.map((input) => [input, input.name!]));
  for (const term of namedIn(root).sort((a, b) => a.id - b.id)) {
    let name = names.get(term) ?? term.name!;
    while ([...chosen.values()].includes(name)) name += '′';
    chosen.set(term, name);
  }

  const write = (term: Term, needed: number): string => {
    const [text, precedence] = chosen.has(term) ? [chosen.get(term)!, ATOM] : writeWithPrecedence(term);
    return precedence < needed ? `(${text})` : text;
  };
  const writeWithPrecedence = (term: Term): [string, number] => {
    const { operation, args } = term;
    const [a, b] = args;
    switch (operation) {
      case 'and':
      case 'or':
        if (args.length === 0) return [String(term.known), ATOM];
        return [args.map((arg) => write(arg, RELATION)).join(` ${operation} `), operation === 'and' ? AND : OR];
      case 'not':
        return [a.operation === 'whole' ? `${write(a.args[0], SUM)} is not whole` : `not ${write(a, ATOM)}`, RELATION];
      case 'whole':
        return [`${write(a, SUM)} is whole`, RELATION];
      case 'sum':
        return writeSum(term, write);
      case '*':
        return [`${write(a, PRODUCT)}·${write(b, ATOM)}`, PRODUCT];
      case '/':
      case '%':
        return [`${write(a, PRODUCT)} ${operation} ${write(b, ATOM)}`, PRODUCT];
      case 'quotient':
        return [`trunc(${write(a, PRODUCT)} / ${write(b, ATOM)})`, ATOM];
      case 'abs':
        return [`|${write(a, SUM)}|`, ATOM];
      default: {
        if (isRelation(operation)) return [`${write(a, SUM)} ${operation} ${write(b, SUM)}`, RELATION];
        const name = (term.name ?? operation).replace(/^\w*\./, '');
        if (b && !/\w/.test(name)) return [`(${write(a, ATOM)} ${name} ${write(b, ATOM)})`, ATOM];
        return [`${name}(${args.map((arg) => write(arg, SUM)).join(', ')})`, ATOM];
      }
    }
  };
  return write(root, OR);
}

function writeSum({ args, weights }: Term, write: (term: Term, needed: number) => string): [string, number] {
  const pieces = weights!.flatMap((weight, i) => {
    const [arg, size] = [args[i], magnitude(weight)];
    if (!arg && size[0] === 0n && i > 0) return [];
    const factor = (by: Rational): string =>
      equal(by, ONE) ? write(arg, PRODUCT) : `${numeral(by)}·${write(arg, arg.operation === '*' ? PRODUCT : ATOM)}`;
    const text = !arg ? numeral(size) : isDecimal(size) ? factor(size) : `${factor([size[0], 1n])} / ${size[1]}`;
    return [{ minus: weight[0] < 0n, text }];
  });
  // "5 − x" in place of "−x + 5".
  const lead = pieces.findIndex(({ minus }) => !minus);
  if (lead > 0) pieces.unshift(...pieces.splice(lead, 1));
  const text = pieces.map(({ minus, text }, i) => (i > 0 ? (minus ? ' − ' : ' + ') : minus ? '−' : '') + text).join('');
  const plain = args.length === 0 && isDecimal(weights![0]);
  return [text, pieces.length > 1 || pieces[0].minus ? SUM : plain ? ATOM : PRODUCT];
}

function numeral(value: Rational): string {
  const nearest = toNumber(value);
  const exact = writeRational(value);
  if (value[1] > 1n) return isDecimal(value) ? String(nearest) : exact;
  return nearest >= 1e21 && nearest < Infinity && BigInt(nearest) === value[0] ? String(nearest) : exact;
}

/** Tells the values of each variable apart by number, as x₁, x₂, … in the order in which they are computed. */
export function numberedNames(named: Term[]): Map<Term, string> {
  const counts = new Map<string, number>();
  const inOrder = [...new Set(named)].sort((a, b) => a.origin!.order - b.origin!.order);
  return new Map(
    inOrder.map((term) => {
      const count = (counts.get(term.name!) ?? 0) + 1;
      counts.set(term.name!, count);
      return [term, term.name! + String(count).replace(/\d/g, (digit) => '₀₁₂₃₄₅₆₇₈₉'[Number(digit)])];
    }),
  );
}
