import pMap from 'p-map';
import { applyPicks } from '../../intake/class/picks.js';
import { readRoster, type Roster, type RosterEntry } from '../../intake/class/roster.js';
import { SubmissionReader } from '../../intake/submission/reader.js';
import { withReferences } from '../../jury/references/reference.js';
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
import type { Graded } from '../findings.js';
import { Session } from '../session.js';
import { gradeEntry, skip, type GradedEntry } from './grade-entry.js';

/** Who is to be graded. */
export interface ClassPlan {
  readonly roster: Roster;
  readonly reader: SubmissionReader;
  /** The files and folders that their work lies in. */
  readonly places: readonly string[];
}

interface GradedClass extends Graded<BatchReport> {
  /** Those of each program. */
  readonly filesRead: readonly string[];
}

/** Finds the submissions in some folders, zips or globs. A pick is STUDENT=FILE, and may name one of `enrolled`. */
export async function planClass(
  session: Session,
  sources: readonly string[],
  picks: readonly string[] = [],
  enrolled: readonly Student[] = [],
): Promise<ClassPlan> {
  const reader = session.newReader('programs and outputs');
  const roster = await applyPicks(await readRoster(sources, reader), picks, enrolled, reader);
  const places = [...new Set(roster.entries.flatMap(({ path, replacement }) => [path, replacement ?? path]))];
  // A glob's matches, and picked files, lie in none of the sources.
  session.hide([...sources, ...places.filter((path) => !sources.some((source) => isWithin(source, path)))]);
  return { roster, reader, places };
}

function buildBatchReport(
  { testSet, settings, shard }: Session,
  roster: Roster,
  graded: readonly GradeReport[],
  ungraded: readonly Skipped[],
): BatchReport {
  const submissions = bestFirst(graded);
  const refused = shardOf(roster.skipped, shard).map((one) => skip(one, one.reason, 'submission'));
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

/** `journalPath` is the file in which finished submissions are recorded, and looked for. */
export async function gradeClass(
  session: Session,
  { roster, reader }: ClassPlan,
  journalPath?: string,
): Promise<GradedClass> {
  const { jobs, observer } = session;
  const journal = journalPath ? new (await import('./journal.js')).Journal(journalPath, observer) : undefined;
  const tests = await withReferences(session.selected, session.referenceOptions);
  const keyFor = journal && (await import('./journal-key.js')).keyMaker(session, tests);

  const entries = shardOf(roster.entries, session.shard);
  let done = 0;
  const onTestsDone = (count: number): void =>
    observer.onProgress?.({ activity: 'grading', done: (done += count), total: entries.length * tests.length });
  const exam = { session, tests, journal, keyFor, onTestsDone, isLone: roster.entries.length === 1 };
  const filesRead: string[] = [];
  const gradeOne = async (entry: RosterEntry): Promise<GradedEntry | Skipped> => {
    const own = reader.sibling();
    const outcome = await gradeEntry(exam, entry, own, filesRead).finally(() => own.close());
    await yieldToSignals();
    return outcome;
  };
  // One more at a time than there are jobs, so that a core which falls free has work waiting.
  const outcomes = await pMap(entries, gradeOne, { concurrency: jobs === 1 ? 1 : jobs + 1 });

  const graded = outcomes.filter((outcome) => 'report' in outcome);
  const skipped = outcomes.filter((outcome) => 'reason' in outcome);
  const reused = graded.filter(({ isReused }) => isReused).length;
  if (journal) observer.onNotice?.(`reused ${plural(reused, 'submission')} from the journal`);
  const reports = graded.map(({ report }) => report);
  const shown = new Map(graded.map((entry) => [entry.report.submission, entry.shown]));
  return { report: buildBatchReport(session, roster, reports, skipped), tests, shown, filesRead };
}
