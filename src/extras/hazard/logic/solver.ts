// Asks z3 whether some input meets a condition.
import type { Z3_ast, Z3_solver } from 'z3-solver';
import type { OptionFormatter } from '../result.js';
import { Encoder } from './encode.js';
import type { Exact, Point } from './formula.js';
import { readRational } from './rational.js';
import type { Term } from './terms.js';
import { SolverStoppedError, type Session } from './z3.js';

/** One of three: inputs that meet the condition (irrational ones are rounded), that none do, or why z3 could not tell. */
export type Answer = { point?: Point; impossible?: true; failure?: string };

// Only `decide` uses the whole time-out. All other effort is counted in z3's own steps, so that results are repeatable.
const ATTEMPT_STEPS = 50_000;
const SIDE_QUESTION_STEPS = 30_000;
const REFINING_STEPS = 150_000;
const GUESS_STEPS = 5000;
const MAX_GUESSES = 200;
const ALL_SIDE_QUESTION_STEPS = 1_000_000;
/** The steps that are taken from the budget for each side question, and for one that z3 cannot answer. */
const [OVERHEAD_STEPS, FAILURE_STEPS] = [400, 200_000];
/** In linear arithmetic no step is slow, so a question with a limit on its steps ends well within this time. */
const LONGEST_LINEAR_SECONDS = 10;
const IRRATIONAL_DIGITS = 40;
const [UNSATISFIABLE, SATISFIABLE] = [-1, 1];

export class Solver {
  private readonly encoder: Encoder;
  /** Kept from one side question to the next, since setting it up takes longer than most of them. */
  private readonly sideSolver: Z3_solver;
  private readonly timedOut: Answer;
  private stopped = false;
  private stepsSoFar = 0;
  private sideQuestionSteps = 0;
  /** Whether a side question went unanswered. */
  gaveUp = false;

  constructor(
    private readonly session: Session,
    private readonly inputs: Term[],
    private readonly seconds: number,
    formatOption: OptionFormatter,
  ) {
    const { z3, context } = session;
    this.encoder = new Encoder(z3, context);
    this.sideSolver = z3.mk_simple_solver(context);
    z3.solver_inc_ref(context, this.sideSolver);
    this.timedOut = {
      failure: `The solver found no answer within the time-out of ${seconds} s. Raise the option ${formatOption('timeout')}.`,
    };
  }

  /** For the verdict: with all of z3's methods, until the time-out. */
  decide(condition: Term): Promise<Answer> {
    const { z3, context } = this.session;
    return this.answer(condition, async (formulas) => {
      // First prove what is easy, such as that each of 30 ifs adds nothing negative. Then z3 need not try every path.
      for (const guess of this.encoder.guessesFor(condition).slice(0, MAX_GUESSES)) {
        const refutation = await this.once(z3.mk_simple_solver(context), [z3.mk_not(context, guess)], GUESS_STEPS);
        if (refutation.failure) break;
        if (refutation.impossible) formulas.push(guess);
      }
      return this.once(z3.mk_solver(context), formulas, 0);
    });
  }

  /** With a small, fixed effort. */
  attempt(condition: Term): Promise<Answer> {
    const { z3, context } = this.session;
    return this.answer(condition, (formulas) => this.once(z3.mk_simple_solver(context), formulas, ATTEMPT_STEPS));
  }

  /**
   * Asks again and again, with a fixed effort in all. After each solution `more` is given the values of the watched
   * terms, and returns conditions to add. It ends when there are none, or when no solution is left.
   */
  refine(condition: Term, watched: Term[], more: (values: Map<Term, Exact>) => Term[]): Promise<Answer> {
    const { z3, context } = this.session;
    return this.answer(condition, async (formulas) => {
      const solver = z3.mk_simple_solver(context);
      z3.solver_inc_ref(context, solver);
      const [lastStep, deadline] = [this.stepsSoFar + REFINING_STEPS, Date.now() + 1000 * this.seconds];
      let answer: Answer = {};
      while (formulas.length > 0 && this.stepsSoFar < lastStep && Date.now() < deadline) {
        answer = await this.ask(solver, formulas, lastStep - this.stepsSoFar);
        formulas = answer.point ? more(this.readModel(solver, watched)).map((term) => this.encoder.encode(term)) : [];
      }
      z3.solver_dec_ref(context, solver);
      return answer;
    });
  }

