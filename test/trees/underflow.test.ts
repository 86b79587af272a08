// Searches that must stay right when the numbers that they compare underflow, or differ vastly in size.
import { expect, test } from 'vitest';
import { and, cheapestProtections, cutSetFamily, faultTree, importance, or } from '../../src/library.js';

test('cut sets are ranked by their true probabilities when those underflow', () => {
  const events = { A1: 1e-250, A2: 1e-250, B1: 1e-200, B2: 1e-200, C1: 1e-162, C2: 1e-162 };
  const tree = faultTree(or(and('A1', 'A2'), and('B1', 'B2'), and('C1', 'C2')), events);
  expect(
    cutSetFamily(tree)
      .mostProbable(3)
      .map(({ events }) => events[0]),
  ).toEqual(['C1', 'B1', 'A1']);
});

test('an impossible cut set comes after any possible one', () => {
  const names = Array.from({ length: 20 }, (_, i) => `e${i}`);
  const tree = faultTree(or('A', and(names)), { A: 0, ...Object.fromEntries(names.map((name) => [name, 1e-300])) });
  expect(cutSetFamily(tree).mostProbable(1)[0].events).toEqual(names);
  expect(cutSetFamily(tree).mostProbable(2)[1].events).toEqual(['A']);
});

test('one prohibitive cost does not hide the differences between the others', () => {
  const tree = faultTree(and('A', 'B', 'C', 'D'));
  for (const cheapest of ['A', 'B', 'C']) {
    const costs = { A: 2, B: 2, C: 2, D: 1e30, [cheapest]: 1 };
    expect(cheapestProtections(tree, costs, { count: 1 })).toEqual([{ cost: 1, tests: [cheapest], guards: [] }]);
  }
});

test('importance is refused where the probability of the top has lost its digits', () => {
  expect(() => importance(faultTree(and('A', 'B'), { A: 1.1e-161, B: 1.1e-161 }))).toThrow(/too small/);
  expect(importance(faultTree(and('A', 'B'), { A: 1e-150, B: 1e-150 }))[0].criticality).toBeNear(1);
});
