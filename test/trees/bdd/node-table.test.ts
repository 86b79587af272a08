import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Bdd } from '../../../src/trees/bdd/bdd.js';
import { atLeast } from '../../../src/trees/bdd/build/builder.js';
import { sorted } from '../../../src/trees/bdd/circuit.js';

// "k of n" has k × (n − k + 1) nodes in any order. The sizes take the table through each kind of growth.
test.each([
  [3, 7],
  [50, 120],
  [100, 200],
  [280, 560],
])('%i of %i keeps its one diagram while the table grows and is collected', (k, n) => {
  const bdd = new Bdd(Infinity);
  const build = () =>
    atLeast(
      bdd,
      k,
      Array.from({ length: n }, (_, i) => bdd.variable(n - 1 - i)),
    );
  const roots = [build()];
  expect(bdd.countNodes(roots[0])).toBe(k * (n - k + 1));
  expect(build()).toBe(roots[0]);
  bdd.collect(roots);
  expect(bdd.size - 1).toBe(k * (n - k + 1));
  expect(build()).toBe(roots[0]);
});

test('sorted agrees with toSorted, on ties too', () => {
  const byTens = (a, b) => Math.floor(a / 10) - Math.floor(b / 10);
  fc.assert(
    fc.property(fc.array(fc.nat(60), { maxLength: 40, size: 'max' }), (items) => {
      expect(sorted(Object.freeze(items), byTens)).toEqual(items.toSorted(byTens));
    }),
  );
});
