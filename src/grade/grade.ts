import { withReferences, type ReadyTest } from '../jury/reference.js';
import { BlackoutError } from '../problem/error.js';
import { shardOf, type GradeReport, type Report } from '../results/reports.js';
import { languageOf } from '../run/languages/languages.js';
import { Grader, type Evidence, type GraderOptions } from './grader.js';
import type { SubmissionSource } from './options.js';
import { readOwnWork } from './own-work.js';

/** A report, with the tests that it was made on. */
export interface Graded<Kind extends Report> {
  readonly report: Kind;
  readonly tests: readonly ReadyTest[];
}

interface GradedSubmission extends Graded<GradeReport> {
  /** Whether --sanitize would work for it. */
  readonly canSanitize: boolean;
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
    const submission =
      typeof source === 'string' ? { name: source, path: source } : { name: source.command, path: null };
    const work = await readOwnWork(source, reader, grader.setup, () => grader.testSet.tests);
    if (work.kind === 'program') {
      options.onFiles?.(work.originals);
      onProgress?.({ activity: `preparing ${submission.name}` });
      await grader.setup.prepare(work.program);
    } else if (options.sanitize)
      throw new BlackoutError(`--sanitize needs a program, and ${submission.name} holds outputs`);
    const tests = await withReferences(shardOf(grader.selected, shard), options);
    let done = 0;
    const onTest = (evidence: Evidence): void => {
      onEvidence?.(evidence);
      onProgress?.({ activity: 'grading', done: ++done, total: tests.length });
    };
    const report = grader.report(submission, tests, await grader.grade(work, tests, onTest, shard), shard);
    const language = report.main ? languageOf(grader.setup.languages, report.main) : undefined;
    return {
      report: shard ? { ...report, dealt: grader.selected.length } : report,
      tests,
      canSanitize: language?.sanitize !== undefined,
    };
  } finally {
    reader.close();
  }
}
