import { expect, test } from 'vitest';
import * as library from '../../../src/library.js';
import { floats, gate, group, model, refer, tag } from '../../extras/plant/open-psa/xml.js';

const { and, atLeast, faultTree, meanTimeToFailure, probability, readOpenPsa, withCommonCause } = library;
const onRate = { commonCauseDivides: 'rate' };
const BETA = { members: ['A', 'B'], beta: 0.1 };
const pair = (unit, parameters) => faultTree(and('A', 'B'), { A: unit, B: unit }, { parameters });

test('two units in parallel with a beta factor on the rate last 2/λ − 1/((2 − β)λ)', () => {
  const parameters = { rate: 1e-3, law: { exponential: { rate: { parameter: 'rate' } } } };
  for (const unit of [{ rate: 1e-3 }, { rate: { parameter: 'rate' } }, { probability: { parameter: 'law' } }]) {
    expect(meanTimeToFailure(withCommonCause(pair(unit, parameters), BETA, onRate))).toBeNear(1473.68421053, 1e-11);
    expect(meanTimeToFailure(withCommonCause(pair(unit, parameters), BETA))).toBe(Infinity);
  }
});

test.each([{ beta: 0.2 }, { mgl: [0.2, 0.3] }, { alpha: [0.9, 0.07, 0.03] }])(
  'under %j each member keeps its own lifetime, and for rare failures the two divisions agree',
  (factors) => {
    const unit = { rate: 1e-3 };
    const tree = faultTree(atLeast(2, 'A', 'B', 'C'), { A: unit, B: unit, C: unit });
    const [byRate, byProbability] = [onRate, {}].map((options) =>
      withCommonCause(tree, { members: ['A', 'B', 'C'], ...factors }, options),
    );
    expect(probability({ ...byRate, top: 'A' }, { time: 2000 })).toBeNear(1 - Math.exp(-2));
    expect(probability(byRate, { time: 1e-9 })).toBeNear(probability(byProbability, { time: 1e-9 }));
  },
);

test('repairable and tested members keep their repairs and tests', () => {
  const both = (alone, together) => together + (1 - together) * alone ** 2;
  const repaired = withCommonCause(pair({ rate: 1, repairRate: 9 }), BETA, onRate);
  expect(probability(repaired, { time: Infinity })).toBeNear(both(0.9 / 9.9, 0.1 / 9.1));
  const tested = withCommonCause(pair({ probability: { periodicTest: { rate: 0.01, interval: 100 } } }), BETA, onRate);
  expect(probability(tested, { time: 250 })).toBeNear(both(1 - Math.exp(-0.45), 1 - Math.exp(-0.05)));
});

test('an uncertain rate is drawn once for the whole group', () => {
  const coupled = withCommonCause(pair({ rate: { uniform: { min: 0, max: 2e-9 } } }), { ...BETA, beta: 0 }, onRate);
  // E[λ²] is 4/3 of E[λ]².
  expect(library.propagateUncertainty(coupled, { time: 1, samples: 5000 }).mean).toBeNear((4 / 3) * 1e-18, 0.05);
});

test('a group without a rate is refused, and in a file it divides its probability, with a warning', () => {
  expect(() => withCommonCause(pair(0.01), BETA, onRate)).toThrow(/no failure rate to divide/);
  expect(() => withCommonCause(pair(0.01), BETA, { commonCauseDivides: 'time' })).toThrow(/commonCauseDivides must be/);
  const xml = model(gate('top', tag('and', refer('A', 'B'))), group('beta-factor', ['A', 'B'], floats(0.01), [0.1]));
  const { trees, warnings } = readOpenPsa(xml, onRate);
  expect(warnings).toEqual([expect.stringMatching(/^line 3: Group group has no failure rate/)]);
  expect(trees).toEqual(readOpenPsa(xml).trees);
});
