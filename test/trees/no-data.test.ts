// A tree without probabilities has its structure. Only a number that needs a missing value is refused.
import { expect, test } from 'vitest';
import * as library from '../../src/library.js';
import { event, gate, model, refer, tag } from '../extras/plant/open-psa/xml.js';

const { and, cutSetFamily, drawTree, faultTree, minimalCutSets, named, or, probability, spare } = library;
const { readGalileo, readOpenPsa, writeGalileo, writeOpenPsa } = library;

const top = named('top', or('A', named('both', and('B', 'C'))));
const sketch = faultTree(top);
const partial = faultTree(top, { A: { label: 'Unknown' }, B: 0.1, C: { rate: 0 } });
const XML = model(
  gate('top', tag('or', refer('A', 'both'))),
  gate('both', tag('and', refer('B', 'C'))),
  ...[...'ABC'].map((name) => event(name, '')),
);
const GALILEO = 'toplevel top;\ntop or A both;\nboth and B C;\nA; B; "C" dorm=1;';

test.each([
  ['built', sketch],
  ['read from Open-PSA', readOpenPsa(XML).trees[0]],
  ['read from Galileo', readGalileo(GALILEO).tree],
  ['written as Open-PSA', readOpenPsa(writeOpenPsa(sketch)).trees[0]],
  ['written as Galileo', readGalileo(writeGalileo(sketch)).tree],
])('a tree %s without data has its sets, its formula and its drawing', (_, tree) => {
  const sets = [['A'], ['B', 'C']];
  expect(minimalCutSets(tree)).toEqual(sets);
  expect(library.mocus(tree).cutSets).toEqual(sets);
  expect(library.compile(tree).cutSets().smallest(5)).toEqual(sets);
  expect(cutSetFamily(tree).smallest(1)).toEqual([['A']]);
  expect(library.minimalPathSets(tree)).toHaveLength(2);
  expect(library.primeImplicants(tree)).toHaveLength(2);
  expect(library.singlePointsOfFailure(tree)).toEqual(['A']);
  expect(library.cheapestProtections(tree, { A: 1, B: 2 })[0].cost).toBe(3);
  expect(library.probabilityFormula(tree, { symbols: () => 'p' })).toEqual(
    expect.objectContaining({ terms: 2, scope: {} }),
  );
  const { rows, svg } = drawTree(tree);
  expect(rows.map((row) => row.probability)).toEqual(Array(5).fill(undefined));
  expect(svg).not.toMatch(/NaN|undefined|Probabilities at/);
  expect(probability(tree, { probabilities: { A: 0.1, B: 0.1, C: 0.1 } })).toBeNear(0.109);
});

test('the readers say which events have no data, and where', () => {
  expect(readOpenPsa(XML).warnings).toEqual(['line 4: No probability is given for A, B, C.']);
  expect(readGalileo(GALILEO).warnings).toEqual(['line 4: No lambda or prob is given for A, B, C.']);
});

test.each([
  ...['probability', 'probabilityBounds', 'gateProbabilities', 'importance', 'rareEventBound', 'minCutUpperBound'],
  ...['inclusionExclusion', 'simulate', 'propagateUncertainty', 'meanTimeToFailure', 'failureChain'],
])('%s refuses, and names the event', (name) => {
  expect(() => library[name](partial)).toThrow(/needs a probability or a rate for A,/);
});

test('numbers that do not need the missing value are given', () => {
  const tree = faultTree(top, { A: {}, B: 0.1, C: 0.2 });
  expect(() => cutSetFamily(tree).mostProbable(1)).toThrow(/for A,/);
  expect(() => cutSetFamily(tree, { minProbability: 0.01 })).toThrow(/for A,/);
  expect(cutSetFamily(tree, { excluding: ['A'], minProbability: 0.01 }).rareEventBound()).toBeNear(0.02);
  expect(library.gateProbabilities(tree, { gates: ['both'] }).both).toBeNear(0.02);
  expect(probability(faultTree(or('A', and('A', 'B')), { A: 0.3, B: {} }))).toBe(0.3);
  const { rows, svg } = drawTree(tree);
  expect(rows.filter((row) => row.probability === undefined).map(({ name }) => name)).toEqual(['top', 'A']);
  expect(svg).toContain('No probability is given for A.');
});

test('a dynamic tree without data is drawn and written, and its numbers are refused', () => {
  const { tree } = readGalileo('toplevel T; T csp A B; A lambda=1; B;');
  expect(drawTree(tree).svg).toContain('CSP');
  expect(writeGalileo(tree)).toContain('"B" dorm=0;');
  expect(drawTree(faultTree(spare('A', 'B'))).rows).toHaveLength(3);
  for (const run of [probability, library.simulate, library.meanTimeToFailure])
    expect(() => run(tree)).toThrow(/for B,/);
});

test('a common-cause group adds its cut sets', () => {
  const coupled = library.withCommonCause(sketch, { members: ['B', 'C'], beta: 0.1 });
  expect(minimalCutSets(coupled)).toEqual([['A'], ['[B C]'], ['[B]', '[C]']]);
});

test('where data is given, a misspelt name or a value that is not there is still refused', () => {
  expect(() => faultTree(top, { A: 0.1, B: 0.1 })).toThrow(/"C".* is not defined/);
  expect(() => faultTree(top, { A: 0.1, B: 0.1, C: undefined })).toThrow(/Event C must be/);
});
