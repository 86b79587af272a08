// The proof for doubles, by counterexample-guided abstraction refinement.
// The solver looks for a hazardous run among the reals, within what the facts about rounding
// allow. Each solution is replayed. If it is no real run, the facts that it breaks are added, and the solver looks again.
import type { Point } from '../logic/formula.js';
import type { Solver } from '../logic/solver.js';
import { termsUnder, type Term } from '../logic/terms.js';
import type { Runs } from '../paths/runs.js';
import type { Facts } from './facts.js';
import { findBrokenLemmas, listWatched } from './lemmas.js';
import type { DoubleTerms } from './terms.js';
import { Translator } from './translate.js';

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
