import { findReference } from '../jury/references/reference.js';
import { readLimited, readStandaloneAnswer, readNamedAnswer, readPark } from '../jury/sets/test-files.js';
import { locateTest } from '../jury/sets/test-set.js';
import { BlackoutError } from '../problem/error.js';
import { replay } from '../problem/simulate/replay.js';
import { SCHEMA_VERSION, type CheckReport } from '../results/reports.js';
import { displayName, STDIN } from '../system/read.js';
import type { CheckOptions } from './options.js';
import { judgeOutput, type Judged, type ScoredPark } from './verdicts.js';

export interface OneTestOptions extends CheckOptions {
  /** The folder in which a test's name is looked up. */
  readonly tests?: string;
}

export interface OneTest extends ScoredPark {
  readonly inputPath: string;
}

/**
 * Reads a park, given by its path or its test's name, calls `submitted`, and then finds the reference. The reference
 * comes last because it can be slow, and a bad submission should fail at once.
 */
export async function openTest<Submitted>(
  input: string,
  options: OneTestOptions,
  submitted: () => Submitted,
): Promise<{ test: OneTest; submitted: Awaited<Submitted> }> {
  const files = locateTest(input, options.tests);
  const { inputPath } = files;
  const park = readPark(inputPath);
  const read = await submitted();
  const answer =
    options.answer === undefined ? readNamedAnswer(park, files, options) : readStandaloneAnswer(park, options.answer);
  const name = displayName(input);
  return {
    test: {
      name,
      subtask: null,
      inputPath,
      park,
      reference: await findReference(park, name, answer, options, inputPath),
    },
    submitted: read,
  };
}

export async function checkFiles(
  input: string,
  outputPath: string,
  options: OneTestOptions,
): Promise<{ test: OneTest; judged: Required<Judged> }> {
  if ([input, outputPath, options.answer].filter((path) => path === STDIN).length > 1) {
    throw new BlackoutError('only one of the files can be read from stdin');
  }
  const { test, submitted: output } = await openTest(input, options, () => readLimited(outputPath));
  return { test, judged: judgeOutput(test, output, { strict: options.strict, file: displayName(outputPath) }) };
}

/** Returns an output's result, with the fate of each T-Rex. `routeSquares` caps the total length of the routes. */
export function buildCheckReport(
  { park }: ScoredPark,
  { result, assessed }: Required<Judged>,
  routeSquares?: number,
): CheckReport {
  const rexes = assessed.plan ? replay(park, assessed.plan, routeSquares) : [];
  return { schemaVersion: SCHEMA_VERSION, ...assessed.assessment, rexes, optimal: result.optimal };
}
