import fc from 'fast-check';
import { expect, test } from 'vitest';
import { tree as dugan } from '../../data/dugan-example.json';
import { and, faultTree, or, xor } from '../../src/papers/cut-sets/build.js';
import { inclusionExclusion } from '../../src/trees/inclusion-exclusion.js';
import { COHERENT_GATES, bruteCutSets, bruteProbability, randomTrees } from '../support/trees.js';

const numbered = (count) => Array.from({ length: count }, (_, i) => `e${i}`);
const treeOf = (top, names, p) => faultTree(top, Object.fromEntries(names.map((name) => [name, p])));

test("the partial sums are Dugan's", () => {
  const rows = inclusionExclusion(dugan);
  [0.1025, 0.087325, 0.0894125, 0.0891125, 0.08915].forEach((sum, i) => expect(rows[i].partialSum).toBeNear(sum));
  expect(rows.map(({ bound }) => bound)).toEqual(['upper', 'lower', 'upper', 'lower', 'exact']);
  expect(rows.map(({ intersections }) => intersections)).toEqual([5, 10, 10, 5, 1]);
});

test('in random trees each partial sum is the bound that it says, and the last is exact', () => {
  fc.assert(
    fc.property(randomTrees({ types: COHERENT_GATES, maxEvents: 6 }), (tree) => {
      const [rows, exact] = [inclusionExclusion(tree), bruteProbability(tree)];
      expect(rows).toHaveLength(bruteCutSets(tree).length);
      for (const { bound, partialSum } of rows) {
        if (bound === 'exact') expect(partialSum).toBeNear(exact);
        else expect((partialSum / exact - 1) * (bound === 'upper' ? 1 : -1)).toBeGreaterThan(-1e-12);
      }
    }),
  );
});

test('ten digits survive the cancellation of 20 likely cut sets', () => {
  expect(inclusionExclusion(treeOf(or(numbered(20)), numbered(20), 0.9)).at(-1).partialSum).toBeNear(1 - 0.1 ** 20);
});

test('a size that cannot be finished is refused, with the number of terms that can', () => {
  const tree = treeOf(or(numbered(100)), numbered(100), 1e-3);
  expect(() => inclusionExclusion(tree)).toThrow(/100 minimal cut sets, term 4 .* set the option terms to 3/);
  expect(inclusionExclusion(tree, { terms: 2 })[1]).toMatchObject({ intersections: 4950, bound: 'lower' });
  const pairs = numbered(40).map((name, i) => or(name, `e${40 + i}`));
  expect(() => inclusionExclusion(treeOf(and(pairs), numbered(80), 0.1))).toThrow(/1099511627776 minimal cut sets/);
});

test('a tree with negation is refused, since the union of its cut sets is not its top event', () => {
  expect(() => inclusionExclusion(treeOf(xor('a', 'b'), ['a', 'b'], 0.1))).toThrow(/xor gate G1/);
});
