import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { duganEquation } from '../../../src/trees/architectures/equations.js';
import {
  architectureSymbol,
  architectureTree,
  transientFaultProbability,
} from '../../../src/trees/architectures/trees.js';
import { minimalCutSets } from '../../../src/trees/diagram/cut-sets.js';
import { probability } from '../../../src/trees/probability.js';
import { occurs } from '../../support/trees.js';

const probe = { pV: 0.1, pRV: 0.02, pRAll: 0.01, pD: 0.03, pH: 0.2 };
const missingTerm = ({ pV, pRV, pRAll, pD, pH }) =>
  (1 - pRV) ** 3 * (1 - pRAll) * (1 - pD) * pH ** 3 * (1 - pV) ** 2 * (1 + 2 * pV);
const cutSets = (name, options) =>
  minimalCutSets(architectureTree(name, probe, options))
    .map((set) => set.join('·'))
    .join(' ');

describe("the chapter's trees", () => {
  test('they have 5, 17 and 24 minimal cut sets', () => {
    // NVP: 5 single events, and 3 pairs of channels that each fail in 2 × 2 ways.
    expect(['DRB', 'NVP', 'NSCP'].map((name) => minimalCutSets(architectureTree(name, probe)).length)).toEqual([
      5, 17, 24,
    ]);
  });

  test('equation 15.5 equals the tree of NVP without the factor Q_H in its ninth and tenth terms', () => {
    const { pV, pRV, pRAll, pD, pH } = probe;
    const common = (1 - pRV) ** 3 * (1 - pRAll) * (1 - pD) * pH ** 2 * (1 - pH) * (1 - pV);
    const printedTerms = common * (1 - pV) * pV + common * (1 - pV ** 2);
    const mended = duganEquation('NVP', probe) - printedTerms + printedTerms / (1 - pH);
    expect(mended).toBeNear(probability(architectureTree('NVP', probe)));
  });

  test.each([
    ['DRB', 'D H1 RALL RV12 V1·V2', 'D', 'D'],
    ['NVP', 'H1 V1', 'D RALL RV12 RV13 RV23', 'D RALL RV12'],
    ['NSCP', 'D H1 H2 RALL RV12 V1 V2', 'D RALL', 'D RALL RV12'],
  ])('%s has the degraded and safety trees of section 15.7', (name, degraded, unsafe, unsafeDegraded) => {
    expect(cutSets(name, { degraded: true })).toBe(degraded);
    expect(cutSets(name, { measure: 'safety' })).toBe(unsafe);
    expect(cutSets(name, { measure: 'safety', degraded: true })).toBe(unsafeDegraded);
  });

  test('equations 15.4 and 15.6 equal their trees, and 15.5 lacks the failure of all three hosts', () => {
    const p = fc.constantFrom(0, 1e-9, 1e-3, 0.2, 0.7, 1);
    fc.assert(
      fc.property(fc.record({ pV: p, pRV: p, pRAll: p, pD: p, pH: p }), (given) => {
        for (const name of ['DRB', 'NVP', 'NSCP']) {
          const printed = duganEquation(name, given) + (name === 'NVP' ? missingTerm(given) : 0);
          expect(probability(architectureTree(name, given))).toBeNear(printed);
        }
      }),
    );
    expect(duganEquation('NVP', probe)).toBeNear(0.262044, 2e-6);
  });
});

