import { describe, expect, it } from 'vitest';
import { markovChain } from '../../../src/papers/markov/chain.js';
import {
  meanTimeToAbsorption,
  stateProbabilities,
  steadyState,
  timeInStates,
} from '../../../src/papers/markov/solve.js';

const chainOf = (rows, initial = rows[0][0]) =>
  markovChain(
    rows.map(([from, to, rate]) => ({ from, to, rate })),
    initial,
  );
const repairable = (fail, repair) =>
  chainOf([
    ['up', 'down', fail],
    ['down', 'up', repair],
  ]);
const count = (n) => Array.from({ length: n }, (_, i) => i);
const birthDeath = (n, up, down) =>
  chainOf(
    count(n).flatMap((i) => [
      [`${i}`, `${i + 1}`, up(i)],
      [`${i + 1}`, `${i}`, down(i + 1)],
    ]),
  );

describe('stateProbabilities', () => {
  it('gives the initial distribution at time 0', () => {
    const chain = chainOf([['a', 'b', 3]], { a: 0.3, b: 0.7 });
    expect(stateProbabilities(chain, { time: 0 })).toEqual({ a: 0.3, b: 0.7 });
  });

  it('meets the closed form of a repairable unit at any stiffness', () => {
    expect(stateProbabilities(repairable(1e-6, 1e3), { time: 1e5 }).down).toBeNear(9.99999999e-10);
    for (const [fail, repair] of [
      [1, 9],
      [1e-12, 1e6],
      [1e-290, 1e3],
      [1e5, 1e-7],
    ]) {
      for (const time of [1e-9, 0.37, 123.456, 1e9, 1e25, 1e300]) {
        const down = (fail / (fail + repair)) * -Math.expm1(-(fail + repair) * time);
        expect(stateProbabilities(repairable(fail, repair), { time }).down).toBeNear(down, 1e-12);
      }
    }
  });

  it('gives the Poisson probabilities of a long line of states, down to 1e-300', () => {
    const chain = chainOf(count(170).map((i) => [`${i}`, `${i + 1}`, 2]));
    for (const time of [0.5, 40, 345]) {
      const result = stateProbabilities(chain, { time });
      for (let k = 0, p = Math.exp(-2 * time); k < 170 && p > 1e-300; p *= (2 * time) / ++k)
        expect(result[k]).toBeNear(p, 1e-11);
    }
  });

  it('keeps a slow leak out of a pair of states that swap 1e18 times', () => {
    const chain = chainOf([
      ['a', 'b', 1e6],
      ['b', 'a', 3e6],
      ['a', 'out', 1e-10],
      ['b', 'out', 1e-10],
    ]);
    expect(stateProbabilities(chain, { time: 6e12 }).b).toBeNear(Math.exp(-600) / 4, 1e-11);
    expect(stateProbabilities(chain, { time: 10 }).out).toBeNear(-Math.expm1(-1e-9), 1e-12);
  });

  it('gathers 1e-300 from steps that each give less than the smallest double', () => {
    const chain = chainOf([
      ['a', 'b', 1e-160],
      ['b', 'a', 1],
      ['b', 'c', 1e-165],
    ]);
    expect(stateProbabilities(chain, { time: 1e25 }).c).toBeNear(1e-300, 1e-12);
  });

  it('solves the 2,048 states of 11 independent units whose rates span 20 powers of ten', () => {
    const rates = count(11).map((i) => 10 ** (2 * i - 14));
    const moves = (state) =>
      rates.flatMap((rate, i) => (state & (1 << i) ? [] : [[`${state}`, `${state | (1 << i)}`, rate]]));
    const chain = chainOf(count(2048).flatMap(moves));
    for (const time of [1e-5, 1e6]) {
      const result = stateProbabilities(chain, { time });
      for (const state of count(2048)) {
        const p = rates.reduce(
          (p, rate, i) => p * (state & (1 << i) ? -Math.expm1(-rate * time) : Math.exp(-rate * time)),
          1,
        );
        if (p > 1e-300) expect(result[state]).toBeNear(p, 1e-11);
      }
    }
  });

  it('sees an edit of the chain between two calls', () => {
    const chain = repairable(1, 9);
    stateProbabilities(chain, { time: 1e4 });
    chain.transitions[1].rate = 3;
    expect(stateProbabilities(chain, { time: 1e4 }).down).toBeNear(0.25);
  });

  it('takes any text as the name of a state', () => {
    const result = stateProbabilities(chainOf([['__proto__', 'constructor', 1]]), { time: 1 });
    expect(Object.keys(result)).toEqual(['__proto__', 'constructor']);
    expect(result['__proto__']).toBeNear(Math.exp(-1));
  });
});

