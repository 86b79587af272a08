import { describe, expect, it } from 'vitest';
import { and, atLeast, faultTree, named, or } from '../../../src/papers/cut-sets/build.js';
import { walkStaticTree, walkTree } from '../../../src/papers/cut-sets/structure.js';

describe('faultTree', () => {
  it("numbers gates level by level, which gives the names of Dugan's Fig. 15.2", () => {
    const tree = faultTree(or(and(or('A1', 'A2'), or('A3', 'A4')), and('A4', 'A5')), {
      A1: 0.05,
      A2: 0.1,
      A3: 0.15,
      A4: 0.2,
      A5: 0.25,
    });
    expect(tree.gates).toEqual({
      G1: { type: 'or', inputs: ['G2', 'G3'] },
      G2: { type: 'and', inputs: ['G4', 'G5'] },
      G3: { type: 'and', inputs: ['A4', 'A5'] },
      G4: { type: 'or', inputs: ['A1', 'A2'] },
      G5: { type: 'or', inputs: ['A3', 'A4'] },
    });
  });

  it('makes one gate of a formula used twice, and skips names that are taken', () => {
    const shared = or('G1', 'b');
    const tree = faultTree(and(shared, or(shared, 'c')), { G1: 0.1, b: 0.1, c: true });
    expect(Object.keys(tree.gates)).toEqual(['G2', 'G3', 'G4']);
    expect(tree.events.c).toEqual({ kind: 'house', probability: 1 });
  });

  it('takes names that objects inherit', () => {
    const tree = faultTree(
      or('constructor', '__proto__'),
      Object.fromEntries([
        ['constructor', 0.1],
        ['__proto__', 0.2],
      ]),
    );
    expect(walkTree(tree).events).toEqual(['constructor', '__proto__']);
  });

  it('builds a chain 100,000 gates deep', () => {
    let formula = or('a');
    for (let i = 1; i < 100_000; i++) formula = and(formula, 'a');
    expect(walkTree(faultTree(formula, { a: 0.1 })).gates).toHaveLength(100_000);
  });

  it.each([
    [() => faultTree(or('a', 'b'), { a: 0.1 }), /"b", an input of G1, is not defined/],
    [() => faultTree(or('a'), { a: 0.1, b: 0.1 }), /No gate uses b/],
    [() => faultTree(or('a'), { a: 1.5 }), /probability of a must be a number from 0 to 1, but it is 1.5/],
    [() => faultTree(or('a'), { a: NaN }), /it is NaN/],
    [() => faultTree(or('a'), { a: { probability: 0.1, rate: 1 } }), /not both/],
    [() => faultTree(or('a'), { a: { probabilty: 0.1 } }), /"probabilty" is not known/],
    [() => faultTree(atLeast(3, 'a', 'b'), { a: 0.1, b: 0.1 }), /k of gate G1 must be a whole number from 1 to 2/],
    [() => faultTree(or(), {}), /inputs of each or gate/],
    [() => faultTree(named('x', or('a', and('x'))), { a: 0.1 }), /x feeds itself/],
    [() => faultTree(or(named('x', or('a')), named('x', and('a'))), { a: 0.1 }), /Two gates are named "x"/],
    [() => faultTree(named('a', or('b')), { a: 0.1, b: 0.1 }), /both a gate and an event/],
    [() => walkStaticTree(faultTree({ type: 'spare', inputs: ['a'] }, { a: 0.1 }), 'Cut sets'), /order of failures/],
  ])('names what is wrong (%#)', (make, message) => {
    expect(make).toThrow(message);
  });
});
