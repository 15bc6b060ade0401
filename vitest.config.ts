import { fileURLToPath } from 'node:url';
import { defineConfig, type TestUserConfig } from 'vitest/config';
import { skippedReporter } from './test/support/skipped-reporter.js';

// docs/architecture.md says which tier a test belongs in.
const tier = (name: string): TestUserConfig => ({
  name,
  include: [`test/${name}/**/*.test.ts`],
  env: { BLACKOUT_TEST_TIER: name },
  // These only catch hangs: no test measures speed.
  testTimeout: 600_000,
  hookTimeout: 600_000,
});

export default defineConfig({
  test: {
    globalSetup: 'test/support/global-setup.ts',
    reporters: [skippedReporter, 'default'],
    // One more than two cores, since some tests mostly wait.
    maxWorkers: 3,
    projects: [
      {
        test: {
          ...tier('unit'),
          // Each worker then loads the source once.
          isolate: false,
          unstubEnvs: true,
          setupFiles: 'test/support/unit-setup.ts',
          alias: { './host.js': fileURLToPath(new URL('test/support/fake-host.ts', import.meta.url)) },
        },
      },
      { test: tier('journeys') },
      { test: tier('system') },
    ],
  },
});
