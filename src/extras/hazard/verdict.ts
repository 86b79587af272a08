// The verdict. It is `unreachable` only if the assumptions can hold, and neither the hazard nor any gap can: either in
// floating point, or among the reals while a search in floating point finds no witness.
import type { DoublesProof } from './doubles/prove.js';
import { nestValues, toPlain, writeInputs, writeValue } from './evaluate.js';
import type { Point } from './logic/formula.js';
import type { Answer, Solver } from './logic/solver.js';
import { termsUnder, type Term, type Terms } from './logic/terms.js';
import type { Outcome, Runs } from './paths/runs.js';
import type { HazardAnalysis } from './result.js';
import type { Trial } from './search/sample.js';
import type { WitnessSearch } from './search/witness.js';
import { placeName } from './source/program.js';

export const ARITHMETIC = 'numbers as reals (no rounding, NaN or Infinity) and bigints as integers';

type Verdict = Pick<HazardAnalysis, 'verdict' | 'proof' | 'reason' | 'witness' | 'result' | 'nonFiniteInputs'>;

export interface Decision extends Verdict {
  notes: string[];
  /** For the trees: whether no decided run causes the hazard, and the gaps that no run falls into. */
  ruledOut: { hazard: boolean; gaps: Outcome[] };
}

interface Tools {
  terms: Terms;
  solver: Solver;
  search: WitnessSearch;
  prepareProof: () => DoublesProof | undefined;
  unroll: number;
}

/** What the solver finds when numbers are reals. */
interface Findings {
  /** Whether any input meets the assumptions. */
  domain: Answer;
  hazard: Answer;
  /** The gaps that some run may fall into, whether one surely does, and a sentence for the reader. */
  open: { gap: Outcome; isReached: boolean; text: string }[];
  /** Why one of the questions stayed open. */
  failure?: string;
  witness?: Trial;
}

/** `developed` is the hazard as the leaves of the tree state it. The cheap steps come first, and any step may settle it. */
export async function decide(tools: Tools, runs: Runs, developed: Term): Promise<Decision> {
  const { solver, search } = tools;
  let reals = await askAmongReals(tools, runs, developed, false);
  if (reals.open.some(({ gap }) => gap.site.advice)) search.maxPasses = tools.unroll;
  let witness = reals.witness ?? (reals.domain.point && search.near(reals.domain.point)) ?? search.probe(1);

  // A loop that passes its bound among the reals will do so in doubles too.
  const isHopeless = reals.domain.impossible || reals.open.some(({ gap, isReached }) => isReached && gap.site.advice);
  const doubles = witness || isHopeless ? undefined : tools.prepareProof();
  const realsSuffice = doubles?.isExact && (reals.failure !== undefined || isRuledOut(reals));
  // Each false candidate suggests that the proof is hard, and so makes a longer search worth its time.
  let candidates = 0;
  const isWitness = (point: Point): boolean => {
    witness = search.near(point) ?? search.probe(++candidates < 3 ? 1 : candidates < 6 ? 2 : 3);
    return witness !== undefined;
  };
  let proved = doubles !== undefined && !realsSuffice && (await doubles.attempt(solver, isWitness));
  if (!witness && !proved && !realsSuffice) witness = search.probe(isHopeless ? 2 : 3);
  // Even after a proof it must be known that some input meets the assumptions.
  if (!witness && (proved ? reals.domain.failure : reals.failure)) {
    reals = await askAmongReals(tools, runs, developed, true);
    witness = reals.witness;
  }
  proved ||= Boolean(doubles?.isExact) && isRuledOut(reals);

  const { domain, hazard, open, failure } = reals;
  const notes = await noteOtherEndings(tools, runs);
  const doubts = open.map(({ text }) => text);
  const ruledOut = {
    hazard: proved || Boolean(hazard.impossible),
    gaps: runs.gaps.filter((gap) => !open.some((other) => other.gap === gap)),
  };
  const decision = (verdict: Verdict): Decision => ({ ...verdict, notes, ruledOut });
  const unknown = (reason: string): Decision => decision({ verdict: 'unknown', proof: null, reason });
  const scope = runs.assumed.known ? 'No finite input' : 'No finite input that meets the assumptions';

  if (witness) {
    if (hazard.impossible && open.length === 0)
      notes.unshift('Only rounding or overflow causes the hazard: among the reals, as in the trees, it cannot occur.');
    notes.unshift(...doubts);
    return decision(describeWitness(witness));
  }
  if (domain.impossible)
    return unknown('No finite input meets the assumptions, so they prove nothing. Loosen or correct them.');
  if (proved && domain.point) {
    if (open.length > 0) notes.unshift('The proof also covers the runs that the trees leave undeveloped.');
    const reason = `${scope} causes the hazard. Proved for JavaScript's own arithmetic, with its rounding and overflow.`;
    return decision(describeProof('doubles', reason, search.findNonFinite()));
  }
  if (isRuledOut(reals)) {
    const reason = `Not proved for floating point. ${scope} causes the hazard with ${ARITHMETIC}. A search among doubles found no witness, but rounding or overflow might still cause it.`;
    return decision(describeProof('reals', reason, search.findNonFinite()));
  }
  if (hazard.point) doubts.unshift(describeUnconfirmed(runs.hazard, writeExample(search, hazard)));
  return unknown([failure ?? [], ...doubts].flat().join(' '));
}

