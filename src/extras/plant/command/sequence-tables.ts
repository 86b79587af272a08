// The sequences of one event tree, for people.
import { tableText } from '../../../figures/table-text.js';
import { table } from '../../../figures/table.js';
import { formatNumber } from '../../../figures/text.js';
import type { SequenceResult } from './sequences.js';
import { DIGITS, buildTables } from './tables.js';

const NOTE =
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
  return [tableText(summary), ...(details.length > 0 ? [NOTE] : []), ...details.map(tableText)].join('\n\n');
}
