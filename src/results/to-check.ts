// What a coach should look at before trusting a class's marks. Every format shows this one list.
import { basename } from 'node:path';
import { formatScore, isValid, type ProgramScore } from '../problem/score.js';
import { formatShortList, plural, printable } from '../problem/text.js';
import { groupBy } from '../system/group-by.js';
import { explainFailures } from './failure-cause.js';
import type { BatchReport, GradeReport, Skipped } from './reports.js';
import { pickFlag } from './shell-quote.js';

/** A line under a student's name. Its texts are printable. */
export interface PickOption {
  readonly text: string;
  /** The flag to paste. */
  readonly pick?: string;
}

export interface ToCheckEntry {
  /** Left out where the concern is about several students. */
  readonly entry?: GradeReport | Skipped;
  /** One printable line. */
  readonly text: string;
  readonly choices: readonly PickOption[];
}

/** Gives a cause in full the first time, and after that the name of the student whose entry has it. */
type Cite = (cause: string, student: string) => string;

const MAX_NAMED = 5;
const MAX_CHOICES = 10;

const nameSkipped = ({ submission, path }: Skipped): string => submission ?? basename(path);

function newCiter(): Cite {
  const firstWith = new Map<string, string>();
  return (cause, student) => {
    const first = firstWith.get(cause);
    if (first !== undefined) return first === student ? 'as above' : `as for ${first}`;
    firstWith.set(cause, student);
    return cause;
  };
}

/** A line for each program, the best first. Those that fail alike, and cannot be picked, share one. */
function listChoices(student: string, programs: readonly ProgramScore[], cite: Cite): PickOption[] {
  const sorted = programs.toSorted(
    (a, b) => Number(b.counts ?? 0) - Number(a.counts ?? 0) || (b.score ?? -1) - (a.score ?? -1),
  );
  const groups = [...groupBy(sorted, (one) => (one.pick === undefined ? one.cause : one)).values()];
  const choices = groups.slice(0, MAX_CHOICES).map((alike) => {
    const [{ score, counts, cause = 'no plan', hint, pick }] = alike;
    const outcome = score === null ? cite(cause, student) : `${formatScore(score)}%${counts ? ', counts' : ''}`;
    const advice = hint === undefined || pick === undefined ? '' : `; hint: ${cite(hint, student)}`;
    const text = printable(
      `${formatShortList(
        alike.map(({ file }) => file),
        2,
      )}: ${outcome}${advice}`,
    );
    return { text, pick: pick === undefined ? undefined : pickFlag(student, pick) };
  });
  const rest = groups.slice(MAX_CHOICES).flat().length;
  return rest > 0 ? [...choices, { text: `and ${rest} more, which --json lists` }] : choices;
}

function explainSkipped(entry: Skipped, cite: Cite): ToCheckEntry {
  const { reason, cause, programs = [], candidates } = entry;
  const name = nameSkipped(entry);
  const choices = listChoices(name, programs, cite);
  // No pick mends a fault of the judge's, and the reason in an older report ends with its flags.
  const needsFile =
    cause === 'submission' &&
    (programs.length > 0 ? programs.some((one) => one.pick === undefined && one.score === null) : !candidates);
  return {
    entry,
    text: `not graded: ${programs.length > 0 ? reason : cite(reason, name)}`,
    choices: needsFile ? [...choices, { text: 'a file on your disk', pick: pickFlag(name, 'FILE') }] : choices,
  };
}

function explainGraded(entry: GradeReport, cite: Cite): ToCheckEntry[] {
  const { submission, tests, main, doubt, isPicked } = entry;
  const hasNoPlan = !isPicked && tests.length > 0 && !tests.some(({ verdict }) => isValid(verdict));
  if (!hasNoPlan && !doubt) return [];
  const lone = { file: main ?? 'its work', score: null, ...explainFailures(entry), pick: main ?? undefined };
  const programs = entry.programs ?? (hasNoPlan ? [lone] : []);
  const text = [hasNoPlan && '0, with no valid plan', doubt].filter(Boolean).join('; ');
  return [{ entry, text, choices: listChoices(submission, programs, cite) }];
}

/** Who has no mark, and then whose mark is doubtful. */
export function listToCheck({
  submissions,
  skipped,
  onlyInSheet = [],
  onlyInDownload = [],
}: BatchReport): ToCheckEntry[] {
  const cite = newCiter();
  const stopped = skipped.filter(({ cause }) => cause === 'interrupted').map(nameSkipped);
  const about = (students: readonly string[], text: string): ToCheckEntry[] =>
    students.length > 0 ? [{ text, choices: [] }] : [];
  return [
    ...skipped.filter(({ cause }) => cause !== 'interrupted').map((entry) => explainSkipped(entry, cite)),
    ...about(
      stopped,
      `${plural(stopped.length, 'submission')} not graded, as the run was interrupted: ${formatShortList(stopped, MAX_NAMED)}`,
    ),
    ...about(onlyInSheet, `Only in the sheet, so no mark: ${onlyInSheet.join('; ')}`),
    ...about(onlyInDownload, `Only in the download, so no mark in the sheet: ${onlyInDownload.join('; ')}`),
    ...submissions.flatMap((entry) => explainGraded(entry, cite)),
  ].map((concern) => ({ ...concern, text: printable(concern.text) }));
}

/** A printable line for each reason why entries of the download are nobody's work. */
export function summariseIgnored({ ignored = [] }: BatchReport): string[] {
  return [...groupBy(ignored, ({ reason }) => reason)].map(([reason, group]) => {
    const paths = group.map(({ path }) => path);
    return printable(`${formatShortList(paths, MAX_NAMED)}: ${reason}`);
  });
}
