// The few sentences that answer the questions of someone who has run an experiment.
import type { Table } from '../../../figures/figure.js';
import { table } from '../../../figures/table.js';
import { formatNumber } from '../../../figures/text.js';
import type { Interval } from '../../../papers/base/index.js';
import type { Dependence } from '../statistics/dependence.js';
import type { GroupComparison } from '../statistics/groups.js';
import type { ExperimentAnalysis } from '../statistics/results.js';

export const DIGITS = 4;

export const short = (value: number): string => formatNumber(value, DIGITS);

/** The question that each kind of interval answers. */
export const INTERVAL_QUESTIONS = {
  tests: 'how these versions would do on other tests',
  versions: 'how other versions would do on these tests',
  both: 'how other versions would do on other tests',
};

export const intervalText = ({ lower, upper }: Interval): string => `${short(lower)} to ${short(upper)}`;

/** What the interval of a gain allows one to say. */
export function judgeGain({ lower, upper }: Interval): 'better' | 'worse' | 'no clear difference' {
  return lower > 0 ? 'better' : upper < 0 ? 'worse' : 'no clear difference';
}

/** A p-value from its logarithm, which also serves below the smallest double. */
export function pValueText(log10: number): string {
  if (log10 > -300 || log10 === -Infinity) return formatNumber(10 ** log10, 2);
  const [mantissa, carry] = (10 ** (log10 - Math.floor(log10))).toExponential(1).split('e');
  return `${mantissa}e${Math.floor(log10) + Number(carry)}`;
}

/** A simulated or approximate p-value has no digits to show far out in the tail. */
export function dependencePValue({ method }: Dependence, pValue: number): string {
  const least = method === 'exact' ? 1e-300 : 0.001;
  return pValue < least ? `< ${least}` : formatNumber(pValue, 2);
}

function dependenceAnswer({ dependence }: ExperimentAnalysis): string {
  if (!dependence) return 'It cannot be tested without the number of tests.';
  const { ratio, verdict, observed, expected, pValue, pValueFewer, rates } = dependence;
  if (ratio === null) return 'It cannot be tested, since fewer than two versions ever failed.';
  const p = dependencePValue(dependence, verdict === 'less often' ? pValueFewer! : pValue);
  const lead = {
    'more often': 'No. They fail together more often than chance:',
    'less often': 'No. They fail together less often than chance, which helps a vote:',
    undecided: 'These data do not show otherwise, which is no proof that they do:',
  }[verdict];
  const basis = rates === 'mean' ? ' at the mean rate' : '';
  const evidence = `${short(observed)} coincident ${observed === 1 ? 'pair' : 'pairs'} against ${short(expected)} expected${basis}`;
  return `${lead} ${evidence}, a ratio of ${formatNumber(ratio, 3)} (p ${p.startsWith('<') ? p : `= ${p}`}).`;
}

function votingAnswer({ voting, moments, meanFailureProbability: mean }: ExperimentAnalysis): string {
  if (mean === 0) return 'No version failed any test, so these data give only upper bounds.';
  const { versions, k, probability, independent, upper } = voting.find((row) => row.versions >= 3) ?? voting.at(-1)!;
  if (versions === 1) {
    const both = moments.raw[1] === 0 ? 'on no test' : `with probability ${short(moments.raw[1])}`;
    return `A majority vote takes three versions. These two failed together ${both}.`;
  }
  const system = `A system that fails when ${k} of ${versions} do`;
  if (probability === 0)
    return `${system} failed no test${upper === null ? '' : `, which bounds it by ${short(upper)}`}.`;
  const gain =
    probability < mean * (1 - 1e-12)
      ? `a gain of ${formatNumber(mean / probability, 3)} times, where independence promises ${formatNumber(mean / independent, 3)}`
      : 'no gain';
  return `${system} fails with probability ${short(probability)}, against ${short(mean)} for the average version: ${gain}.`;
}

