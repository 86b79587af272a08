import { expect, test } from 'vitest';
import { and, faultTree } from '../../../src/papers/cut-sets/build.js';
import { markovChain } from '../../../src/papers/markov/chain.js';
import {
  crossoverTimes,
  degradingSystem,
  systemFailure,
  systemFailureByState,
} from '../../../src/trees/architectures/system.js';

const chain = markovChain(
  [
    { from: 'up', to: 'down', rate: 1 },
    { from: 'down', to: 'up', rate: 9 },
  ],
  'up',
);
const system = { chain, failure: { up: faultTree(and('a', 'b'), { a: 0.1, b: 0.2 }), down: 0.5 } };
const steps = [
  { state: 'two', hosts: 2, failure: 0 },
  { state: 'one', hosts: 1, failure: 0 },
];

test('Q(t) weighs each state with its tree, from the start to the long run', () => {
  const down = 0.1 * (1 - Math.exp(-1));
  expect(systemFailure(system, { time: 0 })).toBeNear(0.02);
  expect(systemFailure(system, { time: 0.1 })).toBeNear(0.02 * (1 - down) + 0.5 * down);
  expect(systemFailure(system, { time: Infinity })).toBeNear(0.9 * 0.02 + 0.1 * 0.5);
  expect(systemFailureByState(system, { time: 0 })[1]).toEqual({
    state: 'down',
    occupancy: 0,
    failure: 0.5,
    contribution: 0,
  });
});

test('a tree with a failure rate is read at the same time', () => {
  const ageing = { chain, failure: { up: faultTree('a', { a: { rate: 2 } }), down: 0 } };
  expect(systemFailure(ageing, { time: 0.1 })).toBeNear((0.9 + 0.1 * Math.exp(-1)) * (1 - Math.exp(-0.2)));
  expect(systemFailure(ageing, { time: Infinity })).toBeNear(0.9);
});

test('two hosts with perfect coverage fail as (1 − e^−λt)², down to 1e-300', () => {
  const duplex = degradingSystem(steps, { hostFailureRate: 1e-3 });
  for (const time of [1e-147, 1, 1e3]) expect(systemFailure(duplex, { time })).toBeNear(Math.expm1(-1e-3 * time) ** 2);
});

test('for safety only uncovered faults count: in the end 1 − c²', () => {
  const duplex = degradingSystem(steps, { hostFailureRate: 1, coverage: 0.9, measure: 'safety' });
  expect(systemFailure(duplex, { time: Infinity })).toBeNear(0.19);
});

test("with repair the duplex follows the textbook's two exponentials", () => {
  const [lambda, mu, time] = [0.1, 2, 30];
  const root = Math.sqrt((3 * lambda + mu) ** 2 - 8 * lambda ** 2);
  const [slow, fast] = [(3 * lambda + mu - root) / 2, (3 * lambda + mu + root) / 2];
  const reliability = (fast * Math.exp(-slow * time) - slow * Math.exp(-fast * time)) / root;
  const duplex = degradingSystem(steps, { hostFailureRate: lambda, repairRate: mu });
  expect(systemFailure(duplex, { time })).toBeNear(1 - reliability);
});

test('triple modular redundancy crosses a single host once, at ln 2 / λ', () => {
  const options = { hostFailureRate: 1e-3 };
  const triple = degradingSystem([{ state: 'three', hosts: 3, failure: 0 }, steps[0]], options);
  const times = crossoverTimes(triple, degradingSystem([steps[1]], options));
  expect(times).toHaveLength(1);
  expect(times[0]).toBeNear(Math.LN2 / 1e-3);
  expect(crossoverTimes(triple, triple)).toEqual([]);
});

test('a state without a probability, or a probability without a state, is refused', () => {
  const at = (failure) => () => systemFailure({ chain, failure }, { time: 1 });
  expect(at({ up: 0 })).toThrow(/"down" has no entry/);
  expect(at({ up: 0, down: 1, of: 1 })).toThrow(/"of" is not a state/);
  expect(at({ up: 0, down: 2 })).toThrow(/state down must be a number from 0 to 1/);
  expect(() => degradingSystem([steps[0], steps[0]], { hostFailureRate: 1 })).toThrow(/no other state has/);
});

test('a state may have any name', () => {
  const odd = degradingSystem([{ state: '__proto__', hosts: 1, failure: 0.25 }], { hostFailureRate: 1 });
  expect(systemFailure(odd, { time: 0 })).toBe(0.25);
});

test('a crossing is found after both failure probabilities have rounded to 1', () => {
  const system = (failure, hostFailureRate) =>
    degradingSystem([{ state: 'up', hosts: 1, failure }], { hostFailureRate });
  // exp(−1.01t) = 0.5·exp(−t), where both are near 1e-30.
  expect(crossoverTimes(system(0, 1.01), system(0.5, 1))).toEqual([expect.closeTo(100 * Math.LN2, 6)]);
});
