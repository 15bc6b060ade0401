// The library's grading functions. They check their arguments, and turn system errors into BlackoutError.
import { checkFiles, buildCheckReport } from '../grade/check.js';
import { gradeClass, planClass } from '../grade/class/grade-class.js';
import type { CheckOptions, GradeOptions, SubmissionSource } from '../grade/options.js';
import { gradeOwnSubmission, readOwnSubmission } from '../grade/own-submission.js';
import { Session, withSession } from '../grade/session.js';
import { BlackoutError } from '../problem/error.js';
import type { BatchReport, CheckReport, GradeReport } from '../results/reports.js';
import { SystemError } from '../system/system-error.js';
import { SWITCH } from '../system/schema.js';
import { checkedOptions, FUNCTION, NUMBER, NUMBERS, PATH, PATHS, requireSchema, SIGNAL, SOURCE } from './arguments.js';

const COMMON_OPTIONS = {
  strict: SWITCH,
  prove: SWITCH,
  proofSeconds: NUMBER,
  signal: SIGNAL,
  onProgress: FUNCTION,
  onNotice: FUNCTION,
};
const GRADING_OPTIONS = {
  ...COMMON_OPTIONS,
  tests: PATH,
  subtasks: NUMBERS,
  timeLimitSeconds: NUMBER,
  memoryLimitMb: NUMBER,
  jobs: NUMBER,
  sandbox: SWITCH,
  languages: PATH,
};

/** Converts the errors of Node, src/system and src/run, which know nothing of Blackout, to BlackoutError. */
function rethrow(error: unknown): never {
  const isFromSystem = error instanceof SystemError || (error instanceof Error && 'syscall' in error);
  throw isFromSystem ? new BlackoutError(error.message, { cause: error }) : error;
}

/** Judges the plan in one file against the park in another. */
export async function check(inputPath: string, outputPath: string, options?: CheckOptions): Promise<CheckReport> {
  requireSchema('inputPath', inputPath, PATH);
  requireSchema('outputPath', outputPath, PATH);
  const { test, judged } = await checkFiles(
    inputPath,
    outputPath,
    checkedOptions('options', options, { ...COMMON_OPTIONS, answer: PATH }),
  ).catch(rethrow);
  return buildCheckReport(test, judged);
}

/**
 * Scores one program, or one folder of outputs, on a test set. Aborting once tests have begun returns a report marked
 * `incomplete`; before that, it rejects with the signal's reason.
 */
export async function grade(source: SubmissionSource, options?: GradeOptions): Promise<GradeReport> {
  requireSchema('source', source, SOURCE);
  const run = async (session: Session): Promise<GradeReport> =>
    (await gradeOwnSubmission(session, source, await readOwnSubmission(session, source))).report;
  return withSession(checkedOptions('options', options, GRADING_OPTIONS), run).catch(rethrow);
}

/** Scores every submission in some folders, zips or globs. Programs run in the sandbox unless `sandbox` is false. */
export async function batch(sources: readonly string[], options?: GradeOptions): Promise<BatchReport> {
  requireSchema('sources', sources, PATHS);
  const run = async (session: Session): Promise<BatchReport> =>
    (await gradeClass(session, await planClass(session, sources))).report;
  return withSession({ sandbox: true, ...checkedOptions('options', options, GRADING_OPTIONS) }, run).catch(rethrow);
}
