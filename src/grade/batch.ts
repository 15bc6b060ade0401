import { bundledProgramNote, referencePlansNote } from '../intake/class/duplicates.js';
import { NotGradable } from '../intake/refusal.js';
import { readRoster, type RosterEntry } from '../intake/class/roster.js';
import type { SubmissionReader, Work } from '../intake/submission/reader.js';
import { withReferences, type ReadyTest } from '../jury/reference.js';
import type { Plan } from '../problem/park.js';
import { plural, printable } from '../problem/text.js';
import { findDuplicates } from '../results/duplicates.js';
import { bestFirst, shardOf, type BatchReport, type GradeReport, type Skipped } from '../results/reports.js';
import type { ShownOutput } from '../results/shown-output.js';
import { causeOf } from '../system/error.js';
import { sha256 } from '../system/hash.js';
import { compareNames } from '../system/listing.js';
import { yieldToSignals } from '../system/progress.js';
import type { Graded } from './grade.js';
import { Grader, type Evidence, type GraderOptions } from './grader.js';
import type { Finished, Journal } from './journal.js';

interface BatchOptions extends GraderOptions {
  /** The file in which finished submissions are recorded, and looked for. */
  readonly journal?: string;
  /** Called with what a page shows of each output. */
  readonly onShown?: (submission: string, test: string, shown: ShownOutput) => void;
}

type GradedOrSkipped = GradeReport | Skipped;

function skippedOf(
  { name, student, path }: Pick<RosterEntry, 'name' | 'student' | 'path'>,
  reason: string,
  cause: Skipped['cause'],
  work?: Work,
): Skipped {
  const kind = work ? ('program' in work ? 'program' : 'outputs') : null;
  return { submission: name, student, kind, path, reason: printable(reason), cause };
}

/** Grades the entries of one class. */
class ClassGrader {
  reused: number = 0;
  private readonly grader: Grader;
  private readonly tests: readonly ReadyTest[];
  private readonly options: BatchOptions;
  private readonly onTests: (count: number) => void;
  private readonly journal: { readonly file: Journal; keyOf(name: string, work: Work): string } | undefined;

  constructor(
    grader: Grader,
    tests: readonly ReadyTest[],
    options: BatchOptions,
    onTests: (count: number) => void,
    journal: ClassGrader['journal'],
  ) {
    this.grader = grader;
    this.tests = tests;
    this.options = options;
    this.onTests = onTests;
    this.journal = journal;
  }

  /** Only a fault that would hit every program, such as no sandbox, is thrown. */
  async grade(entry: RosterEntry, reader: SubmissionReader): Promise<GradedOrSkipped> {
    let work: Work | undefined;
    const refusal = (error: unknown): Skipped => {
      if (this.options.signal?.aborted) return skippedOf(entry, 'the run was interrupted', 'interrupted', work);
      return skippedOf(entry, causeOf(error), error instanceof NotGradable ? 'submission' : 'judge', work);
    };
    try {
      this.options.signal?.throwIfAborted();
      work = await reader.read(entry.location, false);
    } catch (error) {
      return refusal(error);
    }
    if ('program' in work) {
      this.options.onFiles?.(work.originals ?? []);
      await this.grader.setup.host();
    }
    return this.gradeWork(entry, work).catch(refusal);
  }

  private async gradeWork({ name, student, path, notes: rosterNotes }: RosterEntry, work: Work): Promise<GradeReport> {
    const { grader, tests, journal, options } = this;
    const key = journal?.keyOf(name, work) ?? '';
    const recorded = journal?.file.find(key);
    const finished = recorded ?? (await this.run(work));
    if (recorded) {
      this.reused++;
      this.onTests(tests.length);
    } else this.record(name, key, finished);
    finished.shown.forEach((shown, at) => options.onShown?.(name, tests[at].name, shown));
    const likeness = ('program' in work && work.fingerprint?.()) || null;
    const notes = [...rosterNotes, ...work.notes, ...finished.notes, ...bundledProgramNote(likeness)];
    const { schemaVersion, submission, ...rest } = grader.report(
      { name, path, work: { ...work, notes } },
      tests,
      finished.findings,
    );
    return { schemaVersion, submission, student, likeness, ...rest };
  }

