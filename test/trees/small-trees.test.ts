import fc from 'fast-check';
import { expect, test } from 'vitest';
import { architectureTree, probability } from '../../src/library.js';

const nvp = () => architectureTree('NVP', { pV: 0.1, pRV: 0.01, pD: 0.001 });

/** The result or the error. Any option takes `probability` the long way, past the kept diagrams. */
function outcome(tree, options) {
  try {
    return probability(tree, options).toPrecision(12);
  } catch (error) {
    return error.message;
  }
}

const CHANGES = [
  (tree) => (tree.gates.Outvoted.k = 3),
  (tree) => (tree.gates.Outvoted.k = 4),
  (tree) => (tree.gates.Related.type = 'and'),
  (tree) => (tree.gates.Related.type = 'priorityAnd'),
  (tree) => tree.gates.Related.inputs.pop(),
  (tree) => (tree.gates.Related.inputs[0] = 'V1'),
  (tree) => tree.gates.Related.inputs.push('Failure'),
  (tree) => (tree.top = 'Outvoted'),
  (tree) => (tree.top = 'V2'),
  (tree) => (tree.events.V1 = { probability: 0.5, label: 'Changed' }),
  (tree) => (tree.events.V1 = { probability: 1.5 }),
  (tree) => (tree.events.V1 = { rate: 1e-5 }),
  (tree) => (tree.events.V2.rate = 1e-5),
  (tree) => (tree.events.V3 = { kind: 'house', probability: 1 }),
  (tree) => (tree.events.V3 = { probability: 0.1, colour: 'red' }),
  (tree) => delete tree.events.D,
  (tree) => (tree.gates.D = { type: 'or', inputs: ['V1'] }),
  (tree) => (tree.events.Related = { probability: 0.3 }),
  (tree) => {
    tree.gates.Forced = { type: 'dependency', inputs: ['V1', 'V2'] };
    tree.constraints = ['Forced'];
  },
];

test('a tree that is changed in place gives what the long way gives', () => {
  fc.assert(
    fc.property(fc.array(fc.constantFrom(...CHANGES), { maxLength: 3 }), (changes) => {
      const tree = nvp();
      for (const change of [() => {}, ...changes]) {
        change(tree);
        expect(outcome(tree)).toBe(outcome(tree, { time: 8760 }));
      }
    }),
    { seed: 1, numRuns: 400 },
  );
});

test("changing one architecture's tree leaves the next as it was", () => {
  const before = structuredClone(nvp());
  for (const change of CHANGES) change(nvp());
  expect(nvp()).toEqual(before);
  expect(probability(nvp())).toBeCloseTo(1 - 0.972 * 0.99 ** 3 * 0.999, 14);
});
