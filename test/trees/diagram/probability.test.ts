import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { and, atLeast, faultTree, named, nor, not, or } from '../../../src/papers/cut-sets/build.js';
import { compile } from '../../../src/trees/diagram/compile.js';
import { gateProbabilities } from '../../../src/trees/diagram/gate-probabilities.js';
import { probability } from '../../../src/trees/probability.js';
import { bruteProbability, padded, randomTrees } from '../../support/trees.js';

const shared = faultTree(and(named('left', or('A', 'C')), named('right', or('B', 'C'))), { A: 0.1, B: 0.1, C: 0.1 });

describe('probability', () => {
  test('a shared event counts once: 0.109, where gate-by-gate arithmetic gives 0.0361', () => {
    expect(probability(shared)).toBeNear(0.109);
  });

  test('2 of 3 means that two or more inputs occur', () => {
    expect(probability(faultTree(atLeast(2, 'A', 'B', 'C'), { A: 0.2, B: 0.2, C: 0.2 }))).toBeNear(0.104);
  });

  test('A or not A is certain', () => {
    expect(probability(faultTree(or('A', not('A')), { A: 0.3 }))).toBe(1);
  });

  test('the same input twice under an AND or an OR is the same as once', () => {
    expect(probability(faultTree(and('A', 'A', or('B', 'B')), { A: 0.1, B: 0.2 }))).toBeNear(0.02);
  });

  test('ten digits survive a double negation at 1e-300', () => {
    expect(probability(faultTree(not(nor('A', 'B')), { A: 1e-300, B: 2e-300 }))).toBeNear(3e-300);
  });

  test.each([
    [{ rate: 0.05 }, 50],
    [{ rate: 1e308 }, Infinity],
    [{ probability: { exponential: { rate: { parameter: 'rate' } } } }, 300],
    [{ probability: { weibull: { scale: 100, shape: 2, shift: 200 } } }, 64],
  ])('the survival of a nearly certain event %j keeps its digits', (event, hazard) => {
    const tree = { ...faultTree(not('A'), { A: 0 }), events: { A: event }, parameters: { rate: 0.1 } };
    expect(probability(tree, { time: 1000, parameters: { rate: 0.3 } })).toBeNear(Math.exp(-hazard));
    expect(probability(tree, { time: 1000, probabilities: { A: 0.25 } })).toBe(0.75);
  });

  test('it agrees with brute force on random trees with every gate', () => {
    fc.assert(
      fc.property(randomTrees({ maxEvents: 9, maxGates: 14 }), (tree) => {
        const expected = bruteProbability(tree);
        for (const form of [tree, padded(tree)]) expect(probability(form)).toBeNear(expected, 1e-12);
      }),
      { numRuns: 500 },
    );
  });
});

describe('compile', () => {
  test('it evaluates at any time, and with other probabilities', () => {
    const compiled = compile(faultTree(and('A', 'B'), { A: { rate: 1e-3 }, B: 0.5 }));
    expect(compiled.probability({ time: 100 })).toBeNear(-0.5 * Math.expm1(-0.1));
    expect(compiled.probability({ probabilities: { A: 0.2 } })).toBeNear(0.1);
    expect(compiled.probability({ time: 0 })).toBe(0);
  });

  test('it refuses an unknown event, a house event, a bad probability and a misspelt option', () => {
    const compiled = compile(faultTree(and('A', 'H'), { A: 0.1, H: true }));
    expect(() => compiled.probability({ probabilities: { constructor: 0.1 } })).toThrow(/"constructor".* not an event/);
    expect(() => compiled.probability({ probabilities: { H: 0 } })).toThrow(/"H".* house event/);
    expect(() => compiled.probability({ probabilities: { A: 2 } })).toThrow(/A must be a number from 0 to 1/);
    expect(() => compiled.probability({ hours: 1 })).toThrow(/"hours" is not known/);
  });

  test('it refuses a dynamic tree', () => {
    const tree = faultTree({ type: 'priorityAnd', inputs: ['A', 'B'] }, { A: { rate: 1 }, B: { rate: 1 } });
    expect(() => compile(tree)).toThrow(/order of failures/);
  });

  test('past the node limit it names the option', () => {
    const names = [...'abcdefghij'];
    const tree = faultTree(atLeast(5, names), Object.fromEntries(names.map((name) => [name, 0.1])));
    expect(() => compile(tree, { maxNodes: 20 })).toThrow(
      /more than 20 nodes.*Raise the option maxNodes.*probabilityBounds/,
    );
  });
});

describe('gateProbabilities', () => {
  test('it gives only the gates that are asked for', () => {
    expect(gateProbabilities(shared, { gates: ['left'] })).toEqual({ left: expect.closeTo(0.19, 14) });
    expect(gateProbabilities(shared, { gates: [] })).toEqual({});
    expect(() => gateProbabilities(shared, { gates: ['A'] })).toThrow(/"A", in gates, is not a gate/);
  });

  test('gates that are too large together are done in parts', () => {
    const names = [...'abcdefghijkl'];
    const votes = [3, 4, 5, 6, 7, 8].map((k) => named(`vote${k}`, atLeast(k, names)));
    const tree = faultTree(and(votes, 'off'), { ...Object.fromEntries(names.map((name) => [name, 0.5])), off: false });
    // The binomial tails of 12 fair coins, in 4096ths.
    const tails = { G1: 0, vote3: 4017, vote4: 3797, vote5: 3302, vote6: 2510, vote7: 1586, vote8: 794 };
    const found = gateProbabilities(tree, { maxNodes: 90 });
    for (const [name, tail] of Object.entries(tails)) expect(found[name]).toBeNear(tail / 4096);
    expect(() => gateProbabilities(tree, { maxNodes: 20 })).toThrow(/maxNodes/);
  });

  test('all gates, or any few, agree with brute force', () => {
    fc.assert(
      fc.property(randomTrees({ maxGates: 12 }), fc.noBias(fc.nat(4095)), (tree, mask) => {
        const all = gateProbabilities(tree);
        const few = gateProbabilities(padded(tree), {
          gates: Object.keys(tree.gates).filter((_, i) => (mask >> i) & 1),
        });
        expect(Object.keys(all).sort()).toEqual(Object.keys(tree.gates).sort());
        for (const [name, value] of [...Object.entries(all), ...Object.entries(few)]) {
          expect(value).toBeNear(bruteProbability({ ...tree, top: name }), 1e-12);
        }
      }),
      { numRuns: 300 },
    );
  });
});
