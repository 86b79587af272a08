// Large chains over long times. Most are products of small independent chains, whose probabilities multiply.
import fc from 'fast-check';
import { all, create } from 'mathjs';
import { describe, expect, it } from 'vitest';
import { markovChain } from '../../../src/papers/markov/chain.js';
import { longMissionSolver } from '../../../src/papers/markov/transient.js';
import { MASS, compressRates } from '../../../src/papers/markov/rates.js';
import { stateProbabilities, timeInStates } from '../../../src/papers/markov/solve.js';

const count = (n) => Array.from({ length: n }, (_, i) => i);
const chainOf = (rows) =>
  markovChain(
    rows.map(([from, to, rate]) => ({ from: `${from}`, to: `${to}`, rate })),
    '0',
  );
const line = (n, up, down) =>
  count(n - 1).flatMap((i) => [
    [i, i + 1, up],
    [i + 1, i, down],
  ]);
const ring = (n, rate) => count(n).map((i) => [i, (i + 1) % n, rate]);
/** Two independent chains side by side: state i of the first and j of the second is i × m + j. */
const product = (first, n, second, m) => [
  ...first.flatMap(([from, to, rate]) => count(m).map((j) => [from * m + j, to * m + j, rate])),
  ...second.flatMap(([from, to, rate]) => count(n).map((i) => [i * m + from, i * m + to, rate])),
];
/** A limit on the work under which only a shortcut can succeed. */
const maxOperations = 4e8;

function expectAll(actual, expected) {
  expected.forEach((value, i) => {
    if (value > 1e-300) expect(actual[i]).toBeNear(value, 2e-11);
    else expect(actual[i]).toBeLessThanOrEqual(1e-300);
  });
}

function shortcut(rows, size, time) {
  const moves = count(size).map(() => []);
  for (const [from, to, rate] of rows) moves[from].push({ to, rate });
  const start = Float64Array.from(moves, (_, i) => (i === 0 ? MASS : 0));
  return longMissionSolver(compressRates(moves), start)(time, 'end', Infinity, 3e10)?.map((mass) => mass / MASS);
}

