// The few sentences that answer the questions of someone who has run an experiment.
import type { Table } from '../../../figures/figure.js';
import { table } from '../../../figures/table.js';
import { formatNumber } from '../../../figures/text.js';
import type { Dependence } from '../statistics/dependence.js';
import type { ExperimentAnalysis } from '../statistics/results.js';

export const DIGITS = 4;

export const short = (value: number): string => formatNumber(value, DIGITS);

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
  const { name, probability: alone, upper } = bestVersion;
  if (alone === 0) {
    return `Not on these tests. The best single version, ${name}, failed none, which bounds its probability by ${short(upper)}.`;
  }
  const best = `The best single version, ${name}, fails with probability ${short(alone)}`;
  const votes = voting.filter((row) => row.versions > 1);
  if (votes.length === 0) return `There are too few versions to vote. ${best}.`;
  const compare = (probability: number): string =>
    Math.abs(probability - alone) <= 1e-12 * alone ? 'the same' : probability < alone ? 'better' : 'worse';
  const rows = [...new Set([votes.find((row) => row.versions >= 3) ?? votes[0], votes.at(-1)!])];
  const systems = rows.map(({ versions: size, probability }) => ({
    label: size === versions ? `the vote of all ${size}` : `an average vote of ${size}`,
    probability,
  }));
  const isBeaten = systems.map(({ probability }) => compare(probability) === 'better');
  if (triples && triples.systems > 1) {
    systems.push({
      label: `the best triple, ${triples.best[0].names.join(' + ')},`,
      probability: triples.best[0].probability,
    });
  }
  const canWin = systems.some(({ probability }) => compare(probability) === 'better');
  const lead = isBeaten.every(Boolean) ? 'Yes.' : canWin ? 'Only some votes do.' : 'No.';
  const comparisons = systems.map(
    ({ label, probability }) => `${label} does ${compare(probability)} (${short(probability)})`,
  );
  return `${lead} ${best}; ${comparisons.join('; ')}.`;
}

export function verdictTable(analysis: ExperimentAnalysis): Table {
  const { versions, tests, reading } = analysis;
  const size = `${versions} versions, ${tests === null ? 'an unknown number of' : formatNumber(tests)} tests.`;
  const rows = [
    { question: 'What was read?', answer: size },
    { question: 'Do the versions fail independently?', answer: dependenceAnswer(analysis) },
    { question: 'What would voting buy?', answer: votingAnswer(analysis) },
    { question: 'Does a vote beat the best version?', answer: bestVersionAnswer(analysis) },
    ...(reading.length > 0 ? [{ question: 'How was it read?', answer: reading.join(' ') }] : []),
  ];
  return table(rows, { columns: { question: 'Question', answer: 'Answer' } });
}
