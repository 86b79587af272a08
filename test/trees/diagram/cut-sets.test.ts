import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { and, faultTree, not, or } from '../../../src/papers/cut-sets/build.js';
import { compile } from '../../../src/trees/diagram/compile.js';
import {
  cutSetFamily,
  minCutUpperBound,
  minimalCutSets,
  minimalPathSets,
  rareEventBound,
} from '../../../src/trees/diagram/cut-sets.js';
import { primeImplicants } from '../../../src/trees/diagram/prime-implicants.js';
import {
  ALL_GATES,
  COHERENT_GATES,
  bruteCutSets,
  brutePathSets,
  brutePrimeImplicants,
  bruteProbability,
  padded,
  randomTrees,
  variables,
} from '../../support/trees.js';

const trees = fc.oneof(
  ...[ALL_GATES, COHERENT_GATES].map((types) => randomTrees({ types, maxEvents: 9, maxGates: 14 })),
);
const chanceOf = (tree, set) => set.reduce((product, name) => product * tree.events[name].probability, 1);
const switched = faultTree(or(and('A', 'B'), and(not('A'), 'C')), { A: 0.1, B: 0.1, C: 0.1 });

function andOfPairs(count) {
  const pairs = Array.from({ length: count }, (_, i) => [`a${i}`, `b${i}`]);
  return faultTree(and(pairs.map((pair) => or(pair))), Object.fromEntries(pairs.flat().map((name) => [name, 0.1])));
}

describe('minimal cut sets and path sets', () => {
  test('A or not A has one empty cut set, and A and not A has none', () => {
    expect(minimalCutSets(faultTree(or('A', not('A')), { A: 0.1 }))).toEqual([[]]);
    expect(minimalCutSets(faultTree(and('A', not('A')), { A: 0.1 }))).toEqual([]);
  });

  test('(A and B) or (not A and C) has the cut sets C and AB', () => {
    expect(minimalCutSets(switched)).toEqual([['C'], ['A', 'B']]);
  });

  test('a house event is in no cut set', () => {
    expect(
      minimalCutSets(faultTree(or(and('A', 'on'), and('B', 'off')), { A: 0.1, B: 0.1, on: true, off: false })),
    ).toEqual([['A']]);
  });

  test('A2 sorts before A10, and any text may be a name', () => {
    const names = ['A10', '__proto__', 'A2', 'constructor'];
    const tree = faultTree(and(names), Object.fromEntries(names.map((name) => [name, 0.1])));
    expect(minimalCutSets(tree)).toEqual([['A2', 'A10', '__proto__', 'constructor']]);
  });

  test('too many to list are refused with their number', () => {
    expect(() => minimalCutSets(andOfPairs(40))).toThrow(/1099511627776 minimal cut sets.*maxSets/);
    expect(() => minimalPathSets(andOfPairs(4), { maxSets: 3 })).toThrow(/4 minimal path sets.*maxSets/);
  });

  test('both agree with brute force', () => {
    fc.assert(
      fc.property(trees, (tree) => {
        const [cutSets, pathSets] = [bruteCutSets(tree), brutePathSets(tree)];
        for (const form of [tree, padded(tree)]) {
          expect(minimalCutSets(form)).toEqual(cutSets);
          expect(minimalPathSets(form)).toEqual(pathSets);
        }
      }),
      { numRuns: 400 },
    );
  });
});

