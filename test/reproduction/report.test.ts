import { expect, it } from 'vitest';
import { compareWithPrinted } from '../../src/reproduction/compare.js';
import { reproduce } from '../../src/reproduction/reproduce.js';

it.each([
  ['0.075', 0.07545, 'match'],
  ['2.25', 2.245, 'match'],
  ['9.7e-3', 0.0096024, 'close'],
  ['2.96', 3.0228, 'differs'],
  ['1e-6', 1.3e-7, 'differs'],
  ['5.0e-7', 5.2e-7, 'differs'],
  ['A < B', 'B < A', 'differs'],
])('holds the printed %s against %s as "%s"', (printed, computed, status) => {
  expect(compareWithPrinted(printed, computed)).toBe(status);
});

it('computes every printed figure once, and explains each that does not match', () => {
  const results = reproduce();
  expect(new Set(results.map(({ id }) => id)).size).toBe(results.length);
  expect(results.filter(({ computed }) => typeof computed !== 'string' && !Number.isFinite(computed))).toEqual([]);
  expect(results.filter(({ status, note }) => status !== 'match' && note === '')).toEqual([]);
});

it('refuses a prefix that no figure has', () => {
  expect(() => reproduce('dugen')).toThrow(/starts with "dugen"/);
});
