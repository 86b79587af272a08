// An experiment's analysis in words and tables, for a terminal and for a notebook alike.
import type { Plot, Row, Table } from '../../../figures/figure.js';
import { heatMap } from '../../../figures/heat-map.js';
import { table } from '../../../figures/table.js';
import { checkKeys } from '../../../papers/base/index.js';
import type { Experiment } from '../statistics/model.js';
import type { ExperimentAnalysis } from '../statistics/results.js';
import { versionPairs, type SystemRanking } from '../statistics/systems.js';
import {
  DIGITS,
  INTERVAL_QUESTIONS,
  dependencePValue,
  intervalText,
  judgeGain,
  pValueText,
  short,
  verdictTable,
} from './verdict.js';

/** The parts of an analysis, ready to `show`. A part that the experiment cannot give is an empty list. */
export interface ExperimentTables {
  /** The answers in short: what was read, whether the versions are independent, and what a vote is worth. */
  verdict: Table;
  /** What to beware of. */
  warnings: Table[];
  /** How often each size of voting system fails. */
  voting: Table;
  /** How often each version fails alone. */
  versions: Table[];
  /** The counts and p-values behind the verdict on independence. */
  dependence: Table[];
  /** Dugan's parameters. */
  faults: Table[];
  /** The moments of Eckhardt and Lee's intensity, and the fitted distribution. */
  intensity: Table;
  /** The best and the worst actual pairs and triples, and then how the best do on tests that did not pick them. */
  systems: Table[];
  /** What mixing the groups of versions is worth: the covariances, the pairs, the gains and the triples. */
  groups: Table[];
}

const SYMBOLS = { pV: 'P_{V}', pRV: 'P_{RV}', pRAll: 'P_{RALL}' };
const ENDS = { lower: 'Lower', upper: 'Upper' };
const INTERVAL_COLUMNS = { ...ENDS, interval: 'From' };

function intervalNote({ bootstrap }: ExperimentAnalysis, rows: { interval: string | null }[]): string {
  if (!bootstrap) return '';
  const { confidence, samples, resample, seed } = bootstrap;
  const what = resample === 'both' ? 'versions and the tests' : resample;
  const bound = rows.some(({ interval }) => interval === 'bound')
    ? '\nWhere few tests failed, an exact bound stands in.'
    : '';
  return `\n${short(100 * confidence)}% intervals say ${INTERVAL_QUESTIONS[resample]}.\nThey come from resampling the ${what} ${samples} times with seed ${seed}.${bound}`;
}

/** A table of intervals, with a further column that marks the rough ones if there are any. */
function intervalTable(rows: { rough: boolean }[], columns: Record<string, string>, caption: string): Table {
  return table<Row>(
    rows.map((row) => ({ ...row, note: row.rough ? 'rough' : null })),
    { columns: { ...columns, ...(rows.some(({ rough }) => rough) && { note: 'Note' }) }, digits: DIGITS, caption },
  );
}

/** Hides a column that would mislead a reader. It stays in the rows, for programs that read them. */
function hideColumn(made: Table, hidden: string): Table {
  return { ...made, columns: made.columns.filter(({ key }) => key !== hidden) };
}

function versionTable({ perVersion, bootstrap }: ExperimentAnalysis): Table[] {
  if (!perVersion) return [];
  const columns = { name: 'Version', failures: 'Failed tests', probability: 'Probability', ...ENDS };
  const caption =
    `Each version alone, the best first, with exact ${short(100 * bootstrap!.confidence)}% intervals.\n` +
    'Each holds for a version chosen beforehand. The first rows are partly the luckiest.';
  return [
    table(
      perVersion.toSorted((a, b) => a.failures - b.failures),
      { columns, digits: DIGITS, caption },
    ),
  ];
}

function dependenceTable({ dependence, independence }: ExperimentAnalysis): Table[] {
  if (!dependence || !independence) return [];
  const rows = [
    {
      ...dependence,
      count: 'Pairs of versions that failed the same test',
      p: dependencePValue(dependence, dependence.pValue),
    },
    {
      ...independence,
      count: `Tests that two or more failed (z = ${independence.z.toFixed(2)})`,
      p: pValueText(independence.log10PValue),
    },
  ];
  const caption =
    'Coincident failures, against what independence predicts.\n' +
    "The second count is Knight and Leveson's. It can show dependence only while failures are rare.";
  const columns = { count: 'Count', observed: 'Observed', expected: 'Expected', p: 'One-sided p' };
  return [table(rows, { columns, digits: DIGITS + 1, caption })];
}

