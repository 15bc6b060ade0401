// Wording and number formats that every report format shares.
import { formatScore, isValid, type SubtaskScore, type Totals } from '../problem/score.js';
import { printable, shorten } from '../problem/text.js';
import type { GradeReport, Report, Skipped, TestReport } from '../results/reports.js';
import type { ToCheckEntry } from '../results/to-check.js';
import { countBy } from '../system/group-by.js';

export const VERDICT_MARKS = { accepted: '✓', partial: '◐', failed: '✗' } as const;

type Scored = Pick<TestReport, 'verdict' | 'score'>;

/** A valid plan that scores nothing is `partial` in the data, but must not look half right. */
export function classifyResult({ verdict, score }: Scored): keyof typeof VERDICT_MARKS {
  if (score === 0) return 'failed';
  return verdict === 'accepted' ? verdict : 'partial';
}

/** Such as "◐ partial", or "✗ none captured". */
export function labelResult(result: Scored): string {
  const { verdict, score } = result;
  return `${VERDICT_MARKS[classifyResult(result)]} ${verdict === 'partial' && score === 0 ? 'none captured' : verdict}`;
}

export function formatPoints({ points, maxPoints }: Pick<SubtaskScore, 'points' | 'maxPoints'>): string {
  return formatScore(points, maxPoints);
}

export function formatTotal(totals: Pick<Totals, 'points' | 'maxPoints' | 'score'>): string {
  const share = totals.maxPoints === 100 ? '' : ` (${formatScore(totals.score)}%)`;
  return `${formatPoints(totals)} / ${totals.maxPoints}${share}`;
}

export function formatTime({ timeMs }: TestReport): string {
  return timeMs === null ? '' : `${Math.round(timeMs)} ms`;
}

export function formatMemory({ memoryKb }: TestReport): string {
  return memoryKb === null ? '' : `${(memoryKb / 1024).toFixed(1)} MB`;
}

/** Shortens a message to one line. The first release's messages end with stderr, whose last line is the most useful. */
export function oneLine(message: string): string {
  const [first, ...others] = message.split('\n');
  return others.length === 0
    ? first
    : `${first}${others.length > 1 ? ' …' : ''} ${shorten(others[others.length - 1].trim(), 120)}`;
}

/** A test's message, with its hints and the end of its stderr, for a format that has room. */
export function fullMessage({ message, hints = [], stderr }: TestReport): string {
  return [message, ...hints.map((hint) => `hint: ${hint}`), ...(stderr ? ['The end of stderr:', stderr] : [])].join(
    '\n',
  );
}

/** Such as "3 time-limit, 1 invalid", or "compile-error" once; empty if every plan was valid. */
export function summariseFailures({ tests, compileError }: Pick<GradeReport, 'tests' | 'compileError'>): string {
  if (compileError !== null) return 'compile-error';
  const failures = tests.filter(({ verdict }) => !isValid(verdict));
  const counts = countBy(failures, ({ verdict }) => verdict);
  return [...counts].map(([verdict, count]) => `${count} ${verdict}`).join(', ');
}

/**
 * Returns a graded submission's name, with the student's name if it does not already contain that. For a skipped
 * submission, returns the student's name and id, or else the path.
 */
export function nameEntry(entry: GradeReport | Skipped): string {
  const { student } = entry;
  if ('reason' in entry) return printable(student?.id ? `${student.name} (${student.id})` : entry.path);
  const { submission } = entry;
  return printable(student && !submission.includes(student.name) ? `${submission} (${student.name})` : submission);
}

export function describeToCheckEntry({ entry, text, choices }: ToCheckEntry): string {
  const lines = choices.map((choice) => (choice.pick ? `${choice.text} (${choice.pick})` : choice.text));
  return [entry ? `${nameEntry(entry)}: ${text}` : text, ...lines].join(' · ');
}

export const SANITIZED_CAVEAT = 'This score does not count: --sanitize changes the build and relaxes the limits.';

/** Returns the warnings that a reader must see before trusting the scores. */
export function listCaveats({ incomplete, bailed, shard, settings }: Report): string[] {
  const cause = bailed ? '--bail stopped the run' : 'the run was interrupted';
  return [
    ...(settings.sanitize ? [SANITIZED_CAVEAT] : []),
    ...(incomplete ? [`Incomplete: ${cause}, and only what had finished is counted.`] : []),
    ...(shard ? [`Shard ${shard.index}/${shard.count}: merge all the shards for the full result.`] : []),
  ];
}

/** Returns a warning if a class's marks do not come from the whole test set. */
export function warnOfPartialTestSet({ settings: { subtasks, testNames = [] } }: Report): string[] {
  const flags = [...subtasks.map((one) => `--subtask ${one}`), ...testNames.map((one) => `--test ${printable(one)}`)];
  return flags.length > 0 ? [`These marks come from part of the exam only: ${flags.join(' ')}`] : [];
}

export interface Difficulty {
  readonly name: string;
  readonly meanScore: number;
  readonly accepted: number;
}

/** Returns the 5 tests with the lowest mean score, except for tests that everyone solved. */
export function hardestTests(submissions: readonly GradeReport[]): Difficulty[] {
  const difficulties = (submissions[0]?.tests ?? []).map(({ name }, at) => ({
    name,
    meanScore: submissions.reduce((sum, { tests }) => sum + tests[at].score, 0) / submissions.length,
    accepted: submissions.filter(({ tests }) => tests[at].verdict === 'accepted').length,
  }));
  return difficulties
    .filter(({ meanScore }) => meanScore < 100)
    .toSorted((a, b) => a.meanScore - b.meanScore)
    .slice(0, 5);
}
