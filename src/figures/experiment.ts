// An experiment's analysis in words and tables, for a terminal and for a notebook alike.
import type { Experiment, ExperimentAnalysis, SystemRanking } from '../diversity/index.js';
import { versionPairs } from '../diversity/index.js';
import { checkKeys } from '../core/index.js';
import type { Plot, Table } from './figure.js';
import { heatMap } from './heat-map.js';
import { table } from './table.js';
import { formatNumber } from './text.js';

/** The parts of an analysis, ready to `show`. A part that the experiment cannot give is an empty list. */
export interface ExperimentTables {
  /** What was read, and the answers in short. */
  verdict: Table;
  /** What to beware of. */
  warnings: Table[];
  /** How often each size of voting system fails. */
  voting: Table;
  /** Dugan's parameters. */
  faults: Table[];
  /** The moments of Eckhardt and Lee's intensity, and the fitted distribution. */
  intensity: Table;
  /** The best and the worst actual pairs and triples. */
  systems: Table[];
  /** What mixing the groups of versions is worth. */
  groups: Table[];
}

const DIGITS = 4;
const SYMBOLS = { pV: 'P_{V}', pRV: 'P_{RV}', pRAll: 'P_{RALL}' };
const INTERVAL_COLUMNS = { lower: 'Lower', upper: 'Upper', interval: 'From' };

const short = (value: number): string => formatNumber(value, DIGITS);

/** A p-value from its logarithm, which also serves below the smallest double. */
function pValueText(log10: number): string {
  if (log10 > -300 || log10 === -Infinity) return formatNumber(10 ** log10, 2);
  const [mantissa, carry] = (10 ** (log10 - Math.floor(log10))).toExponential(1).split('e');
  return `${mantissa}e${Math.floor(log10) + Number(carry)}`;
}

function intervalNote({ bootstrap }: ExperimentAnalysis, rows: { interval: string | null }[]): string {
  if (!bootstrap) return '';
  const { confidence, samples, resample, seed } = bootstrap;
  const bound = rows.some(({ interval }) => interval === 'bound')
    ? ' Where few tests failed, an exact bound stands in.'
    : '';
  return `\n${short(100 * confidence)}% intervals, from resampling the ${resample} ${samples} times with seed ${seed}.${bound}`;
}

function independenceAnswer({ independence, bootstrap }: ExperimentAnalysis): string {
  if (!independence || !bootstrap) return 'It cannot be tested without the number of tests.';
  const { observed, expected, z, pValue, log10PValue, rates } = independence;
  return (
    `${pValue < 1 - bootstrap.confidence ? 'No.' : 'These data do not show that they fail together too often.'} ` +
    `Two or more failed on ${short(observed)} tests, against ${formatNumber(expected, 5)} expected with ` +
    `${rates === 'own' ? "each version's own rate" : 'the mean rate for every version'}: ` +
    `z = ${z.toFixed(2)}, exact one-sided p = ${pValueText(log10PValue)}.`
  );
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
    probability < mean
      ? `a gain of ${formatNumber(mean / probability, 3)} times, where independence promises ${formatNumber(mean / independent, 3)}`
      : 'no gain';
  return `${system} fails with probability ${short(probability)}, against ${short(mean)} for one version: ${gain}.`;
}

function verdictTable(analysis: ExperimentAnalysis): Table {
  const { versions, tests, reading } = analysis;
  const size = `${versions} versions, ${tests === null ? 'an unknown number of' : formatNumber(tests)} tests.`;
  const rows = [
    { question: 'What was read?', answer: [size, ...reading].join(' ') },
    { question: 'Do the versions fail independently?', answer: independenceAnswer(analysis) },
    { question: 'What would voting buy?', answer: votingAnswer(analysis) },
  ];
  return table(rows, { columns: { question: 'Question', answer: 'Answer' } });
}

function intensityTable({ moments, fit }: ExperimentAnalysis): Table {
  const { intensity, goodness, quality } = fit;
  const { lower, upper } = moments.correlationInterval ?? {};
  const isBeta = typeof intensity !== 'number' && intensity.kind === 'beta';
  const edge = typeof intensity === 'number' ? 'a constant' : 'all at 0 and 1';
  const test =
    goodness &&
    `chi-square ${short(goodness.chiSquare)}, df ${goodness.degreesOfFreedom}, p = ${pValueText(goodness.log10PValue)}`;
  const lines = [
    ['Mean', short(moments.mean)],
    ['Variance', short(moments.variance)],
    [
      'Correlation of two versions',
      short(moments.correlation) + (lower === undefined ? '' : ` (${short(lower)} to ${short(upper!)})`),
    ],
    ['Fitted law', isBeta ? `Beta(${short(intensity.alpha)}, ${short(intensity.beta)})` : edge],
    ['Fit', test ? `${quality}: ${test}` : quality],
    ...fit.extrapolation.map(({ versions, probability }) => [
      `Majority of ${versions} fails, by the fit`,
      short(probability) + (quality === 'adequate' ? '' : ` (not to be relied on: the fit is ${quality})`),
    ]),
  ];
  return table(
    lines.map(([quantity, value]) => ({ quantity, value })),
    {
      columns: { quantity: 'Quantity', value: 'Value' },
      caption: "Eckhardt and Lee's intensity.",
    },
  );
}

