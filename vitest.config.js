import os from 'node:os';
import { defineConfig } from 'vitest/config';

const WORKBENCH = ['test/workbench/**/*.test.ts'];
const END_TO_END = ['test/e2e/**/*.test.ts', 'test/release/*.test.ts'];
const LAB = ['test/lab/**/*.test.ts'];

// Time limits are only a guard against a hang: no test measures speed.
const LIMITS = { testTimeout: 120_000 };
const LONG_LIMITS = { testTimeout: 600_000, hookTimeout: 900_000 };

const project = (name, include, options) => ({
  test: { name, include, setupFiles: ['test/support/setup.ts'], ...options },
});

export default defineConfig({
  test: {
    // Vitest leaves one core idle unless told otherwise, which is half of a small machine.
    maxWorkers: Math.min(os.availableParallelism(), 8),
    globalSetup: 'test/support/shared-folder.ts',
    projects: [
      // The library is pure, so its test files can share a process. Each process loads the library and Z3 only once.
      project('unit', ['test/**/*.test.ts'], {
        ...LIMITS,
        exclude: [...WORKBENCH, ...END_TO_END, ...LAB],
        isolate: false,
      }),
      // Cells and Plotly change the process that they run in, so each of these files has its own.
      project('workbench', WORKBENCH, LIMITS),
      project('e2e', END_TO_END, LONG_LIMITS),
      project('lab', LAB, LONG_LIMITS),
    ],
  },
});