describe('any number of versions', () => {
  const numbers = (count) => Array.from({ length: count }, (_, i) => i + 1);

  /** Runs one computation as the architecture would, and says what comes out. */
  function run(name, { versions, vote }, faults) {
    const isShared = (i) => numbers(versions).some((j) => faults.has(`RV${i}${j}`) || faults.has(`RV${j}${i}`));
    const isHit = (i) => faults.has(`V${i}`) || faults.has(`H${i}`);
    if (name === 'DRB') {
      const works = numbers(versions).some((i) => !faults.has(`V${i}`) && !isShared(i));
      return works && numbers(versions).some((i) => !faults.has(`H${i}`)) ? 'correct' : 'none';
    }
    if (name === 'NSCP') {
      const pairs = numbers(versions / 2).map((p) => [2 * p - 1, 2 * p]);
      if (pairs.some(([i, j]) => faults.has(`RV${i}${j}`))) return 'none';
      return pairs.some((pair) => pair.every((i) => !isHit(i) && !isShared(i))) ? 'correct' : 'none';
    }
    const results = numbers(versions).map((i) => (isShared(i) ? 'wrong' : isHit(i) ? `own ${i}` : 'correct'));
    const quorum = vote === 'two' ? 2 : (versions + 1) / 2;
    const winners = [...new Set(results)].filter(
      (value) => results.filter((other) => other === value).length >= quorum,
    );
    if (winners.length === 1) return winners[0];
    if (name === 'NVP') return 'none';
    return faults.has('AT') ? 'wrong' : results.includes('correct') ? 'correct' : 'none';
  }

  const designs = [
    ...[2, 3, 5].map((versions) => ['DRB', { versions }]),
    ...[2, 4, 6, 8].map((versions) => ['NSCP', { versions }]),
    ...['NVP', 'CRB'].flatMap((name) =>
      [2, 3, 4, 5, 6].flatMap((versions) => ['majority', 'two'].map((vote) => [name, { versions, vote }])),
    ),
  ];

  test.each(designs)('the trees of %s %j say what running it would give', (name, design) => {
    const [failure, unsafe] = ['reliability', 'safety'].map((measure) =>
      architectureTree(name, probe, { ...design, measure }),
    );
    const events = Object.keys(failure.events).filter((event) => event !== 'D' && event !== 'RALL');
    fc.assert(
      fc.property(
        fc.noBias(fc.subarray(events, { maxLength: Math.min(events.length, design.versions + 1) })),
        (chosen) => {
          const faults = new Set(chosen);
          const outcome = run(name, design, faults);
          expect(occurs(failure, faults)).toBe(outcome !== 'correct');
          if (design.vote) expect(occurs(unsafe, faults)).toBe(outcome === 'wrong');
        },
      ),
      { numRuns: 300 },
    );
  });

  test('four versions of which two must agree are Figure 15.14', () => {
    const tree = architectureTree('NVP', { pV: 0.106, pRV: 1e-3 }, { versions: 4, vote: 'two' });
    expect(probability(tree)).toBeNear(1 - 0.999 ** 6 * (1 - 4 * 0.106 ** 3 * 0.894 - 0.106 ** 4));
  });

  test('past nine versions the names of related faults stay apart, and share one symbol', () => {
    const related = Object.keys(architectureTree('NVP', probe, { versions: 12 }).events).filter(
      (event) => architectureSymbol(event) === 'RV',
    );
    expect(related).toHaveLength(66);
  });

  test.each([
    ['NSCP', { versions: 3 }, /even for NSCP/],
    ['NVP', { versions: 1 }, /versions must be a whole number from 2 to 100/],
    ['DRB', { vote: 'two' }, /DRB, which has no voter/],
    ['NSCP', { versions: 2, degraded: true }, /no degraded tree/],
    ['TMR', {}, /architecture must be one of/],
    ['NVP', { safety: true }, /"safety" is not known/],
  ])('%s with %j is refused', (name, options, message) => {
    expect(() => architectureTree(name, probe, options)).toThrow(message);
  });
});

test('a transient fault has the probability of equations 15.16 and 15.17, to ten digits', () => {
  expect(transientFaultProbability(1e-4, { seconds: 264 })).toBeNear(7.33330644451e-6);
  expect(transientFaultProbability(1e-4, { seconds: 0.05 })).toBeNear(1.38888888792e-9);
});

test.each([
  [{ versions: 4 }, 0.0523],
  [{ versions: 4, tie: 'succeeds' }, 0.0037],
  [{ versions: 4, tie: 'succeeds', vote: 'two' }, 0.0037],
  [{ versions: 2, tie: 'succeeds' }, 0.01],
  [{ versions: 3, tie: 'succeeds' }, 0.028],
  [{ versions: 3, tie: 'succeeds', degraded: true }, 0.01],
])('NVP with %j fails as the binomial law says', (options, expected) => {
  expect(probability(architectureTree('NVP', { pV: 0.1 }, options))).toBeNear(expected);
});

test('a related pair among four versions is a tie, and two such faults are not', () => {
  const tree = architectureTree('NVP', { pV: 0, pRV: 0.1 }, { versions: 4, tie: 'succeeds' });
  expect(probability(tree)).toBeNear(1 - 0.9 ** 6 - 6 * 0.1 * 0.9 ** 5);
  expect(() => architectureTree('DRB', { pV: 0.1 }, { tie: 'fails' })).toThrow(/no voter/);
});