function rankingTable(ranking: SystemRanking | null, kind: string): Table[] {
  if (!ranking) return [];
  const worst = ranking.worst.filter(({ names }) => !ranking.best.some((best) => best.names.join() === names.join()));
  // Among few systems the list of the best runs on to the worst.
  const [fewest, most] = [ranking.best[0].failures, ranking.worst[0].failures];
  const rows = [
    ...ranking.best.map((row) => ({ ...row, rank: row.failures === most && most > fewest ? 'worst' : 'best' })),
    ...worst.map((row) => ({ ...row, rank: 'worst' })),
  ];
  return [
    table(rows, {
      columns: {
        rank: 'Rank',
        names: 'Versions',
        failures: 'Failed tests',
        probability: 'Probability',
        upper: 'Upper',
      },
      digits: DIGITS,
      caption: `Actual ${kind}: ${short(ranking.neverFailed)} of ${short(ranking.systems)} failed no test.`,
    }),
  ];
}

function faultTable(analysis: ExperimentAnalysis): Table[] {
  const { faults, bootstrap } = analysis;
  if (faults.length === 0) return [];
  const rows = faults.map((row) => ({ ...row, symbol: SYMBOLS[row.parameter], raw: row.raw < 0 ? row.raw : null }));
  const columns = {
    versions: 'Versions',
    symbol: 'Parameter',
    estimate: 'Estimate',
    ...(bootstrap && INTERVAL_COLUMNS),
    ...(faults.some(({ raw }) => raw < 0) && { raw: 'Inadmissible' }),
  };
  const caption = `Dugan's parameters, for a system of each size.${intervalNote(analysis, faults)}`;
  return [table(rows, { columns, digits: DIGITS, caption })];
}

function groupTables(analysis: ExperimentAnalysis): Table[] {
  const { groups } = analysis;
  if (!groups) return [];
  const pair = { first: 'First', second: 'Second' };
  const means = { meanFirst: 'First fails', meanSecond: 'Second fails' };
  const unmixed = { withinFirst: 'Two of the first', withinSecond: 'Two of the second' };
  return [
    table(groups, {
      columns: { ...pair, ...means, covariance: 'Covariance', lower: 'Lower', upper: 'Upper' },
      digits: DIGITS,
      caption: `Littlewood and Miller's covariance of the groups' difficulty.${intervalNote(analysis, groups)}`,
    }),
    table(groups, {
      columns: { ...pair, ...unmixed, mixed: 'One of each', mixing: 'Mixing is' },
      digits: DIGITS,
      caption: 'The probability that both versions of a pair fail.',
    }),
  ];
}

/**
 * The analysis of an experiment in words and tables, ready to `show`.
 *
 * @param analysis The result of `analyzeExperiment`.
 * @example
 * const run = readExperiment('A,B,C,count\n0,0,0,90\n1,0,0,6\n1,1,0,4');
 * experimentTables(analyzeExperiment(run)).voting.rows[1].probability; // → 0.04
 */
export function experimentTables(analysis: ExperimentAnalysis): ExperimentTables {
  const { voting, warnings, bootstrap, pairs, triples } = analysis;
  const system = { versions: 'Versions', k: 'Fails at', probability: 'Probability' };
  return {
    verdict: verdictTable(analysis),
    warnings:
      warnings.length > 0
        ? [table(warnings.map((warning) => ({ Warning: warning.replace(/\b(p_)([A-Z]+)/gi, '$1{$2}') })))]
        : [],
    voting: table(voting, {
      columns: { ...system, ...(bootstrap && INTERVAL_COLUMNS), independent: 'If independent' },
      digits: DIGITS,
      caption: `The failure of a system drawn from these versions.${intervalNote(analysis, voting)}`,
    }),
    faults: faultTable(analysis),
    intensity: intensityTable(analysis),
    systems: [...rankingTable(pairs, 'pairs, which fail when both do'), ...rankingTable(triples, 'majority triples')],
    groups: groupTables(analysis),
  };
}

/**
 * A heat map of the tests that each two versions both failed. Its diagonal has each version's own failures.
 *
 * @param experiment The result of `readExperiment`, `experiment` or `simulateExperiment`.
 * @param options `caption` replaces the default caption, and `maxSteps` limits the work as for `rankSystems`.
 * @example
 * const run = readExperiment('A,B,C,count\n0,0,0,90\n1,0,0,6\n1,1,0,4');
 * coincidenceMap(run).rows[1].failures; // → 4
 */
export function coincidenceMap(experiment: Experiment, options: { caption?: string; maxSteps?: number } = {}): Plot {
  const { caption, maxSteps } = checkKeys('the options of coincidenceMap', options, ['caption', 'maxSteps']);
  const rows = versionPairs(experiment, { maxSteps }).map((row) => ({ ...row, failures: row.failures || null }));
  const plot = heatMap(rows, {
    x: 'first',
    y: 'second',
    value: 'failures',
    valueScale: 'log',
    valueLabel: 'Tests that both failed',
    xLabel: 'Version',
    yLabel: 'Version',
    caption: caption ?? "Coincident failures of each two versions. The diagonal has a version's own; white is none.",
  });
  // Small type and a tall plot leave room to name every one of some fifty versions.
  const axis = (key: string): object => ({ ...(plot.layout[key] as object), tickfont: { size: 9 }, ticks: '' });
  const crowded = experiment.versions > 20 && {
    height: 760,
    xaxis: { ...axis('xaxis'), tickangle: 90 },
    yaxis: axis('yaxis'),
  };
  return {
    ...plot,
    layout: { ...plot.layout, ...crowded },
    rows: plot.rows.map((row) => ({ ...row, failures: row.failures ?? 0 })),
  };
}
