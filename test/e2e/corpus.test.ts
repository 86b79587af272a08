// The Aralia trees (openpra-org/aralia-fault-tree-dataset) and their reference answers, which are not part of this project.
import { existsSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { compile, probabilityBounds, readOpenPsa } from '../../dist/index.js';
import { seeded, shuffledTree } from '../support/shuffle.js';

const shared = new URL('../../../shared/', import.meta.url);
const answers = new URL('reference/aralia.json', shared);
const reference = existsSync(answers) ? JSON.parse(readFileSync(answers, 'utf8')) : {};
const treeOf = (name) => readOpenPsa(readFileSync(new URL(`corpus/aralia/${name}.xml`, shared))).trees[0];

describe.skipIf(!existsSync(answers))('the Aralia corpus', () => {
  test.each(Object.keys(reference))('%s has the reference probability and cut sets, also when shuffled', (name) => {
    const tree = treeOf(name);
    for (const form of [tree, shuffledTree(tree, seeded(1))]) {
      const compiled = compile(form);
      const { count, byOrder } = compiled.cutSets();
      expect(compiled.probability()).toBeNear(reference[name].probability, 1e-9);
      expect(String(count)).toBe(reference[name].cutSets);
      expect(Object.fromEntries(byOrder.map(({ order, count }) => [order, String(count)]))).toEqual(
        reference[name].byOrder,
      );
    }
  });

  test.each(['cea9601', 'das9701', 'edf9204'])(
    'bounds enclose the answer of %s when its diagram does not fit',
    (name) => {
      const { lower, upper } = probabilityBounds(treeOf(name), { maxNodes: 10_000 });
      expect(lower).toBeLessThan(reference[name].probability);
      expect(upper).toBeGreaterThan(reference[name].probability);
    },
  );

  test('nus9601 ends at the node limit, and has bounds within a factor of two', () => {
    const tree = treeOf('nus9601');
    expect(() => compile(tree, { maxNodes: 1e6 })).toThrow(/more than 1000000 nodes/);
    const { lower, upper } = probabilityBounds(tree);
    expect(upper).toBeGreaterThan(lower);
    expect(upper).toBeLessThan(2 * lower);
  });
});
