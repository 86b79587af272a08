import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { HTML, formatNumber, numberLabel, writeLabel } from '../../src/figures/text.js';

describe('formatNumber', () => {
  it.each([
    [0.08915000000000001, '0.08915'],
    [2.290471e-6, '2.29047e-6'],
    [1e-300, '1e-300'],
    [9.9999999e-4, '0.001'],
    [46188, '46,188'],
    [1985, '1985'],
    [12345.678, '12,345.7'],
    [2n ** 70n, '1,180,591,620,717,411,303,424'],
    [-0, '0'],
    [-Infinity, '-∞'],
  ])('writes %s as %s', (value, text) => {
    expect(formatNumber(value)).toBe(text);
  });

  it('keeps the digits that are asked for', () => {
    fc.assert(
      fc.property(
        fc.double({ min: 1e-300, max: 1e300, noNaN: true }),
        fc.integer({ min: 1, max: 15 }),
        (value, digits) => {
          expect(Number(formatNumber(value, digits).replaceAll(',', ''))).toBeNear(value, 5.01 * 10 ** -digits);
        },
      ),
    );
  });
});

it('sets subscripts and powers of ten, and keeps all else as text', () => {
  expect(writeLabel('P_{RV} <b> a_b &', HTML)).toBe('P<sub>RV</sub> &lt;b&gt; a_b &amp;');
  expect(writeLabel(numberLabel(2.5e-9), HTML)).toBe('2.5\u00a0×\u00a010<sup>−9</sup>');
});
