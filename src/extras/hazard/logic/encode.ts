// From terms to z3's formulas: numbers are reals and bigints are integers.
import type { Z3Core, Z3_ast, Z3_context, Z3_sort } from 'z3-solver';
import { combine, expandSum, single, type Linear } from './algebra.js';
import { definedBranches } from './formula.js';
import {
  HALF,
  ONE,
  ZERO,
  equal,
  greatest,
  least,
  magnitude,
  negative,
  plus,
  times,
  writeRational,
  type Rational,
} from './rational.js';
import { UNDEFINED, termsUnder, type Term, type ValueType } from './terms.js';

type Bounds = [low: Rational, high: Rational];

/** A longer sum is passed on as one value, which keeps the work linear in the size of the program. */
const LONGEST_SUM = 100;
const NONLINEAR = ['*', '/', 'quotient', '%', 'builtin'];
const RELATIONS = { '<': 'mk_lt', '≤': 'mk_le', '>': 'mk_gt', '≥': 'mk_ge', '=': 'mk_eq' } as const;

export class Encoder {
  /** Whether no term so far multiplies or divides one unknown by another. */
  isLinear = true;
  private readonly lemmas = new Map<Term, Z3_ast[]>();
  private readonly guesses = new Map<Term, Z3_ast[]>();
  private readonly formulas = new Map<Term, Z3_ast>();
  private readonly sums = new Map<Term, Linear<Z3_ast>>();
  private readonly calls = new Map<string, Z3_ast>();
  private readonly bounds = new Map<Z3_ast, Bounds>();

  constructor(
    private readonly z3: Z3Core,
    private readonly context: Z3_context,
  ) {}

  encode(root: Term): Z3_ast {
    for (const term of termsUnder([root], (term) => term === UNDEFINED || this.formulas.has(term))) {
      const [type] = term.types;
      const sum = type === 'boolean' ? undefined : this.linearize(term);
      const formula = sum ? this.total(sum, type) : this.apply(term);
      if (!formula) throw new Error(`z3 refused a term of the kind ${term.operation}.`);
      this.formulas.set(term, formula);
      if (sum) this.sums.set(term, sum.parts.size > LONGEST_SUM ? single(formula) : sum);
    }
    return this.formulas.get(root)!;
  }

  /** The formula of a term, and lemmas that are true for all inputs but slow for z3 to find: the bounds of its choices. */
  withLemmas(root: Term): Z3_ast[] {
    return [this.encode(root), ...termsUnder([root]).flatMap((term) => this.lemmas.get(term) ?? [])];
  }

  /** Two guesses for each choice that has no known bounds: that what it adds is never negative, or never positive. */
  guessesFor(root: Term): Z3_ast[] {
    return termsUnder([root]).flatMap((term) => this.guesses.get(term) ?? []);
  }

  private sortFor(type: ValueType): Z3_sort {
    const { z3, context } = this;
    if (type === 'boolean') return z3.mk_bool_sort(context);
    return type === 'bigint' ? z3.mk_int_sort(context) : z3.mk_real_sort(context);
  }

  private numeral(value: Rational, type: ValueType): Z3_ast {
    return this.z3.mk_numeral(this.context, writeRational(value), this.sortFor(type));
  }

  /** Bigints meet numbers only in a comparison, which is then made among the reals. */
  private widen(formula: Z3_ast, type: ValueType): Z3_ast {
    const { z3, context } = this;
    const widens = type === 'number' && z3.is_eq_sort(context, z3.get_sort(context, formula), this.sortFor('bigint'));
    return widens ? z3.mk_int2real(context, formula) : formula;
  }

  private total({ parts, constant }: Linear<Z3_ast>, type: ValueType): Z3_ast {
    const { z3, context } = this;
    const addends = [...parts].map(([part, weight]) => {
      const value = this.widen(part, type);
      return equal(weight, ONE) ? value : z3.mk_mul(context, [this.numeral(weight, type), value]);
    });
    if (addends.length === 0 || !equal(constant, ZERO)) addends.push(this.numeral(constant, type));
    return addends.length === 1 ? addends[0] : z3.mk_add(context, addends);
  }

