import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { and, atLeast, faultTree, or } from '../../../src/papers/cut-sets/build.js';
import { walkTree } from '../../../src/papers/cut-sets/structure.js';
import { Builder } from '../../../src/trees/bdd/build/builder.js';
import { isolate, splitIntoModules } from '../../../src/trees/bdd/build/modules.js';
import { depthFirst, mostPlacedFirst, improveOrder, subtreeWeights } from '../../../src/trees/bdd/build/orders.js';
import { gateSequence } from '../../../src/trees/bdd/build/race.js';
import { absorb, factor, merge, share, simplify } from '../../../src/trees/bdd/build/rewrite.js';
import { countUses, countWires } from '../../../src/trees/bdd/circuit.js';
import { compile } from '../../../src/trees/diagram/compile.js';
import { buildCircuit } from '../../../src/trees/diagram/solved-tree.js';
import { ALL_GATES, randomTrees } from '../../support/trees.js';

const circuitFrom = (tree, roots = [tree.top]) => buildCircuit(tree, walkTree(tree), roots);
const buildWholeTree = (formula, names) =>
  faultTree(formula, Object.fromEntries([...names].map((name) => [name, 0.1])));
const circuits = fc
  .tuple(fc.oneof(...[ALL_GATES, ['and', 'or']].map((types) => randomTrees({ types, maxGates: 16 }))), fc.boolean())
  .map(([tree, twoRoots]) => circuitFrom(tree, twoRoots ? [tree.top, Object.keys(tree.gates)[0]] : [tree.top]));

/** The first root as a formula, with the events as letters in the order in which the tree has them. */
function writeFormula(circuit, literal = circuit.roots[0]) {
  const node = literal >> 1;
  if (!circuit.isGate(node)) return (literal & 1 ? '~' : '') + String.fromCharCode(96 + node);
  const parts = circuit.inputs[node].map((input) => writeFormula(circuit, input ^ (literal & 1)));
  return `(${parts.sort().join(literal & 1 ? '+' : ' ')})`;
}

/** The roots' values in every state of the events. */
function truthTable({ inputs, needed, roots, eventCount }) {
  return Array.from({ length: 2 ** eventCount }, (_, state) => {
    const values = [0];
    const valueOf = (literal) => values[literal >> 1] ^ (literal & 1);
    for (let node = 1; node < inputs.length; node++) {
      values[node] =
        node <= eventCount ? (state >> (node - 1)) & 1 : +(inputs[node].filter(valueOf).length >= needed[node]);
    }
    return roots.map(valueOf).join('');
  }).join();
}

describe('rewrites', () => {
  test.each([
    ['merge', merge, or('a', or('b', or('c', 'd'))), '(a+b+c+d)'],
    ['absorb', absorb, and('a', or('b', and('a', 'c')), or('a', 'd')), '((b+c) a)'],
    ['factor', factor, and(or('a', 'b', 'c'), or('a', 'b', 'd')), '((c d)+a+b)'],
    ['share', share, or(and('a', 'b', 'c'), and('a', 'b', 'd')), '(((a b) c)+((a b) d))'],
    ['isolate', isolate, or('a', 'b', and('c', 'd'), and('c', or('d', 'a'))), '((((a+d) c)+(c d)+a)+b)'],
  ])('%s does what its name says', (_, rewrite, formula, expected) => {
    expect(writeFormula(rewrite(circuitFrom(buildWholeTree(formula, 'abcd'))))).toBe(expected);
  });

  test.each(Object.entries({ merge, absorb, factor, share, isolate, simplify }))(
    '%s keeps the value of every root',
    (_, rewrite) => {
      fc.assert(
        fc.property(circuits, (circuit) => {
          expect(truthTable(rewrite(circuit))).toBe(truthTable(circuit));
        }),
        { numRuns: 300 },
      );
    },
  );
});

test('a gate is a module only if nothing beneath it is used outside it', () => {
  const tree = buildWholeTree(or(and('a', 'b'), and('c', 'd'), and('d', 'e')), 'abcde');
  expect(Array.from(splitIntoModules(circuitFrom(tree)), ({ variables }) => variables.length)).toEqual([2, 4, 1]);
});

describe('orders', () => {
  test('each lists once every event that the roots reach', () => {
    fc.assert(
      fc.property(circuits, (circuit) => {
        const reached = [...countUses(circuit)].flatMap((uses, node) =>
          uses && node && !circuit.isGate(node) ? [node] : [],
        );
        const first = depthFirst(circuit, (node) => subtreeWeights(circuit)[node]);
        const orders = [
          first,
          mostPlacedFirst(circuit),
          ...(countWires(circuit) ? [improveOrder(circuit, first, 500)] : []),
        ];
        for (const order of orders) expect(order.toSorted((a, b) => a - b)).toEqual(reached);
      }),
    );
  });

  // a1 b1 + a2 b2 + … takes 2^n nodes with all the a's first, and 2n with each pair together (Bryant, 1986).
  const letters = (letter, count) => Array.from({ length: count }, (_, i) => `${letter}${i}`);
  function pairsBehindLists(count) {
    const [as, bs] = [letters('a', count), letters('b', count)];
    return buildWholeTree(and(atLeast(2, as), atLeast(2, bs), or(as.map((a, i) => and(a, bs[i])))), [...as, ...bs]);
  }

  test('the race escapes an order that takes 2^30 nodes', () => {
    const compiled = compile(pairsBehindLists(30));
    // The two lists hold, less the states in which they do but no pair is complete.
    const single = 1 - 0.9 ** 30 - 30 * 0.1 * 0.9 ** 29;
    const unpaired =
      0.99 ** 30 -
      2 * (0.9 ** 30 + 30 * 0.09 * 0.9 ** 29) +
      0.81 ** 30 +
      60 * 0.09 * 0.81 ** 29 +
      870 * 0.09 ** 2 * 0.81 ** 28;
    expect(compiled.probability()).toBeNear(single ** 2 - unpaired);
    expect(compiled.nodes).toBeLessThan(100_000);
  });

  test('a builder that is paused, and has to free nodes, ends with the same diagram', () => {
    const circuit = circuitFrom(pairsBehindLists(8));
    const order = Array.from({ length: 16 }, (_, i) => i + 1);
    const [free, cramped] = [Infinity, 1250].map(
      (maxNodes) => new Builder(circuit, gateSequence(circuit), order, maxNodes),
    );
    expect(free.advance(Infinity)).toBe('done');
    expect(free.work).toBeGreaterThan(1250);
    expect(cramped.advance(100)).toBe('paused');
    expect(cramped.advance(Infinity)).toBe('done');
    expect(cramped.finish().nodes.length).toBe(free.finish().nodes.length);
  });
});
