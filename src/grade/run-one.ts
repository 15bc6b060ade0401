import { statSync } from 'node:fs';
import { isZip } from '../intake/names.js';
import { executableKind } from '../intake/submission/executables.js';
import { SubmissionReader } from '../intake/submission/reader.js';
import type { Work } from '../intake/submission/work.js';
import { bundledTests } from '../jury/test-files.js';
import { loadTestSet } from '../jury/test-set.js';
import { BlackoutError } from '../problem/error.js';
import { formatPark } from '../problem/park.js';
import { printableLines } from '../problem/text.js';
import { languageOf, loadLanguages } from '../run/languages/languages.js';
import { unlessAbsent } from '../system/error.js';
import { openTest, type OneTest, type OneTestOptions } from './check.js';
import { readOwnWork } from './own-work.js';
import { RunSetup, type SetupOptions } from './run-setup.js';
import { judgeCompileError, judgeRun, type Judged } from './verdicts.js';

/** Whether a path holds a program, rather than a plan. */
export function isProgramPath(path: string, languagesFile: string | undefined): boolean {
  const stats = unlessAbsent(() => statSync(path), undefined);
  if (!stats?.isFile()) return stats?.isDirectory() ?? false;
  return (
    isZip(path) || languageOf(loadLanguages(languagesFile), path) !== undefined || executableKind(path) !== undefined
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
    testFolder,
  });
  try {
    const read = (): Promise<Work> => readOwnWork(path, reader, setup, () => loadTestSet(testFolder).tests);
    const { test, submitted: work } = await openTest(input, options, read);
    if (work.kind !== 'program') throw new BlackoutError(`${path} holds no program`);
    for (const note of work.notes) options.onNotice?.(note);
    const source = work.program;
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
