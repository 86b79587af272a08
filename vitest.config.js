import { defineConfig } from 'vitest/config';

// Time limits are only a guard against a hang: no test measures speed.
export default defineConfig({
  test: {
    projects: [
      {
        test: {
          name: 'unit',
          include: ['test/**/*.test.ts'],
          exclude: ['test/e2e/**', 'test/lab/**'],
          setupFiles: ['test/support/setup.ts'],
          testTimeout: 120_000,
        },
      },
      ...['e2e', 'lab'].map((name) => ({
        test: {
          name,
          include: [`test/${name}/**/*.test.ts`],
          setupFiles: ['test/support/setup.ts'],
          testTimeout: 600_000,
          hookTimeout: 900_000,
        },
      })),
    ],
  },
});
