import type { Table } from '../figures/figure.js';
import { table } from '../figures/table.js';
import { formatNumber } from '../figures/text.js';
import type { Reproduction } from './reproduce.js';
import { reproduce } from './reproduce.js';

/** "12 printed figures: 9 match, 1 close, 2 differ." */
export function tally(results: readonly Reproduction[]): string {
  const count = (status: string): number => results.filter((result) => result.status === status).length;
  return `${results.length} printed figures: ${count('match')} match, ${count('close')} close, ${count('differs')} different.`;
}

/** Each distinct note with its number, so that a note shared by several figures stands once. */
export function numberedNotes(results: readonly Reproduction[]): Map<string, number> {
  const notes = new Set(results.map(({ note }) => note).filter(Boolean));
  return new Map([...notes].map((note, i) => [note, i + 1]));
}

/** The printed figures whose id starts with one of the prefixes, beside the computed ones; then the notes, if any. */
export function reproductionTable(...prefixes: string[]): Table[] {
  const results = reproduce(...prefixes);
  const notes = numberedNotes(results);
  const rows = results.map(({ what, printed, computed, status, note }) => ({
    figure: what,
    printed,
    computed: typeof computed === 'number' ? formatNumber(computed) : computed,
    status,
    note: notes.get(note),
  }));
  const explained = [...notes].map(([explanation, note]) => ({ note, explanation }));
  return [table(rows, { caption: tally(results) }), ...(notes.size > 0 ? [table(explained)] : [])];
}