function bestVersionAnswer({ bestVersion, voting, triples, versions }: ExperimentAnalysis): string {
  if (!bestVersion) return "It cannot be told without each version's own failures.";
  const { name, failures, heldOut, votes } = bestVersion;
  const best = heldOut
    ? `The best single version, ${name}, is a pick that fails held-out tests with probability ${short(heldOut.probability)}`
    : `The best single version, ${name}, failed ${failures === 0 ? 'none' : short(failures)} of the tests that picked it`;
  if (votes.length === 0) return `There are too few versions to vote. ${best}.`;
  const systems = votes.map(({ versions: size, gain }) => ({
    label: size === versions ? `the vote of all ${size}` : `an average vote of ${size}`,
    figure: short(voting.find((row) => row.versions === size)!.probability),
    verdict: judgeGain(gain),
  }));
  const isAlwaysBeaten = systems.every(({ verdict }) => verdict === 'better');
  if (triples && triples.systems > 1) {
    systems.push({
      label: `the best triple, ${triples.best[0].names.join(' + ')},`,
      figure: `${short(triples.heldOut.probability)} on held-out tests, ${intervalText(triples.heldOut)}`,
      verdict: judgeGain(triples.gain),
    });
  }
  const verdicts = systems.map(({ verdict }) => verdict);
  let lead = verdicts.includes('no clear difference') ? 'These data do not show that.' : 'No.';
  if (verdicts.includes('better')) lead = isAlwaysBeaten ? 'Yes.' : 'Some votes do.';
  const comparisons = systems.map(
    ({ label, figure, verdict }) =>
      `${label} ${verdict === 'no clear difference' ? 'makes' : 'does'} ${verdict} (${figure})`,
  );
  return `${lead} ${best}; ${comparisons.join('; ')}.`;
}

function mixingAnswer({ first, second, gain, mixed, withinFirst, withinSecond }: GroupComparison): string {
  const pair = `${first} with ${second}`;
  if (!gain) return `${pair}: a group has too few versions to tell.`;
  const verdict = judgeGain(gain);
  const evidence = `a gain of ${short(gain.estimate)}, from ${intervalText(gain)}`;
  if (verdict === 'no clear difference') return `${pair}: no clear difference (${evidence}).`;
  // A mixed pair can beat the average of the unmixed pairs, and still lose to the better one.
  const loses = verdict === 'better' && mixed > Math.min(withinFirst!, withinSecond!);
  const caveat = loses
    ? `, though two of ${withinFirst! < withinSecond! ? first : second} failed fewer of these tests`
    : '';
  return `${pair}: a mixed pair does ${verdict} than the average unmixed one (${evidence})${caveat}.`;
}

function groupsAnswer(groups: GroupComparison[], { bootstrap }: ExperimentAnalysis): string {
  const caveat =
    ' This is about these very versions. To judge the groups in general, resample both versions and tests.';
  return groups.map(mixingAnswer).join(' ') + (bootstrap!.resample === 'tests' ? caveat : '');
}

function intervalAnswer({ bootstrap, perVersion, bestVersion }: ExperimentAnalysis): string {
  const { resample } = bootstrap!;
  const sentences = [
    `They say ${INTERVAL_QUESTIONS[resample]}.`,
    resample !== 'both' && 'A claim about programs in general needs both the versions and the tests resampled.',
    resample !== 'tests' && perVersion && `Those of actual versions and systems say ${INTERVAL_QUESTIONS.tests}.`,
    bestVersion?.heldOut && 'A held-out figure is for the best on half of the tests, scored on the other half.',
  ];
  return sentences.filter(Boolean).join(' ');
}

export function verdictTable(analysis: ExperimentAnalysis): Table {
  const { versions, tests, reading, groups } = analysis;
  const size = `${versions} versions, ${tests === null ? 'an unknown number of' : formatNumber(tests)} tests.`;
  const rows = [
    { question: 'What was read?', answer: size },
    ...(groups ? [{ question: 'Does mixing the groups help?', answer: groupsAnswer(groups, analysis) }] : []),
    { question: 'Do the versions fail independently?', answer: dependenceAnswer(analysis) },
    { question: 'What would voting buy?', answer: votingAnswer(analysis) },
    { question: 'Does a vote beat the best version?', answer: bestVersionAnswer(analysis) },
    ...(reading.length > 0 ? [{ question: 'How was it read?', answer: reading.join(' ') }] : []),
    ...(tests === null ? [] : [{ question: 'What do the intervals cover?', answer: intervalAnswer(analysis) }]),
  ];
  return table(rows, { columns: { question: 'Question', answer: 'Answer' } });
}
