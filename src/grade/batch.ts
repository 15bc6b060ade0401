import { bundledProgramNote, referencePlansNote, sourceFingerprint } from '../intake/class/duplicates.js';
import { applyPicks } from '../intake/class/picks.js';
import { readRoster, type Named, type RosterEntry, type Student } from '../intake/class/roster.js';
import { listed, NotGradable } from '../intake/refusal.js';
import { chooseWork, type Choice } from '../intake/submission/choose.js';
import type { SubmissionReader } from '../intake/submission/reader.js';
import type { Submission } from '../intake/submission/work.js';
import { withReferences, type ReadyTest } from '../jury/reference.js';
import type { Plan } from '../problem/park.js';
import { isCrash, isValid } from '../problem/score.js';
import { plural, printable } from '../problem/text.js';
import { findDuplicates } from '../results/duplicates.js';
import { bestFirst, shardOf, type BatchReport, type GradeReport, type Skipped } from '../results/reports.js';
import { pickFlag } from '../results/shell-word.js';
import type { ShownOutput } from '../results/shown-output.js';
import { causeOf } from '../system/error.js';
import { sha256 } from '../system/hash.js';
import { compareNames } from '../system/listing.js';
import { isWithin } from '../system/paths.js';
import { yieldToSignals } from '../system/progress.js';
import type { Graded } from './grade.js';
import { Grader, type Evidence, type Findings, type GraderOptions } from './grader.js';
import type { Finished, Journal } from './journal.js';
import type { Grants } from './run-setup.js';
import { makeTrial } from './trial.js';

interface BatchOptions extends GraderOptions {
  /** The file in which finished submissions are recorded, and looked for. */
  readonly journal?: string;
  /** Each is STUDENT=FILE. The student may be one of `enrolled`, the gradebook's. */
  readonly picks?: readonly string[];
  readonly enrolled?: readonly Student[];
  /** Called with what a page shows of each output. */
  readonly onShown?: (submission: string, test: string, shown: ShownOutput) => void;
}

type GradedOrSkipped = GradeReport | Skipped;

const MOST_PICKS_OFFERED = 4;

function skip(
  { name, student, path }: Named,
  error: unknown,
  cause: Skipped['cause'],
  kind: Skipped['kind'] = null,
): Skipped {
  const { candidates = [], picks: files = [] } = error instanceof NotGradable ? error : {};
  const picks = files.slice(0, MOST_PICKS_OFFERED).map((file) => pickFlag(name, file));
  const reason = printable(picks.length > 0 ? `${causeOf(error)}; choose with ${picks.join(' or ')}` : causeOf(error));
  return { submission: name, student, kind, path, reason, cause, ...(picks.length > 0 && { candidates }) };
}

/** A first choice that prints a plan stands. But one that earns nothing, or is our starter, may not be the work. */
function doubtOverRivals({ work, untried }: Choice, { results }: Findings): string | undefined {
  if (work.kind !== 'program' || untried.length === 0) return undefined;
  const valid = results.filter((result) => result !== undefined && isValid(result.verdict));
  const earnsNothing = valid.length > 0 && valid.every((result) => result?.score === 0);
  const isOurs = bundledProgramNote(sourceFingerprint(work.sources.slice(0, 1))).length > 0;
  if (!earnsNothing && !isOurs) return undefined;
  return `${work.main} ${isOurs ? "is the judge's own, unchanged" : 'earns nothing'}, and was chosen over ${listed(untried)}`;
}

function doubtOverLimits(grants: Grants | undefined, { results }: Findings): string | undefined {
  if (!grants?.lowLimits.length || !results.some((result) => result && isCrash(result.verdict))) return undefined;
  return `it crashed under your shell's ${grants.lowLimits.join(' and ')}, which may be the cause`;
}

