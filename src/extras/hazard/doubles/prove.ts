// The proof for doubles, by counterexample-guided abstraction refinement.
// The solver looks for a hazardous run among the reals, within what the facts about rounding
// allow. Each solution is replayed. If it is no real run, the facts that it breaks are added, and the solver looks again.
import { reachable } from '../../../papers/base/index.js';
import { calculation } from '../logic/algebra.js';
import { definedBranches, type Point } from '../logic/formula.js';
import type { Relation } from '../logic/operations.js';
import { negative } from '../logic/rational.js';
import type { Solver } from '../logic/solver.js';
import { FALSE, TRUE, UNDEFINED, termsUnder, type Term } from '../logic/terms.js';
import type { Runs } from '../paths/runs.js';
import { ANY, Arithmetic, MAX, OVERFLOW, type Double, type Range } from './arithmetic.js';
import { Facts } from './facts.js';
import { neighbour } from './format.js';
import { applyFunction } from './functions.js';
import { findBrokenLemmas, listWatched } from './lemmas.js';
import { knownValue, type DoubleTerms } from './terms.js';

const MAX_ROUNDS = 24;
/** For so many rounds the solver knows a product only by its tangent planes, which keep the question linear. */
const LINEAR_ROUNDS = 8;
/** With more rounded operations than this, the solver does not get far enough to be worth starting. */
const MAX_ROUNDINGS = 400;
const INTEGER_OPERATIONS = ['whole', 'floor', 'ceil', 'round', 'trunc', '%'];

/** On doubles these give what they give on reals, as long as no result has to be rounded. */
const SAME_AS_FOR_REALS =
  '+ - * negate < <= > >= == Math.abs Math.min Math.max Number.isNaN Number.isFinite Number.isInteger'.split(' ');

/** The question whether any finite inputs that meet the assumptions cause the hazard, or fall into a gap. */
export class DoublesProof {
  private readonly facts: Facts;
  private readonly question: Term;
  private readonly inputs: Map<string, Term>;
  /** The question involves no rounding at all, as with bigints or small counters, so a proof for the reals covers it. */
  readonly isExact: boolean;

  /** `runs` must have been followed with these terms. */
  constructor(terms: DoubleTerms, runs: Runs) {
    const translator = new Translator(runs.assumed);
    const unsafe = terms.or(runs.hazard, terms.and(runs.assumed, runs.undecided));
    const translated = translator.translate(unsafe);
    this.inputs = new Map(runs.inputs.map((input) => [input.name!, translator.translate(input)]));
    this.facts = translator.facts;
    this.question = this.facts.and(translated, ...this.facts.stated);
    const calls = termsUnder([unsafe]).filter(({ operation }) => operation === 'builtin');
    this.isExact = this.facts.roundings.length === 0 && calls.every(({ name }) => SAME_AS_FOR_REALS.includes(name!));
  }

  /** True if there are no such inputs. `isWitness` is offered each solution, and ends the attempt by returning true. */
  async attempt(solver: Solver, isWitness: (point: Point) => boolean): Promise<boolean> {
    const { facts, question, inputs } = this;
    if (facts.roundings.length > MAX_ROUNDINGS) return false;
    const integers = termsUnder([question]).some(({ operation }) => INTEGER_OPERATIONS.includes(operation));
    let [round, heldBack] = [0, facts.nonlinear];
    const answer = await solver.refine(question, [...inputs.values(), ...listWatched(facts)], (values) => {
      const point = new Map([...inputs].map(([name, input]) => [name, values.get(input)!]));
      if (isWitness(point) || ++round > MAX_ROUNDS) return [];
      const lemmas = findBrokenLemmas(facts, values, integers);
      if (round >= LINEAR_ROUNDS || lemmas.length === 0) {
        lemmas.push(...heldBack);
        heldBack = [];
      }
      return lemmas;
    });
    return answer.impossible ?? false;
  }
}

// Rewrites a condition on doubles as a condition on reals, and gathers the facts that tie the two together.

const RELATIONS: Record<string, Relation> = { '<': '<', '<=': '≤', '>': '>', '>=': '≥', '==': '=' };
const FINITE: Range = { low: -MAX, high: MAX, whole: false };

class Translator {
  readonly facts = new Facts();
  private readonly arithmetic = new Arithmetic(this.facts);
  /** The translation of each number. */
  readonly doubles = new Map<Term, Double>();
  /** The translation of each boolean and bigint. */
  private readonly others = new Map<Term, Term>([
    [TRUE, TRUE],
    [FALSE, FALSE],
  ]);
  private readonly ranges: Map<Term, Range>;

  /** The translations are right only for inputs that meet `assumed`. */
  constructor(assumed: Term) {
    this.ranges = findAssumedRanges(assumed);
  }

  /** A condition, or the value of a number or a bigint. */
  translate(root: Term): Term {
    for (const term of termsUnder(
      [root],
      (term) => term === UNDEFINED || this.doubles.has(term) || this.others.has(term),
    )) {
      if (term.types[0] !== 'number') {
        this.others.set(term, this.translateOther(term));
        continue;
      }
      const double = this.translateNumber(term);
      this.doubles.set(term, double);
      this.facts.doubles.add(double.value);
    }
    return this.others.get(root) ?? this.doubles.get(root)!.value;
  }

