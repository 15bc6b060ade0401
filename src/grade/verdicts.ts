// One test's result, from an output or a run.
import { requireWithinBound, type ReadyTest } from '../jury/reference.js';
import type { FaultCode } from '../problem/fault.js';
import { assess, type Assessed, type JudgeOptions } from '../problem/judge.js';
import type { Verdict } from '../problem/score.js';
import { printable, printableLines, shorten } from '../problem/text.js';
import { testReportOf, type TestReport } from '../results/reports.js';
import type { ToldRun } from '../run/retell.js';

export type ScoredPark = Pick<ReadyTest, 'name' | 'subtask' | 'park' | 'reference'>;

export interface Judged {
  readonly result: TestReport;
  readonly output: Uint8Array;
  /** Left out where the output was not read as a plan. */
  readonly assessed?: Assessed;
}

const NO_OUTPUT = new Uint8Array();
const COMPILER_EXCERPT = 300;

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

export function judgeCompileError(test: ScoredPark, words: string): Judged {
  const firstError = words.split('\n').find((line) => /error/i.test(line)) ?? words.split('\n')[0];
  return judgeFault(test, 'compile-error', 'does-not-compile', shorten(firstError, COMPILER_EXCERPT));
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

export function judgeRun(test: ScoredPark, run: ToldRun, strict: boolean | undefined): Judged {
  const { stdout: output, timeMs, memoryKb } = run;
  let judged: Judged | undefined = run.failure ? undefined : judgeOutput(test, output, { strict });
  // A thread can die and leave the exit code at 0. That only matters if the plan is missing because of it.
  const failure = run.failure ?? (judged?.assessed?.plan ? undefined : run.suspectedFailure);
  if (failure) judged = judgeFault(test, failure.verdict, failure.code, printable(failure.message));
  const { result, assessed } = judged as Judged;
  return { result: { ...result, stderr: printableLines(run.lastWords), timeMs, memoryKb }, output, assessed };
}
