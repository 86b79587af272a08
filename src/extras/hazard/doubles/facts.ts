// Statements about real unknowns that hold in every floating-point run. A proof for doubles rests on nothing else.
import { calculation, constant, isConstant, weighted, whole } from '../logic/algebra.js';
import { RELATIONS, type Relation } from '../logic/operations.js';
import { ONE, negative, type Rational } from '../logic/rational.js';
import { FALSE, TRUE, Terms, type Term } from '../logic/terms.js';
import { exactValue } from './format.js';

/** `rounded` is the double nearest to `exact`, whenever `when` holds. */
export interface Rounding {
  exact: Term;
  rounded: Term;
  when: Term;
  /** If `exact` is the difference of two doubles: those two. */
  difference?: [Term, Term];
}

/** `product` is `x` times `y`, whenever `when` holds. The solver gets this nonlinear fact only as a last resort. */
export interface Product {
  x: Term;
  y: Term;
  product: Term;
  when: Term;
}

/** The facts, with short ways to write them. A JavaScript number in place of a term stands for its exact value. */
export class Facts extends Terms {
  readonly stated: Term[] = [];
  /** Facts that are stated only when a solution breaks them, because their cases and long numbers slow the solver. */
  readonly deferred: Term[] = [];
  /** Facts that are hard for the solver, and are held back until easier ones have failed. */
  readonly nonlinear: Term[] = [];
  readonly roundings: Rounding[] = [];
  readonly products: Product[] = [];
  /** Terms that only ever have the value of a double. */
  readonly doubles = new Set<Term>();
  private unknowns = 0;

  unknown(type: 'number' | 'boolean' = 'number'): Term {
    return this.make('input', [], [type], { name: `#${this.unknowns++}` });
  }

  number(value: Term | Rational | number): Term {
    if (typeof value === 'number') return constant(this, exactValue(value), 'number');
    return 'id' in value ? value : constant(this, value, 'number');
  }

  is(left: Term, relation: Relation, right: Term | Rational | number): Term {
    const args = [left, this.number(right)];
    if (!args.every(isConstant)) return this.make(relation, args, ['boolean']);
    return RELATIONS[relation].holds(args[0].known as Rational, args[1].known as Rational) ? TRUE : FALSE;
  }

  between(value: Term, low: Term | number, high: Term | number): Term {
    return this.and(this.is(value, '≥', low), this.is(value, '≤', high));
  }

  isWhole(value: Term): Term {
    return whole(this, value);
  }

  plus(a: Term, b: Term | Rational | number): Term {
    return weighted(this, [a, ONE], [this.number(b), ONE]);
  }

  minus(a: Term, b: Term | Rational | number): Term {
    return this.plus(a, this.opposite(this.number(b)));
  }

  times(value: Term, factor: Rational): Term {
    return weighted(this, [value, factor]);
  }

  opposite(value: Term): Term {
    return this.times(value, negative(ONE));
  }

  abs(value: Term): Term {
    return calculation(this, 'abs', [value]);
  }

  implies(condition: Term, consequence: Term): Term {
    return this.or(this.not(condition), consequence);
  }

  state(condition: Term, ...consequences: Term[]): void {
    this.stated.push(this.implies(condition, this.and(...consequences)));
  }

  /** States what linear arithmetic can say of a product: its sign, and how a factor below or above 1 changes its size. */
  multiply(x: Term, y: Term, product: Term, when: Term): void {
    this.products.push({ x, y, product, when });
    this.nonlinear.push(this.implies(when, this.is(product, '=', calculation(this, '*', [x, y]))));
    this.state(when, this.tangentPlane({ x, y, product, when }, [0n, 1n], [0n, 1n]));
    for (const [a, b] of [
      [x, y],
      [y, x],
    ]) {
      for (const relation of ['<', '=', '>'] as const) {
        this.state(
          this.and(when, this.is(a, '≠', 0), this.is(this.abs(b), relation, 1)),
          this.is(this.abs(product), relation, this.abs(a)),
        );
      }
    }
  }

  /** (x − a)(y − b) is linear in x, y and their product, and its sign follows from those of its two factors. */
  tangentPlane({ x, y, product, when }: Product, a: Rational, b: Rational): Term {
    const [u, v] = [this.minus(x, a), this.minus(y, b)];
    const both = this.minus(this.minus(product, this.times(x, b)), this.times(v, a));
    const signs = (first: Relation, second: Relation): Term => this.and(this.is(u, first, 0), this.is(v, second, 0));
    const cases = [
      this.implies(this.or(this.is(u, '=', 0), this.is(v, '=', 0)), this.is(both, '=', 0)),
      this.implies(this.or(signs('>', '>'), signs('<', '<')), this.is(both, '>', 0)),
      this.implies(this.or(signs('>', '<'), signs('<', '>')), this.is(both, '<', 0)),
    ];
    return this.implies(when, this.and(...cases));
  }
}
