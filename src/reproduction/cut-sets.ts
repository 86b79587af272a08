// Dugan, sections 15.2 and 15.3.
import example from '../../data/dugan-example.json' with { type: 'json' };
import figures from '../../data/printed/cut-sets.json' with { type: 'json' };
import { and, atLeast, faultTree, given, or, type Formula } from '../papers/cut-sets/build.js';
import { mocus } from '../papers/cut-sets/mocus.js';
import type { FaultTree } from '../papers/cut-sets/model.js';
import { cheapestProtections } from '../trees/design-aid.js';
import { cutSetFamily, minimalCutSets, singlePointsOfFailure } from '../trees/diagram/cut-sets.js';
import { inclusionExclusion } from '../trees/inclusion-exclusion.js';
import { probability } from '../trees/probability.js';
import type { FigureGroup } from './compare.js';

const tree = example.tree as FaultTree;

/** Sets as the printed figures have them: in braces, in alphabetical order. */
export function setsInWords(sets: string[][]): string {
  return sets
    .map((set) => `{${set.toSorted().join(', ')}}`)
    .sort()
    .join(' ');
}

function withValue(names: string[], value: number): Record<string, number> {
  return Object.fromEntries(names.map((name) => [name, value]));
}

function expanded(top: Formula, events: string[]): string {
  return setsInWords(mocus(faultTree(top, withValue(events, 0))).cutSets);
}

function cutSetFigures(): Record<string, number | string> {
  const inputs = ['I1', 'I2', 'I3', 'I4'];
  const unreduced = or(and('A1', 'A2', and('A1', 'A3')), and('A3', 'A4'), and('A2', 'A3', 'A4'));
  const afterG4 = mocus({ ...tree, top: 'G2' }).steps.find(({ action }) => action.startsWith('G4'))!;
  return {
    minimal: setsInWords(minimalCutSets(tree)),
    'after-g4': afterG4.sets,
    'three-of-four': expanded(atLeast(3, inputs), inputs),
    reduction: expanded(unreduced, ['A1', 'A2', 'A3', 'A4']),
    'single-points': singlePointsOfFailure(tree).join(', ') || 'none',
    'single-points-given-a4': singlePointsOfFailure(given(tree, { A4: true })).join(', '),
    ...Object.fromEntries(
      cutSetFamily(tree)
        .mostProbable(5)
        .map((set) => [`probability-${set.events.join('-').toLowerCase()}`, set.probability]),
    ),
    ...Object.fromEntries(
      inclusionExclusion(tree).flatMap(({ term, sum, partialSum }) => [
        [`term-${term}`, sum],
        [`partial-sum-${term}`, partialSum],
      ]),
    ),
    exact: probability(tree),
  };
}

function designAidFigures(): Record<string, number | string> {
  const blocks = (top: string, names: string[]): boolean =>
    cheapestProtections({ ...tree, top }, withValue(names, 1)).length > 0;
  const effect = (...names: string[]): string => {
    if (blocks(tree.top, names)) return 'blocks the top';
    return blocks('G3', names) ? 'blocks G3, not the top' : 'blocks neither G3 nor the top';
  };
  return {
    a4: effect('A4'),
    'a3-a4': effect('A3', 'A4'),
    'a4-g2': effect('A4', 'G2'),
    'a4-g4': effect('A4', 'G4'),
    'fewest-tests': cheapestProtections(tree, withValue(Object.keys(tree.events), 1))[0].cost,
  };
}

function withPrefix(prefix: string, values: Record<string, number | string>): Record<string, number | string> {
  return Object.fromEntries(Object.entries(values).map(([id, value]) => [prefix + id, value]));
}

export const cutSets: FigureGroup = {
  figures,
  compute: () => ({
    ...withPrefix('dugan/cutsets/', cutSetFigures()),
    ...withPrefix('dugan/design-aid/', designAidFigures()),
  }),
};
