import { defineConfig } from 'vitest/config';
import { BaseSequencer, type TestSpecification } from 'vitest/node';
import { skippedReporter } from './test/support/skipped-reporter.js';

/** Tests that start no compiler, browser or sandbox. They run on any system. */
const QUICK = [
  'problem/*',
  'library/*',
  'intake/source-encoding',
  'interface/flags',
  'interface/spellings',
  'interface/library',
];

/** Tests that take a sample of their cases, and in a sweep take them all. */
const SWEEPS = [
  'cli/package',
  'export/checker',
  'grade/failing-disk',
  'intake/classes.property',
  'intake/one-score',
  'jury/bundled-set',
  'run/build-cache',
  'run/more-languages',
  'solve/proof',
];

const FILES: Record<string, string[]> = { quick: QUICK, sweeps: SWEEPS };

/** Vitest starts with the largest files, which would leave one of these running alone at the end. */
const SLOW = [
  ...SWEEPS,
  'run/languages',

  'cli/contestant',
  'cli/tutorial',
  'jury/generate',
  'interface/runs',
  'grade/stress-and-watch',
];
const isSlow = ({ moduleId }: TestSpecification): boolean => SLOW.some((name) => moduleId.endsWith(`/${name}.test.ts`));

class SlowFirst extends BaseSequencer {
  override async sort(files: TestSpecification[]): Promise<TestSpecification[]> {
    return files.toSorted((a, b) => Number(isSlow(b)) - Number(isSlow(a)));
  }
}

export default defineConfig(({ mode }) => ({
  test: {
    include: (FILES[mode] ?? ['**/*']).map((files) => `test/${files}.test.ts`),
    env: { BLACKOUT_TEST_SWEEP: mode === 'sweeps' ? '1' : '' },
    globalSetup: 'test/support/global-setup.ts',
    reporters: [skippedReporter, 'default'],
    // Generous, since they only catch hangs: no test measures speed.
    testTimeout: mode === 'sweeps' ? 900_000 : 300_000,
    hookTimeout: 300_000,
    // One more than two cores, since some tests mostly wait.
    maxWorkers: 3,
    sequence: { sequencer: SlowFirst },
  },
}));
