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
  /** Whether the whole download was read as one person's submission. */
  readonly isOnlySubmission: boolean;
  onTestsDone(count: number): void;
}

export interface GradedEntry {
  readonly report: GradeReport;
  /** The preview of each output, by test name. */
  readonly previews: ReadonlyMap<string, OutputPreview>;
  readonly isReused: boolean;
}

/** A pick is a path inside the download, so no pick is offered for a submission that `--pick` replaced. */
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

/** Warns that a lone submission may be a small class: by names alone, that looks like a main.py with other programs. */
function findRosterDoubt(submission: Submission): string | undefined {
  const otherPrograms = listOtherPrograms(submission, submission.first[0]).map(({ file }) => file);
  if (otherPrograms.length === 0) return undefined;
  return `it is the only submission; if others handed in ${formatNames(otherPrograms)}, give the folder that holds them`;
}

function findLimitsDoubt(runner: Runner | undefined, { results }: GradingResult): string | undefined {
  if (!runner?.lowLimits.length || !results.some((result) => result && isCrash(result.verdict))) return undefined;
  return `it crashed under your shell's ${runner.lowLimits.join(' and ')}, which may be the cause`;
}

async function chooseAndGrade(
  { session, tests, journal, onTestsDone }: ClassContext,
  submission: Submission,
  runner: Runner | undefined,
): Promise<JournalEntry> {
  const choice = await chooseGradable(submission, makeScorer(session, true));
  const gradable = { ...choice.gradable, notes: choice.notes, isStandIn: choice.isStandIn };
  const previews = new Map<TestWithReference, OutputPreview>();
  const plans: { plan: Plan; reference: Plan }[] = [];
  const findings = await gradeOnTests(session, gradable, tests, ({ test, output, assessed }) => {
    if (journal || session.keepsOutputs) previews.set(test, previewOutput(output, assessed));
    if (assessed?.plan) plans.push({ plan: assessed.plan, reference: test.reference.drops });
    onTestsDone(1);
  });
  if (findings.results.includes(undefined)) session.observer.signal?.throwIfAborted();
  const likeness = gradable.kind === 'program' ? sourceFingerprint(gradable.sources) : null;
  const notes = [...findings.notes, ...referencePlansNote(plans), ...bundledProgramNote(likeness)];
  const doubts = [choice.doubt, findLimitsDoubt(runner, findings)];
  return {
    findings: { ...findings, notes },
    shown: tests.flatMap((test) => previews.get(test) ?? []),
    likeness,
    programs: choice.programs,
    doubt: doubts.filter(Boolean).join('; '),
  };
}

async function gradeOrReuse(
  context: ClassContext,
  entry: RosterEntry,
  submission: Submission,
  runner: Runner | undefined,
): Promise<GradedEntry> {
  const { session, tests, journal } = context;
  const { name, student } = entry;
  const key = context.keyFor?.(name, submission, runner) ?? '';
  const recorded = journal?.find(key);
  const finished = recorded ?? (await chooseAndGrade(context, submission, runner));
  if (recorded) context.onTestsDone(tests.length);
  else journal?.record(name, key, finished);

  const { findings, shown, likeness } = finished;
  const programs = finished.programs && offerPicks(entry, finished.programs);
  const doubt =
    finished.doubt || (context.isOnlySubmission && student.id === null ? findRosterDoubt(submission) : undefined);
  const notes = [...entry.notes, ...findings.notes];
  const { schemaVersion, submission: _name, ...rest } = buildReport(session, entry, tests, { ...findings, notes });
  const choice = {
    ...(doubt && { doubt: printable(doubt) }),
    ...(programs && { programs }),
    ...((entry.pick ?? entry.replacement) !== undefined && { isPicked: true }),
  };
  return {
    report: { schemaVersion, submission: name, student, likeness, ...rest, ...choice },
    previews: new Map(session.keepsOutputs ? shown.map((output, at) => [tests[at].name, output]) : []),
    isReused: recorded !== undefined,
  };
}

/**
 * Grades one roster entry, and adds a program's files to `filesRead`. Throws only for a fault that would hit every
 * program, such as a missing sandbox. Any other fault skips the entry.
 */
export async function gradeEntry(
  context: ClassContext,
  entry: RosterEntry,
  reader: SubmissionReader,
  filesRead: string[],
): Promise<GradedEntry | Skipped> {
  const { session } = context;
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
  return gradeOrReuse(context, entry, submission, runner).catch(refuse);
}
