import { expect, it } from 'vitest';
import { CORRECTIONS } from './corrections.js';
import { differences } from './differences.js';

const was = {
  note: 'Old words.',
  counts: [3, 1],
  rows: [
    { t: 1, p: 1e-300 },
    { t: 2, p: 0.5 },
  ],
};
const changesTo = (is, corrections = []) => differences(was, { ...was, ...is }, 'x', corrections);

it('accepts new keys, rows and columns, other words, and a change past the tenth digit', () => {
  const rows = [{ t: 0, p: 0 }, { t: 2, p: 0.5 + 1e-12, q: 1 }, was.rows[0]];
  expect(changesTo({ note: 'New words.', more: 1, rows })).toEqual([]);
});

it.each([
  ['a tiny number that became 0', { rows: [{ t: 1, p: 0 }, was.rows[1]] }, 'x.rows.p: was 1e-300, is 0'],
  [
    'a change in the eighth digit',
    { rows: [was.rows[0], { t: 2, p: 0.50000001 }] },
    'x.rows.p: was 0.5, is 0.50000001',
  ],
  ['a lost row', { rows: [was.rows[0]] }, 'x.rows: was {"t":2,"p":0.5}, is undefined'],
  ['a lost key', { note: undefined }, 'x.note: was "Old words.", is undefined'],
  ['numbers in another order', { counts: [1, 3] }, 'x.counts: was [3,1], is [1,3]'],
])('finds %s', (_, is, line) => expect(changesTo(is)).toEqual([line]));

it('finds values that went to another row', () => {
  expect(
    changesTo({
      rows: [
        { t: 2, p: 1e-300 },
        { t: 1, p: 0.5 },
      ],
    }),
  ).not.toEqual([]);
});

it('passes over the places of a correction, and no others', () => {
  const changed = { counts: [4, 1], rows: [was.rows[0], { t: 2, p: 0.6 }] };
  expect(changesTo(changed, [{ places: ['*.rows.p'] }])).toEqual(['x.counts: was [3,1], is [4,1]']);
});

it('has a reason for each correction', () => {
  expect(CORRECTIONS.filter(({ reason }) => !/\w+ \w+/.test(reason ?? ''))).toEqual([]);
});
