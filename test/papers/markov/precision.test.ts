// Random stiff chains against the textbook formulas, in so many digits that their cancellation does no harm.
import fc from 'fast-check';
import { all, create } from 'mathjs';
import { expect, it } from 'vitest';
import { markovChain } from '../../../src/papers/markov/chain.js';
import {
  meanTimeToAbsorption,
  stateProbabilities,
  steadyState,
  timeInStates,
} from '../../../src/papers/markov/solve.js';

const math = create(all, { number: 'BigNumber', precision: 130, relTol: 1e-125, absTol: 1e-300 });
const big = (x) => math.bignumber(x);
const STATES = [0, 1, 2, 3];
const magnitude = (low, high) => fc.integer({ min: 10 * low, max: 10 * high }).map((tenths) => 10 ** (tenths / 10));
const state = fc.constantFrom(...STATES);
const arrows = fc.array(
  fc.tuple(state, state, magnitude(-12, 5)).filter(([from, to]) => from !== to),
  { minLength: 3, maxLength: 8 },
);

const chainOf = (rows) =>
  markovChain(
    rows.map(([from, to, rate]) => ({ from: `${from}`, to: `${to}`, rate })),
    { 0: 1, 1: 0, 2: 0, 3: 0 },
  );

function generator(rows) {
  const q = STATES.map(() => STATES.map(() => big(0)));
  for (const [from, to, rate] of rows)
    [q[from][to], q[from][from]] = [q[from][to].plus(rate), q[from][from].minus(rate)];
  return q;
}

/** exp(Qt) and its integral, by Taylor's series on a tiny step and plain doubling. */
function exponential(q, time) {
  const step = big(time).div(big(2).pow(80));
  let term = STATES.map((i) => STATES.map((j) => big(i === j ? 1 : 0)));
  let [p, integral] = [term, math.multiply(term, step)];
  for (let k = 1; k <= 12; k++) {
    term = math.multiply(math.multiply(term, q), step.div(k));
    [p, integral] = [math.add(p, term), math.add(integral, math.multiply(term, step.div(k + 1)))];
  }
  let [row] = integral;
  for (let k = 0; k < 80; k++) [p, row] = [math.multiply(p, p), math.add(row, math.multiply(row, p))];
  return [p[0], row];
}

function expectAll(actual, expected) {
  expected.forEach((value, i) => {
    if (value.gt(1e-300)) expect(actual[i]).toBeNear(value.toNumber(), 1e-11);
    else expect(actual[i]).toBeLessThanOrEqual(1e-300);
  });
}

it('gives every probability and time in state to eleven digits, with rate × time up to 1e17', () => {
  const property = fc.property(arrows, magnitude(-3, 12), (rows, time) => {
    const [probabilities, times] = exponential(generator(rows), time);
    expectAll(stateProbabilities(chainOf(rows), { time }), probabilities);
    expectAll(timeInStates(chainOf(rows), { time }), times);
  });
  fc.assert(property, { numRuns: 25 });
});

it('gives the steady state and the mean time to absorption that the linear equations do', () => {
  const property = fc.property(arrows, magnitude(-12, 5), (some, rate) => {
    const rows = [...some, ...STATES.map((i) => [i, (i + 1) % 4, rate])];
    const q = generator(rows);
    const balance = [...math.transpose(q).slice(1), STATES.map(() => big(1))];
    expectAll(steadyState(chainOf(rows)), math.lusolve(balance, [0, 0, 0, 1].map(big)).flat());
    const times = math
      .lusolve(
        q.slice(0, 3).map((row) => row.slice(0, 3)),
        [-1, -1, -1].map(big),
      )
      .flat();
    expect(meanTimeToAbsorption(chainOf(rows), { into: ['3'] })).toBeNear(times[0].toNumber(), 1e-13);
  });
  fc.assert(property, { numRuns: 60 });
});
