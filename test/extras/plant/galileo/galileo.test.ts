import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { readGalileo } from '../../../../src/extras/plant/galileo/read.js';
import { writeGalileo } from '../../../../src/extras/plant/galileo/write.js';
import { faultTree, inhibit, not, or } from '../../../../src/papers/cut-sets/build.js';
import { meanTimeToFailure } from '../../../../src/trees/mean-time.js';
import { probability } from '../../../../src/trees/probability.js';
import { dynamicTrees } from '../../../trees/dynamic/random-trees.js';

const CLEAN = `toplevel "Système";
"Système" 2of3 "A" "B" "C";
"A" lambda=0.5 dorm=0;
"B" lambda=1e-3;
"C" prob=0.25;
`;
const TREE = {
  top: 'Système',
  gates: { Système: { type: 'atLeast', inputs: ['A', 'B', 'C'], k: 2 } },
  events: { A: { rate: 0.5, dormancy: 0 }, B: { rate: 1e-3 }, C: { probability: 0.25 } },
};
const treeOf = (text, options) => readGalileo(text, options).tree;

describe('readGalileo', () => {
  it.each([
    ['a clean file', CLEAN],
    ['bare names and vot2', CLEAN.replaceAll('"', '').replace('2of3', 'vot2')],
    ['comments', `// a; "b\n/* c;\n d */${CLEAN.replace(' "B" ', '/**/"B"// e\n')}`],
    [
      'one line, with spaces and capitals',
      CLEAN.replaceAll('\n', '').replaceAll('=', ' = ').replace('lambda', 'LAMBDA'),
    ],
    ['curled quotation marks', CLEAN.replace(/"([^"]*)"/g, '“$1”')],
    ['attributes without effect', CLEAN.replace('dorm=0', 'cov=1 res=0.0 repl=1 dorm=0')],
    ['a byte-order mark and CRLF', Buffer.from(`\ufeff${CLEAN.replaceAll('\n', '\r\n')}\x1a`)],
    ['UTF-16 and CR', Buffer.from(`\ufeff${CLEAN.replaceAll('\n', '\r')}`, 'utf16le')],
    ['Latin-1', Buffer.from(CLEAN, 'latin1')],
    ['two files', [{ content: CLEAN.slice(0, 20) }, { content: CLEAN.slice(20) }]],
  ])('reads %s', (_, content) => {
    expect(readGalileo(content)).toEqual({ tree: TREE, warnings: [] });
  });

  it('keeps any quoted name as text', () => {
    const tree = treeOf(
      'toplevel "toplevel"; "toplevel" or __proto__ "a // b; c=1"; __proto__ prob=.5; "a // b; c=1" prob=.5;',
    );
    expect(Object.keys(tree.events)).toEqual(['__proto__', 'a // b; c=1']);
    expect(probability(tree)).toBe(0.75);
  });

  it('takes a dependency alone, or listed under any gate', () => {
    for (const top of ['and B C', 'and B F C', '2of3 F B C', 'vot2 B C F']) {
      const tree = treeOf(`toplevel T; T ${top}; F fdep B C; B lambda=0.5; C lambda=0.5;`);
      expect(tree.constraints).toEqual(['F']);
      expect(meanTimeToFailure(tree)).toBeNear(2);
    }
  });

  it('keeps, for another top, the gates that act on it and no others', () => {
    const text =
      'toplevel T; T and G H X; G csp A S; H csp B S; F fdep Y X; A lambda=1; B lambda=1; S lambda=1; X lambda=1; Y lambda=1;';
    const tree = treeOf(text, { top: 'G' });
    expect([tree.constraints, Object.keys(tree.events)]).toEqual([['H'], ['A', 'B', 'S']]);
    // A fails after an hour, and has the spare for another if it fails before B.
    expect(meanTimeToFailure(tree)).toBeNear(1.5);
  });

  it('takes a missing dormancy from the gate, and warns where tools differ', () => {
    const read = (gate, dorm = '') => readGalileo(`toplevel T;\nT ${gate} A S; A lambda=1; S lambda=1 ${dorm};`);
    const results = [read('csp'), read('hsp'), read('wsp'), read('csp', 'dorm=0.5')];
    expect(results.map(({ tree }) => tree.events.S.dormancy)).toEqual([0, 1, 1, 0.5]);
    expect(results.flatMap(({ warnings }) => warnings)).toEqual([
      'line 2: S, a spare of the wsp gate T, has no dorm. It is taken as hot, dorm=1.',
      'line 2: S, a spare of the csp gate T, has dorm=0.5 and not 0. Its dorm is used.',
    ]);
  });

  it('reads a repair rate of 0 as no repair', () => {
    expect(treeOf(CLEAN.replace('dorm=0', 'dorm=0 repair=0.0'))).toEqual(TREE);
  });

  it.each(['2of3', '2of4', 'vot2'])('reads a dependency listed under a %s gate as no input of it', (vote) => {
    const tree = treeOf(`toplevel T; T ${vote} A B C F; F fdep A B; A prob=0.1; B prob=0.2; C prob=0.3;`);
    expect(probability(tree)).toBeNear(0.1 + 0.9 * 0.2 * 0.3);
  });

  it.each([
    ['or', 0.28, 'That is the same as once.'],
    ['and', 0.02, 'That is the same as once.'],
    ['2of3', 0.1, 'Each time counts.'],
  ])('warns of the same input twice under %s', (gate, exact, effect) => {
    const { tree, warnings } = readGalileo(`toplevel T;\nT ${gate} A B A; A prob=0.1; B prob=0.2;`);
    expect(probability(tree)).toBeNear(exact);
    expect(warnings).toEqual([`line 2: Gate T has A more than once. ${effect}`]);
  });

  it('warns that dormancy does nothing for a spare with a constant probability', () => {
    const warningsOf = (gate, dorm) =>
      readGalileo(`toplevel T; T ${gate} A S; A lambda=1; S prob=0.1 ${dorm};`).warnings;
    expect([...warningsOf('csp', ''), ...warningsOf('wsp', 'dorm=0.5')]).toEqual(
      Array(2).fill(expect.stringMatching(/S, a spare .* does not lower/)),
    );
    expect(warningsOf('hsp', '')).toEqual([]);
  });

  it('warns of what the top event does not depend on', () => {
    expect(readGalileo(`${CLEAN}D lambda=1;`).warnings).toEqual(['line 6: The top event does not depend on D.']);
  });

  it.each([
    ['dorm=0', 'dorm=1.5', /line 3: dorm of A must be from 0 to 1/],
    ['0.5', '-0.5', /line 3: lambda of A must be 0 or more/],
    ['0.5', '0,5', /line 3: lambda of A must be a number/],
    ['0.25', '1e999', /line 5: prob of C must be a number/],
    ['dorm=0', 'repair=2', /line 3: repair=2 of A is not supported/],
    ['dorm=0', 'shape=2', /line 3: The attribute "shape" of A is not supported/],
    ['dorm=0', 'cov=0.9', /line 3: cov=0.9 of A is not supported/],
    ['dorm=0', 'prob=0.1', /line 3: .*either lambda or prob/],
    ['dorm=0', 'lambda=1', /line 3: .*lambda twice/],
    ['dorm=0;', 'dorm=0', /line 3: .*semicolon/],
    ['"C";', '"C"', /line 2: .*semicolon/],
    ['0.25;', '0.25', /line 5: .*semicolon/],
    ['2of3', 'por', /line 2: The gate "por" is not supported/],
    ['2of3', 'pdep=0.3', /line 2: The gate "pdep" is not supported/],
    ['2of3', '2of4', /line 2: .*has 3 inputs/],
    ['2of3', 'vot4', /line 2: k of gate/],
    ['2of3', 'seq', /line 2: .*cannot hold back C/],
    ['"C";', '"D";', /line 2: "D", an input of Système, is not defined/],
    ['"C" prob=0.25', '"C" or "C"', /line 5: Gate C feeds itself/],
    ['"C" prob', '"A" prob', /line 5: "A" is already defined on line 3/],
    ['"C" prob', '"C prob', /line 5: A quotation mark/],
    ['"C" prob', '/* "C" prob', /line 5: This comment is never closed/],
    ['"C" prob', 'param x; "C" prob', /line 5: Parameters are not supported/],
    ['"C" prob', 'toplevel C; "C" prob', /line 5: The top event is already/],
    ['toplevel "Système"', 'toplevel X', /line 1: The top event "X" is not defined/],
    ['toplevel "Système"', '', /a.dft: The top event is not named/],
  ])('refuses %s turned into %s, with its place', (from, to, message) => {
    expect(() => readGalileo(CLEAN.replace(from, to), { file: 'a.dft' })).toThrow(message);
  });

  it('has a limit on length, and none on depth', () => {
    expect(() => readGalileo(CLEAN, { maxLength: 10 })).toThrow(/maxLength/);
    const gates = Array.from({ length: 20000 }, (_, i) => `G${i} or G${i + 1};`).join('\n');
    expect(meanTimeToFailure(treeOf(`toplevel G0; ${gates} G20000 csp A B; A lambda=1; B lambda=1;`))).toBeNear(2);
  });
});

