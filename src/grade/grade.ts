import { NotGradable } from '../intake/refusal.js';
import type { SubmissionReader } from '../intake/submission/reader.js';
import { withReferences, type ReadyTest } from '../jury/reference.js';
import { BlackoutError } from '../problem/error.js';
import { shardOf, type GradeReport, type Report } from '../results/reports.js';
import { languageOf } from '../run/languages.js';
import { Grader, type Evidence, type GraderOptions, type Submission } from './grader.js';
import type { SubmissionSource } from './options.js';

/** A report, with the tests that it was made on. */
export interface Graded<Kind extends Report> {
  readonly report: Kind;
  readonly tests: readonly ReadyTest[];
}

interface GradedSubmission extends Graded<GradeReport> {
  /** Whether --sanitize would work for it. */
  readonly canSanitize: boolean;
}

/** Reads a submission that the user wrote or trusts. */
export async function readOwnSubmission(source: SubmissionSource, reader: SubmissionReader): Promise<Submission> {
  if (typeof source !== 'string') return { name: source.command, path: null, work: { program: source, notes: [] } };
  try {
    return { name: source, path: source, work: await reader.read(source, true) };
  } catch (error) {
    if (!(error instanceof NotGradable)) throw error;
    const advice = error.ambiguous ? `. If it is a whole class, use "blackout batch"` : '';
    throw new BlackoutError(`cannot grade ${source}: ${error.message}${advice}`);
  }
}

export async function gradeSubmission(
  source: SubmissionSource,
  options: GraderOptions,
  onEvidence?: (evidence: Evidence) => void,
): Promise<GradedSubmission> {
  const { onProgress, shard } = options;
  const grader = new Grader(options);
  const reader = grader.newReader();
  try {
    const submission = await readOwnSubmission(source, reader);
    const { work } = submission;
    if ('program' in work) {
      options.onFiles?.(work.originals ?? []);
      onProgress?.({ activity: `preparing ${submission.name}` });
      await grader.prepare(work.program);
    } else if (options.sanitize)
      throw new BlackoutError(`--sanitize needs a program, and ${submission.name} holds outputs`);
    const tests = await withReferences(shardOf(grader.selected, shard), options);
    let done = 0;
    const onTest = (evidence: Evidence): void => {
      onEvidence?.(evidence);
      onProgress?.({ activity: 'grading', done: ++done, total: tests.length });
    };
    const report = grader.report(submission, tests, await grader.grade(work, tests, onTest, shard), shard);
    const language =
      'program' in work && 'main' in work.program ? languageOf(grader.setup.languages, work.program.main) : undefined;
    return {
      report: shard ? { ...report, dealt: grader.selected.length } : report,
      tests,
      canSanitize: language?.sanitize !== undefined,
    };
  } finally {
    reader.close();
  }
}