describe('a reversible chain', () => {
  it('is right before it has mixed: a line of 1,000 states against its spectral sum in 40 digits', () => {
    const math = create(all, { number: 'BigNumber', precision: 40 });
    const [n, up, time] = [1000, math.bignumber(0.99), 2e5];
    const root = up.sqrt();
    const exact = (j) =>
      count(8).reduce(
        (sum, k) => {
          const angle = math.pi.times(k + 1).div(n);
          const decay = up.plus(1).minus(root.times(2).times(angle.cos()));
          const mode = (i) =>
            angle
              .times(i)
              .sin()
              .minus(root.times(angle.times(i + 1).sin()));
          return sum.plus(
            root
              .pow(j)
              .times(mode(0))
              .times(mode(j))
              .times(2 / n)
              .div(decay)
              .times(decay.times(-time).exp()),
          );
        },
        up.pow(j).times(up.neg().plus(1)).div(up.pow(n).neg().plus(1)),
      );
    const actual = stateProbabilities(chainOf(line(n, 0.99, 1)), { time, maxOperations });
    expect(actual[0]).toBeNear(0.0100009502911, 1e-11);
    for (const j of [0, 500, 999]) expect(actual[j]).toBeNear(exact(j).toNumber(), 1e-11);
  });

  it('keeps the far tail of a line of 10,000 states, which is geometric', () => {
    const actual = stateProbabilities(chainOf(line(10_000, 0.9, 1)), { time: 1e6, maxOperations });
    expectAll(
      actual,
      count(10_000).map((j) => 0.1 * 0.9 ** j),
    );
  });

  it.each([1e159, 1e170, 1e300])('does not overflow in a mission of %d hours', (time) => {
    const chain = chainOf(line(300, 0.5, 1));
    expect(stateProbabilities(chain, { time, maxOperations })[100]).toBeNear(0.5 ** 101);
    expect(timeInStates(chain, { time, maxOperations })[1]).toBeNear(time / 4);
  });

  it('solves every point of a curve, if it can solve each one alone', () => {
    // Two classes, so that it never settles into one shape.
    const chain = chainOf(product(line(2, 1e-9, 0), 2, line(150, 1, 4), 150));
    for (const time of count(100).map((i) => 1e7 * (i + 1)))
      expect(stateProbabilities(chain, { time, maxOperations })[0]).toBeNear(0.75 * Math.exp(-1e-9 * time));
  });

  it('gives the probability that ten independent units are all down, and the time for which all are up', () => {
    const rows = count(1024).flatMap((s) =>
      count(10).map((i) => [s, s ^ (1 << i), (s >> i) & 1 ? 10 : (i + 1) * 1e-4]),
    );
    const chain = chainOf(rows);
    expect(stateProbabilities(chain, { time: 87_600, maxOperations })[1023]).toBeNear(3.62680477857e-44, 1e-11);
    // The product of the units' availabilities, multiplied out into exponentials and integrated.
    const terms = count(10).reduce(
      (sum, i) => {
        const rate = (i + 1) * 1e-4;
        return sum.flatMap(([c, decay]) => [
          [(c * 10) / (10 + rate), decay],
          [(c * rate) / (10 + rate), decay + 10 + rate],
        ]);
      },
      [[1, 0]],
    );
    const hours = terms.reduce((sum, [c, decay]) => sum + (decay === 0 ? c * 87_600 : c / decay), 0);
    expect(timeInStates(chain, { time: 87_600, maxOperations })[0]).toBeNear(hours, 1e-11);
  });

  it('solves repairable units beside some that are never repaired', () => {
    const rows = count(1024).flatMap((s) =>
      count(10).flatMap((i) => ((s >> i) & 1 && i < 4 ? [] : [[s, s ^ (1 << i), (s >> i) & 1 ? 10 : (i + 1) * 1e-6]])),
    );
    const down = count(10).map((i) => {
      const rate = (i + 1) * 1e-6;
      return i < 4 ? -Math.expm1(-rate * 87_600) : rate / (rate + 10);
    });
    const expected = count(1024).map((s) => down.reduce((all, q, i) => all * ((s >> i) & 1 ? q : 1 - q), 1));
    const found = stateProbabilities(chainOf(rows), { time: 87_600, maxOperations: 3e8 });
    expected.forEach((probability, s) => expect(found[s]).toBeNear(probability));
  });

  it('is right when nearly decomposable, however weak the link and whether or not it has been crossed', () => {
    const power = (low, high) => fc.integer({ min: 2 * low, max: 2 * high }).map((half) => 10 ** (half / 2));
    const property = fc.property(power(-40, -6), fc.constantFrom(0, 1e-9, 1), power(-4, 1), (link, back, links) => {
      const [time, total] = [Math.max(1e5, links / link), link * (1 + back)];
      const crossed = (link / total) * -Math.expm1(-total * time);
      const stayed = (link * back + link * Math.exp(-total * time)) / total;
      const expected = [stayed, crossed].flatMap((share) => count(400).map((j) => share * 0.75 * 0.25 ** j));
      expectAll(shortcut(product(line(2, link, link * back), 2, line(400, 1, 4), 400), 800, time), expected);
    });
    fc.assert(property, { numRuns: 10 });
  });
});

describe('a chain that is not reversible', () => {
  const fast = product(ring(3, 1), 3, line(200, 1, 100), 200);
  const shape = count(600).map((i) => (0.99 * 0.01 ** (i % 200)) / 3);

  it('takes the steady state once every state has reached it', () => {
    expectAll(stateProbabilities(chainOf(fast), { time: 1e9, maxOperations }), shape);
  });

  it.each([1e-30, 1e-10, 2e-7])('drains at %d an hour into an absorbing state', (rate) => {
    const chain = chainOf([...fast, ...count(600).map((i) => [i, 600, rate])]);
    const x = rate * 1e9;
    expectAll(stateProbabilities(chain, { time: 1e9, maxOperations }), [
      ...shape.map((p) => p * Math.exp(-x)),
      -Math.expm1(-x),
    ]);
    const lost = x < 1e-12 ? x / 2 : 1 + Math.expm1(-x) / x;
    expect(timeInStates(chain, { time: 1e9, maxOperations })[600]).toBeNear(1e9 * lost, 1e-11);
  });

  it('gets no shortcut while it still oscillates', () => {
    expect(shortcut(ring(400, 1), 400, 4e4)).toBeUndefined();
  });

  it('gets no shortcut while it only seems steady, with a weak link still to cross', () => {
    const rows = product(line(2, 1e-18, 1e-18), 2, product(ring(3, 1), 3, line(60, 1, 4), 60), 180);
    expect(shortcut(rows, 360, 1e12)).toBeUndefined();
  });
});
