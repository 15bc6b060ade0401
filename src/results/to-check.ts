// The "To check" list: what a coach should look at before trusting a class's marks. Every format shows the same list.
import { basename } from 'node:path';
import { formatScore, isValid, type ProgramScore } from '../problem/score.js';
import { formatShortList, plural, printable } from '../problem/text.js';
import { groupBy } from '../system/group-by.js';
import { explainFailures } from './failure-cause.js';
import type { BatchReport, GradeReport, Skipped } from './reports.js';
import { pickFlag } from './shell-quote.js';

/** A line under a student's name, usually about one program. Its strings are safe to print. */
export interface PickOption {
  readonly text: string;
  /** The flag to paste. */
  readonly pick?: string;
}

export interface ToCheckEntry {
  /** The student's result. Undefined if the "To check" entry is about several students. */
  readonly entry?: GradeReport | Skipped;
  /** One printable line. */
  readonly text: string;
  readonly choices: readonly PickOption[];
}

/** Returns a cause in full the first time. After that, returns a reference to the student who had the cause first. */
type Abbreviate = (cause: string, student: string) => string;

const MAX_LISTED_NAMES = 5;
const MAX_LISTED_CHOICES = 10;

const nameSkipped = ({ submission, path }: Skipped): string => submission ?? basename(path);

function createAbbreviator(): Abbreviate {
  const firstWith = new Map<string, string>();
  return (cause, student) => {
    const first = firstWith.get(cause);
    if (first !== undefined) return first === student ? 'as above' : `as for ${first}`;
    firstWith.set(cause, student);
    return cause;
  };
}

/** Returns a line for each program, best first. Programs that cannot be picked share a line if they share a cause. */
function listChoices(student: string, programs: readonly ProgramScore[], abbreviate: Abbreviate): PickOption[] {
  const sorted = programs.toSorted(
    (a, b) => Number(b.counts ?? 0) - Number(a.counts ?? 0) || (b.score ?? -1) - (a.score ?? -1),
  );
  const groups = [...groupBy(sorted, (one) => (one.pick === undefined ? one.cause : one)).values()];
  const choices = groups.slice(0, MAX_LISTED_CHOICES).map((alike) => {
    const [{ score, counts, cause = 'no plan', hint, pick }] = alike;
    const outcome = score === null ? abbreviate(cause, student) : `${formatScore(score)}%${counts ? ', counts' : ''}`;
    const advice = hint === undefined || pick === undefined ? '' : `; hint: ${abbreviate(hint, student)}`;
    const text = printable(
      `${formatShortList(
        alike.map(({ file }) => file),
        2,
      )}: ${outcome}${advice}`,
    );
    return { text, pick: pick === undefined ? undefined : pickFlag(student, pick) };
  });
  const rest = groups.slice(MAX_LISTED_CHOICES).flat().length;
  return rest > 0 ? [...choices, { text: `and ${rest} more, which --json lists` }] : choices;
}

function explainSkipped(entry: Skipped, abbreviate: Abbreviate): ToCheckEntry {
  const { reason, cause, programs = [], candidates } = entry;
  const name = nameSkipped(entry);
  const choices = listChoices(name, programs, abbreviate);
  // No pick fixes a fault of the judge. In an older report, which has `candidates`, the reason already lists the flags.
  const needsFile =
    cause === 'submission' &&
    (programs.length > 0 ? programs.some((one) => one.pick === undefined && one.score === null) : !candidates);
  return {
    entry,
    text: `not graded: ${programs.length > 0 ? reason : abbreviate(reason, name)}`,
    choices: needsFile ? [...choices, { text: 'a file on your disk', pick: pickFlag(name, 'FILE') }] : choices,
  };
}

function explainGraded(entry: GradeReport, abbreviate: Abbreviate): ToCheckEntry[] {
  const { submission, tests, main, doubt, isPicked } = entry;
  const hasNoPlan = !isPicked && tests.length > 0 && !tests.some(({ verdict }) => isValid(verdict));
  if (!hasNoPlan && !doubt) return [];
  const onlyProgram = { file: main ?? 'its work', score: null, ...explainFailures(entry), pick: main ?? undefined };
  const programs = entry.programs ?? (hasNoPlan ? [onlyProgram] : []);
  const text = [hasNoPlan && '0, with no valid plan', doubt].filter(Boolean).join('; ');
  return [{ entry, text, choices: listChoices(submission, programs, abbreviate) }];
}

/** Lists the students who have no mark, and then those whose mark is doubtful. */
export function listToCheck({
  submissions,
  skipped,
  onlyInSheet = [],
  onlyInDownload = [],
}: BatchReport): ToCheckEntry[] {
  const abbreviate = createAbbreviator();
  const interrupted = skipped.filter(({ cause }) => cause === 'interrupted').map(nameSkipped);
  const groupEntry = (students: readonly string[], text: string): ToCheckEntry[] =>
    students.length > 0 ? [{ text, choices: [] }] : [];
  return [
    ...skipped.filter(({ cause }) => cause !== 'interrupted').map((entry) => explainSkipped(entry, abbreviate)),
    ...groupEntry(
      interrupted,
      `${plural(interrupted.length, 'submission')} not graded, as the run was interrupted: ${formatShortList(interrupted, MAX_LISTED_NAMES)}`,
    ),
    ...groupEntry(onlyInSheet, `Only in the sheet, so no mark: ${onlyInSheet.join('; ')}`),
    ...groupEntry(onlyInDownload, `Only in the download, so no mark in the sheet: ${onlyInDownload.join('; ')}`),
    ...submissions.flatMap((entry) => explainGraded(entry, abbreviate)),
  ].map((entry) => ({ ...entry, text: printable(entry.text) }));
}

/** Returns a printable line for each reason why entries of the download were ignored. */
export function summariseIgnored({ ignored = [] }: BatchReport): string[] {
  return [...groupBy(ignored, ({ reason }) => reason)].map(([reason, group]) => {
    const paths = group.map(({ path }) => path);
    return printable(`${formatShortList(paths, MAX_LISTED_NAMES)}: ${reason}`);
  });
}
