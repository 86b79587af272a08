import { expect, test } from 'vitest';
import { and, faultTree } from '../../src/papers/cut-sets/build.js';
import { withCommonCause } from '../../src/trees/laws/common-cause.js';
import { propagateUncertainty } from '../../src/study/uncertainty.js';

const single = (probability) => faultTree('a', { a: { probability } });
const pair = (probability) => faultTree(and('a', 'b'), { a: { probability }, b: { probability } });
const uniform = { uniform: { min: 0, max: 1 } };

function expectMean({ mean, standardError }, exact) {
  expect(Math.abs(mean - exact)).toBeLessThan(4 * standardError);
}

// The mean and standard deviation of each distribution, in closed form.
test.each([
  [{ uniform: { min: 0.1, max: 0.4 } }, 0.25, 0.3 / Math.sqrt(12)],
  [{ normal: { mean: 0.5, standardDeviation: 0.02 } }, 0.5, 0.02],
  [{ lognormal: { mu: -8, sigma: 0.5 } }, Math.exp(-7.875), Math.exp(-7.875) * Math.sqrt(Math.expm1(0.25))],
  [{ gamma: { shape: 0.5, scale: 1e-3 } }, 5e-4, Math.sqrt(0.5) * 1e-3],
  [{ gamma: { shape: 400, scale: 1e-300 } }, 4e-298, 2e-299],
  [{ beta: { alpha: 2, beta: 8 } }, 0.2, Math.sqrt(16 / 1100)],
  [{ beta: { alpha: 0.5, beta: 999_999.5 } }, 5e-7, Math.sqrt(0.5) * 1e-6],
  [{ histogram: { bounds: [0, 0.2, 0.4, 1], weights: [3, 0, 1] } }, 0.25, Math.sqrt(0.14 - 0.0625)],
])('%j is drawn with its mean and spread', (deviate, mean, standardDeviation) => {
  const result = propagateUncertainty(single(deviate));
  expect(result.pointValue).toBeNear(mean);
  expectMean(result, mean);
  expect(result.standardDeviation).toBeNear(standardDeviation, 0.06);
});

test('an error factor is the ratio of the 95th percentile to the median, and of that to the 5th', () => {
  const result = propagateUncertainty(single({ lognormal: { mean: 1e-6, errorFactor: 3 } }), { samples: 40_000 });
  expectMean(result, 1e-6);
  expect(result.upper / result.median).toBeNear(3, 0.03);
  expect(result.median / result.lower).toBeNear(3, 0.03);
  expect(result.percentiles[49]).toEqual({ percent: 50, probability: result.median });
});

test('a shared parameter is drawn once a sample, and a repeated deviate each time: E[U²] = 1/3 but E[U]² = 1/4', () => {
  expectMean(propagateUncertainty({ ...pair({ parameter: 'p' }), parameters: { p: uniform } }), 1 / 3);
  expectMean(propagateUncertainty(pair(uniform)), 1 / 4);
});

test('the members of a common-cause group share one draw', () => {
  expectMean(propagateUncertainty(withCommonCause(pair(uniform), { members: ['a', 'b'], beta: 0 })), 1 / 3);
});

test('a seed fixes the result, and another seed changes it', () => {
  const run = (seed) => propagateUncertainty(single(uniform), { samples: 100, seed });
  expect(run(7)).toEqual(run(7));
  expect(run(7).mean).not.toBe(run(8).mean);
});

test('a sample out of range is drawn again and counted, so that the distribution is truncated and not clamped', () => {
  const result = propagateUncertainty(single({ uniform: { min: 0, max: 1.25 } }));
  expectMean(result, 0.5);
  expect(result.redrawn).toBeNear(2500, 0.1);
  const wide = single({ normal: { mean: 0.5, standardDeviation: 50 } });
  expect(() => propagateUncertainty(wide)).toThrow(/Most samples are out of range.*In event a/);
});

test('without deviates every sample is the point value, at the given time', () => {
  const result = propagateUncertainty(faultTree('a', { a: { rate: 1e-20 } }), { time: 3, samples: 10 });
  expect(result.mean).toBeNear(3e-20);
  expect(result.standardDeviation).toBe(0);
});

test.each([{ samples: 1 }, { samples: 2.5 }, { seed: -1 }, { confidence: 90 }, { time: -1 }, { sample: 9 }])(
  'the options %j are refused',
  (options) => expect(() => propagateUncertainty(single(uniform), options)).toThrow(Object.keys(options)[0]),
);
