// Reads and grades the user's own submission, which they wrote or trust, for `grade`, `replay` and `stress`.
import { NotGradable } from '../intake/refusal.js';
import { chooseGradable } from '../intake/submission/choose.js';
import { SubmissionReader } from '../intake/submission/reader.js';
import type { GradableProgram, Gradable } from '../intake/submission/submission.js';
import { BlackoutError } from '../problem/error.js';
import { shardOf, type GradeReport } from '../results/reports.js';
import { previewOutput, type OutputPreview } from '../results/output-preview.js';
import { buildReport, gradeOnTests, type TestOutcome, type Graded } from './grade-on-tests.js';
import type { SubmissionSource } from './options.js';
import { Session } from './session.js';
import { makeScorer } from './scorer.js';

const MAX_LISTED_CAUSES = 4;

export const nameSource = (source: SubmissionSource): string => (typeof source === 'string' ? source : source.command);

/** Chooses the candidate to grade, and takes its snapshot. Its notes include any doubt that a coach would be shown. */
export async function readOwnSubmission(
  session: Session,
  source: SubmissionSource,
  reader: SubmissionReader = session.newReader('programs and outputs'),
): Promise<Gradable> {
  if (typeof source !== 'string')
    return { kind: 'program', program: source, main: null, originals: [], sources: [], notes: [] };
  try {
    const submission = await reader.read(source, { isOwn: true });
    const choice = await chooseGradable(submission, makeScorer(session, session.sandboxed));
    const { notes, doubt, isStandIn } = choice;
    return { ...choice.gradable, notes: doubt ? [...notes, doubt] : notes, isStandIn };
  } catch (error) {
    if (!(error instanceof NotGradable)) throw error;
    const advice =
      error.programs.length > 1 ? '. Name the file to grade; or if this is a whole class, use "blackout batch"' : '';
    const causes = error.programs.flatMap(({ file, cause }) => (cause ? `; ${file}: ${cause}` : []));
    throw new BlackoutError(
      `cannot grade ${source}: ${error.message}${causes.slice(0, MAX_LISTED_CAUSES).join('')}${advice}`,
    );
  }
}

/** Reads a program for a command that has no report. Output files are ignored, and the notes become notices. */
export async function readOwnProgram(session: Session, source: SubmissionSource): Promise<GradableProgram> {
  const gradable = await readOwnSubmission(session, source, session.newReader('programs'));
  if (gradable.kind !== 'program') throw new BlackoutError(`${nameSource(source)} holds no program`);
  for (const note of gradable.notes) session.observer.onNotice?.(note);
  return gradable;
}

export async function gradeOwnSubmission(
  session: Session,
  source: SubmissionSource,
  gradable: Gradable,
  onOutcome?: (outcome: TestOutcome) => void,
): Promise<Graded<GradeReport>> {
  const { shard, selected, observer, bail } = session;
  const name = nameSource(source);
  if (gradable.kind === 'program') {
    // The program is built before the references are found, which can be slow, so that a missing compiler shows at
    // once.
    observer.onProgress?.({ activity: `preparing ${name}` });
    await session.prepare(gradable.program);
  } else if (session.settings.sanitize)
    throw new BlackoutError(`--sanitize needs a program, and ${name} holds outputs`);

  const tests = await session.withReferences(shardOf(selected, shard));
  const previews = new Map<string, OutputPreview>();
  let done = 0;
  const onTest = (outcome: TestOutcome): void => {
    if (session.keepsOutputs) previews.set(outcome.test.name, previewOutput(outcome.output, outcome.assessed));
    onOutcome?.(outcome);
    observer.onProgress?.({ activity: 'grading', done: ++done, total: tests.length });
  };
  const grading = await gradeOnTests(session, gradable, tests, onTest, { keepsClues: shard !== undefined, bail });
  const report = buildReport(session, { name, path: typeof source === 'string' ? source : null }, tests, grading);
  return {
    report: shard ? { ...report, shard, dealt: selected.length } : report,
    tests,
    previews: new Map([[name, previews]]),
  };
}
