import fs from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readOpenPsa } from '../../../../src/extras/plant/open-psa/read.js';
import { writeOpenPsa } from '../../../../src/extras/plant/open-psa/write.js';
import { and, faultTree, named, or } from '../../../../src/papers/cut-sets/build.js';
import { probability } from '../../../../src/trees/probability.js';
import { propagateUncertainty } from '../../../../src/study/uncertainty.js';
import { bruteProbability, randomTrees } from '../../../support/trees.js';
import { AWKWARD_TREES, STRUCTURES } from './awkward-trees.js';

const readBack = (tree) => readOpenPsa(writeOpenPsa(tree)).trees[0];

test('any tree reads back with the probability that brute force gives it', () => {
  fc.assert(
    fc.property(randomTrees(), (tree) => {
      expect(probability(readBack(tree))).toBeNear(bruteProbability(tree));
    }),
  );
});

test.each(Object.entries(AWKWARD_TREES))('a tree with %s reads back with the same probability', (_, tree) => {
  expect(probability(readBack(tree))).toBeNear(probability(tree));
});

test.each(Object.entries(STRUCTURES))('a tree with %s reads back just as it was', (_, tree) => {
  expect(readBack(tree)).toEqual(tree);
});

test('the example model keeps its uncertainty, and a second writing changes nothing', () => {
  const model = readOpenPsa(fs.readFileSync('data/reactor-quench.xml'));
  const again = readBack(model);
  const mean = (tree) => propagateUncertainty(tree, { samples: 200 }).mean;
  expect(mean(again)).toBeNear(mean(model.trees[0]));
  expect(writeOpenPsa(again)).toBe(writeOpenPsa(model));
});

test('several trees share what they agree on, and are refused where they differ', () => {
  const first = faultTree(named('one', or('a', 'b')), { a: 0.1, b: 0.2 });
  const second = (a) => faultTree(named('two', and('a', 'c')), { a, c: 0.3 });
  expect(readOpenPsa(writeOpenPsa([first, second(0.1)])).trees).toEqual([first, second(0.1)]);
  expect(() => writeOpenPsa([first, second(0.5)])).toThrow(/"a" differs between the trees/);
});

test('characters that XML cannot hold do not spoil the file', () => {
  const tree = faultTree(or('a\0', 'b'), { 'a\0': 0.5, b: { probability: 0.5, label: 'bell\x07 \ud800' } });
  expect(readBack(tree).events.b.label).toBe('bell\ufffd \ufffd');
});

test('a dynamic tree, a broken law and what is no tree are refused', () => {
  const dynamic = faultTree({ type: 'priorityAnd', inputs: ['a', 'b'] }, { a: { rate: 1 }, b: { rate: 1 } });
  expect(() => writeOpenPsa(dynamic)).toThrow(/priorityAnd/);
  expect(() => writeOpenPsa(faultTree('a', { a: { probability: { parameter: 'q' } } }))).toThrow(/"q" is not defined/);
  expect(() => writeOpenPsa(undefined)).toThrow(/must be a fault tree/);
});
