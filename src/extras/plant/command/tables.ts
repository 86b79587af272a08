// The results of top gates and of sequences, as text for a terminal.
import type { Table } from '../../../figures/figure.js';
import { tableText } from '../../../figures/table-text.js';
import { table } from '../../../figures/table.js';
import { formatNumber } from '../../../figures/text.js';
import { listed } from '../../../papers/base/index.js';
import type { MissionAverages } from '../averages/mission-averages.js';
import type { SequenceResult } from './analyze-tree.js';
import type { Result } from './result.js';

const DIGITS = 10;

export function resultText(result: Result): string {
  return [writeSummary(result), ...buildTables(result).map(tableText)].join('\n\n');
}

function writeSummary(result: Result): string {
  const { top, label, time, probability, bounds, simulation, missing, commonCauseDivides, mttf, cutSets } = result;
  const hours = `${formatNumber(time, DIGITS)} ${time === 1 ? 'hour' : 'hours'}`;
  const atTime = time === Infinity ? 'Probability in the long run' : `Probability at ${hours}`;
  const lines = [['Top event', label === undefined ? top : `${top}: ${label}`]];
  if (probability !== undefined) lines.push([atTime, formatNumber(probability, DIGITS)]);
  // Rounding must not move a bound inwards, so these keep every digit.
  else if (bounds) lines.push([atTime, `from ${bounds.lower} to ${bounds.upper}`]);
  else if (simulation) lines.push([atTime, 'simulated only']);
  if (simulation) {
    const { estimate, lower, upper, failures, samples } = simulation;
    const [middle, from, to] = [estimate, lower, upper].map((value) => formatNumber(value, 4));
    const trials = `${formatNumber(failures)} of ${formatNumber(samples)} trials`;
    lines.push(['Simulated estimate', `${middle} (95% confidence interval ${from} to ${to}; ${trials})`]);
  }
  if (missing) lines.push(['Probability', `not computed: none is given for ${listed(missing, 6)}`]);
  if (mttf !== undefined) {
    const divided =
      commonCauseDivides === 'both' ? 'the rate, or the probability where they have none' : `the ${commonCauseDivides}`;
    const note = commonCauseDivides ? ` (common-cause groups divide ${divided})` : '';
    lines.push(['Mean time to failure', `${formatNumber(mttf, DIGITS)} hours${note}`]);
  }
  if (result.averages) lines.push(...describeAverages(result.averages));
  if (cutSets) lines.push(['Minimal cut sets', formatNumber(cutSets.count)]);
  const width = Math.max(...lines.map(([name]) => name.length));
  return lines.map(([name, value]) => `${name.padEnd(width)}  ${value}`).join('\n');
}

function describeAverages({ unavailability, sil, failureFrequency, meanDownTime }: MissionAverages): string[][] {
  const band = sil === 0 ? 'too high for any SIL' : `within the target of SIL ${sil}`;
  const withUnit = (value: number | null, unit: string): string =>
    value === null ? 'not defined' : `${formatNumber(value, DIGITS)} ${unit}`;
  return [
    ['Mean unavailability (PFDavg)', `${formatNumber(unavailability, DIGITS)} (IEC 61508, low demand: ${band})`],
    ['Failure frequency', withUnit(failureFrequency, 'per hour')],
    ['Mean down time', withUnit(meanDownTime, 'hours')],
  ];
}

function buildTables({ cutSets, importance, uncertainty }: Partial<Result>): Table[] {
  const tables: Table[] = [];
  if (cutSets) {
    const sets = cutSets.mostProbable.map(({ events, probability, factor }) => ({
      probability,
      factor: factor ?? 1,
      events: events.join(', ') || '(none needed)',
    }));
    const columns = { ...(sets.some(({ factor }) => factor !== 1) && { factor: 'Factor' }), events: 'Events' };
    tables.push(
      table(cutSets.byOrder, { caption: 'Minimal cut sets by order', columns: { order: 'Order', count: 'Count' } }),
      cutSets.rankedBy === 'order'
        ? table(sets, { caption: 'Smallest cut sets', columns })
        : table(sets, { caption: 'Most probable cut sets', columns: { probability: 'Probability', ...columns } }),
    );
  }
  if (importance) {
    const columns = {
      event: 'Event',
      probability: 'Probability',
      birnbaum: 'Birnbaum',
      criticality: 'Criticality',
      diagnostic: 'Diagnostic',
      fussellVesely: 'Fussell-Vesely',
      raw: 'RAW',
      rrw: 'RRW',
    };
    tables.push(table(importance, { caption: 'Importance, the most critical event first', columns, digits: 4 }));
  }
  if (uncertainty) {
    const columns = {
      mean: 'Mean',
      standardError: 'Standard error',
      standardDeviation: 'Standard deviation',
      lower: '5%',
      median: 'Median',
      upper: '95%',
    };
    const caption = `Uncertainty of the probability, from ${formatNumber(uncertainty.samples)} samples`;
    tables.push(table([uncertainty], { caption, columns, digits: 4 }));
  }
  return tables.filter(({ rows }) => rows.length > 0);
}

const CUT_SET_NOTE =
  "A cut set's probability is the product of its events' probabilities and of any factor on its path.\n" +
  "It leaves out that the other functions work, so it can be above the sequence's probability.";

export function sequencesText(results: SequenceResult[]): string {
  const [{ initiatingEvent, time }] = results;
  const rows = results.map(({ sequence, probability, bounds, frequency, cutSets }) => ({
    sequence,
    // Rounding must not move a bound inwards, so bounds keep every digit.
    probability: probability ?? (bounds ? `from ${bounds.lower} to ${bounds.upper}` : 'not computed'),
    frequency,
    count: cutSets === null ? 'past the limit' : cutSets?.count,
  }));
  const columns = {
    sequence: 'Sequence',
    probability: 'Probability',
    ...(rows.some(({ frequency }) => frequency !== undefined) && { frequency: 'Frequency' }),
    ...(rows.some(({ count }) => count !== undefined) && { count: 'Minimal cut sets' }),
  };
  const when = time === Infinity ? 'in the long run' : `at ${formatNumber(time, DIGITS)} hour${time === 1 ? '' : 's'}`;
  const summary = table(rows, { caption: `Sequences of ${initiatingEvent}, ${when}`, columns, digits: DIGITS });
  const details = results.flatMap(({ sequence, cutSets }) =>
    buildTables({ cutSets: cutSets ?? undefined }).map((one) => ({ ...one, caption: `${sequence}: ${one.caption}` })),
  );
  return [tableText(summary), ...(details.length > 0 ? [CUT_SET_NOTE] : []), ...details.map(tableText)].join('\n\n');
}
