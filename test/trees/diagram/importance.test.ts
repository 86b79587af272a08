import fc from 'fast-check';
import { expect, test } from 'vitest';
import { and, atLeast, faultTree, not, or } from '../../../src/papers/cut-sets/build.js';
import { RangeSums } from '../../../src/trees/bdd/importance/conditionals.js';
import { compile } from '../../../src/trees/diagram/compile.js';
import { importance } from '../../../src/trees/diagram/importance.js';
import {
  ALL_GATES,
  COHERENT_GATES,
  bruteCutSets,
  bruteProbability,
  occurs,
  padded,
  randomTrees,
} from '../../support/trees.js';

const rowOf = (tree, name, options = {}) => importance(tree, options).find(({ event }) => event === name);

test('in (A and B) or C, the three things called Fussell-Vesely differ', () => {
  const tree = faultTree(or(and('A', 'B'), 'C'), { A: 0.1, B: 0.1, C: 0.1 });
  expect(importance(tree).map(({ event }) => event)).toEqual(['C', 'A', 'B']);
  expect(rowOf(tree, 'A').fussellVesely).toBeCloseTo(0.091743, 6);
  expect(rowOf(tree, 'A').diagnostic).toBeCloseTo(0.174312, 6);
  expect(rowOf(tree, 'A').criticality).toBeCloseTo(0.082569, 6);
});

test('an event in every cut set has an infinite risk reduction worth', () => {
  const tree = faultTree(or(and('B', 'A'), and('C', 'A', 'D')), { A: 0.3, B: 0.1, C: 0.7, D: 1e-9 });
  expect(rowOf(tree, 'A').rrw).toBe(Infinity);
});

test('in A and not B, the Birnbaum measure of B is negative', () => {
  expect(rowOf(faultTree(and('A', not('B')), { A: 0.1, B: 0.2 }), 'B').birnbaum).toBeNear(-0.1);
});

test('a top event that cannot occur is refused, since every ratio would be 0/0', () => {
  expect(() => importance(faultTree(and('A', 'B'), { A: { rate: 1 }, B: 0.1 }), { time: 0 })).toThrow(/here that is 0/);
});

test('Fussell-Vesely is null, not an estimate, where its node limit is too low', () => {
  const names = [...'abcdefgh'];
  const compiled = compile(faultTree(atLeast(4, names), Object.fromEntries(names.map((name) => [name, 0.1]))));
  const exact = compiled.importance();
  for (const maxFussellVeselyNodes of [0, 5]) {
    expect(compiled.importance({ maxFussellVeselyNodes })).toEqual(
      exact.map((row) => ({ ...row, fussellVesely: null })),
    );
  }
});

test('a node limit that is reached part of the way leaves the other events their exact Fussell-Vesely measure', () => {
  const names = [...'abcdefghijkl'];
  const compiled = compile(faultTree(atLeast(6, names), Object.fromEntries(names.map((name) => [name, 0.5]))));
  // All states are equally likely. A cut set with an event occurs when it does, and five of the other eleven.
  const states = (n, least) => [...Array(2 ** n).keys()].filter((s) => s.toString(2).split('1').length > least).length;
  const found = compiled.importance({ maxFussellVeselyNodes: 100 }).map((row) => row.fussellVesely);
  const given = found.filter((value) => value !== null);
  expect(given.length).toBeGreaterThan(0);
  expect(given.length).toBeLessThan(names.length);
  for (const value of given) expect(value).toBeNear(states(11, 5) / states(12, 6));
});

test.each([
  ['every gate', ALL_GATES, [0.5, 0.3, 0.85, 0.01, 1e-9]],
  ['probabilities of 0 and 1', ALL_GATES, [0, 1, 0.3, 0.01]],
  ['probabilities that cancel in 16 digits', COHERENT_GATES, [0.3, 1e-5, 1e-9, 1 - 1e-9]],
  ['probabilities that cancel in 100 digits', COHERENT_GATES, [0.3, 0.9, 1e-33]],
])('all measures agree with brute force, with %s', (_, types, probabilities) => {
  fc.assert(
    fc.property(randomTrees({ types, probabilities, maxEvents: 8, maxGates: 12 }), (tree) => {
      const top = bruteProbability(tree);
      fc.pre(top > 0);
      const cutSets = bruteCutSets(tree);
      const large = importance(padded(tree)).filter(({ event }) => event in tree.events);
      for (const row of [...importance(tree), ...large]) {
        const { event } = row;
        const p = tree.events[event].probability;
        const fixed = (probability) => ({
          ...tree,
          events: { ...tree.events, [event]: { kind: 'house', probability } },
        });
        const [on, off] = [fixed(1), fixed(0)];
        // The states in which the event decides, either way, so that the reference does not cancel.
        const causes = bruteProbability(on, (state) => occurs(on, state) && !occurs(off, state));
        const prevents = bruteProbability(on, (state) => !occurs(on, state) && occurs(off, state));
        if (causes * prevents === 0) {
          expect(row.birnbaum).toBeNear(causes - prevents);
          expect(row.criticality).toBeNear(((causes - prevents) * p) / top);
        } else {
          expect(Math.abs(row.birnbaum - (causes - prevents))).toBeLessThan(1e-10 * (causes + prevents));
        }
        const own = cutSets.filter((set) => set.includes(event));
        const union = bruteProbability(tree, (state) => own.some((set) => set.every((name) => state.has(name))));
        expect(row.fussellVesely).toBeNear(union / top);
        expect(row.diagnostic).toBeNear((p * bruteProbability(on)) / top);
        expect(row.raw).toBeNear(bruteProbability(on) / top);
        expect(row.rrw).toBeNear(top / bruteProbability(off));
      }
    }),
    { numRuns: 80 },
  );
});

test('range sums keep a tiny total beside a large one', () => {
  const sums = new RangeSums(7);
  sums.add(0, 4, 1);
  sums.add(3, 6, 1e-30);
  sums.add(1, 1, 2);
  expect([...sums.totals()]).toEqual([1, 3, 1, 1, 1, 1e-30, 1e-30]);
});
