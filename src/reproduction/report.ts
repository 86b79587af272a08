// The reproduction report, for a notebook and for a terminal.
import type { Table } from '../figures/index.js';
import { PLAIN, table, tableText, writeLabel } from '../figures/index.js';
import { reproduce } from './reproduce.js';
import type { Reproduction } from './reproduce.js';

interface Report {
  rows: (Omit<Reproduction, 'computed' | 'note'> & { computed: string; note?: number })[];
  /** A note that several figures share stands once. Its number is its place in this list, from 1. */
  notes: string[];
  tally: string;
}

/** Six digits, with a power of ten only if the printed figure has one, so that the two are easy to compare. */
function formatLikePrinted(value: number, printed: string): string {
  const rounded = Number(value.toPrecision(6));
  if (Number.isInteger(value)) return String(value);
  return /e/i.test(printed)
    ? rounded.toExponential()
    : rounded.toLocaleString('en-US', { maximumSignificantDigits: 6, useGrouping: false });
}

export function buildReport(results: readonly Reproduction[]): Report {
  const notes = [...new Set(results.map(({ note }) => note).filter(Boolean))];
  const rows = results.map(({ computed, note, ...rest }) => ({
    ...rest,
    computed: typeof computed === 'number' ? formatLikePrinted(computed, rest.printed) : computed,
    note: note ? notes.indexOf(note) + 1 : undefined,
  }));
  const counts = ['match', 'close', 'differs'].map(
    (status) => `${status} ${rows.filter((row) => row.status === status).length}`,
  );
  return { rows, notes, tally: `Printed figures: ${rows.length} (${counts.join(', ')}).` };
}

/**
 * The printed figures beside the computed ones, as tables to `show`. A second table has the notes, if there are any.
 *
 * @param prefixes The starts of the ids that are wanted, such as 'laprie/cost'. With none, every figure is given.
 * @example
 * reproductionTable('eckhardt-lee/1d/best-n')[0].rows[0].status; // → 'match'
 */
export function reproductionTable(...prefixes: string[]): Table[] {
  const { rows, notes, tally } = buildReport(reproduce(...prefixes));
  const columns = {
    what: 'Figure',
    printed: 'Printed',
    computed: 'Computed',
    status: 'Status',
    ...(notes.length > 0 && { note: 'Note' }),
  };
  const explained = notes.map((explanation, i) => ({ Note: i + 1, Explanation: explanation }));
  return [table(rows, { columns, caption: tally }), ...(notes.length > 0 ? [table(explained)] : [])];
}

export function reportText(results: readonly Reproduction[]): string {
  const { rows, notes, tally } = buildReport(results);
  const columns = { id: 'id', printed: 'printed', computed: 'computed', status: 'status', note: 'note' };
  const explained = notes.map((note, i) => `${i + 1}. ${writeLabel(note, PLAIN)}`);
  return [tableText(table(rows, { columns })), explained.join('\n'), tally].filter(Boolean).join('\n\n');
}
