import fc from 'fast-check';
import { afterAll, expect, vi } from 'vitest';

fc.configureGlobal({ seed: 1985 });

// The next test file may run in the same process.
afterAll(() => void vi.restoreAllMocks());

expect.extend({
  /** Relative comparison: probabilities here go down to 1e-300, where an absolute tolerance accepts anything. */
  toBeNear(actual, expected, tolerance = 1e-10) {
    const error = actual === expected ? 0 : Math.abs(actual / expected - 1);
    return {
      pass: error <= tolerance,
      message: () => `${actual} is off ${expected} by ${error} relative; the tolerance is ${tolerance}`,
    };
  },
});
