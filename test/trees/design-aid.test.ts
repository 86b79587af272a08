import fc from 'fast-check';
import { expect, test } from 'vitest';
import { tree as dugan } from '../../data/dugan-example.json';
import { and, faultTree, not, or } from '../../src/papers/cut-sets/build.js';
import { cheapestProtections, protectionMarks } from '../../src/trees/design-aid.js';
import { COHERENT_GATES, occurs, randomTrees, subsets, variables } from '../support/trees.js';

const namesOf = ({ tests, guards }) => [...tests, ...guards].sort().join();

/** Whether the top stays away when the chosen gates and events never occur, and every other event does. */
function blocks(tree, chosen) {
  const gates = Object.fromEntries(Object.entries(tree.gates).filter(([name]) => !chosen.includes(name)));
  const off = Object.fromEntries(chosen.map((name) => [name, { kind: 'house', probability: 0 }]));
  return !occurs({ top: tree.top, gates, events: { ...tree.events, ...off } }, new Set(variables(tree)));
}

test("Dugan's three choices for Fig. 15.2 are the cheapest", () => {
  const costs = { A1: 1, A2: 1, A3: 1, A4: 1, A5: 2, G2: 1.2, G4: 1.4 };
  expect(cheapestProtections(dugan, costs, { count: 3 })).toEqual([
    { cost: 2, tests: ['A3', 'A4'], guards: [] },
    { cost: 2.2, tests: ['A4'], guards: ['G2'] },
    { cost: 2.4, tests: ['A4'], guards: ['G4'] },
  ]);
});

test('in random trees the list is the cheapest of the minimal sets that brute force finds', () => {
  const prices = fc.infiniteStream(fc.constantFrom(undefined, 0, 1, 2, 3, 5, 1e9));
  fc.assert(
    fc.property(randomTrees({ types: COHERENT_GATES, maxEvents: 5, maxGates: 4 }), prices, (tree, stream) => {
      const priced = [...variables(tree), ...Object.keys(tree.gates)].map((name) => [name, stream.next().value]);
      const costs = Object.fromEntries(priced.filter(([, cost]) => cost !== undefined));
      const without = (set, name) => set.filter((other) => other !== name);
      const minimal = subsets(Object.keys(costs)).filter(
        (set) => blocks(tree, set) && set.every((name) => !blocks(tree, without(set, name))),
      );
      const totals = minimal.map((set) => set.reduce((sum, name) => sum + costs[name], 0)).sort((a, b) => a - b);
      expect(cheapestProtections(tree, costs, { count: 2 }).map(({ cost }) => cost)).toEqual(totals.slice(0, 2));
      const all = cheapestProtections(tree, costs, { count: 1000 });
      expect(all.map(namesOf).sort()).toEqual(minimal.map((set) => set.sort().join()).sort());
    }),
    { numRuns: 200 },
  );
});

test('the cheapest of 2^40 protections is found without listing them', () => {
  const pairs = Array.from({ length: 40 }, (_, i) => [`a${i}`, `b${i}`]);
  const tree = faultTree(or(pairs.map((pair) => and(pair))), Object.fromEntries(pairs.flat().map((n) => [n, 0.1])));
  const costs = Object.fromEntries(pairs.flat().map((name) => [name, name[0] === 'a' ? 3 : 2]));
  expect(cheapestProtections(tree, costs, { count: 2 }).map(({ cost }) => cost)).toEqual([80, 81]);
});

test('a protection becomes the marks of a drawing', () => {
  expect(protectionMarks({ cost: 2, tests: ['A4'], guards: ['G2'] })).toEqual({ A4: 'test', G2: 'guard' });
});

test('an unknown name, a negative cost and negation are refused', () => {
  expect(() => cheapestProtections(dugan, { A9: 1 })).toThrow(/Each name in costs/);
  expect(() => cheapestProtections(dugan, { A1: -1 })).toThrow(/The cost of A1/);
  expect(() => cheapestProtections(faultTree(not('a'), { a: 0.1 }), { a: 1 })).toThrow(/negates an input/);
});
