// Asks z3 whether some input meets a condition.
import type { Z3_ast, Z3_solver } from 'z3-solver';
import { Encoder } from './encode.js';
import type { Point } from './formula.js';
import { readRational } from './rational.js';
import type { Term } from './terms.js';
import { Stopped } from './z3.js';
import type { Session } from './z3.js';

/** An input that meets the condition (an irrational one is rounded), a proof that there is none, or why neither. */
export type Answer = { point?: Point; impossible?: true; failure?: string };

// Short of the verdict, effort is counted in z3's own steps and not by the clock, so that results are repeatable.
const ATTEMPT_STEPS = 50_000;
const ASIDE_STEPS = 30_000;
const GUESS_STEPS = 5000;
const MAX_GUESSES = 200;
const ALL_ASIDE_STEPS = 1_000_000;
/** What a side question is charged for being put at all, and for being too hard. */
const [OVERHEAD_STEPS, FAILURE_STEPS] = [400, 200_000];
const IRRATIONAL_DIGITS = 40;
const [UNSATISFIABLE, SATISFIABLE] = [-1, 1];

export class Solver {
  private readonly encoder: Encoder;
  /** Kept from one side question to the next, since setting it up takes longer than most of them. */
  private readonly kept: Z3_solver;
  private readonly late: Answer;
  private stopped = false;
  private stepsSoFar = 0;
  private stepsAside = 0;
  /** Whether a side question went unanswered. */
  gaveUp = false;

  constructor(
    private readonly session: Session,
    private readonly inputs: Term[],
    private readonly seconds: number,
  ) {
    const { z3, context } = session;
    this.encoder = new Encoder(z3, context);
    this.kept = z3.mk_simple_solver(context);
    z3.solver_inc_ref(context, this.kept);
    this.late = {
      failure: `The solver found no answer within the time-out of ${seconds} s. Raise timeout (--timeout).`,
    };
  }

  /** For the verdict: with all of z3's methods, until the time-out. */
  decide(condition: Term): Promise<Answer> {
    const { z3, context } = this.session;
    return this.answer(condition, async (formulas) => {
      // That each of 30 ifs adds nothing negative is quick to prove, and saves trying them in every combination.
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

  /** For tidying a tree, which is right whether or not the question is answered. All of these share one budget. */
  async aside(condition: Term): Promise<Answer> {
    const { z3, context } = this.session;
    const ask = async (formulas: Z3_ast[]): Promise<Answer> => {
      const before = this.stepsSoFar;
      z3.solver_push(context, this.kept);
      const answer = await this.ask(this.kept, formulas, ASIDE_STEPS);
      if (answer.failure) z3.solver_reset(context, this.kept);
      else z3.solver_pop(context, this.kept, 1);
      this.stepsAside += answer.failure ? FAILURE_STEPS : this.stepsSoFar - before + OVERHEAD_STEPS;
      return answer;
    };
    const answer =
      this.stepsAside < ALL_ASIDE_STEPS || condition.known === false ? await this.answer(condition, ask) : {};
    this.gaveUp ||= !answer.impossible && !answer.point;
    return answer;
  }

  close(): void {
    if (!this.stopped) this.session.z3.solver_dec_ref(this.session.context, this.kept);
  }

  private async answer(condition: Term, ask: (formulas: Z3_ast[]) => Promise<Answer>): Promise<Answer> {
    if (condition.known === false) return { impossible: true };
    try {
      return this.stopped ? this.late : await ask(this.encoder.withLemmas(condition));
    } catch (error) {
      if (!(error instanceof Stopped)) throw error;
      this.stopped = true;
      return this.late;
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
    this.limit(solver, { timeout: Math.ceil(this.seconds * 1000), rlimit: steps });
    for (const formula of formulas) z3.solver_assert(context, solver, formula);
    const status = await check(solver, this.seconds);
    this.countSteps(solver);
    if (status === UNSATISFIABLE) return { impossible: true };
    if (status === SATISFIABLE) return { point: this.pointOf(solver) };
    const why = z3.solver_get_reason_unknown(context, solver);
    return /timeout|cancel/.test(why) ? this.late : { failure: `The solver gave up: ${why}.` };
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

  private pointOf(solver: Z3_solver): Point {
    const { z3, context } = this.session;
    const model = z3.solver_get_model(context, solver);
    z3.model_inc_ref(context, model);
    const point: Point = new Map();
    for (const input of this.inputs) {
      let value = z3.model_eval(context, model, this.encoder.encode(input), true)!;
      if (z3.is_algebraic_number(context, value))
        value = z3.get_algebraic_number_lower(context, value, IRRATIONAL_DIGITS);
      point.set(
        input.name!,
        input.types[0] === 'boolean'
          ? z3.get_bool_value(context, value) === SATISFIABLE
          : readRational(z3.get_numeral_string(context, value)),
      );
    }
    z3.model_dec_ref(context, model);
    return point;
  }
}
