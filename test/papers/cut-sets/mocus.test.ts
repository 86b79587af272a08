import fc from 'fast-check';
import { expect, test } from 'vitest';
import { tree as dugan } from '../../../data/dugan-example.json';
import { and, atLeast, faultTree, not, or } from '../../../src/papers/cut-sets/build.js';
import { mocus } from '../../../src/papers/cut-sets/mocus.js';
import { minimalCutSets } from '../../../src/trees/diagram/cut-sets.js';
import { COHERENT_GATES, bruteCutSets, randomTrees } from '../../support/trees.js';

const treeOf = (top, names) => faultTree(top, Object.fromEntries([...names].map((name) => [name, 0.1])));
const canonical = (sets) => sets.map((set) => set.toSorted().join()).sort();

test("the steps are those of Dugan's walk through Fig. 15.2", () => {
  expect(mocus(dugan).steps.map(({ sets }) => sets)).toEqual([
    '{G1}',
    '{G2} {G3}',
    '{G4, G5} {G3}',
    '{G4, G5} {A4, A5}',
    '{A1, G5} {A2, G5} {A4, A5}',
    ...Array(3).fill('{A1, A3} {A1, A4} {A2, A3} {A2, A4} {A4, A5}'),
  ]);
});

test('the reduction first writes repeated events once, and then drops supersets', () => {
  const { steps } = mocus(treeOf(and(or('a', 'c'), or('b', 'c')), 'abc'));
  expect(steps.slice(-3)).toMatchObject([
    { sets: '{a, b} {a, c} {c, b} {c, c}' },
    { sets: '{a, b} {a, c} {c, b} {c}', action: 'Reduce: write a repeated event once' },
    { sets: '{a, b} {c}', action: 'Reduce: drop the 2 sets that contain another' },
  ]);
});

test('MOCUS, the decision diagram and brute force find the same cut sets in random trees', () => {
  fc.assert(
    fc.property(randomTrees({ types: COHERENT_GATES }), (tree) => {
      const expected = canonical(bruteCutSets(tree));
      expect(canonical(mocus(tree, { maxEntries: 1e7 }).cutSets)).toEqual(expected);
      expect(canonical(minimalCutSets(tree))).toEqual(expected);
    }),
    { numRuns: 400 },
  );
});

test('a tree that is one event has one cut set', () => {
  expect(mocus(treeOf('a', 'a')).cutSets).toEqual([['a']]);
});

test('2^40 cut sets, and 50 of 100, are refused at once', () => {
  const names = Array.from({ length: 100 }, (_, i) => `e${i}`);
  const pairs = names.slice(0, 40).map((name, i) => or(name, names[40 + i]));
  expect(() => mocus(treeOf(and(pairs), names.slice(0, 80)))).toThrow(/maxEntries/);
  expect(() => mocus(treeOf(atLeast(50, names), names))).toThrow(/At gate G1 .* limit of 100000 entries/);
});

test('negation is refused, with the way to go instead', () => {
  expect(() => mocus(treeOf(and('a', not('b')), 'ab'))).toThrow(/not gate G2 negates an input.*primeImplicants/);
});
