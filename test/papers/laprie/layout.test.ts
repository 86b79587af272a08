import { expect, test } from 'vitest';
import paper from '../../../data/laprie.json' with { type: 'json' };
import { faultOutcome, faultOutcomeCounts } from '../../../src/papers/laprie/layout.js';

const layout = (name) => paper.architectures[name].layout;

test("the layouts have Table 3's hardware components and variants", () => {
  const sizes = Object.values(paper.architectures).map(
    ({ layout: { hosts } }) => `${hosts.length}/${new Set(hosts.flat()).size}`,
  );
  expect(sizes).toEqual(['2/2', '4/4', '4/3', '3/3', '3/2', '6/3', '4/3', '4/4']);
});

test.each([
  ['RB/1/1', 0, 1, 0],
  ['NSCP/1/1', 1, 4, 1],
  ['NVP/1/1', 0, 0, 3],
])('related faults in two variants of %s give the coefficients of Table 4', (name, tolerated, detected, undetected) => {
  expect(faultOutcomeCounts(layout(name), { related: 2 })).toEqual({ tolerated, detected, undetected });
});

test('no mixture of hardware and independent faults goes undetected, but for a variant compared with itself', () => {
  for (const { layout: one } of Object.values(paper.architectures)) {
    for (const hardware of [0, 1, 2, 3]) {
      for (const independent of [0, 1, 2, 3])
        expect(faultOutcomeCounts(one, { hardware, independent }).undetected).toBe(0);
    }
  }
  const twins = { hosts: [[1], [1]], decider: 'comparison', pairs: [[1, 2]] };
  expect(faultOutcome(twins, { independent: [1] })).toBe('undetected');
});

test('NSCP/1/1/m masks a fault in its duplicated variant, and NSCP/2/1 any two hardware faults', () => {
  expect(faultOutcome(layout('NSCP/1/1/m'), { independent: [2] })).toBe('tolerated');
  expect(faultOutcomeCounts(layout('NSCP/2/1'), { hardware: 2 })).toEqual({
    tolerated: 15,
    detected: 0,
    undetected: 0,
  });
});

test('faults in parts that do not exist, a broken layout and too many cases are refused', () => {
  expect(() => faultOutcome(layout('NVP/1/1'), { hardware: [4] })).toThrow(/failed host must be .* from 1 to 3/);
  expect(() => faultOutcome(layout('RB/1/1'), { related: [2, 3] })).toThrow(/faulty variant must be one of 1, 2/);
  expect(() => faultOutcome({ hosts: [[1], [2]], decider: 'comparison' }, {})).toThrow(/pairs must be a list/);
  expect(() => faultOutcomeCounts(layout('NSCP/2/1'), { hardware: 3 }, { maxCases: 10 })).toThrow(/20 cases.*maxCases/);
});

test('a tied vote stops, unless the layout lets the correct result win it', () => {
  const layout = { hosts: [[1], [2], [3], [4]], decider: 'vote' };
  expect(faultOutcome(layout, { related: [1, 2] })).toBe('detected');
  expect(faultOutcome({ ...layout, tie: 'succeeds' }, { related: [1, 2] })).toBe('tolerated');
  expect(faultOutcome({ ...layout, tie: 'succeeds' }, { related: [1, 2, 3] })).toBe('undetected');
});
