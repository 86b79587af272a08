import fc from 'fast-check';
import { expect, it } from 'vitest';
import { answer, formatAnswer, judge, readNumber, scramble, unscramble } from '../../../src/workbench/cells/answers.js';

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
  ['2 1/2', [2.5]],
  ['-2½', [-2.5]],
  ['(1/4)*10^-2', [0.0025]],
  ['1/(4*10^2)', [0.0025]],
  ['1 / 4e2', [0.0025]],
  ['1/10^3', [0.001]],
  ['(1/4)%', [0.0025]],
  ['0.000 012 5', [1.25e-5]],
  ["1'000'000", [1e6]],
  ...['1/4*10^-2', '2(3)', '(2)(3)', '2 3', '0.5 0.7', '0/0', '1/2%', '2.5 h'].map((text) => [text, []]),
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
  ['2%', { value: '2', label: 'Share in %' }, 'right'],
  ['200%', { value: '2', label: 'Share in per cent' }, 'wrong'],
  ['2%', { value: '2' }, 'unreadable'],
  ['7%', { value: '2' }, 'wrong'],
  ['2%', { value: '0.02' }, 'right'],
  ['Yes, it is', { value: 'yes', isNumber: false }, 'unreadable'],
  ['no', { value: 'yes', isNumber: false }, 'wrong'],
  ['in parallel', { value: 'parallel', isNumber: false }, 'unreadable'],
  ['DRB', { value: 'RB', isNumber: false }, 'wrong'],
  [' True ', { value: 'yes', isNumber: false }, 'right'],
  ['nvp', { value: 'RB', isNumber: false }, 'wrong'],
  ['p1,p2', { value: 'P1, P2', isNumber: false }, 'right'],
])('judges %j against %j as %s', (typed, right, verdict) => {
  expect(judge(typed, unscramble(scramble({ isNumber: true, ...right })))).toBe(verdict);
});

it('prints a value with six digits, or with as many as its Check needs', () => {
  const printed = (value, tolerance) => formatAnswer({ value: String(value), isNumber: true, tolerance });
  expect([printed(1 / 3), printed(0.9999987, 1e-7), printed(2n ** 64n)]).toEqual([
    '0.333333',
    '0.9999987',
    '18,446,744,073,709,551,616',
  ]);
  const passes = (value, tolerance) =>
    judge(printed(value, tolerance), { value: String(value), isNumber: true, tolerance }) === 'right';
  fc.assert(fc.property(fc.double({ noNaN: true }), fc.constantFrom(0, 1e-12, 1e-7, 0.01), passes), { seed: 1 });
});

it.each([
  [[1, { part: '(b)' }], /part must be one small letter/],
  [[NaN], /must be a number, true, false or a word/],
  [[[1]], /must be a number/],
  [[1, { tolerance: -1 }], /tolerance must be/],
  [[1, { tolerence: 1 }], /"tolerence" is not known/],
])('refuses answer(...%j)', (values, message) => {
  expect(() => answer(...values)).toThrow(message);
});
