import os from 'node:os';
import { defineConfig } from 'vitest/config';

const setupFiles = ['test/support/setup.ts'];

/** Tests that start the built command, a kernel or a browser. */
const slowProject = (name, include) => ({
  test: { name, include, setupFiles, testTimeout: 600_000, hookTimeout: 900_000 },
});

const END_TO_END = ['test/e2e/**/*.test.ts', 'test/release/*.test.ts'];
const LAB = ['test/lab/**/*.test.ts'];

// Time limits are only a guard against a hang: no test measures speed.
export default defineConfig({
  test: {
    // Vitest leaves one core idle unless told otherwise, which is half of a small machine.
    maxWorkers: Math.min(os.availableParallelism(), 8),
    globalSetup: 'test/support/shared-folder.ts',
    projects: [
      {
        test: {
          name: 'unit',
          include: ['test/**/*.test.ts'],
          exclude: [...END_TO_END, ...LAB],
          setupFiles,
          testTimeout: 120_000,
        },
      },
      slowProject('e2e', END_TO_END),
      slowProject('lab', LAB),
    ],
  },
});