  private translateNumber(term: Term): Double {
    const { arithmetic, facts } = this;
    const { operation, name } = term;
    if (operation === 'double') return arithmetic.constant(Number(name));
    if (operation === 'input') return arithmetic.unknown(this.ranges.get(term) ?? FINITE, FALSE);
    if (operation === 'choice') {
      const branches = definedBranches(term);
      const guards = branches.filter((_, i) => i % 2 === 0).map((guard) => this.others.get(guard)!);
      const values = branches.filter((_, i) => i % 2 === 1).map((value) => this.doubles.get(value)!);
      const choose = (part: 'value' | 'nan'): Term =>
        facts.choice(
          name!,
          guards,
          values.map((one) => one[part]),
          facts.origin(term.origin!.site),
        );
      return { value: choose('value'), nan: choose('nan'), ...coverRanges(values) };
    }
    const args = term.args.map((arg) => this.doubles.get(arg)!);
    const [a, b] = args;
    if (name === 'negate') return arithmetic.negate(a);
    if (name === '+' || name === '-') return arithmetic.add(a, name === '+' ? b : arithmetic.negate(b));
    if (name === '*') return arithmetic.multiply(a, b);
    if (name === '/') return arithmetic.divide(a, b);
    return name === '%' ? arithmetic.remainder(a, b) : applyFunction(arithmetic, name!, args);
  }

  private translateOther(term: Term): Term {
    const { arithmetic, facts } = this;
    const { operation, name, weights, known } = term;
    if (operation !== 'builtin') {
      const args = (operation === 'choice' ? definedBranches(term) : term.args).map((arg) => this.others.get(arg)!);
      if (operation === 'and' || operation === 'or') return facts[operation](...args);
      if (operation === 'not') return facts.not(args[0]);
      return facts.make(operation, args, term.types, { name, weights, known });
    }
    const doubles = term.args.flatMap((arg) => this.doubles.get(arg) ?? []);
    const [a] = doubles;
    if (name === 'Number.isNaN') return a.nan;
    if (name === 'Number.isFinite') return arithmetic.isFinite(a);
    if (name === 'Number.isInteger') return facts.and(arithmetic.isFinite(a), a.whole ? TRUE : facts.isWhole(a.value));
    const [left, right] = term.args.map(
      (arg) => this.doubles.get(arg)?.value ?? this.belowInfinity(this.others.get(arg)!, a),
    );
    return facts.and(...doubles.map(({ nan }) => facts.not(nan)), facts.is(left, RELATIONS[name!], right));
  }

  /** A bigint may be above 2^1024, which stands for Infinity. Cut back, it still compares rightly with the double. */
  private belowInfinity(bigint: Term, other: Double): Term {
    const { facts } = this;
    if (this.arithmetic.isInfinite(other) === FALSE) return bigint;
    const [low, high] = [negative(OVERFLOW), OVERFLOW].map((bound) => facts.number(bound));
    return calculation(facts, 'min', [high, facts.make('max', [low, bigint], ['number'])]);
  }
}

function coverRanges(ranges: Range[]): Range {
  return {
    low: Math.min(...ranges.map(({ low }) => low)),
    high: Math.max(...ranges.map(({ high }) => high)),
    whole: ranges.every(({ whole }) => whole),
  };
}

/** The bounds and the wholeness that the assumptions give the inputs, as in `0 <= x && x < y && Number.isInteger(y)`. */
function findAssumedRanges(assumed: Term, done = new Map<Term, Map<Term, Range>>()): Map<Term, Range> {
  if (done.has(assumed)) return done.get(assumed)!;
  const conjuncts = reachable([assumed], ({ operation, args }) => (operation === 'and' ? args : []));
  const tests = [...conjuncts].filter(({ operation }) => operation === 'builtin');

  const ranges = new Map<Term, Range>();
  // Under an OR, as for the members of an enum, an input's range must cover those of all the branches.
  for (const { args } of [...conjuncts].filter(({ operation, args }) => operation === 'or' && args.length > 0)) {
    const branches = args.map((arg) => findAssumedRanges(arg, done));
    for (const input of branches[0].keys()) {
      if (!ranges.has(input)) ranges.set(input, coverRanges(branches.map((branch) => branch.get(input) ?? FINITE)));
    }
  }
  const findRange = (term: Term): Range => {
    const value = knownValue(term);
    if (typeof value === 'number' && !Number.isNaN(value)) return { ...ANY, low: value, high: value };
    if (term.operation !== 'input' || term.types[0] !== 'number') return { ...ANY };
    if (!ranges.has(term)) ranges.set(term, { ...FINITE });
    return ranges.get(term)!;
  };
  const order = (lower: Range, upper: Range, margin: bigint): void => {
    lower.high = Math.min(lower.high, neighbour(upper.high, -margin));
    upper.low = Math.max(upper.low, neighbour(lower.low, margin));
  };
  // Each pass carries a bound one step further along a chain such as 0 <= x, x <= y, y <= 10.
  for (const { name, args } of [...tests, ...tests, ...tests]) {
    const [a, b] = args.map(findRange);
    if (name === 'Number.isInteger') a.whole = true;
    if (name === '<' || name === '<=' || name === '==') order(a, b, name === '<' ? 1n : 0n);
    if (name === '>' || name === '>=' || name === '==') order(b, a, name === '>' ? 1n : 0n);
  }
  done.set(assumed, ranges);
  return ranges;
}
