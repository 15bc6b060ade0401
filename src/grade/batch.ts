import { printable } from '../problem/text.js';
import { causeOf } from '../system/error.js';
import { sha256 } from '../system/hash.js';
import { withReferences } from '../jury/reference.js';
import type { Graded } from './grade.js';
import { Grader, type GradeOptions, type GraderOptions, type Submission } from './grader.js';
import { compareNames } from '../system/listing.js';
import { yieldToSignals } from '../system/progress.js';
import { bestFirst, shardOf, type BatchReport, type GradeReport, type Skipped } from '../results/reports.js';
import { readRoster, type RosterEntry } from '../intake/roster.js';
import { asBlackoutError } from './run-setup.js';
import { NotGradable, SubmissionReader } from '../intake/submission.js';

function skippedFor(path: string, error: unknown): Skipped {
  return { path, reason: printable(causeOf(error)), cause: error instanceof NotGradable ? 'submission' : 'judge' };
}

async function gradeAll(
  sources: readonly string[],
  grader: Grader,
  reader: SubmissionReader,
  options: GraderOptions,
): Promise<Graded<BatchReport>> {
  const { shard, signal, onProgress } = options;
  const roster = await readRoster(sources, reader);
  const entries = shardOf(roster.entries, shard);
  const skipped: Skipped[] = [...shardOf(roster.skipped, shard)];
  const tests = await withReferences(grader.selected, options);
  const submissions: GradeReport[] = [];
  const total = entries.length * tests.length;

  /** Reads and compiles one entry. Only a fault that would hit every program, such as no sandbox, is thrown. */
  const open = async (
    { name, path, location, notes }: RosterEntry,
    unpacker: SubmissionReader,
  ): Promise<Submission | Skipped> => {
    let submission: Submission;
    try {
      const work = await unpacker.read(location, false);
      submission = { name, path, work: { ...work, notes: [...notes, ...work.notes] } };
    } catch (error) {
      return skippedFor(path, error);
    }
    if (!('program' in submission.work)) return submission;
    await grader.setup.host();
    return grader.prepare(submission.work.program).then(
      () => submission,
      (error: unknown) => skippedFor(path, error),
    );
  };

  // A few are compiled side by side, then each is run by itself, so that no compiler competes with a timed run.
  let next = 0;
  while (next < entries.length) {
    if (signal?.aborted) break;
    const unpacker = reader.sibling();
    try {
      const group = entries.slice(next, next + grader.setup.jobs);
      for (const opened of await Promise.all(group.map((entry) => open(entry, unpacker)))) {
        let done = next * tests.length;
        const onTest = (): void => onProgress?.({ activity: 'grading', done: ++done, total });
        const { path } = entries[next];
        const result =
          'work' in opened
            ? await grader.grade(opened, tests, onTest).catch((error: unknown) => skippedFor(path, error))
            : opened;
        if (signal?.aborted && ('reason' in result || result.incomplete)) break;
        if ('reason' in result) skipped.push(result);
        else submissions.push(result);
        next++;
      }
    } finally {
      unpacker.close();
    }
    await yieldToSignals();
  }
  for (const { path } of entries.slice(next))
    skipped.push({ path, reason: 'the run was interrupted', cause: 'interrupted' });

  const report: BatchReport = {
    ...grader.facts(next < entries.length, shard),
    roster: sha256(JSON.stringify(roster.entries.map(({ name }) => name))).slice(0, 16),
    submissions: bestFirst(submissions),
    skipped: skipped.toSorted((a, b) => compareNames(a.path, b.path)),
  };
  return { report, tests };
}

export async function gradeBatch(sources: readonly string[], options: GraderOptions): Promise<Graded<BatchReport>> {
  let reader: SubmissionReader | undefined;
  try {
    const grader = new Grader({ ...options, sandbox: options.sandbox ?? true }, sources);
    reader = new SubmissionReader(grader.setup.languages, grader.testSet);
    return await gradeAll(sources, grader, reader, options);
  } catch (error) {
    throw asBlackoutError(error);
  } finally {
    reader?.close();
  }
}

/** Scores every submission in some folders, zips or globs. Programs run in the sandbox unless `sandbox` is false. */
export async function batch(sources: readonly string[], options: GradeOptions = {}): Promise<BatchReport> {
  return (await gradeBatch(sources, options)).report;
}
