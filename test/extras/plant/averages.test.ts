import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { missionAverages } from '../../../src/extras/plant/index.js';
import { and, atLeast, faultTree, not, or, markovChain, timeInStates } from '../../../src/papers/index.js';
import { probability, spare, withCommonCause } from '../../../src/trees/index.js';

const tested = (rate, interval, more = {}) => ({ probability: { periodicTest: { rate, interval, ...more } } });
const pair = (A, B = A) => faultTree(and('A', 'B'), { A, B });
const single = (A) => faultTree('A', { A });
const unit = { rate: 1e-3, repairRate: 0.1 };
/** The integral of e^(−rate × t) from 0 to `time`. */
const area = (rate, time) => -Math.expm1(-rate * time) / rate;

describe('tested events', () => {
  it.each([1, 3, 40])('have the PFDavg of the closed form over %d whole intervals', (intervals) => {
    const time = 8760 * intervals;
    const one = missionAverages(single(tested(1e-5, 8760)), { time });
    expect(one.unavailability).toBeNear(0.0425485655782, 1e-11);
    expect(one.failureFrequency).toBeNear(-Math.expm1(-0.0876) / 8760, 1e-11);
    const two = missionAverages(pair(tested(1e-5, 8760)), { time });
    expect(two.unavailability).toBeNear(0.00239652525994, 1e-11);
    expect([one.sil, two.sil]).toEqual([1, 2]);
  });

  it('keep their digits when tiny and staggered, with tests at times that are not binary fractions', () => {
    const [rate, interval] = [1e-20, 0.3];
    const { unavailability } = missionAverages(
      pair(tested(rate, interval), tested(rate, interval, { firstTest: 0.15 })),
      { time: 30 },
    );
    // In units of (rate × interval)², the mean is 1/12 in the first half interval and 5/24 in the other 199.
    expect(unavailability).toBeNear(((rate * interval) ** 2 * (1 / 12 + (199 * 5) / 24)) / 200, 1e-11);
  });

  it('count a repair that is far shorter than the interval', () => {
    const [rate, repairRate, interval] = [1e-5, 10, 8760];
    const found = -Math.expm1(-rate * interval);
    const upAfterRepair = (repairRate / (repairRate - rate)) * (area(rate, interval) - area(repairRate, interval));
    const up = (2 - found) * area(rate, interval) + found * upAfterRepair;
    const { unavailability } = missionAverages(single(tested(rate, interval, { repairRate })), { time: 2 * interval });
    expect(unavailability).toBeNear(1 - up / (2 * interval), 1e-11);
  });

  it('count a short test during which the component cannot serve, but then have no frequency', () => {
    const event = tested(0, 1000, {
      firstTest: 500,
      repairRate: 1,
      rateInTest: 0,
      testDuration: 0.5,
      availableInTest: 0,
    });
    const averages = missionAverages(single(event), { time: 10_000 });
    expect(averages.unavailability).toBeNear(5e-4, 1e-11);
    expect(averages).toMatchObject({
      failureFrequency: null,
      meanDownTime: null,
      reason: expect.stringMatching(/tests of event A/),
    });
  });

  it.each(['probability', 'rate'])(
    'fail at most once an interval when a common cause divides the %s',
    (commonCauseDivides) => {
      const tree = withCommonCause(
        pair(tested(1e-4, 1000)),
        { members: ['A', 'B'], beta: 0.1 },
        { commonCauseDivides },
      );
      expect(missionAverages(tree, { time: 5000 }).failureFrequency).toBeNear(
        probability(tree, { time: 1000 }) / 1000,
        1e-11,
      );
    },
  );
});

describe('repairable events', () => {
  it('give the long-run measures of two units in parallel', () => {
    const averages = missionAverages(pair(unit), { time: Infinity });
    expect(averages.unavailability).toBeNear(9.80296049407e-5, 1e-11);
    expect(averages.failureFrequency).toBeNear(1.96059209881e-5, 1e-11);
    expect(averages.meanDownTime).toBeNear(5, 1e-13);
    expect(averages.sil).toBe(4);
  });

  it('agree with the Markov chain of all their states', () => {
    const power = (low, high) => fc.integer({ min: 2 * low, max: 2 * high }).map((half) => 10 ** (half / 2));
    const units = fc.array(fc.record({ rate: power(-9, 0), repairRate: power(-3, 2) }), { minLength: 4, maxLength: 4 });
    const top = or(atLeast(2, '0', '1', '2'), and('0', '3'));
    const isDown = (s) => [3, 5, 6, 9].some((cut) => (s & cut) === cut);
    const property = fc.property(units, power(-3, 7), (events, time) => {
      const transitions = Array.from({ length: 16 }, (_, s) =>
        events.map(({ rate, repairRate }, i) => ({
          from: `${s}`,
          to: `${s ^ (1 << i)}`,
          rate: (s >> i) & 1 ? repairRate : rate,
        })),
      ).flat();
      const hours = timeInStates(markovChain(transitions, '0'), { time });
      const down = Object.keys(hours).reduce((sum, s) => sum + (isDown(s) ? hours[s] : 0), 0);
      const failures = transitions.reduce(
        (sum, { from, to, rate }) => sum + (!isDown(from) && isDown(to) ? hours[from] * rate : 0),
        0,
      );
      const averages = missionAverages(faultTree(top, { ...events }), { time });
      expect(averages.unavailability).toBeNear(down / time, 1e-11);
      expect(averages.failureFrequency).toBeNear(failures / time, 1e-11);
      expect(averages.meanDownTime).toBeNear(down / failures, 1e-11);
    });
    fc.assert(property, { numRuns: 40 });
  });

  it('count an outage that is there from the start', () => {
    const event = { probability: { glm: { onDemand: 0.01, rate: 0, repairRate: 0.5 } } };
    expect(missionAverages(single(event)).meanDownTime).toBeNear(2, 1e-11);
  });
});

