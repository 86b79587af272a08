import fc from 'fast-check';
import { expect, test } from 'vitest';
import { tree as dugan } from '../../data/dugan-example.json';
import { and, faultTree, not } from '../../src/papers/cut-sets/build.js';
import { simulate } from '../../src/trees/simulate.js';
import { bruteProbability, randomTrees } from '../support/trees.js';

test('for every gate type, a very wide interval holds the probability that brute force gives', () => {
  fc.assert(
    fc.property(randomTrees(), fc.nat(), (tree, seed) => {
      const { lower, upper } = simulate(tree, { samples: 20_000, seed, confidence: 1 - 1e-6 });
      const exact = bruteProbability(tree);
      expect(exact).toBeGreaterThanOrEqual(lower);
      expect(exact).toBeLessThanOrEqual(upper + 1e-15);
    }),
  );
});

test("about 95 in 100 intervals hold Dugan's 0.08915", () => {
  const runs = Array.from({ length: 400 }, (_, seed) => simulate(dugan, { samples: 2000, seed }));
  const share = runs.filter(({ lower, upper }) => lower <= 0.08915 && 0.08915 <= upper).length / runs.length;
  expect(share).toBeGreaterThan(0.92);
  expect(share).toBeLessThan(0.985);
});

test('when no failure is seen, the interval ends where n good trials have a chance of 2.5%', () => {
  const result = simulate(faultTree(and('a', 'b'), { a: 1e-300, b: 0.5 }), { samples: 1000 });
  expect(result).toMatchObject({ failures: 0, estimate: 0, lower: 0 });
  expect(result.upper).toBeNear(1 - 0.025 ** (1 / 1000));
});

test.each([1, 31, 32, 33, 1000])('a certain event fails in exactly %i of as many trials', (samples) => {
  expect(simulate(faultTree(not('a'), { a: 0 }), { samples }).failures).toBe(samples);
});

test('a longer run continues a shorter one with the same seed, and another seed differs', () => {
  const failures = (samples, seed) => simulate(dugan, { samples, seed }).failures;
  for (let samples = 1; samples < 100; samples++) expect([0, 1]).toContain(failures(samples + 1) - failures(samples));
  expect(failures(10_000, 2)).not.toBe(failures(10_000, 3));
});

test('a rate is taken at the given time', () => {
  expect(simulate(faultTree('a', { a: { rate: 0.01 } }), { time: 100 }).estimate).toBeNear(1 - Math.exp(-1), 0.01);
});

test('bad options are refused', () => {
  expect(() => simulate(dugan, { samples: 0 })).toThrow(/samples must be/);
  expect(() => simulate(dugan, { samples: 1e12 })).toThrow(/maxSamples/);
  expect(() => simulate(dugan, { confidence: 95 })).toThrow(/confidence must be/);
});

test('of two equal events that both occur, a priority AND sees half in the right order', () => {
  const dynamic = faultTree({ type: 'priorityAnd', inputs: ['a', 'b'] }, { a: { rate: 1 }, b: { rate: 1 } });
  expect(simulate(dynamic, { time: 1, samples: 20_000 }).estimate).toBeNear((1 - Math.exp(-1)) ** 2 / 2, 0.05);
});
