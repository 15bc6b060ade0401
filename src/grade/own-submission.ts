// The work that the user wrote or trusts, as `grade`, `replay` and `stress` take it.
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

const MAX_CAUSES = 4;

export const nameSource = (source: SubmissionSource): string => (typeof source === 'string' ? source : source.command);

/** Chooses the work and copies it. Its notes say all that a coach would be told. */
export async function readOwnSubmission(
  session: Session,
  source: SubmissionSource,
  reader: SubmissionReader = session.newReader('programs and outputs'),
): Promise<Gradable> {
  if (typeof source !== 'string')
    return { kind: 'program', program: source, main: null, originals: [], sources: [], notes: [] };
  try {
    const submission = await reader.read(source, { isOwn: true });
    const { work, notes, doubt, isStandIn } = await chooseGradable(submission, makeScorer(session, session.sandboxed));
    return { ...work, notes: doubt ? [...notes, doubt] : notes, isStandIn };
  } catch (error) {
    if (!(error instanceof NotGradable)) throw error;
    const advice =
      error.programs.length > 1 ? '. Name the file to grade; or if this is a whole class, use "blackout batch"' : '';
    const causes = error.programs.flatMap(({ file, cause }) => (cause ? `; ${file}: ${cause}` : []));
    throw new BlackoutError(`cannot grade ${source}: ${error.message}${causes.slice(0, MAX_CAUSES).join('')}${advice}`);
  }
}

/** For a command with no report: outputs are not looked for, and the notes become notices. */
export async function readOwnProgram(session: Session, source: SubmissionSource): Promise<GradableProgram> {
  const work = await readOwnSubmission(session, source, session.newReader('programs'));
  if (work.kind !== 'program') throw new BlackoutError(`${nameSource(source)} holds no program`);
  for (const note of work.notes) session.observer.onNotice?.(note);
  return work;
}

export async function gradeOwnSubmission(
  session: Session,
  source: SubmissionSource,
  work: Gradable,
  onEvidence?: (evidence: TestOutcome) => void,
): Promise<Graded<GradeReport>> {
  const { shard, selected, observer, bail } = session;
  const name = nameSource(source);
  if (work.kind === 'program') {
    // Before the references, which can take long: a missing compiler should show at once.
    observer.onProgress?.({ activity: `preparing ${name}` });
    await session.prepare(work.program);
  } else if (session.settings.sanitize)
    throw new BlackoutError(`--sanitize needs a program, and ${name} holds outputs`);

  const tests = await session.withReferences(shardOf(selected, shard));
  const shown = new Map<string, OutputPreview>();
  let done = 0;
  const onTest = (evidence: TestOutcome): void => {
    if (session.keepsOutputs) shown.set(evidence.test.name, previewOutput(evidence.output, evidence.assessed));
    onEvidence?.(evidence);
    observer.onProgress?.({ activity: 'grading', done: ++done, total: tests.length });
  };
  const findings = await gradeOnTests(session, work, tests, onTest, { keepsClues: shard !== undefined, bail });
  const report = buildReport(session, { name, path: typeof source === 'string' ? source : null }, tests, findings);
  return {
    report: shard ? { ...report, shard, dealt: selected.length } : report,
    tests,
    shown: new Map([[name, shown]]),
  };
}
