import { defineConfig } from 'vitest/config';
import { skippedReporter } from './test/support/skipped-reporter.js';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    globalSetup: 'test/support/global-setup.ts',
    reporters: [skippedReporter, 'default'],
    // Generous, since they only catch hangs: no test measures speed.
    testTimeout: 300_000,
    hookTimeout: 300_000,
    maxWorkers: 2,
  },
});
