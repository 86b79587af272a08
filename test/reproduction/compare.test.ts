import { expect, it } from 'vitest';
import { readPrinted } from '../../src/reproduction/compare.js';
import { reproduce, reproductionTable } from '../../src/reproduction/index.js';

it.each([
  ['3.90e-5', 3.9e-5, 1e-7],
  ['3.90E-05', 3.9e-5, 1e-7],
  ['1.2D-5', 1.2e-5, 1e-6],
  ['1.2 × 10^-5', 1.2e-5, 1e-6],
  ['1.2x10^(-5)', 1.2e-5, 1e-6],
  ['1.2·10⁻⁵', 1.2e-5, 1e-6],
  ['1.2\u00a0×\u00a010−5', 1.2e-5, 1e-6],
  ['$1.2 \\times 10^{-5}$', 1.2e-5, 1e-6],
  ['1.2 * 10**-5', 1.2e-5, 1e-6],
  ['1.2 10^-5', 1.2e-5, 1e-6],
  ['10^-9', 1e-9, 1e-9],
  ['10⁴', 1e4, 1e4],
  ['9,333', 9333, 1],
  ['9{,}333.5', 9333.5, 0.1],
  ['1\u2009234\u2009567', 1234567, 1],
  ['0.000 012', 1.2e-5, 1e-6],
  ['3.1%', 0.031, 0.001],
  ['3.10 \\%', 0.031, 0.0001],
  ['.003', 0.003, 0.001],
  [' −0.50 ', -0.5, 0.01],
  ['0', 0, 1],
])('reads %s, and the worth of its last digit', (printed, value, unit) => {
  expect(readPrinted(printed)).toMatchObject({ value, unit });
});

it.each([
  '0,5',
  '0,333',
  '1,23',
  '1.234,5',
  '',
  '.',
  'e5',
  '10-5',
  '1.2 × 105',
  '2^10',
  '110^2',
  '< 0.1',
  '1/3',
  '1, 2',
  '0x10',
])('does not guess what %s is', (printed) => {
  expect(() => reproduce([{ id: 'mine', printed, computed: 1 }])).toThrow(/printed value of "mine" must be one number/);
});

it("judges the user's rows as it judges ours", () => {
  const ours = reproduce('laprie');
  const own = reproduce(ours.map(({ id, printed, computed }) => ({ id, printed, computed })));
  expect(own.map(({ status }) => status)).toEqual(ours.map(({ status }) => status));
  const status = (computed) => reproduce([{ id: 'a', printed: '3.1%', computed }])[0].status;
  expect([0.0314, 0.032, 0.033, 3.1].map(status)).toEqual(['match', 'close', 'differs', 'differs']);
  expect(reproduce([])).toEqual([]);
});

it('writes each computed value in the form of the printed one, with the notes', () => {
  const [figures, notes] = reproductionTable([
    { id: 'a', printed: '3.1%', computed: 0.0312345678 },
    { id: 'b', what: 'Failure', printed: '1.2 × 10^-5', computed: 2e-5, note: 'Perhaps per hour.' },
    { id: 'c', printed: '0.99999998', computed: 0.999999981 },
    { id: 'd', printed: '9,333', computed: 9333n },
  ]);
  expect(figures.rows.map(({ what, computed, status }) => [what, computed, status])).toEqual([
    ['a', '3.12346%', 'match'],
    ['Failure', '2e-5', 'differs'],
    ['c', '0.99999998', 'match'],
    ['d', '9333', 'match'],
  ]);
  expect(figures.caption).toBe('Printed figures that match: 3 of 4.');
  expect(notes.rows).toEqual([{ Note: 1, Explanation: 'Perhaps per hour.' }]);
});

it.each([
  [{ id: 'a', printed: 3.9e-5, computed: 1 }, /printed value of "a" must be a text.*last zeros/],
  [{ id: 'a', printed: '1', computed: NaN }, /computed value of "a" must be a number/],
  [{ id: 'a', printed: '1.2', computed: '1.21' }, /computed value of "a" must be a number/],
  [{ id: 'a', printed: '1' }, /computed value of "a" must be a number/],
  [{ printed: '1', computed: 1 }, /id of row 1 must be a text/],
])('names what is wrong with a row (%#)', (row, message) => {
  expect(() => reproduce([row])).toThrow(message);
});
