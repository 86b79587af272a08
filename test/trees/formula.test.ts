import fc from 'fast-check';
import katex from 'katex';
import { evaluate } from 'mathjs/number';
import { expect, test } from 'vitest';
import { and, atLeast, faultTree, not, or } from '../../src/papers/cut-sets/build.js';
import { probabilityFormula } from '../../src/trees/formula.js';
import { bruteProbability, randomTrees } from '../support/trees.js';

const alike = (names, p) => Object.fromEntries(names.map((name) => [name, p]));
const numbered = (count) => Array.from({ length: count }, (_, i) => `x${i}`);

test('A or (B and C) is two disjoint products', () => {
  expect(probabilityFormula(faultTree(or('A', and('B', 'C')), { A: 0.1, B: 0.2, C: 0.3 }))).toEqual({
    latex: 'P_{\\mathrm{A}} + Q_{\\mathrm{A}}\\,P_{\\mathrm{B}}\\,P_{\\mathrm{C}}',
    expression: 'P_A + (1 - P_A) * P_B * P_C',
    scope: { P_A: 0.1, P_B: 0.2, P_C: 0.3 },
    variables: { A: 'P_A', B: 'P_B', C: 'P_C' },
    terms: 2,
  });
});

test('like events share a symbol, and like products are gathered', () => {
  const tree = faultTree(atLeast(2, 'a', 'b', 'c'), alike(['a', 'b', 'c'], 0.2));
  expect(probabilityFormula(tree, { symbols: { a: 'V', b: 'V', c: 'V' } }).expression).toBe(
    'P_V^2 + 2 * P_V^2 * (1 - P_V)',
  );
});

test('on any tree the expression is the probability by brute force, also with like events gathered', () => {
  fc.assert(
    fc.property(randomTrees(), (tree) => {
      for (const symbols of [undefined, (event) => `${tree.events[event].probability}`]) {
        const { expression, scope, latex } = probabilityFormula(tree, { symbols });
        expect(evaluate(expression, scope)).toBeNear(bruteProbability(tree));
        expect(katex.renderToString(latex, { displayMode: true })).toContain('katex');
      }
    }),
    { numRuns: 50 },
  );
});

test('a certain and an impossible top event are 1 and 0', () => {
  const of = (top) => probabilityFormula(faultTree(top, { A: 0.1 }));
  expect(of(or('A', not('A')))).toMatchObject({ expression: '1', latex: '1' });
  expect(of(and('A', not('A')))).toMatchObject({ expression: '0', latex: '0', terms: 0 });
});

test('any name stays text in LaTeX and a variable of its own in mathjs', () => {
  const names = [
    'a b',
    'a-b',
    'a_b',
    'a_b_2',
    '__proto__',
    'constructor',
    '}\\href{x}{$%#&^~',
    '<b>|',
    '泵',
    'x\n\u0301',
    'exp(1)',
    '',
  ];
  const tree = faultTree(and(names), Object.fromEntries(names.map((name, i) => [name, 1 / (i + 1)])));
  const { expression, scope, latex } = probabilityFormula(tree);
  expect(evaluate(expression, scope)).toBeNear(1 / 479_001_600);
  const text = katex.renderToString(latex, { output: 'mathml', strict: false }).replace(/<annotation.*|<[^>]*>/gs, '');
  expect(text).toContain('}\\href{x}{$%#&amp;^~');
});

test('an event with a rate has its probability at the time in the scope', () => {
  expect(probabilityFormula(faultTree('A', { A: { rate: 1e-3 } }), { time: 10 }).scope.P_A).toBeNear(
    1 - Math.exp(-0.01),
  );
});

test('a formula that would be huge is refused, though one symbol makes it short', () => {
  const names = numbered(80);
  const tree = faultTree(and(numbered(40).map((_, i) => or(names.slice(2 * i, 2 * i + 2)))), alike(names, 0.1));
  expect(() => probabilityFormula(tree)).toThrow(/more than 10000 factors.*symbols.*maxFactors/);
  const { expression, scope, terms } = probabilityFormula(tree, { symbols: () => 'x' });
  expect(terms).toBe(41);
  expect(evaluate(expression, scope)).toBeNear(0.19 ** 40);
});

test('a deep diagram does not overflow the stack', () => {
  const names = numbered(20_000);
  expect(probabilityFormula(faultTree(and(names), alike(names, 1)), { symbols: () => 'x' }).expression).toBe(
    'P_x^20000',
  );
});

test('one symbol for unlike events, or a symbol for no event, is refused', () => {
  const tree = faultTree(or('A', 'B'), { A: 0.1, B: 0.2 });
  expect(() => probabilityFormula(tree, { symbols: () => 'V' })).toThrow(/A and B cannot share the symbol "V"/);
  expect(() => probabilityFormula(tree, { symbols: { C: 'V' } })).toThrow(/"C", in symbols, is not an event/);
});