describe('cutSetFamily', () => {
  test('an AND of 40 two-input ORs has probability 0.19^40 and 2^40 cut sets, with nothing listed', () => {
    const compiled = compile(andOfPairs(40));
    const family = compiled.cutSets();
    expect(compiled.probability()).toBeNear(0.19 ** 40);
    expect(family.count).toBe(2n ** 40n);
    expect(family.byOrder).toEqual([{ order: 40, count: 2n ** 40n }]);
    expect(family.rareEventBound()).toBeNear(0.2 ** 40);
    expect(family.minCutUpperBound()).toBeNear(0.2 ** 40);
    const [first] = family;
    expect(first).toHaveLength(40);
  });

  test('counts stay exact past 2^53, also under a filter', () => {
    expect(cutSetFamily(andOfPairs(200), { containing: ['a7'], excluding: ['b9'] }).count).toBe(2n ** 198n);
  });

  test('a set whose probability equals minProbability is kept', () => {
    expect(minimalCutSets(switched, { minProbability: 0.01 })).toEqual([['C'], ['A', 'B']]);
    expect(minimalCutSets(switched, { minProbability: 0.010000001 })).toEqual([['C']]);
  });

  test('a filter that names no event is refused', () => {
    expect(() => cutSetFamily(switched, { containing: ['D'] })).toThrow(/"D", in containing, is not an event/);
    expect(() => cutSetFamily(switched, { excluding: 'A' })).toThrow(/excluding must be a list/);
  });

  test('filters, counts by order and the most probable sets agree with brute force', () => {
    const filterings = fc.record(
      {
        maxOrder: fc.nat(4),
        minProbability: fc.constantFrom(0.2, 0.011, 1.1e-4, 1.1e-10),
        containing: fc.subarray([...'abc'], { maxLength: 2 }),
        excluding: fc.subarray([...'cde'], { maxLength: 2 }),
      },
      { requiredKeys: [] },
    );
    fc.assert(
      fc.property(trees, fc.oneof(fc.constant({}), filterings), (tree, filters) => {
        const known = (names = []) => names.filter((name) => variables(tree).includes(name));
        const { maxOrder = 99, minProbability = 0 } = filters;
        const [containing, excluding] = [known(filters.containing), known(filters.excluding)];
        const expected = bruteCutSets(tree)
          .filter((set) => set.length <= maxOrder && chanceOf(tree, set) >= minProbability)
          .filter(
            (set) => containing.every((name) => set.includes(name)) && !excluding.some((name) => set.includes(name)),
          );
        const family = cutSetFamily(padded(tree), { ...filters, containing, excluding });
        expect([...family].sort()).toEqual(expected.toSorted());
        expect(family.count).toBe(BigInt(expected.length));
        expect(family.byOrder.flatMap(({ order, count }) => Array(Number(count)).fill(order))).toEqual(
          expected.map((set) => set.length),
        );
        const best = expected.map((set) => chanceOf(tree, set)).sort((a, b) => b - a);
        const found = family.mostProbable(3);
        expect(new Set(found.map(({ events }) => events.join())).size).toBe(Math.min(3, best.length));
        found.forEach(({ events, probability }, i) => {
          expect(expected).toContainEqual(events);
          expect(probability).toBeNear(chanceOf(tree, events));
          expect(probability).toBeNear(best[i]);
        });
      }),
      { numRuns: 500 },
    );
  });
});

test('the two bounds equal their definitions, and lie above the exact value', () => {
  fc.assert(
    fc.property(fc.oneof(trees, randomTrees({ probabilities: [0, 0.51, 0.9, 0.999, 1] })), (tree) => {
      const chances = bruteCutSets(tree).map((set) => chanceOf(tree, set));
      expect(rareEventBound(tree)).toBeNear(chances.reduce((sum, p) => sum + p, 0));
      expect(minCutUpperBound(tree)).toBeNear(-Math.expm1(chances.reduce((sum, p) => sum + Math.log1p(-p), 0)));
      expect(minCutUpperBound(tree) * (1 + 1e-12)).toBeGreaterThanOrEqual(bruteProbability(tree));
    }),
    { numRuns: 300 },
  );
});

describe('primeImplicants', () => {
  test('(A and B) or (not A and C) has AB, BC and (not A)C', () => {
    expect(primeImplicants(switched)).toEqual([
      { events: ['A', 'B'], negated: [] },
      { events: ['B', 'C'], negated: [] },
      { events: ['C'], negated: ['A'] },
    ]);
  });

  test('they agree with brute force', () => {
    fc.assert(
      fc.property(randomTrees({ maxEvents: 6 }), (tree) => {
        const found = primeImplicants(tree).map(({ events, negated }) => [
          ...events,
          ...negated.map((name) => `~${name}`),
        ]);
        expect(found.sort()).toEqual(brutePrimeImplicants(tree).sort());
      }),
      { numRuns: 200 },
    );
  });
});
