import { defineConfig } from 'vitest/config';
import { skippedReporter } from './test/support/skipped-reporter.js';

/** Tests that start no compiler, browser or sandbox. They run on any system. */
const QUICK = [
  'problem/*',
  'library/*',
  'intake/choosing',
  'interface/flags',
  'interface/spellings',
  'interface/library',
];

export default defineConfig(({ mode }) => ({
  test: {
    include: (mode === 'quick' ? QUICK : ['**/*']).map((files) => `test/${files}.test.ts`),
    globalSetup: 'test/support/global-setup.ts',
    reporters: [skippedReporter, 'default'],
    // Generous, since they only catch hangs: no test measures speed.
    testTimeout: 300_000,
    hookTimeout: 300_000,
    maxWorkers: 2,
  },
}));