it('gives events that are never repaired a frequency but no mean down time', () => {
  const tree = faultTree(or('A', and('B', 'C')), {
    A: { rate: 1e-5 },
    B: { probability: { weibull: { scale: 900, shape: 1.5, shift: 100 } } },
    C: 0.2,
  });
  const averages = missionAverages(tree);
  expect(averages.failureFrequency).toBeNear(probability(tree) / 8760, 1e-11);
  expect(averages).toMatchObject({ meanDownTime: null, reason: expect.stringMatching(/never repaired/) });
  expect(missionAverages(tree, { time: Infinity })).toMatchObject({ unavailability: 1, failureFrequency: 0 });
});

it('puts the edge of a band into the worse one', () => {
  expect([1, 0.1, 0.099, 0.01, 1e-3, 1e-4, 9e-5, 0].map((p) => missionAverages(single(p)).sil)).toEqual([
    0, 0, 1, 1, 2, 3, 4, 4,
  ]);
});

it('gives every measure if only house events and constant events are negated, or switch the rest off', () => {
  const rate = 1e-3;
  const modes = (mode, A = unit) =>
    faultTree(or(and('mode', 'A'), and(not('mode'), 'B')), { mode, A, B: { rate, repairRate: 0.5 } });
  const [a, b] = [0.1, 0.5].map((repairRate) => (rate * repairRate) / (rate + repairRate));
  expect(missionAverages(modes(0.25), { time: Infinity }).failureFrequency).toBeNear(0.25 * a + 0.75 * b, 1e-13);
  const ageing = { probability: { weibull: { scale: 900, shape: 0.5 } } };
  for (const off of [0, { kind: 'house', probability: 0 }])
    expect(missionAverages(modes(off, ageing), { time: Infinity }).meanDownTime).toBeNear(2, 1e-13);
  expect(missionAverages(faultTree(or(not('C'), 'A'), { A: unit, C: 0.5 })).meanDownTime).toBeNull();
});

it('gives an imperfect test that takes no time a frequency', () => {
  const imperfect = (coverage) =>
    single(tested(1e-4, 100, { repairRate: 1e12, rateInTest: 0, testDuration: 0, coverage }));
  // Down at the first test, and missed by it. Otherwise the second interval starts as the first did.
  const missed = 0.4 * -Math.expm1(-1e-2);
  const { failureFrequency } = missionAverages(imperfect(0.6), { time: 200 });
  expect(failureFrequency).toBeNear((1e-4 * (2 - missed) * area(1e-4, 100)) / 200, 1e-11);
  expect(missionAverages(imperfect(0)).reason).toMatch(/never repaired/);
});

it('takes a law whose time is in years', () => {
  const averages = missionAverages(single(tested(0.0876, 1, { time: { mul: [1 / 8760, { time: [] }] } })), {
    time: 30 * 8760,
  });
  expect(averages.unavailability).toBeNear(1 - area(1e-5, 8760) / 8760, 1e-11);
  expect(averages.failureFrequency).toBeNear((1e-5 * area(1e-5, 8760)) / 8760, 1e-11);
});

it('gives only the unavailability with negation or a formula of the time', () => {
  const negated = missionAverages(faultTree(not('A'), { A: { rate: 1 } }), { time: 2 });
  expect(negated.unavailability).toBeNear(area(1, 2) / 2, 1e-12);
  expect(negated.reason).toMatch(/not gate/);
  const formula = missionAverages(single({ probability: { mul: [1e-6, { time: [] }] } }), { time: 100 });
  expect(formula.unavailability).toBeNear(5e-5, 1e-12);
  expect(formula.reason).toMatch(/event A is a formula/);
});

it('refuses what has no mean, or too much work', () => {
  expect(() => missionAverages(faultTree(spare('A', 'B'), { A: { rate: 1 }, B: { rate: 1 } }))).toThrow(/spare/);
  expect(() => missionAverages(pair(unit), { time: 0 })).toThrow(/above 0/);
  expect(() => missionAverages(pair(unit, {}))).toThrow(/probability or a rate for B/);
  expect(() => missionAverages(single(tested(1e-5, 1)), { time: Infinity })).toThrow(/finite time/);
  expect(() => missionAverages(single(tested(1e-5, 1)), { time: 1e12 })).toThrow(/maxEvaluations/);
  const drifting = tested(1e-5, { add: [100, { time: [] }] });
  expect(() => missionAverages(single(drifting))).toThrow(/event A jumps/);
});