/** Grades the entries of one class. */
class ClassGrader {
  reused: number = 0;
  private readonly grader: Grader;
  private readonly tests: readonly ReadyTest[];
  private readonly options: BatchOptions;
  private readonly onTests: (count: number) => void;
  private readonly journal:
    { readonly file: Journal; keyOf(name: string, submission: Submission, grants?: Grants): string } | undefined;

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
    let kind: Skipped['kind'] = null;
    const refuse = (error: unknown): Skipped => {
      if (this.options.signal?.aborted) return skip(entry, 'the run was interrupted', 'interrupted', kind);
      return error instanceof NotGradable ? skip(entry, error, 'submission') : skip(entry, error, 'judge', kind);
    };
    let submission: Submission;
    try {
      this.options.signal?.throwIfAborted();
      submission = await reader.read(entry.location, { isOwn: false, pick: entry.pick });
    } catch (error) {
      return refuse(error);
    }
    kind = submission.first.every(({ outputs }) => outputs) ? 'outputs' : 'program';
    if (kind === 'program') this.options.onFiles?.(submission.listFiles());
    const grants = kind === 'program' ? (await this.grader.setup.open()).grants : undefined;
    return this.gradeSubmission(entry, submission, grants).catch(refuse);
  }

  private async gradeSubmission(
    entry: RosterEntry,
    submission: Submission,
    grants: Grants | undefined,
  ): Promise<GradeReport> {
    const { grader, tests, journal, options } = this;
    const { name, student } = entry;
    const key = journal?.keyOf(name, submission, grants) ?? '';
    const recorded = journal?.file.find(key);
    const finished = recorded ?? (await this.run(submission, grants));
    if (recorded) {
      this.reused++;
      this.onTests(tests.length);
    } else this.record(name, key, finished);
    const { findings, shown, likeness, doubt } = finished;
    shown.forEach((output, at) => options.onShown?.(name, tests[at].name, output));
    const notes = [...entry.notes, ...findings.notes];
    const { schemaVersion, submission: _name, ...rest } = grader.report(entry, tests, { ...findings, notes });
    return { schemaVersion, submission: name, student, likeness, ...(doubt && { doubt: printable(doubt) }), ...rest };
  }

  private async run(submission: Submission, grants: Grants | undefined): Promise<Finished> {
    const { grader, tests, options } = this;
    const choice = await chooseWork(
      submission,
      makeTrial(grader.setup, () => grader.testSet.tests, true),
    );
    const { work } = choice;
    const shown = new Map<ReadyTest, ShownOutput>();
    const plans: { plan: Plan; reference: Plan }[] = [];
    const findings = await grader.grade(
      { ...work, notes: choice.notes },
      tests,
      ({ test, assessed, shown: show }: Evidence) => {
        if (this.journal || options.onShown) shown.set(test, show());
        if (assessed?.plan) plans.push({ plan: assessed.plan, reference: test.reference.drops });
        this.onTests(1);
      },
    );
    if (findings.results.includes(undefined)) options.signal?.throwIfAborted();
    const likeness = work.kind === 'program' ? sourceFingerprint(work.sources) : null;
    const notes = [...findings.notes, ...referencePlansNote(plans), ...bundledProgramNote(likeness)];
    return {
      findings: { ...findings, notes },
      shown: tests.flatMap((test) => shown.get(test) ?? []),
      likeness,
      doubt: [choice.doubt ?? doubtOverRivals(choice, findings), doubtOverLimits(grants, findings)]
        .filter(Boolean)
        .join('; '),
    };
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
  const { shard, picks = [], enrolled = [], onProgress, onNotice } = options;
  const grader = new Grader({ ...options, sandbox: options.sandbox ?? true }, sources);
  const reader = grader.newReader();
  try {
    const roster = await applyPicks(await readRoster(sources, reader), picks, enrolled, reader);
    const places = [
      ...new Set(roster.entries.flatMap(({ path, replacement }) => [path, ...(replacement ? [replacement] : [])])),
    ];
    options.onFiles?.(places);
    // A glob's matches, and picked files, lie in none of the sources.
    grader.setup.hide(places.filter((path) => !sources.some((source) => isWithin(source, path))));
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
      ...shardOf(roster.skipped, shard).map((refused) => skip(refused, refused.reason, 'submission')),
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
      ignored: roster.ignored,
      duplicates: findDuplicates(submissions),
    };
    return { report, tests };
  } finally {
    reader.close();
  }
}
