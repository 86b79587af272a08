// Software fault tree analysis: Dugan (1996), section 15.4, after Leveson, Cha and Shimeall (1991).
import {
  FaultbookError,
  checkInteger,
  checkKeys,
  checkList,
  checkPositive,
  listed,
  refuse,
} from '../../papers/base/index.js';
import { DoublesProof } from './doubles/prove.js';
import { DoubleTerms } from './doubles/terms.js';
import { hazardOccurs } from './evaluate.js';
import { Solver } from './logic/solver.js';
import { Terms } from './logic/terms.js';
import { withSession } from './logic/z3.js';
import { followRuns } from './paths/runs.js';
import type { HazardAnalysis, HazardOptions, OptionFormatter } from './result.js';
import { WitnessSearch } from './search/witness.js';
import { unlessRefused } from './source/names.js';
import type { Input } from './source/program.js';
import { readQuestion } from './source/question.js';
import { developTree } from './tree/develop.js';
import { finishTrees, hazardPart } from './tree/trees.js';
import { ARITHMETIC, decide } from './verdict.js';

/** JavaScript's timers overflow at 2^31 milliseconds. */
const LONGEST_TIMEOUT = 1e6;
const OPTIONS = ['function', 'when', 'assume', 'unroll', 'timeout', 'maxSteps', 'maxNodes', 'file'] as const;

/**
 * Finds inputs with which a function causes a hazard, or proves that there are none, and derives the fault tree.
 *
 * Nothing in the source is run. Code that is not modelled is refused with its line. It needs Node.
 *
 * @param source The text of a TypeScript or JavaScript file.
 * @param options The function, the hazard, any assumptions, and limits.
 * @example
 * const source = 'function dose(kg: number) { return Math.min(15 * kg, 1000); }';
 * const analysis = await analyzeHazard(source, { function: 'dose', when: 'result > 900' });
 * analysis.verdict; // → 'reachable'
 * analysis.condition; // → 'kg > 60'
 */
export function analyzeHazard(source: string, options: HazardOptions): Promise<HazardAnalysis> {
  return runHazardAnalysis(source, options, (option) => option);
}

/** The same, with `formatOption` to write the options that the result advises. The command line names its flags with it. */
export async function runHazardAnalysis(
  source: string,
  options: HazardOptions,
  formatOption: OptionFormatter,
): Promise<HazardAnalysis> {
  if (typeof source !== 'string') refuse('source', source, 'the text of a TypeScript or JavaScript file');
  checkKeys('the options of analyzeHazard', options, OPTIONS);
  try {
    return await analyze(source, options, formatOption);
  } catch (error) {
    if (!(error instanceof RangeError && /call stack/.test(error.message))) throw error;
    throw new FaultbookError(
      (formatOption) =>
        `The unrolled code is nested too deeply to follow. Lower the option ${formatOption('unroll')}, or split the function.`,
      { file: options.file, code: 'limit', option: 'unroll' },
    );
  }
}

function checkText(name: string, value: unknown, allowed: string): string {
  return typeof value === 'string' && value.trim() !== '' ? value : refuse(name, value, allowed);
}

async function analyze(source: string, options: HazardOptions, formatOption: OptionFormatter): Promise<HazardAnalysis> {
  const { assume = [], unroll = 16, timeout = 10, maxSteps = 10_000, maxNodes = 5000, file } = options;
  const name = checkText('function', options.function, 'the name of a function');
  const when = checkText('when', options.when, 'an expression such as "result > 14"');
  const assumptions = checkList('assume', typeof assume === 'string' ? [assume] : assume, 0).map((text) =>
    checkText('Each assumption', text, 'an expression such as "x >= 0"'),
  );
  checkInteger('unroll', unroll);
  if (checkPositive('timeout', timeout) > LONGEST_TIMEOUT)
    refuse('timeout', timeout, `at most ${LONGEST_TIMEOUT} seconds`);
  checkInteger('maxSteps', maxSteps, 1);
  checkInteger('maxNodes', maxNodes, 1);

  const question = await readQuestion(source, { name, when, assumptions, file });
  const terms = new Terms();
  const runs = followRuns(terms, question, { unroll, maxSteps }, formatOption);
  const top = developTree(terms, runs, { text: `Hazard in ${name}:\n${when}` }, maxNodes);
  const inputs = Object.fromEntries(question.inputs.map(({ name, type }) => [name, type]));
  return withSession(async (session) => {
    const solver = new Solver(session, runs.inputs, timeout, formatOption);
    const search = new WitnessSearch(terms, solver, question, runs, maxSteps);
    const prepareProof = (): DoublesProof | undefined => {
      const doubles = new DoubleTerms();
      // Code that no run reaches among the reals may be refused here. That costs only this proof.
      return unlessRefused(
        () => new DoublesProof(doubles, followRuns(doubles, question, { unroll, maxSteps }, formatOption)),
      );
    };
    const tools = { terms, solver, search, prepareProof, unroll };
    const { ruledOut, ...decision } = await decide(tools, runs, hazardPart(terms, top).holds);
    const proved = top.inputs.filter(({ kind, site }) =>
      kind === 'gap' ? ruledOut.gaps.some((gap) => gap.site === site) : ruledOut.hazard,
    );
    const trees = await finishTrees({ terms, solver, ...runs }, top, proved);
    if (solver.gaveUp)
      decision.notes.push('The trees are right, but too large or too hard to mark and reduce in full.');
    solver.close();
    if (decision.verdict === 'unreachable') decision.notes.push(...describeTypeLimits(question.inputs));
    const analysis = { ...decision, arithmetic: ARITHMETIC, inputs, ...trees };
    if (analysis.witness && hazardOccurs(analysis, analysis.witness) === false)
      analysis.condition += ' (in exact arithmetic; rounding or overflow adds the witness)';
    return analysis;
  });
}

/** What a proof takes for granted about the types of the inputs. A caller in plain JavaScript may pass anything. */
function describeTypeLimits(inputs: Input[]): string[] {
  const untyped = inputs.filter(({ presumed }) => presumed).map(({ name }) => name);
  return [
    ...(untyped.length > 0
      ? [
          `No type is stated for ${listed(untyped)}. The proof is for numbers, not for a missing argument or another type.`,
        ]
      : []),
    ...inputs.flatMap(({ name, values }) =>
      values ? `The proof is for the values that the type of ${name} lists: ${listed(values.map(String))}.` : [],
    ),
  ];
}
