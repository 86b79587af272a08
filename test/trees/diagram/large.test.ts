// Trees far deeper and wider than the call stack, through every analysis. The expected values are closed forms.
import { expect, test } from 'vitest';
import { compile } from '../../../src/trees/diagram/compile.js';
import { minimalCutSets, minimalPathSets } from '../../../src/trees/diagram/cut-sets.js';
import { gateProbabilities } from '../../../src/trees/diagram/gate-probabilities.js';
import { primeImplicants } from '../../../src/trees/diagram/prime-implicants.js';

const N = 12_000;
const p = 1e-6;
const names = Array.from({ length: N }, (_, i) => `e${i}`);
const events = Object.fromEntries(names.map((name) => [name, { probability: p }]));
const anyOf = (count) => -Math.expm1(count * Math.log1p(-p));
const link = (type, i) => [`g${i}`, { type, inputs: i < N - 1 ? [`g${i + 1}`, names[i]] : [names[i]] }];

test.each([
  ['a wide OR', { g0: { type: 'or', inputs: names } }],
  ['a chain of ORs', Object.fromEntries(names.map((_, i) => link('or', i)))],
])('%s works in every analysis', (_, gates) => {
  const tree = { top: 'g0', gates, events };
  const compiled = compile(tree);
  expect(compiled.probability()).toBeNear(anyOf(N));
  expect(compiled.cutSets({ maxOrder: 1, minProbability: p }).byOrder).toEqual([{ order: 1, count: BigInt(N) }]);
  expect(compiled.importance().at(-1).fussellVesely).toBeNear(p / anyOf(N));
  expect(gateProbabilities(tree).g0).toBeNear(anyOf(N));
  expect(minimalPathSets(tree)).toEqual([names]);
  expect(primeImplicants(tree)).toHaveLength(N);
});

test('a chain of alternating ORs and ANDs has one cut set of each order', () => {
  const tree = { top: 'g0', gates: Object.fromEntries(names.map((_, i) => link(i % 2 ? 'and' : 'or', i))), events };
  const compiled = compile(tree);
  // The fixed point of x = p + (1 − p) p x.
  expect(compiled.probability()).toBeNear(p / (1 - (1 - p) * p));
  expect(compiled.cutSets().count).toBe(BigInt(N / 2 + 1));
  expect(
    compiled
      .cutSets()
      .mostProbable(2)
      .map(({ events }) => events),
  ).toEqual([['e0'], ['e1', 'e2']]);
  expect(compiled.importance()[0].event).toBe('e0');
  expect(() => minimalCutSets(tree)).toThrow(/events in its minimal cut sets, and at most 10000000 are listed/);
});

test('a vote has no modules, so its diagram is as deep as it has events', () => {
  const compiled = compile({ top: 'vote', gates: { vote: { type: 'atLeast', k: 2, inputs: names } }, events });
  expect(compiled.probability()).toBeNear(anyOf(N) - N * p * (1 - anyOf(N - 1)));
  expect(compiled.cutSets().byOrder).toEqual([{ order: 2, count: BigInt((N * (N - 1)) / 2) }]);
  expect(compiled.cutSets({ containing: ['e7'], maxOrder: 2 }).count).toBe(BigInt(N - 1));
  expect(compiled.importance({ maxFussellVeselyNodes: 0 })[0].birnbaum).toBeNear((N - 1) * p * (1 - anyOf(N - 2)));
});

test('a chain in which each gate also feeds the third one above it stays small', () => {
  const rung = (i) => [
    `g${i}`,
    { type: i % 2 ? 'and' : 'or', inputs: [names[i], ...[i + 1, i + 3].filter((j) => j < N).map((j) => `g${j}`)] },
  ];
  const compiled = compile({ top: 'g0', gates: Object.fromEntries(names.map((_, i) => rung(i))), events });
  expect(compiled.nodes).toBeLessThan(10 * N);
  expect(compiled.probability()).toBeNear(p, 1e-9);
});
