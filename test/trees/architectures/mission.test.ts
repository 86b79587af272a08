import { expect, test } from 'vitest';
import { duganContenders } from '../../../src/reproduction/architectures.js';
import {
  architectureSystem,
  rankArchitectures,
  rankingTippingPoints,
} from '../../../src/trees/architectures/mission.js';
import { crossoverTimes, systemFailure } from '../../../src/trees/architectures/system.js';

const hardware = { hostFailureRate: 1e-5, coverage: 0.999 };

// Computed by a separate program from the prose of section 15.7.
test.each([
  ['reliability', 'byCase', [0.0266644, 0.0283862, 0.0470425]],
  ['reliability', 'byFrame', [1.18939e-4, 1.78773e-4, 4.33787e-4]],
  ['safety', 'byCase', [1.01978e-3, 4.2969e-4, 1.39559e-4]],
  ['safety', 'byFrame', [2.00002e-5, 3.04109e-5, 3.97073e-5]],
])('%s %s at 1,000 hours is right to six digits', (measure, data, expected) => {
  const computed = Object.entries(duganContenders(data)).map(([name, parameters]) =>
    systemFailure(architectureSystem(name, parameters, { ...hardware, measure }), { time: 1000 }),
  );
  expect(computed.map((value) => Number(value.toPrecision(6)))).toEqual(expected);
});

test('NVP crosses DRB at 181.7 hours by case, and not by frame', () => {
  const times = (data) =>
    crossoverTimes(...['NVP', 'DRB'].map((name) => architectureSystem(name, duganContenders(data)[name], hardware)), {
      to: 1e4,
    });
  expect(times('byCase').map((time) => time.toFixed(1))).toEqual(['181.7']);
  expect(times('byFrame')).toEqual([]);
});

test.each([
  ['DRB', { versions: 3 }, [3, 2, 1]],
  ['NVP', { versions: 6 }, [6, 5, 3, 1]],
  ['NVP', { versions: 5, vote: 'two' }, [5, 4, 3, 1]],
  ['NVP', { versions: 4, measure: 'safety' }, [4, 3, 2]],
  ['NSCP', { versions: 6 }, [6, 4, 2]],
  ['CRB', {}, [3, 2, 1]],
])('%s %j steps down through %j hosts', (name, design, hosts) => {
  const { chain } = architectureSystem(name, { pV: 0.1 }, { ...design, hostFailureRate: 1 });
  expect(chain.transitions.map(({ rate }) => rate).filter((rate) => rate > 0)).toEqual(hosts);
});

test('at a tipping point the two architectures are equal, and just past it they have changed places', () => {
  const options = { ...hardware, time: 1000, measure: 'safety' };
  const { NVP, DRB } = duganContenders('byCase');
  const points = rankingTippingPoints({ DRB, NVP }, options);
  expect(points.map(({ better, parameter }) => `${better} ${parameter}`)).toEqual([
    'NVP pD',
    'NVP pRAll',
    'NVP 1 − coverage',
  ]);
  const scaled = (factor) =>
    rankArchitectures({ DRB: { ...DRB, pD: DRB.pD * factor }, NVP: { ...NVP, pD: NVP.pD * factor } }, options);
  const [first, second] = scaled(points[0].factor);
  expect(first.failure).toBeNear(second.failure);
  expect(scaled(points[0].factor * 0.99)[0].architecture).toBe('DRB');
});

test('the search for a tipping point keeps probabilities at or below 1', () => {
  const contenders = { DRB: { pV: 0.3, pD: 0.07, pH: 1 }, CRB: { pV: 0.49, pAT: 0.9 } };
  const points = rankingTippingPoints(contenders, { time: 10, hostFailureRate: 1e-3, coverage: 0.3, repairRate: 1 });
  expect(points.map(({ parameter }) => parameter)).toContain('pH');
});

test('a ranking holds after every failure probability has rounded to 1', () => {
  const ranking = rankArchitectures({ NSCP: { pV: 0.1 }, DRB: { pV: 0.1 } }, { hostFailureRate: 1, time: 100 });
  expect(ranking.map(({ architecture }) => architecture)).toEqual(['DRB', 'NSCP']);
});