describe('timeInStates', () => {
  it('gives the up time of a unit that fails at rate 6', () => {
    expect(timeInStates(chainOf([['up', 'down', 6]]), { time: 0.1 }).up).toBeNear(-Math.expm1(-0.6) / 6, 1e-13);
  });

  it('meets the closed form of the down time of a stiff repairable unit', () => {
    for (const time of [0.01, 0.7, 12345.678, 1e13]) {
      const total = 1e3 + 1e-6;
      const down = (1e-6 / total) * (time + Math.expm1(-total * time) / total);
      expect(timeInStates(repairable(1e-6, 1e3), { time }).down).toBeNear(down, 1e-12);
    }
  });

  it('is infinite, over all time, only where the chain can stay', () => {
    const chain = chainOf([
      ['a', 'b', 4],
      ['c', 'd', 1],
    ]);
    expect(timeInStates(chain)).toEqual({ a: 0.25, b: Infinity, c: 0, d: 0 });
    expect(timeInStates(chain, { time: 0 })).toEqual({ a: 0, b: 0, c: 0, d: 0 });
  });
});

describe('steadyState', () => {
  it('balances failure against repair', () => {
    const { up, down } = steadyState(repairable(1, 9));
    expect(up).toBeNear(0.9);
    expect(down).toBeNear(0.1);
  });

  it('is geometric in a queue whose last state is less likely than any double', () => {
    const result = steadyState(
      birthDeath(
        3000,
        () => 1e-3,
        () => 1,
      ),
    );
    for (const k of [0, 1, 50, 100]) expect(result[k]).toBeNear(0.999 * 1e-3 ** k, 1e-12);
  });

  it('shares a reducible chain among its closed classes', () => {
    const result = steadyState(
      chainOf([
        ['s', 't', 1],
        ['t', 's', 5],
        ['t', 'dead', 3],
        ['t', 'up', 1],
        ['up', 'down', 1],
        ['down', 'up', 9],
      ]),
    );
    Object.entries({ s: 0, t: 0, dead: 0.75, up: 0.225, down: 0.025 }).forEach(([name, p]) =>
      expect(result[name]).toBeNear(p),
    );
  });
});

describe('meanTimeToAbsorption', () => {
  it('meets (3λ + μ) / 2λ² for a stiff repairable pair', () => {
    const chain = chainOf([
      ['2', '1', 2e-9],
      ['1', '2', 1e6],
      ['1', '0', 1e-9],
    ]);
    expect(meanTimeToAbsorption(chain)).toBeNear((3e-9 + 1e6) / 2e-18, 1e-13);
  });

  it('is the time of first entry into given states', () => {
    expect(meanTimeToAbsorption(repairable(4, 9), { into: ['down'] })).toBe(0.25);
    expect(meanTimeToAbsorption(repairable(4, 9), { into: ['up'] })).toBe(0);
  });

  it('is infinite if absorption may never come', () => {
    expect(meanTimeToAbsorption(repairable(1, 9))).toBe(Infinity);
    expect(meanTimeToAbsorption(chainOf([['up', 'down', 0]]))).toBe(Infinity);
    expect(
      meanTimeToAbsorption(
        chainOf([
          ['a', 'b', 1],
          ['a', 'c', 1e-200],
        ]),
        { into: ['b'] },
      ),
    ).toBe(Infinity);
  });
});

it('refuses bad input with the reason', () => {
  expect(() => chainOf([['a', 'b', -1]])).toThrow(/rate from a to b .* -1/);
  expect(() => chainOf([['a', 'a', 1]])).toThrow(/to itself/);
  expect(() => chainOf([['a', 'b', 1]], 'A')).toThrow(/"A" is not a state.*a, b/);
  expect(() => chainOf([['a', 'b', 1]], { a: 0.5 })).toThrow(/sum of the initial/);
  expect(() => stateProbabilities(repairable(1, 1), { time: -1 })).toThrow(/time must be/);
  expect(() => stateProbabilities(repairable(1, 1), { t: 1 })).toThrow(/"t" is not known/);
  expect(() => steadyState({})).toThrow(/chain must be/);
  expect(() => meanTimeToAbsorption(repairable(1, 1), { into: ['gone'] })).toThrow(/not a state/);
  const queue = birthDeath(
    50,
    () => 1,
    () => 2,
  );
  expect(() => stateProbabilities(queue, { time: 1e9, maxOperations: 1e4 })).toThrow(/maxOperations/);
  expect(() => steadyState(queue, { maxOperations: 10 })).toThrow(/maxOperations/);
  const line = chainOf(count(21000).map((i) => [`${i}`, `${i + 1}`, 1]));
  expect(() => stateProbabilities(line, { time: 1e6 })).toThrow(/too large to be followed/);
});
