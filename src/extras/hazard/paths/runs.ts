// How the runs of the function can end, as conditions on its inputs.
import { limitError } from '../../../papers/base/index.js';
import { FALSE, TRUE, UNDEFINED, type Term, type Terms } from '../logic/terms.js';
import type { OptionFormatter } from '../result.js';
import { placeName, type Question } from '../source/program.js';
import { StepLimitError, SymbolicExecutor } from './executor.js';
import { Path, type Exit } from './path.js';
import { hasType } from './types.js';

/** The runs that do something at one place. */
export type Outcome = Pick<Exit, 'site' | 'guard'>;

export interface Runs {
  inputs: Term[];
  /** The inputs that meet the assumptions. */
  assumed: Term;
  /** Each way in which the function ends, with the condition under which that is the hazard. */
  endings: (Outcome & { hazard: Term })[];
  /** The inputs that meet the assumptions, fall into no gap, and cause the hazard. */
  hazard: Term;
  /** The runs that were not followed to their end, in the order in which a run would meet them. */
  gaps: Outcome[];
  /** The runs in any gap. */
  undecided: Term;
  /** The inputs that meet the assumptions and fall into no gap. */
  decided: Term;
  /** The runs that throw, unless the hazard asks about those. */
  throws: Outcome[];
  /** The runs that return undefined. */
  undefinedReturns: Outcome[];
}

/** Nested loops and recursion multiply, so the bound is halved until the unrolled code fits in `maxSteps`. */
export function followRuns(
  terms: Terms,
  question: Question,
  limits: { unroll: number; maxSteps: number },
  formatOption: OptionFormatter,
): Runs {
  const { maxSteps } = limits;
  for (let { unroll } = limits; ; unroll = Math.floor(unroll / 2)) {
    const advice =
      unroll === limits.unroll
        ? `Raise the option ${formatOption('unroll')}, or narrow the inputs with ${formatOption('assume')}.`
        : `The bound was lowered so that the unrolled code fits in ${maxSteps} statements. Raise the option ${formatOption('maxSteps')}.`;
    try {
      return follow(terms, question, new SymbolicExecutor({ unroll, maxSteps, advice }));
    } catch (error) {
      if (!(error instanceof StepLimitError)) throw error;
      const { name, end } = question.routine;
      if (unroll === 0)
        throw limitError(`${name}, with all that it calls, has more than ${maxSteps} statements.`, 'maxSteps', {
          file: end.file,
        });
    }
  }
}

function follow(terms: Terms, question: Question, executor: SymbolicExecutor): Runs {
  const inputs = question.inputs.map(({ name, type }) => terms.make('input', [], [type], { name }));
  const start = new Path(terms, new Map(question.inputs.map((input, i) => [input, inputs[i]])));

  // An input on which an assumption cannot be evaluated stays in the question, as a gap.
  const entry = start.branch();
  for (const assumption of question.assumptions) entry.narrow(executor.test(assumption, entry));
  const assumed = terms.or(entry.guard, ...entry.exits.map(({ guard }) => guard));

  const run = executor.enter(
    start,
    question.routine,
    question.args.map((arg) => executor.evaluate(arg, start)),
  );
  const gaps = [...entry.exits, ...run.take('gap')];
  const throws = question.threw ? [] : run.take('throw');
  const endings = run.exits.map(({ kind, site, guard, value }) => {
    const after = start.branch();
    after.assign(question.result, kind === 'return' ? value : UNDEFINED, site);
    if (question.threw) after.bind(question.threw, kind === 'throw' ? TRUE : FALSE);
    const hazard = executor.test(question.hazard, after);
    gaps.push(...after.exits.map((exit) => ({ ...exit, guard: terms.and(guard, exit.guard) })));
    return { site, guard, hazard: after.alive ? hazard : FALSE };
  });
  const undefinedReturns = run
    .take('return')
    .map((exit) => ({ ...exit, guard: terms.and(exit.guard, hasType(terms, exit.value, 'undefined')) }));
  const undecided = terms.or(...gaps.map(({ guard }) => guard));
  const decided = terms.and(assumed, terms.not(undecided));
  return {
    inputs,
    assumed,
    endings,
    gaps: bySite(terms, gaps),
    undecided,
    decided,
    hazard: terms.and(decided, terms.or(...endings.map(({ guard, hazard }) => terms.and(guard, hazard)))),
    throws: bySite(terms, throws),
    undefinedReturns: bySite(terms, undefinedReturns),
  };
}

/** One outcome for each place, however many passes and calls lead there. */
function bySite(terms: Terms, exits: Exit[]): Outcome[] {
  const outcomes = new Map<string, Outcome>();
  for (const { site, guard } of exits) {
    const key = `${placeName(site)} ${site.text}`;
    outcomes.set(key, { site, guard: terms.or(outcomes.get(key)?.guard ?? FALSE, guard) });
  }
  return [...outcomes.values()].filter(({ guard }) => guard !== FALSE);
}
