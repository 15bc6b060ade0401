// Turns an output, or a program's run, into the result of one test.
import { requireWithinBound, type TestWithReference } from '../jury/references/reference.js';
import type { FaultCode } from '../problem/fault.js';
import { assess, type Assessed, type JudgeOptions } from '../problem/judge.js';
import { parsePlan } from '../problem/parse/parse-plan.js';
import type { Verdict } from '../problem/score.js';
import { printable, printableLines, shorten } from '../problem/text.js';
import { testReportOf, type TestReport } from '../results/reports.js';
import { findCompilerErrorLine, findException, splitStderr } from '../system/error-line.js';
import type { Failure } from '../run/execute/outcome.js';
import type { ExplainedRun } from '../run/stderr-summary.js';

export type ScoredPark = Pick<TestWithReference, 'name' | 'subtask' | 'park' | 'reference'>;

export interface Judged {
  readonly result: TestReport;
  readonly output: Uint8Array;
  /** The assessment of the output. Undefined if the output was not parsed, as after a crash. */
  readonly assessed?: Assessed;
}

export interface JudgedRun extends Judged {
  /** Whether the result's hint says that the program opens a file in place of stdin. */
  readonly opensFile?: boolean;
}

const NO_OUTPUT = new Uint8Array();
const MAX_COMPILER_EXCERPT_CHARACTERS = 300;
const EXIT_CODE_HINT = 'a program must end with exit code 0: in C and C++, write int main, not void main, and return 0';

export function judgeFault(test: ScoredPark, verdict: Verdict, code: FaultCode, message: string): Judged {
  const { name, subtask, reference } = test;
  const { captured: best, optimal } = reference;
  const figures = { score: 0, captured: 0, best, optimal };
  return {
    output: NO_OUTPUT,
    result: {
      name,
      subtask,
      verdict,
      code,
      ...figures,
      message,
      warnings: [],
      hints: [],
      timeMs: null,
      memoryKb: null,
    },
  };
}

export function judgeCompileError(test: ScoredPark, compilerOutput: string): Judged {
  return judgeFault(
    test,
    'compile-error',
    'does-not-compile',
    shorten(findCompilerErrorLine(compilerOutput), MAX_COMPILER_EXCERPT_CHARACTERS),
  );
}

export function judgeOutput(
  { name, subtask, park, reference }: ScoredPark,
  output: Uint8Array,
  options: JudgeOptions,
): Required<Judged> {
  const assessed = assess(park, output, reference.captured, options);
  requireWithinBound(name, assessed.assessment.captured, reference);
  return { result: testReportOf(name, subtask, assessed.assessment, reference.optimal), output, assessed };
}

function judgeFailure(test: ScoredPark, run: ExplainedRun, failure: Failure, strict: boolean | undefined): JudgedRun {
  const { verdict, code } = failure;
  let { message, hint } = failure;
  if ((code === 'exit-code' || code === 'signal') && parsePlan(test.park, run.stdout, { strict }).valid) {
    message += ', after it printed a valid plan';
    if (code === 'exit-code' && findException(splitStderr(run.stderrSummary)) < 0) hint ??= EXIT_CODE_HINT;
  }
  const { result, output } = judgeFault(test, verdict, code, printable(message));
  return {
    result: { ...result, hints: hint ? [printable(hint)] : [] },
    output,
    opensFile: failure.diagnosis === 'opens-file',
  };
}

function judgeEnding(test: ScoredPark, run: ExplainedRun, strict: boolean | undefined): JudgedRun {
  if (run.failure) return judgeFailure(test, run, run.failure, strict);
  const judged = judgeOutput(test, run.stdout, { strict });
  // A thread can crash and leave the exit code at 0. The crash counts only if there is no valid plan.
  return run.suspectedFailure && !judged.assessed.plan ? judgeFailure(test, run, run.suspectedFailure, strict) : judged;
}

export function judgeRun(test: ScoredPark, run: ExplainedRun, strict: boolean | undefined): JudgedRun {
  const { stdout: output, timeMs, memoryKb } = run;
  const { result, ...judged } = judgeEnding(test, run, strict);
  return { ...judged, result: { ...result, stderr: printableLines(run.stderrSummary), timeMs, memoryKb }, output };
}
