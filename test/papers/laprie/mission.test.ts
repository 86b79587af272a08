import { describe, expect, test } from 'vitest';
import { laprieFailure } from '../../../src/papers/laprie/failure.js';
import { laprieApproximationHorizon, laprieChain, laprieMission } from '../../../src/papers/laprie/mission.js';

describe('Table 4', () => {
  test('each kind of fault lands in its cell', () => {
    const faults = { pI: 0.1, pID: 1e-3, p2V: 1e-4, p3V: 1e-5, p4V: 1e-6, pRVD: 1e-7 };
    const expected = {
      RB: [0.01, 1.1e-3, 1e-7],
      NSCP: [4 * 0.01 * (1 - 0.1 + 0.01 / 4), 1.4e-3, 1.411e-4],
      NVP: [3 * 0.01 * (1 - 0.2 / 3), 1e-3, 3.101e-4],
    };
    for (const [method, [separate, common, undetected]] of Object.entries(expected)) {
      const failure = laprieFailure(method, faults);
      expect(failure.separate).toBeNear(separate);
      expect(failure.commonModeDetected).toBeNear(common);
      expect(failure.detected).toBeNear(separate + common);
      expect(failure.undetected).toBeNear(undetected);
      expect(failure.total).toBeNear(separate + common + undetected);
    }
  });

  test('exclusive faults that add up to more than 1, and unknown names, are refused', () => {
    expect(() => laprieFailure('NVP', { pI: 0, p2V: 0.5 })).toThrow(/add up to 1.5/);
    expect(() => laprieFailure('NVP', { pV: 0.1 })).toThrow(/"pV" is not known/);
    expect(() => laprieFailure('DRB', { pI: 0.1 })).toThrow(/one of "RB", "NSCP", "NVP"/);
  });
});

describe('Tables 6 and 7', () => {
  const faults = { pI: 1e-3, pID: 1e-6, p2V: 1e-7, pRVD: 1e-8 };
  const system = { faults, executionRate: 10, hostFailureRate: 1e-4, coverage: 0.9 };
  const pair = [2e-4 + 10 * (1 - 0.999 ** 2 + 1e-6), 1e-7];
  const rates = {
    RB: [1.8e-4, 2e-5 + 2.1e-5, 1e-7, 9e-5 + 2.1e-5, 1e-5 + 1e-7],
    NSCP: [4e-4, 10 * ((1 - 0.999 ** 2) ** 2 + 1.4e-6), 1.1e-6, ...pair],
    NVP: [3e-4, 10 * (3e-6 - 2e-9 + 1e-6), 3.1e-6, ...pair],
  };

  test.each(Object.entries(rates))(
    'the chain of %s has the solution of its two differential equations',
    (method, [a, d1, u1, d2, u2]) => {
      const [first, second, time] = [a + d1 + u1, d2 + u2, 2000];
      const stay = (rate) => (1 - Math.exp(-rate * time)) / rate;
      const [inFull, inDegraded] = [stay(first), (a * (stay(first) - stay(second))) / (second - first)];
      const mission = laprieMission(method, system, { time });
      expect(mission.detected).toBeNear(d1 * inFull + d2 * inDegraded);
      expect(mission.undetected).toBeNear(u1 * inFull + u2 * inDegraded);
      expect(mission.unreliability).toBeNear(mission.detected + mission.undetected);
      expect(mission.approximateUnreliability).toBeNear((d1 + u1) * time);
      expect(mission.approximateUndetected).toBeNear(u1 * time);
    },
  );

  test.each(Object.keys(rates))(
    'Table 7 holds for %s until its horizon, and is off by the tolerance there',
    (method) => {
      const horizon = laprieApproximationHorizon(method, system, { tolerance: 0.05 });
      const errors = (time) => {
        const mission = laprieMission(method, system, { time });
        return {
          unreliability: Math.abs(mission.approximateUnreliability / mission.unreliability - 1),
          undetected: Math.abs(mission.approximateUndetected / mission.undetected - 1),
        };
      };
      for (const [measure, time] of Object.entries(horizon)) {
        expect(errors(time)[measure]).toBeNear(0.05, 1e-8);
        for (const share of [1e-6, 0.1, 0.5, 0.99]) expect(errors(share * time)[measure]).toBeLessThan(0.05);
      }
    },
  );

  test('with perfect software Table 7 misses every failure, or has none to miss', () => {
    const perfect = { ...system, faults: { pI: 0 } };
    expect(laprieApproximationHorizon('NVP', perfect)).toEqual({ unreliability: 0, undetected: Infinity });
  });

  test('the degraded pair may have parameters of its own', () => {
    const { transitions } = laprieChain('NVP', { ...system, pair: { pRVD: 1e-3 } });
    expect(transitions.find(({ from, to }) => from === 'degraded' && to === 'undetected').rate).toBeNear(0.01);
  });
});

test('a horizon below the smallest double is 0', () => {
  const system = { faults: { pI: 1e-3, p2V: 1e-6 }, executionRate: 1, hostFailureRate: 1e300 };
  expect(laprieApproximationHorizon('NVP', system).unreliability).toBe(0);
});

test('in the long run the two kinds of failure share the outcome as their rates do', () => {
  const system = { faults: { pI: 0, pID: 3e-9, pRVD: 1e-9 }, executionRate: 10, hostFailureRate: 0 };
  const { undetected, unreliability, approximateUnreliability } = laprieMission('RB', system, { time: Infinity });
  expect(undetected).toBeNear(0.25);
  expect(unreliability).toBeNear(1);
  expect(approximateUnreliability).toBe(Infinity);
});
