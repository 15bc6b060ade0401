// Grades what one student handed in.
import { bundledProgramNote, referencePlansNote, sourceFingerprint } from '../../intake/class/similarity.js';
import type { EntryIdentity, RosterEntry } from '../../intake/class/roster.js';
import { listOtherPrograms } from '../../intake/submission/candidates.js';
import { formatNames, NotGradable } from '../../intake/refusal.js';
import { chooseGradable } from '../../intake/submission/choose.js';
import { SubmissionReader } from '../../intake/submission/reader.js';
import type { Submission } from '../../intake/submission/submission.js';
import type { TestWithReference } from '../../jury/references/reference.js';
import type { Plan } from '../../problem/park.js';
import { isCrash, type ProgramScore } from '../../problem/score.js';
import { printable } from '../../problem/text.js';
import type { GradeReport, Skipped } from '../../results/reports.js';
import { previewOutput, type OutputPreview } from '../../results/output-preview.js';
import type { Runner } from '../../run/execute/runner.js';
import { UnrunnableProgram } from '../../run/unrunnable-program.js';
import { compareNames } from '../../system/file-names.js';
import { describeError } from '../../system/system-error.js';
import { buildReport, gradeOnTests, type GradingResult } from '../grade-on-tests.js';
import type { JournalEntry, Journal } from './journal.js';
import { Session } from '../session.js';
import { makeScorer } from '../scorer.js';
import type { KeyMaker } from './journal-key.js';

/** What the entries of a class share. */
export interface ClassContext {
  readonly session: Session;
  readonly tests: readonly TestWithReference[];
  readonly journal: Journal | undefined;
  readonly keyFor: KeyMaker | undefined;
  /** The download was read as one person's work. */
  readonly isLone: boolean;
  onTestsDone(count: number): void;
}

export interface GradedEntry {
  readonly report: GradeReport;
  /** By test name. */
  readonly shown: ReadonlyMap<string, OutputPreview>;
  readonly isReused: boolean;
}

/** A pick leads into the download, so none is offered inside the work that replaced it. */
function offerPicks({ replacement }: Partial<RosterEntry>, programs: readonly ProgramScore[]): readonly ProgramScore[] {
  return replacement === undefined ? programs : programs.map(({ pick: _pick, ...program }) => program);
}

export function buildSkipped(
  entry: EntryIdentity,
  error: unknown,
  cause: Skipped['cause'],
  kind: Skipped['kind'] = null,
): Skipped {
  const { name, student, path } = entry;
  const programs = error instanceof NotGradable ? offerPicks(entry, error.programs) : [];
  const choice = programs.length > 0 && {
    candidates: programs.map(({ file }) => file).toSorted(compareNames),
    programs,
  };
  return { submission: name, student, kind, path, reason: printable(describeError(error)), cause, ...choice };
}

/** Names cannot tell a main.py among a few other programs from a small class. */
function doubtOverRoster(submission: Submission): string | undefined {
  const rivals = listOtherPrograms(submission, submission.first[0]).map(({ file }) => file);
  if (rivals.length === 0) return undefined;
  return `it is the only submission; if others handed in ${formatNames(rivals)}, give the folder that holds them`;
}

function doubtOverLimits(runner: Runner | undefined, { results }: GradingResult): string | undefined {
  if (!runner?.lowLimits.length || !results.some((result) => result && isCrash(result.verdict))) return undefined;
  return `it crashed under your shell's ${runner.lowLimits.join(' and ')}, which may be the cause`;
}

async function chooseAndGrade(
  { session, tests, journal, onTestsDone }: ClassContext,
  submission: Submission,
  runner: Runner | undefined,
): Promise<JournalEntry> {
  const choice = await chooseGradable(submission, makeScorer(session, true));
  const work = { ...choice.work, notes: choice.notes, isStandIn: choice.isStandIn };
  const shown = new Map<TestWithReference, OutputPreview>();
  const plans: { plan: Plan; reference: Plan }[] = [];
  const findings = await gradeOnTests(session, work, tests, ({ test, output, assessed }) => {
    if (journal || session.keepsOutputs) shown.set(test, previewOutput(output, assessed));
    if (assessed?.plan) plans.push({ plan: assessed.plan, reference: test.reference.drops });
    onTestsDone(1);
  });
  if (findings.results.includes(undefined)) session.observer.signal?.throwIfAborted();
  const likeness = work.kind === 'program' ? sourceFingerprint(work.sources) : null;
  const notes = [...findings.notes, ...referencePlansNote(plans), ...bundledProgramNote(likeness)];
  const doubts = [choice.doubt, doubtOverLimits(runner, findings)];
  return {
    findings: { ...findings, notes },
    shown: tests.flatMap((test) => shown.get(test) ?? []),
    likeness,
    programs: choice.programs,
    doubt: doubts.filter(Boolean).join('; '),
  };
}

async function gradeOrReuse(
  exam: ClassContext,
  entry: RosterEntry,
  submission: Submission,
  runner: Runner | undefined,
): Promise<GradedEntry> {
  const { session, tests, journal } = exam;
  const { name, student } = entry;
  const key = exam.keyFor?.(name, submission, runner) ?? '';
  const recorded = journal?.find(key);
  const finished = recorded ?? (await chooseAndGrade(exam, submission, runner));
  if (recorded) exam.onTestsDone(tests.length);
  else journal?.record(name, key, finished);

  const { findings, shown, likeness } = finished;
  const programs = finished.programs && offerPicks(entry, finished.programs);
  const doubt = finished.doubt || (exam.isLone && student.id === null ? doubtOverRoster(submission) : undefined);
  const notes = [...entry.notes, ...findings.notes];
  const { schemaVersion, submission: _name, ...rest } = buildReport(session, entry, tests, { ...findings, notes });
  const choice = {
    ...(doubt && { doubt: printable(doubt) }),
    ...(programs && { programs }),
    ...((entry.pick ?? entry.replacement) !== undefined && { isPicked: true }),
  };
  return {
    report: { schemaVersion, submission: name, student, likeness, ...rest, ...choice },
    shown: new Map(session.keepsOutputs ? shown.map((output, at) => [tests[at].name, output]) : []),
    isReused: recorded !== undefined,
  };
}

/** Adds the files of a program to `filesRead`. Only a fault that would hit every program, such as no sandbox, is thrown. */
export async function gradeEntry(
  exam: ClassContext,
  entry: RosterEntry,
  reader: SubmissionReader,
  filesRead: string[],
): Promise<GradedEntry | Skipped> {
  const { session } = exam;
  const { signal } = session.observer;
  let kind: Skipped['kind'] = null;
  const refuse = (error: unknown): Skipped => {
    if (signal?.aborted) return buildSkipped(entry, 'the run was interrupted', 'interrupted', kind);
    if (error instanceof NotGradable) return buildSkipped(entry, error, 'submission');
    return buildSkipped(entry, error, error instanceof UnrunnableProgram ? 'submission' : 'judge', kind);
  };
  let submission: Submission;
  try {
    signal?.throwIfAborted();
    submission = await reader.read(entry.location, { isOwn: false, pick: entry.pick });
  } catch (error) {
    return refuse(error);
  }
  kind = submission.first.every(({ outputs }) => outputs) ? 'outputs' : 'program';
  if (kind === 'program') filesRead.push(...submission.listFiles());
  const runner = kind === 'program' ? (await session.openMachine()).runner : undefined;
  return gradeOrReuse(exam, entry, submission, runner).catch(refuse);
}
