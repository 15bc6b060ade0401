import { statSync } from 'node:fs';
import { basename } from 'node:path';
import { isZip } from '../intake/names.js';
import { executableKind } from '../intake/submission/executables.js';
import { isNamedAfterTest, TestNames } from '../intake/submission/outputs.js';
import { bundledTests } from '../jury/sets/test-files.js';
import { listTests } from '../jury/sets/test-set.js';
import { formatPark } from '../problem/park.js';
import { languageOf, type Language } from '../run/languages/languages.js';
import type { ExplainedRun } from '../run/stderr-summary.js';
import { unlessAbsent } from '../system/system-error.js';
import { openTest, type OneTest, type OneTestOptions } from './check.js';
import { readOwnProgram } from './own-submission.js';
import { Session } from './session.js';
import { judgeCompileError, judgeRun, type Judged } from './verdicts.js';

/** Whether a path holds a program, rather than a plan for `park`, or for some test in the folder `tests`. */
export function isProgramPath(
  path: string,
  park: string,
  languages: readonly Language[],
  tests: string = bundledTests(),
): boolean {
  const stats = unlessAbsent(() => statSync(path), undefined);
  if (!stats?.isFile()) return stats?.isDirectory() ?? false;
  if (isZip(path) || languageOf(languages, path) !== undefined) return true;
  if (executableKind(path) === undefined) return false;
  const names = [basename(park).replace(/\.in$/i, ''), ...listTests(tests).tests.map(({ name }) => name)];
  return !isNamedAfterTest(path, new TestNames(names));
}

/** Runs the user's program on one park. */
export async function runOne(
  session: Session,
  input: string,
  path: string,
  options: OneTestOptions,
): Promise<{ test: OneTest; judged: Judged; compileError?: string }> {
  const { test, submitted: gradable } = await openTest(input, options, () => readOwnProgram(session, path));
  const program = await session.prepare(gradable.program);
  if ('compileError' in program) {
    const { compileError } = program;
    return { test, judged: judgeCompileError(test, compileError), compileError };
  }
  const runs: ExplainedRun[] = [];
  await session.run(gradable.program, program, [formatPark(test.park)], (_, run) => runs.push(run));
  return { test, judged: judgeRun(test, runs[0], session.settings.strict) };
}