  private linearize(term: Term): Linear<Z3_ast> {
    const sumOf = (arg: Term): Linear<Z3_ast> => this.sums.get(arg)!;
    if (term.operation === 'sum') return expandSum(term, sumOf);
    if (term.operation === 'assigned') return sumOf(term.args[0]);
    if (term.operation !== 'choice') return single(this.apply(term));
    // `c ? x + 1 : x` goes as x + (c ? 1 : 0). A row of ifs is then one sum, which the solver bounds without trying paths.
    const sums = definedBranches(term)
      .filter((_, i) => i % 2 === 1)
      .map(sumOf);
    const shared = [...sums[0].parts].filter(([part, weight]) =>
      sums.every(({ parts }) => equal(parts.get(part) ?? ZERO, weight)),
    );
    const common = { parts: new Map(shared), constant: ZERO };
    const rests = sums.map((sum) =>
      combine([
        [sum, ONE],
        [common, negative(ONE)],
      ]),
    );
    const [type] = term.types;
    const chosen = this.choose(
      term,
      rests.map((rest) => this.total(rest, type)),
    );
    this.bound(term, chosen, rests);
    return combine([
      [common, ONE],
      [single(chosen), ONE],
    ]);
  }

  private choose(choice: Term, values: Z3_ast[]): Z3_ast {
    const cases = definedBranches(choice);
    return values.reduceRight((otherwise, value, i) =>
      this.z3.mk_ite(this.context, this.formulas.get(cases[2 * i])!, value, otherwise),
    );
  }

  private bound(choice: Term, chosen: Z3_ast, options: Linear<Z3_ast>[]): void {
    const { z3, context } = this;
    const between = ([low, high]: Bounds): Z3_ast[] => [
      z3.mk_ge(context, chosen, this.numeral(low, choice.types[0])),
      z3.mk_le(context, chosen, this.numeral(high, choice.types[0])),
    ];
    if (!options.every(({ parts }) => [...parts.keys()].every((part) => this.bounds.has(part)))) {
      this.guesses.set(choice, between([ZERO, ZERO]));
      return;
    }
    const extreme = (pick: typeof least): Rational =>
      options
        .map(({ parts, constant }) =>
          [...parts].reduce((total, [part, weight]) => {
            const [low, high] = this.bounds.get(part)!;
            return plus(total, pick(times(low, weight), times(high, weight)));
          }, constant),
        )
        .reduce(pick);
    const bounds: Bounds = [extreme(least), extreme(greatest)];
    this.bounds.set(chosen, bounds);
    this.lemmas.set(choice, between(bounds));
  }

  /** A standard function's value is a new unknown. Only of a square root does z3 learn more. */
  private call(term: Term, args: Z3_ast[]): Z3_ast {
    const { z3, context } = this;
    const key = [term.name, ...args.map((arg) => z3.get_ast_id(context, arg))].join();
    const value = this.calls.get(key) ?? z3.mk_fresh_const(context, 'call', this.sortFor('number'));
    this.calls.set(key, value);
    if (term.name === 'Math.sqrt') {
      const zero = this.numeral(ZERO, 'number');
      const isRoot = z3.mk_eq(context, z3.mk_mul(context, [value, value]), args[0]);
      this.lemmas.set(term, [
        z3.mk_ge(context, value, zero),
        z3.mk_or(context, [z3.mk_lt(context, args[0], zero), isRoot]),
      ]);
    }
    return value;
  }

