// The verdict. `unreachable` has one way out of this file: the assumptions can hold, and neither the hazard nor any gap can.
import type { Answer, Solver } from './logic/solver.js';
import type { Term, Terms } from './logic/terms.js';
import type { Outcome, Runs } from './paths/runs.js';
import type { HazardAnalysis } from './result.js';
import { placeName } from './source/program.js';
import { writeInputs } from './witness.js';
import type { Witness, WitnessSearch } from './witness.js';

export const ARITHMETIC = 'numbers as reals (no rounding, NaN or Infinity) and bigints as integers';

export interface Decision extends Pick<HazardAnalysis, 'verdict' | 'reason' | 'witness' | 'result' | 'notes'> {
  /** Whether no decided run causes the hazard, and the gaps that no run falls into. */
  ruledOut: { hazard: boolean; gaps: Outcome[] };
}

interface Tools {
  terms: Terms;
  solver: Solver;
  search: WitnessSearch;
}

/** `developed` is the hazard as the leaves of the tree state it. */
export async function decide({ terms, solver, search }: Tools, runs: Runs, developed: Term): Promise<Decision> {
  const { assumed, decided, gaps } = runs;
  const example = ({ point }: Answer): string => (point?.size ? ` (as for ${writeInputs(search.rounded(point))})` : '');
  const askUntilAnswered = async (condition: Term, ...equivalents: Term[]): Promise<Answer> => {
    for (const form of [condition, ...equivalents]) {
      const answer = await solver.attempt(form);
      if (!answer.failure) return answer;
    }
    return solver.decide(condition);
  };

  const domain = await askUntilAnswered(assumed);
  if (domain.impossible) {
    const reason = 'No input meets the assumptions, so they prove nothing. Loosen or correct them.';
    return { verdict: 'unknown', reason, notes: [], ruledOut: { hazard: true, gaps } };
  }
  const hazard = terms.and(decided, terms.or(...runs.endings.map((ending) => terms.and(ending.guard, ending.hazard))));
  // The program's form suits most sums, but the tree's has already settled any that only count.
  const answer = await askUntilAnswered(hazard, terms.and(decided, developed));
  let witness = answer.point && (await search.within(hazard, answer.point));
  let failure = answer.failure ?? domain.failure;

  const open: { gap: Outcome; text: string }[] = [];
  for (const gap of gaps) {
    const condition = terms.and(assumed, gap.guard);
    const { impossible, point, ...rest } = await (witness || failure
      ? solver.askSideQuestion(condition)
      : askUntilAnswered(condition));
    if (impossible) continue;
    failure ??= rest.failure;
    const which = point ? `Some runs were not followed${example({ point })}` : 'Some runs may not have been followed';
    const { text, advice } = gap.site;
    // Without an input that passes the limit, raising it would only make the solver's question harder.
    open.push({ gap, text: `${which}: in ${placeName(gap.site)}, ${text}.${point && advice ? ` ${advice}` : ''}` });
    // The model has no Infinity or NaN, but a replay has.
    if (point && !advice) witness ??= await search.within(condition, point);
  }
  const explained = witness !== undefined || !answer.impossible || open.length > 0;
  if (!failure && !open.some(({ gap }) => gap.site.advice)) witness ??= search.probe([hazard, runs.undecided]);

  const notes: string[] = [];
  const note = async (outcomes: Outcome[], what: string, meaning: string): Promise<void> => {
    for (const { site, guard } of outcomes) {
      const found = await solver.askSideQuestion(terms.and(decided, guard));
      if (found.impossible) continue;
      notes.push(`Some runs ${found.point ? '' : 'may '}${what} in ${placeName(site)}${example(found)}. ${meaning}`);
    }
  };
  await note(runs.throws, 'throw', 'They have no result, and count only if the hazard uses threw.');
  await note(runs.undefinedReturns, 'return undefined', 'That is neither above nor below any number.');

  const ruledOut = {
    hazard: answer.impossible ?? false,
    gaps: gaps.filter((gap) => !open.some((other) => other.gap === gap)),
  };
  const doubts = open.map(({ text }) => text);
  if (witness) {
    if (!explained)
      notes.unshift('Only rounding causes the hazard: among the reals, as in the trees, it cannot occur.');
    return { verdict: 'reachable', ...seen(witness), notes: [...doubts, ...notes], ruledOut };
  }
  if (answer.point) {
    const where = `The hazard occurs in exact arithmetic${example(answer)}`;
    doubts.unshift(`${where}, but no input that was tried causes it when replayed under JavaScript's own.`);
  }
  if (failure) doubts.unshift(failure);
  if (doubts.length > 0 || !answer.impossible) return { verdict: 'unknown', reason: doubts.join(' '), notes, ruledOut };
  const scope = assumed.known ? 'No input' : 'No input that meets the assumptions';
  return { verdict: 'unreachable', reason: `${scope} causes the hazard. Proved with ${ARITHMETIC}.`, notes, ruledOut };
}

function seen({ inputs, threw, result }: Witness): Pick<Decision, 'reason' | 'witness' | 'result'> {
  const given = writeInputs(inputs) || 'no arguments';
  const outcome = threw ? 'throws' : `returns ${result}${typeof result === 'bigint' ? 'n' : ''}`;
  return {
    reason: `With ${given} the function ${outcome}, which is the hazard. Replayed under JavaScript's own arithmetic.`,
    witness: inputs,
    ...(result !== undefined && { result }),
  };
}
