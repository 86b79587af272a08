import fc from 'fast-check';
import { expect, it } from 'vitest';
import { answer, judge, readNumber, scramble, unscramble } from '../../../src/workbench/cells/answers.js';

it.each([
  ...[
    '1.2e-5',
    '1,2e-5',
    '1.2E-05',
    '1.2 × 10^-5',
    '1.2x10^(−5)',
    '1,2 · 10⁻⁵',
    '1.2*10**-5',
    '1.2×10^{-5}',
    '0.0012%',
    '0,0012 %',
    '= .000012',
  ].map((text) => [text, [1.2e-5]]),
  ['10^-3', [1e-3]],
  ['-10^2', [-100]],
  ['3/4', [0.75]],
  ['12 345.5', [12345.5]],
  ['1.234.567', [1234567]],
  ['1,234', [1234, 1.234]],
  ['0,123', [0.123]],
  ['∞', [Infinity]],
  ...['', 'about 3', '1.2.3', '1e', '2 × 10', '0x10', '1/2/3'].map((text) => [text, []]),
])('reads %j as %j', (text, numbers) => {
  expect(readNumber(text)).toEqual(numbers);
});

it('reads back any double, with a point or a comma', () => {
  fc.assert(
    fc.property(fc.double({ noNaN: true, noDefaultInfinity: true }), (value) => {
      for (const text of [String(value), value.toExponential().replace('.', ',')])
        expect(readNumber(text)).toContain(value + 0 || 0);
    }),
  );
});

it.each([
  ['1.01e-9', { value: '1e-9' }, 'right'],
  ['1.02e-9', { value: '1e-9' }, 'close'],
  ['1.2e-9', { value: '1e-9' }, 'wrong'],
  ['0', { value: '1e-9' }, 'wrong'],
  ['-2', { value: '2' }, 'wrong'],
  ['17', { value: '17', tolerance: 0 }, 'right'],
  ['18', { value: '17', tolerance: 0 }, 'close'],
  ['0.3', { value: String(0.1 + 0.2), tolerance: 0 }, 'right'],
  ['0.001', { value: '0', absolute: 0.001 }, 'right'],
  ['inf', { value: 'Infinity' }, 'right'],
  ['1e308', { value: 'Infinity' }, 'wrong'],
  ['three', { value: '3' }, 'unreadable'],
  [' True ', { value: 'yes', isNumber: false }, 'right'],
  ['nvp', { value: 'RB', isNumber: false }, 'wrong'],
  ['p1,p2', { value: 'P1, P2', isNumber: false }, 'right'],
])('judges %j against %j as %s', (typed, right, verdict) => {
  expect(judge(typed, unscramble(scramble({ isNumber: true, ...right })))).toBe(verdict);
});

it.each([
  [[NaN], /must be a number, true, false or a word/],
  [[[1]], /must be a number/],
  [[1, { tolerance: -1 }], /tolerance must be/],
  [[1, { tolerence: 1 }], /"tolerence" is not known/],
])('refuses answer(...%j)', (values, message) => {
  expect(() => answer(...values)).toThrow(message);
});