  private async run(work: Work): Promise<Finished> {
    const { tests, options } = this;
    const shown = new Map<ReadyTest, ShownOutput>();
    const plans: { plan: Plan; reference: Plan }[] = [];
    const findings = await this.grader.grade(work, tests, ({ test, assessed, shown: show }: Evidence) => {
      if (this.journal || options.onShown) shown.set(test, show());
      if (assessed?.plan) plans.push({ plan: assessed.plan, reference: test.reference.drops });
      this.onTests(1);
    });
    if (findings.results.includes(undefined)) options.signal?.throwIfAborted();
    return { findings, shown: tests.flatMap((test) => shown.get(test) ?? []), notes: referencePlansNote(plans) };
  }

  /** A result that cannot be recorded is still a result. */
  private record(name: string, key: string, finished: Finished): void {
    try {
      this.journal?.file.record(name, key, finished);
    } catch (error) {
      this.options.onNotice?.(`${causeOf(error)}; ${name} will be graded again next time`);
    }
  }
}

/** Grades one more submission at a time than there are jobs, so that a core which falls free has work waiting. */
async function gradeEach(
  entries: readonly RosterEntry[],
  classGrader: ClassGrader,
  reader: SubmissionReader,
  jobs: number,
): Promise<GradedOrSkipped[]> {
  const outcomes: GradedOrSkipped[] = [];
  let next = 0;
  const work = async (): Promise<void> => {
    try {
      while (next < entries.length) {
        const at = next++;
        const own = reader.sibling();
        outcomes[at] = await classGrader.grade(entries[at], own).finally(() => own.close());
        await yieldToSignals();
      }
    } finally {
      next = entries.length;
    }
  };
  const workers = await Promise.allSettled(Array.from({ length: jobs === 1 ? 1 : jobs + 1 }, work));
  for (const worker of workers) if (worker.status === 'rejected') throw worker.reason;
  return outcomes;
}

/** Scores every submission in some folders, zips or globs. Programs run in the sandbox unless `sandbox` is false. */
export async function gradeBatch(sources: readonly string[], options: BatchOptions): Promise<Graded<BatchReport>> {
  const { shard, onProgress, onNotice } = options;
  const grader = new Grader({ ...options, sandbox: options.sandbox ?? true }, sources);
  const reader = grader.newReader();
  try {
    const roster = await readRoster(sources, reader);
    options.onFiles?.(roster.entries.map(({ path }) => path));
    const journals = options.journal === undefined ? undefined : await import('./journal.js');
    const file = journals && new journals.Journal(options.journal ?? '');
    const entries = shardOf(roster.entries, shard);
    const tests = await withReferences(grader.selected, options);
    let done = 0;
    const onTests = (count: number): void =>
      onProgress?.({ activity: 'grading', done: (done += count), total: entries.length * tests.length });
    const classGrader = new ClassGrader(
      grader,
      tests,
      options,
      onTests,
      file && { file, keyOf: journals.keyMaker(grader, tests) },
    );
    const outcomes = await gradeEach(entries, classGrader, reader, grader.setup.jobs);
    if (file) onNotice?.(`reused ${plural(classGrader.reused, 'submission')} from the journal`);

    const submissions = bestFirst(outcomes.filter((outcome) => 'tests' in outcome));
    const skipped = [
      ...shardOf(roster.skipped, shard).map((refused) => skippedOf(refused, refused.reason, refused.cause)),
      ...outcomes.filter((outcome) => 'reason' in outcome),
    ];
    const report: BatchReport = {
      ...grader.facts(
        skipped.some(({ cause }) => cause === 'interrupted'),
        shard,
      ),
      ...(shard && { dealt: roster.entries.length + roster.skipped.length }),
      roster: sha256(JSON.stringify(roster.entries.map(({ name }) => name))).slice(0, 16),
      submissions,
      skipped: skipped.toSorted((a, b) => compareNames(a.path, b.path)),
      duplicates: findDuplicates(submissions),
    };
    return { report, tests };
  } finally {
    reader.close();
  }
}