function intensityTable({ moments, fit, tie }: ExperimentAnalysis): Table {
  const { intensity, goodness, quality } = fit;
  const interval = moments.correlationInterval;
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
      short(moments.correlation) + (interval ? ` (${intervalText(interval)}${interval.rough ? ', rough' : ''})` : ''),
    ],
    ['Fitted law', isBeta ? `Beta(${short(intensity.alpha)}, ${short(intensity.beta)})` : edge],
    ['Fit', test ? `${quality}: ${test}` : quality],
    ...fit.extrapolation.map(({ versions, probability }) => [
      `Majority of ${versions} fails${versions % 2 === 0 ? ` (a tie ${tie})` : ''}, by the fit`,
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
  const columns = { rank: 'Rank', names: 'Versions', failures: 'Failed tests', probability: 'Share', upper: 'Upper' };
  const caption =
    `Actual ${kind}: ${short(ranking.neverFailed)} of ${short(ranking.systems)} failed no test.\n` +
    'These are scores on the tests that ranked them, which flatter the best.';
  return [hideColumn(table(rows, { columns, digits: DIGITS, caption }), 'upper')];
}

function heldOutTable({ bestVersion, pairs, triples, bootstrap }: ExperimentAnalysis): Table[] {
  if (!bestVersion?.heldOut) return [];
  const rows = Object.entries({ version: bestVersion, pair: pairs, triple: triples }).flatMap(([system, part]) =>
    part ? [{ system, ...part.heldOut, verdict: 'gain' in part ? judgeGain(part.gain) : null }] : [],
  );
  const columns = { system: 'The best', probability: 'Probability', ...ENDS, verdict: 'Against the best version' };
  const caption =
    'What to expect of the best: each is picked on half of the tests, and scored on the other half.\n' +
    `${short(100 * bootstrap!.confidence)}% intervals say ${INTERVAL_QUESTIONS.tests}.`;
  return [table(rows, { columns, digits: DIGITS, caption })];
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
  const doubt =
    analysis.faultFit?.quality === 'poor' ? ` Her model fits all ${analysis.versions} versions poorly.` : '';
  const caption = `Dugan's parameters, for a system of each size.${doubt}${intervalNote(analysis, faults)}`;
  return [intervalTable(rows, columns, caption)];
}

function groupTables(analysis: ExperimentAnalysis): Table[] {
  const { groups } = analysis;
  if (!groups) return [];
  const pair = { first: 'First', second: 'Second' };
  const means = { meanFirst: 'First fails', meanSecond: 'Second fails' };
  const unmixed = { withinFirst: 'Two of the first', withinSecond: 'Two of the second' };
  const { confidence, resample } = analysis.bootstrap!;
  const gains = groups.map((row) => ({
    ...row,
    estimate: null,
    lower: null,
    upper: null,
    ...row.gain,
    verdict: row.gain && judgeGain(row.gain),
  }));
  // Where the gain is not clear, the order of the three figures may be chance.
  const judged = groups.map((row, i) => ({
    ...row,
    order: gains[i].verdict === 'better' || gains[i].verdict === 'worse' ? row.mixing : gains[i].verdict,
  }));
  const pairs = table(judged, {
    columns: { ...pair, ...unmixed, mixed: 'One of each', mixing: 'Mixing', order: 'Mixing was' },
    digits: DIGITS,
    caption: 'The share of these tests that both versions of a pair failed.',
  });
  return [
    intervalTable(
      groups,
      { ...pair, ...means, covariance: 'Covariance', ...ENDS },
      `Littlewood and Miller's covariance of the groups' difficulty.${intervalNote(analysis, groups)}`,
    ),
    hideColumn(pairs, 'mixing'),
    table(gains, {
      columns: { ...pair, estimate: 'Gain', ...ENDS, verdict: 'Mixing' },
      digits: DIGITS,
      caption:
        'The gain from mixing: the mean failure probability of the unmixed pairs, less that of a mixed pair.\n' +
        `${short(100 * confidence)}% intervals say ${INTERVAL_QUESTIONS[resample]}.`,
    }),
    table(
      groups.map((row) => ({ ...row, ...row.triples })),
      {
        columns: { first: 'A', second: 'B', AAA: 'AAA', AAB: 'AAB', ABB: 'ABB', BBB: 'BBB' },
        digits: DIGITS,
        caption: 'The share of these tests that a majority triple failed, by its make-up.',
      },
    ),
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
    voting: intervalTable(
      voting,
      { ...system, ...(bootstrap && INTERVAL_COLUMNS), independent: 'If independent' },
      `The failure of a system drawn from these versions.${intervalNote(analysis, voting)}`,
    ),
    versions: versionTable(analysis),
    dependence: dependenceTable(analysis),
    faults: faultTable(analysis),
    intensity: intensityTable(analysis),
    systems: [
      ...rankingTable(pairs, `pairs, which fail when ${analysis.tie === 'fails' ? 'either does' : 'both do'}`),
      ...rankingTable(triples, 'majority triples'),
      ...heldOutTable(analysis),
    ],
    groups: groupTables(analysis),
  };
}

/**
 * A heat map of the tests that each two versions both failed. Its diagonal has each version's own failures.
 *
 * @param experiment The result of `readExperiment`, `experiment` or `simulateExperiment`.
 * @param options The caption, and the limit on the work.
 * @example
 * const run = readExperiment('A,B,C,count\n0,0,0,90\n1,0,0,6\n1,1,0,4');
 * coincidenceMap(run).rows[1].failures; // → 4
 */
export function coincidenceMap(
  experiment: Experiment,
  options: {
    /** Replaces the default caption, which says how to read the map. */
    caption?: string;
    /** The limit on the work; 3e9 steps by default, as for `rankSystems`. */
    maxSteps?: number;
  } = {},
): Plot {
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
