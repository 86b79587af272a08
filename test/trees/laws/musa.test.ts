import { expect, test } from 'vitest';
import { musaFailureRate } from '../../../src/trees/laws/musa.js';

const program = { sourceLines: 20_000, instructionRate: 3e6, language: 'C' };

test('20,000 lines of C at 3 million instructions a second make 60 passes a second over 120 faults', () => {
  const estimate = musaFailureRate(program);
  expect(estimate).toMatchObject({ executionsPerSecond: 60, initialFaults: 120 });
  expect(estimate.failuresPerSecond).toBeNear(3.024e-3);
  expect(estimate.failuresPerHour).toBeNear(10.8864);
});

test('with a fault density, the size of the program cancels', () => {
  expect(musaFailureRate({ ...program, sourceLines: 7 }).failuresPerSecond).toBeNear(3.024e-3);
});

test('95% of the inherent faults count, unless another share is given', () => {
  expect(musaFailureRate({ ...program, inherentFaults: 200 }).initialFaults).toBeNear(190);
  expect(musaFailureRate({ ...program, inherentFaults: 200, conversionRate: 0.5 }).initialFaults).toBe(100);
});

test('every default can be replaced', () => {
  const own = { sourceLines: 1000, instructionRate: 1e4, expansionRatio: 10, faultExposure: 1e-6 };
  expect(musaFailureRate({ ...own, faultsPerThousandLines: 2 }).failuresPerSecond).toBeNear(2e-6);
});

test.each([
  [{ language: 'Rust' }, /language must be one of "Assembler"/],
  [{ expansionRatio: 3 }, /either a language or an expansionRatio/],
  [{ sourceLines: 0 }, /sourceLines must be/],
  [{ conversionRate: 0.9 }, /applies to inherentFaults/],
  [{ inherentFaults: 3, faultsPerThousandLines: 2 }, /not both/],
  [{ sloc: 3 }, /"sloc" is not known/],
])('%j is refused', (change, message) => {
  expect(() => musaFailureRate({ ...program, ...change })).toThrow(message);
});
