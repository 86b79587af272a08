import fc from 'fast-check';
import { expect, test } from 'vitest';
import { and, atLeast, faultTree, not, or, xor } from '../../../src/papers/cut-sets/build.js';
import { walkTree } from '../../../src/papers/cut-sets/structure.js';
import { estimateInfluence } from '../../../src/trees/bdd/bounds/influence.js';
import { combineBounds } from '../../../src/trees/bdd/bounds/narrow.js';
import { truncateInPasses } from '../../../src/trees/bdd/bounds/truncate.js';
import { isolate, splitIntoModules } from '../../../src/trees/bdd/build/modules.js';
import { probabilityBounds, solveTogether } from '../../../src/trees/diagram/bounds.js';
import { compile } from '../../../src/trees/diagram/compile.js';
import { buildCircuit, listVariables } from '../../../src/trees/diagram/solved-tree.js';
import { probability } from '../../../src/trees/probability.js';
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

/** Random gates over five events, which all feed the last gate, so that little simplifies away. */
function tangle(prefix) {
  const picks = fc.uniqueArray(fc.nat(4), { minLength: 3, maxLength: 3 });
  const gates = fc.array(fc.tuple(fc.nat(4), picks), { minLength: 3, maxLength: 5 });
  return gates.map((list) =>
    or(
      list.map(([kind, picked]) => {
        const [a, b, c] = picked.map((i) => prefix + i);
        return [and(a, b), and(a, or(b, c)), and(a, b, not(c)), atLeast(2, [a, b, c]), and(a, xor(b, c))][kind];
      }),
    ),
  );
}

/** Two such modules under a gate that may negate them, so that the bounds of one module go into those of another. */
const tangled = fc
  .tuple(
    tangle('a'),
    tangle('b'),
    fc.nat(3),
    fc.array(fc.constantFrom(0, 1e-9, 1e-3, 0.01, 0.1, 0.3, 0.85, 1), { minLength: 10, maxLength: 10 }),
  )
  .map(([a, b, kind, chances]) => {
    const top = [or(a, b), and(a, b), and(a, not(b)), xor(a, b)][kind];
    const events = chances.map((chance, i) => [`${i < 5 ? 'a' : 'b'}${i % 5}`, chance]);
    return faultTree(top, Object.fromEntries(events.filter(([name]) => JSON.stringify(top).includes(`"${name}"`))));
  });

test('every step holds the exact value, and a higher limit never widens the bounds, with negation too', () => {
  let steps = 0;
  fc.assert(
    fc.property(tangled, (tree) => {
      const exact = bruteProbability(tree);
      const check = ({ lower, upper }) => {
        expect(lower).toBeLessThanOrEqual(exact * (1 + 1e-12));
        expect(upper).toBeGreaterThanOrEqual(exact * (1 - 1e-12));
        if (lower < upper && upper - lower < 1) steps++;
      };
      let before = { lower: 0, upper: 1 };
      for (const maxNodes of [2, 4, 6, 9, 12, 16, 24]) {
        const bounds = probabilityBounds(tree, { maxNodes, onProgress: check });
        check(bounds);
        expect(bounds.lower).toBeGreaterThanOrEqual(before.lower * (1 - 1e-12));
        expect(bounds.upper).toBeLessThanOrEqual(before.upper * (1 + 1e-12));
        before = bounds;
      }
    }),
    { numRuns: 100 },
  );
  expect(steps).toBeGreaterThan(50);
});

test('the truncated diagrams of every pass enclose the exact value, and the last pass meets it', () => {
  let apart = 0;
  fc.assert(
    fc.property(tangled, (tree) => {
      const exact = bruteProbability(tree);
      const structure = walkTree(tree);
      const whole = isolate(buildCircuit(tree, structure, [tree.top]));
      const modules = [...splitIntoModules(whole)];
      const known = new Float64Array(2 * whole.size);
      listVariables(tree, structure).forEach((name, i) =>
        known.set([tree.events[name].probability, 1 - tree.events[name].probability], 2 * i + 2),
      );
      let [lower, upper] = [0, 1];
      for (const { bounding } of truncateInPasses(estimateInfluence(modules, known), 1e6)) {
        const alone = modules.map((_, i) => (bounding[i] ? [bounding[i]] : []));
        ({ lower, upper } = combineBounds(modules, [], alone, known));
        expect(lower).toBeLessThanOrEqual(exact * (1 + 1e-12));
        expect(upper).toBeGreaterThanOrEqual(exact * (1 - 1e-12));
        if (0 < lower && lower < upper && upper < 1) apart++;
      }
      expect(upper).toBeNear(lower);
    }),
    { numRuns: 100 },
  );
  expect(apart).toBeGreaterThan(50);
});

/** The vote needs thousands of nodes. With its guards, it adds at most 0.001 to the power of their number. */
function guardedVote(count) {
  const voters = Array.from({ length: 120 }, (_, i) => `e${i}`);
  const guards = Array.from({ length: count }, (_, i) => `guard${i}`);
  const events = Object.fromEntries([...voters.map((name) => [name, 0.5]), ...guards.map((name) => [name, 1e-3])]);
  return faultTree(or('pump', and(...guards, atLeast(60, voters))), { ...events, pump: 0.25 });
}

test('bounds that agree to ten digits are the probability, and others are named in the error', () => {
  expect(probability(guardedVote(5), { maxNodes: 500 })).toBeNear(0.25);
  expect(() => probability(guardedVote(2), { maxNodes: 500 })).toThrow(/maxNodes.*between 0.25 and 0.2500007/);
});

test('a precision stops the work early, and must be a number from 0 up', () => {
  const { lower, upper } = probabilityBounds(guardedVote(2), { maxNodes: 500, precision: 0.01 });
  expect(lower).toBeLessThan(upper);
  expect(upper).toBeLessThanOrEqual(1.01 * lower);
  expect(() => probabilityBounds(guardedVote(2), { precision: -1 })).toThrow(/precision must be/);
});

test('top gates that are solved together have the probabilities that brute force gives each', () => {
  fc.assert(
    fc.property(tangled, (tree) => {
      const tops = Object.keys(tree.gates).slice(-4);
      const each = tops.map((top) => ({ ...tree, top }));
      const found = solveTogether(each, 1, 1e6);
      if (tops.length > 1) for (const one of each) expect(found.get(one.top)).toBeNear(bruteProbability(one));
    }),
    { numRuns: 40 },
  );
});
