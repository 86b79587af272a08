import fc from 'fast-check';
import { expect, test } from 'vitest';
import { singlePointsOfFailure } from '../../src/trees/diagram/cut-sets.js';
import { bruteCutSets, randomTrees } from '../support/trees.js';

test('single points of failure are the cut sets of one event that brute force finds', () => {
  fc.assert(
    fc.property(randomTrees(), (tree) => {
      const singles = bruteCutSets(tree).filter((set) => set.length === 1);
      expect(singlePointsOfFailure(tree)).toEqual(singles.flat());
    }),
  );
});
