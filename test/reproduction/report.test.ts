import { expect, it } from 'vitest';
import { compareWithPrinted } from '../../src/reproduction/compare.js';
import { FINDINGS, isLimitOfOurCopy } from '../../src/reproduction/findings.js';
import { reportText, reproductionTable } from '../../src/reproduction/report.js';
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

it('gives a finding to just the figures that do not match, and uses every finding', () => {
  const results = reproduce();
  expect(results.filter(({ status, finding }) => (status === 'match') !== (finding === null))).toEqual([]);
  const used = new Set(results.map(({ finding }) => finding));
  expect(used).toEqual(new Set([null, ...FINDINGS.map(({ id }) => id)]));
});

it('says of each finding whether the conclusion survives, and puts the limits of our copies last', () => {
  for (const { cause, conclusion } of FINDINGS) {
    expect(cause).toMatch(/^(misprint|inconsistent|rounding|our-reconstruction|second-hand|unexplained)$/);
    expect(conclusion).toMatch(cause === 'our-reconstruction' ? /^We cannot check/ : /^The conclusion /);
  }
  const ours = FINDINGS.map(isLimitOfOurCopy);
  expect(ours).toEqual(ours.toSorted());
});

it.each([
  ['dugan/architectures/order/safety-gap-nvp-case', 'our-reconstruction'],
  ['dugan/architectures/order/safety-cause-frame', 'our-reconstruction'],
  ['laprie/table-3/nvp-2-1-mixed', 'our-reconstruction'],
  ['laprie/figure-3/configurations', 'our-reconstruction'],
  ['experiments/knight-leveson/z', 'second-hand'],
])('does not lay %s at the door of its authors', (id, cause) => {
  const [figures] = reproductionTable(id);
  expect(figures.rows).toMatchObject([{ status: 'differs', cause, note: 1 }]);
  expect(figures.caption).toContain('1 finding about what we could not see');
  expect(reportText(reproduce(id))).toContain('What we cannot check');
});

it('states a shared finding once, and loses no word of it in a terminal', () => {
  const results = reproduce('dugan/architectures/table-15.9/');
  const text = reportText(results).replace(/\s+/g, ' ');
  expect(text.split(FINDINGS[0].explanation)).toHaveLength(2);
  expect(results.filter(({ finding }) => finding === FINDINGS[0].id)).toHaveLength(6);
});

it('refuses a prefix that no figure has', () => {
  expect(() => reproduce('dugen')).toThrow(/starts with "dugen"/);
});
