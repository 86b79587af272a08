import fc from 'fast-check';
import { expect, test } from 'vitest';
import { and, faultTree, or } from '../../../src/papers/cut-sets/build.js';
import { withCommonCause } from '../../../src/trees/laws/common-cause.js';
import { eventProbabilities } from '../../../src/trees/laws/event-probabilities.js';
import { probability } from '../../../src/trees/probability.js';

const alike = (members, event = 1e-3) =>
  faultTree(and(members), Object.fromEntries(members.map((name) => [name, event])));
const members = ['A', 'B', 'C'];
const levels = (group) =>
  eventProbabilities(withCommonCause(alike(members), { members, ...group }), ['[A]', '[A B]', '[A B C]']);

test('alpha factors 0.95, 0.04 and 0.01 split Q = 1e-3 as non-staggered testing does', () => {
  const [q1, q2, q3] = levels({ alpha: [0.95, 0.04, 0.01] });
  expect([q1, q2, q3].map((q) => q.toExponential(4))).toEqual(['8.9623e-4', '3.7736e-5', '2.8302e-5']);
  expect(q1 + 2 * q2 + q3).toBeNear(1e-3);
});

test('the Greek letters and phi factors follow their closed forms', () => {
  [0.9e-3, 0.04e-3, 0.02e-3].forEach((q, i) => expect(levels({ mgl: [0.1, 0.2] })[i]).toBeNear(q));
  [0.9e-3, 0.07e-3, 0.03e-3].forEach((q, i) => expect(levels({ phi: [0.9, 0.07, 0.03] })[i]).toBeNear(q));
});

test('under a beta factor, all members fail by the common cause or each alone', () => {
  const tree = withCommonCause(alike(members), { members, beta: 0.1 });
  expect(Object.keys(tree.events)).toEqual(['[A]', '[B]', '[C]', '[A B C]']);
  expect(probability(tree)).toBeNear(1e-4 + (1 - 1e-4) * 9e-4 ** 3);
});

test("a member's events add up to its total, whatever the size and the factors", () => {
  const factors = fc.array(fc.constantFrom(0.01, 0.2, 0.9), { minLength: 2, maxLength: 5 });
  fc.assert(
    fc.property(factors, fc.nat(2), fc.constantFrom('alpha', 'mgl'), (factors, spare, model) => {
      const members = Array.from({ length: factors.length + 1 + spare }, (_, i) => `m${i}`);
      const tree = withCommonCause(alike(members), { members, [model]: factors });
      expect(eventProbabilities(tree, tree.gates.m1.inputs).reduce((a, b) => a + b)).toBeNear(1e-3);
    }),
  );
});

test('members with a rate keep their dependence on the time, and the given tree is left as it was', () => {
  const pair = alike(['A', 'B'], { rate: 1e-20, label: 'Pump' });
  const before = structuredClone(pair);
  const tree = withCommonCause(pair, [{ members: ['A', 'B'], beta: 0.25 }]);
  expect(probability(tree, { time: 8 })).toBeNear(2e-20);
  expect(tree.gates.A.label).toBe('Pump');
  expect(pair).toEqual(before);
});

test("the new events do not take a user's name", () => {
  const tree = faultTree(or(and('A', 'B'), '[A]'), { A: 0.1, B: 0.1, '[A]': 0.5 });
  expect(probability(withCommonCause(tree, { members: ['A', 'B'], beta: 0 }))).toBeNear(0.505);
});

test.each([
  [{ members, beta: 1.5 }, /Each beta factor must be a number from 0 to 1/],
  [{ members }, /exactly one of beta, mgl, alpha, phi/],
  [{ members, beta: 0.1, mgl: [0.1] }, /exactly one/],
  [{ members, mgl: [0.1, 0.1, 0.1] }, /at most 2, for 3 members/],
  [{ members, phi: [0.5, 0.2] }, /sum of the phi factors .* must be 1/],
  [{ members, alpha: [0, 0] }, /above 0/],
  [{ members, beta: 0.1, probability: 2 }, /from 0 to 1/],
  [{ members: ['A'], beta: 0.1 }, /a list of 2 or more/],
  [{ members: ['A', 'A'], beta: 0.1 }, /all different/],
  [{ members: ['A', 'Z'], beta: 0.1 }, /"Z", in group A Z, must be a basic event/],
  [{ members: ['A', 'D'], beta: 0.1 }, /differ in probability/],
  [
    [
      { members, beta: 0.1 },
      { members, beta: 0.1 },
    ],
    /in no other group/,
  ],
])('%j is refused', (groups, message) => {
  const tree = faultTree(and('A', 'B', 'C', 'D'), { A: 0.1, B: 0.1, C: 0.1, D: 0.2 });
  expect(() => withCommonCause(tree, groups)).toThrow(message);
});

test('a group with too many combinations is refused at once, but a beta factor takes any size', () => {
  const members = Array.from({ length: 60 }, (_, i) => `m${i}`);
  expect(() => withCommonCause(alike(members), { members, alpha: members.map(() => 0.01) })).toThrow(/maxGroupEvents/);
  expect(probability(withCommonCause(alike(members), { members, beta: 0.1 }))).toBeNear(1e-4);
});