  private apply(term: Term): Z3_ast {
    const { z3, context } = this;
    const given = term.operation === 'choice' ? definedBranches(term) : term.args;
    const type = given.some(({ types }) => types[0] === 'number') ? 'number' : 'bigint';
    const args = given.map((arg) => this.widen(this.formulas.get(arg)!, type));
    const [a, b] = args;
    // z3 rounds down where JavaScript rounds towards zero; the two agree on what is not negative.
    const towardsZero = (value: Z3_ast, of: (positive: Z3_ast) => Z3_ast): Z3_ast => {
      const mirrored = z3.mk_unary_minus(context, of(z3.mk_unary_minus(context, value)));
      return z3.mk_ite(context, z3.mk_ge(context, value, this.numeral(ZERO, type)), of(value), mirrored);
    };
    const floor = (value: Z3_ast): Z3_ast => z3.mk_int2real(context, z3.mk_real2int(context, value));
    if (NONLINEAR.includes(term.operation) && !given[1]?.known) this.isLinear = false;
    const relation = RELATIONS[term.operation as keyof typeof RELATIONS];
    if (relation) return z3[relation](context, a, b);
    switch (term.operation) {
      case 'input':
        return z3.mk_fresh_const(context, 'input', this.sortFor(term.types[0]));
      case 'assigned':
        return a;
      case 'choice':
        return this.choose(
          term,
          args.filter((_, i) => i % 2 === 1),
        );
      case 'and':
        return args.length > 0 ? z3.mk_and(context, args) : z3.mk_true(context);
      case 'or':
        return args.length > 0 ? z3.mk_or(context, args) : z3.mk_false(context);
      case 'not':
        return z3.mk_not(context, a);
      case 'whole':
        return z3.mk_is_int(context, a);
      case '≠':
        return z3.mk_not(context, z3.mk_eq(context, a, b));
      case '*':
        return z3.mk_mul(context, args);
      case '/':
        return z3.mk_div(context, a, b);
      case 'quotient':
        return towardsZero(a, (positive) => z3.mk_div(context, positive, b));
      case '%': {
        if (type === 'bigint') return towardsZero(a, (positive) => z3.mk_mod(context, positive, b));
        const divisor = given[1].known as Rational | undefined;
        if (divisor?.[1] !== 1n)
          return z3.mk_sub(context, [a, z3.mk_mul(context, [b, towardsZero(z3.mk_div(context, a, b), floor)])]);
        // A whole divisor acts only on the whole part, and z3 is far better at remainders of integers.
        const size = magnitude(divisor);
        const wholePart = z3.mk_mod(context, z3.mk_real2int(context, a), this.numeral(size, 'bigint'));
        const rest = z3.mk_add(context, [this.widen(wholePart, type), z3.mk_sub(context, [a, floor(a)])]);
        const zero = this.numeral(ZERO, type);
        const isNegative = z3.mk_and(context, [z3.mk_lt(context, a, zero), z3.mk_gt(context, rest, zero)]);
        return z3.mk_ite(context, isNegative, z3.mk_sub(context, [rest, this.numeral(size, type)]), rest);
      }
      case 'floor':
        return floor(a);
      case 'ceil':
        return z3.mk_unary_minus(context, floor(z3.mk_unary_minus(context, a)));
      case 'round':
        return floor(z3.mk_add(context, [a, this.numeral(HALF, type)]));
      case 'trunc':
        return towardsZero(a, floor);
      case 'sign': {
        const [zero, one] = [ZERO, ONE].map((value) => this.numeral(value, type));
        return towardsZero(a, (positive) => z3.mk_ite(context, z3.mk_gt(context, positive, zero), one, zero));
      }
      case 'builtin':
        return this.call(term, args);
      case 'abs':
        return z3.mk_ite(context, z3.mk_ge(context, a, this.numeral(ZERO, type)), a, z3.mk_unary_minus(context, a));
      case 'min':
        return z3.mk_ite(context, z3.mk_le(context, a, b), a, b);
      case 'max':
        return z3.mk_ite(context, z3.mk_ge(context, a, b), a, b);
      default:
        throw new Error(`A term of the kind ${term.operation} has no place in a condition.`);
    }
  }
}