  /** A side question only helps to tidy a tree, which is right without the answer. All of them share one budget. */
  async askSideQuestion(condition: Term): Promise<Answer> {
    const { z3, context } = this.session;
    const ask = async (formulas: Z3_ast[]): Promise<Answer> => {
      const before = this.stepsSoFar;
      z3.solver_push(context, this.sideSolver);
      const answer = await this.ask(this.sideSolver, formulas, SIDE_QUESTION_STEPS);
      if (answer.failure) z3.solver_reset(context, this.sideSolver);
      else z3.solver_pop(context, this.sideSolver, 1);
      this.sideQuestionSteps += answer.failure ? FAILURE_STEPS : this.stepsSoFar - before + OVERHEAD_STEPS;
      return answer;
    };
    const answer =
      this.sideQuestionSteps < ALL_SIDE_QUESTION_STEPS || condition.known === false
        ? await this.answer(condition, ask)
        : {};
    this.gaveUp ||= !answer.impossible && !answer.point;
    return answer;
  }

  close(): void {
    if (!this.stopped) this.session.z3.solver_dec_ref(this.session.context, this.sideSolver);
  }

  private async answer(condition: Term, ask: (formulas: Z3_ast[]) => Promise<Answer>): Promise<Answer> {
    if (condition.known === false) return { impossible: true };
    try {
      return this.stopped ? this.timedOut : await ask(this.encoder.withLemmas(condition));
    } catch (error) {
      if (!(error instanceof SolverStoppedError)) throw error;
      this.stopped = true;
      return this.timedOut;
    }
  }

  private async once(solver: Z3_solver, formulas: Z3_ast[], steps: number): Promise<Answer> {
    const { z3, context } = this.session;
    z3.solver_inc_ref(context, solver);
    const answer = await this.ask(solver, formulas, steps);
    z3.solver_dec_ref(context, solver);
    return answer;
  }

  private async ask(solver: Z3_solver, formulas: Z3_ast[], steps: number): Promise<Answer> {
    const { z3, context, check } = this.session;
    // z3's timer needs a thread of its own, which takes longer to start than most analyses take to run.
    const endsSoon = steps > 0 && this.encoder.isLinear && this.seconds >= LONGEST_LINEAR_SECONDS;
    this.limit(solver, { rlimit: steps, ...(!endsSoon && { timeout: Math.ceil(this.seconds * 1000) }) });
    for (const formula of formulas) z3.solver_assert(context, solver, formula);
    const status = await check(solver, this.seconds);
    this.countSteps(solver);
    if (status === UNSATISFIABLE) return { impossible: true };
    if (status === SATISFIABLE) {
      return { point: new Map([...this.readModel(solver, this.inputs)].map(([{ name }, value]) => [name!, value])) };
    }
    const why = z3.solver_get_reason_unknown(context, solver);
    return /timeout|cancel/.test(why) ? this.timedOut : { failure: `The solver gave up: ${why}.` };
  }

  private countSteps(solver: Z3_solver): void {
    const { z3, context } = this.session;
    const statistics = z3.solver_get_statistics(context, solver);
    z3.stats_inc_ref(context, statistics);
    for (let i = z3.stats_size(context, statistics); i-- > 0;) {
      if (z3.stats_get_key(context, statistics, i) !== 'rlimit count') continue;
      this.stepsSoFar = z3.stats_get_uint_value(context, statistics, i);
    }
    z3.stats_dec_ref(context, statistics);
  }

  private limit(solver: Z3_solver, limits: Record<string, number>): void {
    const { z3, context } = this.session;
    const parameters = z3.mk_params(context);
    z3.params_inc_ref(context, parameters);
    for (const [name, value] of Object.entries(limits)) {
      z3.params_set_uint(context, parameters, z3.mk_string_symbol(context, name), value);
    }
    z3.solver_set_params(context, solver, parameters);
    z3.params_dec_ref(context, parameters);
  }

  private readModel(solver: Z3_solver, terms: Term[]): Map<Term, Exact> {
    const { z3, context } = this.session;
    const model = z3.solver_get_model(context, solver);
    z3.model_inc_ref(context, model);
    const values = new Map<Term, Exact>();
    for (const term of new Set(terms)) {
      let value = z3.model_eval(context, model, this.encoder.encode(term), true)!;
      if (z3.is_algebraic_number(context, value))
        value = z3.get_algebraic_number_lower(context, value, IRRATIONAL_DIGITS);
      values.set(
        term,
        term.types[0] === 'boolean'
          ? z3.get_bool_value(context, value) === SATISFIABLE
          : readRational(z3.get_numeral_string(context, value)),
      );
    }
    z3.model_dec_ref(context, model);
    return values;
  }
}