function isRuledOut({ hazard, open, failure }: Findings): boolean {
  return Boolean(hazard.impossible) && open.length === 0 && !failure;
}

/** With `usesTimeout`, a question that a small effort does not answer is given the whole time-out. */
async function askAmongReals(
  { terms, solver, search }: Tools,
  runs: Runs,
  developed: Term,
  usesTimeout: boolean,
): Promise<Findings> {
  const ask = async (...equivalents: Term[]): Promise<Answer> => {
    let answer: Answer = {};
    for (const form of equivalents) {
      answer = await solver.attempt(form);
      if (!answer.failure) return answer;
    }
    return usesTimeout ? solver.decide(equivalents[0]) : answer;
  };
  // The solver does best on the program's form of most sums. The tree's form is easier where a sum is a mere counter.
  const hazard = await ask(runs.hazard, terms.and(runs.decided, developed));
  const domain = hazard.point ? hazard : await ask(runs.assumed);
  if (domain.impossible) return { domain, hazard: domain, open: [] };
  let witness = hazard.point && (await search.within(runs.hazard, hazard.point));
  let failure = hazard.failure ?? domain.failure;

  const open: Findings['open'] = [];
  for (const gap of runs.gaps) {
    const condition = terms.and(runs.assumed, gap.guard);
    const answer = await (witness || failure ? solver.askSideQuestion(condition) : ask(condition));
    const { impossible, point } = answer;
    if (impossible) continue;
    failure ??= answer.failure;
    const which = point
      ? `Some runs were not followed${writeExample(search, answer)}`
      : 'Some runs may not have been followed';
    const { text, advice } = gap.site;
    // Without an input that passes the limit, raising it would only make the solver's question harder.
    open.push({
      gap,
      isReached: point !== undefined,
      text: `${which}: in ${placeName(gap.site)}, ${text}.${point && advice ? ` ${advice}` : ''}`,
    });
    // The reals cannot compute with Infinity or NaN, but a replay can.
    if (point && !advice) witness ??= await search.within(condition, point);
  }
  return { domain, hazard, open, failure, witness };
}

/** Points out the runs that throw or return nothing, since a hazard on `result` passes over them. */
async function noteOtherEndings({ terms, solver, search }: Tools, runs: Runs): Promise<string[]> {
  const notes: string[] = [];
  const note = async (outcomes: Outcome[], what: string, meaning: string): Promise<void> => {
    for (const { site, guard } of outcomes) {
      const found = await solver.askSideQuestion(terms.and(runs.decided, guard));
      if (found.impossible) continue;
      notes.push(
        `Some runs ${found.point ? '' : 'may '}${what} in ${placeName(site)}${writeExample(search, found)}. ${meaning}`,
      );
    }
  };
  await note(runs.throws, 'throw', 'They have no result, and count only if the hazard uses threw.');
  await note(runs.undefinedReturns, 'return undefined', 'That is neither above nor below any number.');
  return notes;
}

function writeExample(search: WitnessSearch, { point }: Answer): string {
  return point?.size ? ` (as for ${writeInputs(search.rounded(point))})` : '';
}

/** Why a solution of the solver is no witness. */
function describeUnconfirmed(hazard: Term, example: string): string {
  const calls = termsUnder([hazard]).filter(({ operation, name }) => operation === 'builtin' && name !== 'Math.sqrt');
  const names = [...new Set(calls.map(({ name }) => name))].join(', ');
  const doubt = names
    ? `The solver knows too little of ${names} to rule the hazard out`
    : `The hazard occurs in exact arithmetic${example}`;
  return `${doubt}, but no input that was tried causes it when replayed under JavaScript's own arithmetic.`;
}

function describeProof(proof: Verdict['proof'], reason: string, nonFinite: Trial | undefined): Verdict {
  if (!nonFinite) return { verdict: 'unreachable', proof, reason };
  const nonFiniteInputs = writeInputs(nonFinite.inputs);
  return {
    verdict: 'unreachable',
    proof,
    reason: `${reason} An input that is not finite does cause it: ${nonFiniteInputs}.`,
    nonFiniteInputs,
  };
}

function describeWitness({ inputs, threw, result: value }: Trial): Verdict {
  const [witness, result] = [nestValues(inputs), toPlain(value)];
  const outcome = threw ? 'throws' : `returns ${writeValue(result)}`;
  return {
    verdict: 'reachable',
    proof: null,
    reason: `With ${writeInputs(witness) || 'no arguments'} the function ${outcome}, which is the hazard. Replayed under JavaScript's own arithmetic.`,
    witness,
    ...(result !== undefined && { result }),
  };
}
