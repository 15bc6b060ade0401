import { statSync } from 'node:fs';
import { isZip } from '../intake/submission/contents.js';
import { looksExecutable } from '../intake/submission/executables.js';
import { SubmissionReader } from '../intake/submission/reader.js';
import { bundledTests } from '../jury/test-files.js';
import { BlackoutError } from '../problem/error.js';
import { formatPark } from '../problem/park.js';
import { printableLines } from '../problem/text.js';
import { languageOf, loadLanguages } from '../run/languages.js';
import { unlessAbsent } from '../system/error.js';
import { openTest, type OneTest, type OneTestOptions } from './check.js';
import { readOwnSubmission } from './grade.js';
import { RunSetup, type SetupOptions } from './run-setup.js';
import { judgeCompileError, judgeRun, type Judged } from './verdicts.js';

/** Whether a path holds a program, rather than a plan. */
export function isProgramPath(path: string, languagesFile: string | undefined): boolean {
  const stats = unlessAbsent(() => statSync(path), undefined);
  if (!stats?.isFile()) return stats?.isDirectory() ?? false;
  return (
    isZip(path) ||
    languageOf(loadLanguages(languagesFile), path) !== undefined ||
    unlessAbsent(() => looksExecutable(path), false)
  );
}

/** Runs the user's program on one park. */
export async function runOne(
  input: string,
  path: string,
  options: OneTestOptions & SetupOptions,
): Promise<{ test: OneTest; judged: Judged; compileError?: string }> {
  const testFolder = options.tests ?? bundledTests();
  const setup = new RunSetup(options, [testFolder]);
  const reader = new SubmissionReader({
    languages: setup.languages,
    sandboxed: setup.sandboxed,
    written: [testFolder],
  });
  try {
    const { test, submitted } = await openTest(input, options, () => readOwnSubmission(path, reader));
    if (!('program' in submitted.work)) throw new BlackoutError(`${path} holds no program`);
    const source = submitted.work.program;
    const program = await setup.prepare(source);
    if ('compileError' in program) {
      const compileError = printableLines(program.compileError);
      return { test, judged: judgeCompileError(test, compileError), compileError };
    }
    const runs: Judged[] = [];
    await setup.run(source, program, [formatPark(test.park)], (_, run) =>
      runs.push(judgeRun(test, run, options.strict)),
    );
    return { test, judged: runs[0] };
  } finally {
    reader.close();
  }
}
