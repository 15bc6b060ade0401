import { BlackoutError } from '../problem/error.js';
import { Grader, type GradeOptions, type GraderOptions, type Submission } from './grader.js';
import { withReferences, type ReadyTest } from '../jury/reference.js';
import { shardOf, type GradeReport, type Report } from '../results/reports.js';
import { asBlackoutError } from './run-setup.js';
import { NotGradable, SubmissionReader } from '../intake/submission.js';

/** The path of a source file, an executable, a folder or a zip; or a shell command. */
export type SubmissionSource = string | { readonly command: string };

/** A report, with the tests that it was made on. */
export interface Graded<Kind extends Report> {
  readonly report: Kind;
  readonly tests: readonly ReadyTest[];
}

/** Reads a submission that the user wrote or trusts. */
export async function readOwnSubmission(source: SubmissionSource, reader: SubmissionReader): Promise<Submission> {
  if (typeof source !== 'string') return { name: source.command, path: null, work: { program: source, notes: [] } };
  try {
    return { name: source, path: source, work: await reader.read(source, true) };
  } catch (error) {
    throw error instanceof NotGradable ? new BlackoutError(`cannot grade ${source}: ${error.message}`) : error;
  }
}

export async function gradeSubmission(source: SubmissionSource, options: GraderOptions): Promise<Graded<GradeReport>> {
  let reader: SubmissionReader | undefined;
  try {
    const { onProgress, shard } = options;
    const grader = new Grader(options);
    reader = new SubmissionReader(grader.setup.languages, grader.testSet);
    const submission = await readOwnSubmission(source, reader);
    if ('program' in submission.work) {
      onProgress?.({ activity: `preparing ${submission.name}` });
      await grader.prepare(submission.work.program);
    }
    const tests = await withReferences(shardOf(grader.selected, shard), options);
    let done = 0;
    const onTest = (): void => onProgress?.({ activity: 'grading', done: ++done, total: tests.length });
    return { report: await grader.grade(submission, tests, onTest, shard), tests };
  } catch (error) {
    throw asBlackoutError(error);
  } finally {
    reader?.close();
  }
}

/**
 * Scores one program, or one folder of outputs, on a test set. Aborting once tests have begun gives a report
 * marked `incomplete`; before that, it rejects with the signal's reason.
 */
export async function grade(source: SubmissionSource, options: GradeOptions = {}): Promise<GradeReport> {
  return (await gradeSubmission(source, options)).report;
}
