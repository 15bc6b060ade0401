import pMap from 'p-map';
import { applyPicks } from '../../intake/class/picks.js';
import { readRoster, type Roster, type RosterEntry } from '../../intake/class/roster.js';
import { SubmissionReader } from '../../intake/submission/reader.js';
import { plural } from '../../problem/text.js';
import { findDuplicates } from '../../results/duplicates.js';
import {
  bestFirst,
  SCHEMA_VERSION,
  shardOf,
  type BatchReport,
  type GradeReport,
  type Skipped,
  type Student,
} from '../../results/reports.js';
import { compareNames } from '../../system/file-names.js';
import { sha256 } from '../../system/hash.js';
import { isWithin } from '../../system/paths.js';
import { yieldToSignals } from '../../system/progress.js';
import type { Graded } from '../grade-on-tests.js';
import { Session } from '../session.js';
import { gradeEntry, buildSkipped, type GradedEntry } from './grade-entry.js';
import type { Journal } from './journal.js';

/** The submissions of a class, found and ready to be graded. */
export interface ClassPlan {
  readonly roster: Roster;
  readonly reader: SubmissionReader;
  readonly journal: Journal | undefined;
  /** The files and folders that hold the submissions, which reports must not overwrite. */
  readonly submissionPaths: readonly string[];
}

interface GradedClass extends Graded<BatchReport> {
  /** The files of the submissions that are programs, which reports must not overwrite. */
  readonly filesRead: readonly string[];
}

interface ClassOptions {
  /** The values of `--pick`. Each is STUDENT=FILE, and may name a student who is only in `enrolled`. */
  readonly picks?: readonly string[];
  readonly enrolled?: readonly Student[];
  /** The path of the journal, which remembers picks and finished submissions between runs. */
  readonly journalPath?: string;
}

/** Finds the submissions in some folders, zips or globs. */
export async function planClass(
  session: Session,
  sources: readonly string[],
  { picks: typed = [], enrolled = [], journalPath }: ClassOptions = {},
): Promise<ClassPlan> {
  const reader = session.newReader('programs and outputs');
  const { observer } = session;
  const download = await readRoster(sources, reader);
  const journal = journalPath ? new (await import('./journal.js')).Journal(journalPath, observer) : undefined;
  const { roster, picks, notices } = await applyPicks(download, { typed, stored: journal?.picks, enrolled }, reader);
  journal?.savePicks(picks);
  for (const notice of notices) observer.onNotice?.(notice);
  const submissionPaths = [...new Set(roster.entries.flatMap(({ path, replacement }) => [path, replacement ?? path]))];
  // The sandbox must also hide a glob's matches and picked files, which lie inside none of `sources`.
  session.hide([...sources, ...submissionPaths.filter((path) => !sources.some((source) => isWithin(source, path)))]);
  return { roster, reader, journal, submissionPaths };
}

function buildBatchReport(
  { testSet, settings, shard }: Session,
  roster: Roster,
  graded: readonly GradeReport[],
  ungraded: readonly Skipped[],
): BatchReport {
  const submissions = bestFirst(graded);
  const refused = shardOf(roster.skipped, shard).map((one) => buildSkipped(one, one.reason, 'submission'));
  return {
    schemaVersion: SCHEMA_VERSION,
    fingerprint: testSet.fingerprint,
    settings,
    shard: shard ?? null,
    incomplete: ungraded.some(({ cause }) => cause === 'interrupted'),
    ...(shard && { dealt: roster.entries.length + roster.skipped.length }),
    roster: sha256(JSON.stringify(roster.entries.map(({ name }) => name))).slice(0, 16),
    submissions,
    skipped: [...refused, ...ungraded].toSorted((a, b) => compareNames(a.path, b.path)),
    ignored: roster.ignored,
    duplicates: findDuplicates(submissions),
  };
}

export async function gradeClass(session: Session, { roster, reader, journal }: ClassPlan): Promise<GradedClass> {
  const { jobs, observer } = session;
  const tests = await session.withReferences(session.selected);
  const keyFor = journal && (await import('./journal-key.js')).keyMaker(session, tests);

  const entries = shardOf(roster.entries, session.shard);
  let done = 0;
  const onTestsDone = (count: number): void =>
    observer.onProgress?.({ activity: 'grading', done: (done += count), total: entries.length * tests.length });
  const context = { session, tests, journal, keyFor, onTestsDone, isOnlySubmission: roster.entries.length === 1 };
  const filesRead: string[] = [];
  const gradeOne = async (entry: RosterEntry): Promise<GradedEntry | Skipped> => {
    const entryReader = reader.sibling();
    const outcome = await gradeEntry(context, entry, entryReader, filesRead).finally(() => entryReader.close());
    await yieldToSignals();
    return outcome;
  };
  // One more submission is in progress than there are jobs, so that a core that falls free never has to wait.
  const outcomes = await pMap(entries, gradeOne, { concurrency: jobs === 1 ? 1 : jobs + 1 });

  const graded = outcomes.filter((outcome) => 'report' in outcome);
  const skipped = outcomes.filter((outcome) => 'reason' in outcome);
  const reused = graded.filter(({ isReused }) => isReused).length;
  if (journal?.hadResults) observer.onNotice?.(`reused ${plural(reused, 'submission')} from the journal`);
  const reports = graded.map(({ report }) => report);
  const previews = new Map(graded.map((entry) => [entry.report.submission, entry.previews]));
  return { report: buildBatchReport(session, roster, reports, skipped), tests, previews, filesRead };
}
