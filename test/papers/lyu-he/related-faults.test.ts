import fc from 'fast-check';
import { all, create } from 'mathjs';
import { expect, test } from 'vitest';
import lyuHe from '../../../data/lyu-he.json';
import { allVersionsFailTree, comparisonTree } from '../../../src/papers/lyu-he/related-fault-trees.js';
import { estimateRelatedFaults, relatedFaultHistogram } from '../../../src/papers/lyu-he/related-faults.js';
import { reproduce } from '../../../src/reproduction/reproduce.js';
import { probability } from '../../../src/trees/probability.js';

const small = fc.integer({ min: 1, max: 300 }).map((i) => i / 1000);
const anyFaults = fc.record({ pV: small, pRV: small, pRAll: small });

test("Chen's example gives the independently computed parameters", () => {
  const { parameters, warnings } = estimateRelatedFaults([290, 71, 18, 5]);
  expect(parameters.pV).toBeNear(0.0754516471838);
  expect(parameters.pRV).toBeNear(0.0118502399286);
  expect(parameters.pRAll).toBeNear(0.00960240433223);
  expect(warnings).toEqual([]);
});

test('a negative estimate is reported raw, and taken as 0', () => {
  const [three, four] = [3, 4].map((n) => estimateRelatedFaults(lyuHe.histograms.byCase[n]));
  expect(three.raw.pRV).toBeNear(-1.775e-3, 3e-4);
  expect(three.parameters.pRV).toBe(0);
  expect(three.parameters.pRAll).toBeNear(0.000302736032249);
  expect(three.warnings).toEqual([expect.stringMatching(/P_RV, -1.775e-3, is inadmissible/)]);
  expect(four.raw.pRV).toBeNear(-4.518e-3, 3e-4);
  expect(four.inadmissible).toEqual(['pRV', 'pRAll']);
});

test('the recursion agrees with the decision diagram of Figure 15.13', () => {
  fc.assert(
    fc.property(anyFaults, fc.integer({ min: 2, max: 7 }), (faults, versions) => {
      expect(relatedFaultHistogram(faults, { versions }).at(-1)).toBeNear(
        probability(allVersionsFailTree(faults, { versions })),
      );
    }),
  );
});

test.each([
  [27, 5.7e-4, 1.3e-6],
  [48, 2.3e-4, 1e-8],
  [48, 1e-6, 0],
])('for %d versions it agrees with inclusion-exclusion in 400 digits', (versions, pV, pRV) => {
  const { bignumber, combinations } = create(all, { precision: 400 });
  let exact = bignumber(0);
  for (let spared = 0; spared <= versions; spared++) {
    const pairs = (spared * (spared - 1)) / 2 + spared * (versions - spared);
    const term = bignumber(1).minus(pV).pow(spared).mul(bignumber(1).minus(pRV).pow(pairs));
    exact = exact.plus(term.mul(combinations(bignumber(versions), bignumber(spared))).mul((-1) ** spared));
  }
  expect(relatedFaultHistogram({ pV, pRV, pRAll: 0 }, { versions }).at(-1)).toBeNear(exact.toNumber());
});

test("estimating from the model's own histogram gives back its parameters", () => {
  fc.assert(
    fc.property(anyFaults, fc.integer({ min: 3, max: 48 }), ({ pV, pRV, pRAll }, versions) => {
      const faults = { pV, pRV: pRV / versions, pRAll };
      const { parameters } = estimateRelatedFaults(relatedFaultHistogram(faults, { versions }));
      for (const name in faults) expect(parameters[name]).toBeNear(faults[name], 1e-9);
    }),
  );
});

test('independent versions, or none that fail alone, give clean zeros', () => {
  expect(estimateRelatedFaults([729, 243, 27, 1])).toMatchObject({ raw: { pRV: 0, pRAll: 0 }, inadmissible: [] });
  expect(estimateRelatedFaults([10, 0, 0, 0]).parameters).toEqual({ pV: 0, pRV: 0, pRAll: 0 });
  expect(estimateRelatedFaults([9, 0, 1]).parameters.pRV).toBeNear(0.1);
  expect(() => estimateRelatedFaults([0, 5, 1])).toThrow(/no test that every version passed/);
  expect(() => estimateRelatedFaults([5, -1, 1])).toThrow(/histogram\[1\] must be/);
});

test('Figure 15.14 gives the independently computed predictions of Table 15.8', () => {
  const predicted = (data, versions) => probability(comparisonTree(lyuHe.parameters[data][versions], { versions }));
  expect(predicted('byCase', 2)).toBeNear(0.0255742825);
  expect(predicted('byCase', 3)).toBeNear(0.0260667518307);
  expect(predicted('byFrame', 4)).toBeNear(7.79999816803e-7, 1e-9);
});

test('the printed figures match, but for those that have a note', () => {
  const others = reproduce('eckhardt-lee/', 'dugan/estimation/', 'experiments/').filter(
    ({ status }) => status !== 'match',
  );
  expect(others.map(({ id, status, note }) => [id, status, note !== ''])).toEqual([
    ['eckhardt-lee/1d/mass-at-zero', 'differs', true],
    ['dugan/estimation/chen/pV-in-prose', 'differs', true],
    ['dugan/estimation/chen/pRAll', 'close', true],
    ['dugan/estimation/table-15.8/2-case', 'differs', true],
    ['dugan/estimation/table-15.8/3-case', 'close', true],
    ['experiments/knight-leveson/z', 'differs', true],
  ]);
});

test.each([
  [[729000000, 243000000, 27000001, 1000001], 3.7037037023319615e-10, 8.888888866995885e-10],
  [[6561e11, 2916e11, 486e11 + 1, 36e11, 1e11 + 1], 2.0576131687242794e-16, 9.876765454323188e-16],
])('the nearly cancelling counts %j keep their digits', (histogram, pRV, pRAll) => {
  // The expected values come from exact fractions.
  const { raw } = estimateRelatedFaults(histogram);
  expect(raw.pRV).toBeNear(pRV, 1e-14);
  expect(raw.pRAll).toBeNear(pRAll, 1e-14);
});
