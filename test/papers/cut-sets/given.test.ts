import fc from 'fast-check';
import { expect, test } from 'vitest';
import { tree as dugan } from '../../../data/dugan-example.json';
import { given } from '../../../src/papers/cut-sets/build.js';
import { probability } from '../../../src/trees/probability.js';
import { bruteProbability, occurs, randomTrees, variables } from '../../support/trees.js';

test("once A4 has occurred, Dugan's tree needs only A1, A2 or A5", () => {
  expect(probability(given(dugan, { A4: true }))).toBeNear(1 - 0.95 * 0.9 * 0.75);
  expect(dugan.events.A4).toEqual({ probability: 0.2 });
});

test('the result is the conditional probability', () => {
  fc.assert(
    fc.property(randomTrees({ houses: false }), fc.boolean(), (tree, fact) => {
      const [name] = variables(tree);
      const holds = (occurred) => occurred.has(name) === fact;
      const both = bruteProbability(tree, (occurred) => holds(occurred) && occurs(tree, occurred));
      expect(probability(given(tree, { [name]: fact }))).toBeNear(both / bruteProbability(tree, holds));
    }),
  );
});

test('an event with a rate loses the rate and keeps its label', () => {
  const tree = { top: 'a', gates: {}, events: { a: { rate: 1, label: 'Pump' } } };
  expect(given(tree, { a: false }).events.a).toEqual({ kind: 'house', probability: 0, label: 'Pump' });
});

test('a gate, an unknown name and a number are refused', () => {
  expect(() => given(dugan, { G2: true })).toThrow(/an event of the tree/);
  expect(() => given(dugan, { constructor: true })).toThrow(/an event of the tree/);
  expect(() => given(dugan, { A4: 1 })).toThrow(/The fact about A4 must be one of true, false/);
});