describe('writeGalileo', () => {
  it('writes what reads back with the same probability', () => {
    const property = fc.property(dynamicTrees, (tree) => {
      expect(probability(treeOf(writeGalileo(tree)), { time: 1 })).toBeNear(probability(tree, { time: 1 }), 1e-12);
    });
    fc.assert(property, { numRuns: 150 });
  });

  it('writes labels as comments, and inhibit gates and house events in the words of Galileo', () => {
    const tree = faultTree(inhibit('A', 'on'), { A: { rate: 1e-7, label: 'Pump\nstops' }, on: true });
    expect(writeGalileo(tree)).toBe(
      'toplevel "G1";\n"G1" and "A" "on";\n\n"A" lambda=1e-7 dorm=1; // Pump stops\n"on" prob=1 dorm=1;\n',
    );
  });

  it('refuses what the format cannot say', () => {
    expect(() => writeGalileo(faultTree(not('A'), { A: 0.1 }))).toThrow(/no negation/);
    expect(() => writeGalileo(faultTree(or('5" pipe'), { '5" pipe': 0.1 }))).toThrow(/quotation mark/);
    expect(() => writeGalileo(faultTree('A', { A: { probability: { weibull: { scale: 1, shape: 2 } } } }))).toThrow(
      /only a rate/,
    );
  });
});
