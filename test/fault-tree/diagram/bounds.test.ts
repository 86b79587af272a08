import fc from 'fast-check';
import { expect, test } from 'vitest';
import { and, atLeast, faultTree, or } from '../../../src/fault-tree/build.js';
import { probabilityBounds } from '../../../src/fault-tree/diagram/bounds.js';
import { compile } from '../../../src/fault-tree/diagram/compile.js';
import { bruteProbability, randomTrees } from '../../support/trees.js';

const trees = randomTrees({ maxEvents: 9, maxGates: 16, probabilities: [0, 1e-9, 0.01, 0.3, 0.85, 1] });

test('both bounds are the exact value when the diagram fits', () => {
  fc.assert(
    fc.property(trees, (tree) => {
      const { lower, upper } = probabilityBounds(tree);
      expect(lower).toBeNear(bruteProbability(tree));
      expect(upper).toBe(lower);
    }),
  );
});

test('they enclose the exact value under any limit, with every gate', () => {
  let inexact = 0;
  fc.assert(
    fc.property(trees, fc.integer({ min: 1, max: 12 }), (tree, maxNodes) => {
      const { lower, upper } = probabilityBounds(tree, { maxNodes });
      const exact = bruteProbability(tree);
      expect(lower).toBeLessThanOrEqual(exact * (1 + 1e-12));
      expect(upper).toBeGreaterThanOrEqual(exact * (1 - 1e-12));
      if (lower < upper) inexact++;
    }),
    { numRuns: 300 },
  );
  expect(inexact).toBeGreaterThan(30);
});

test('they are close for a tree past the limit whose likely cut sets are few', () => {
  const names = Array.from({ length: 120 }, (_, i) => `e${i}`);
  const events = { ...Object.fromEntries(names.map((name) => [name, 1e-6])), guard: 1e-3, pump: 0.01, valve: 0.01 };
  const tree = faultTree(or(and('pump', 'valve'), and('guard', atLeast(60, names))), events);
  expect(() => compile(tree, { maxNodes: 1000 })).toThrow(/probabilityBounds/);
  const { lower, upper } = probabilityBounds(tree, { maxNodes: 1000 });
  expect(lower).toBeNear(1e-4);
  expect(upper).toBeLessThan(1.2e-3);
});
