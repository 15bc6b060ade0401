// What a coach should look at before trusting a class's marks. Every format shows this one list.
import { basename } from 'node:path';
import { isValid } from '../problem/score.js';
import { filledLines, nameFew, plural, printable, shorten } from '../problem/text.js';
import { groupBy } from '../system/group-by.js';
import { findErrorLine, findTellingLine } from '../system/telling-line.js';
import type { BatchReport, GradeReport, Skipped, TestReport } from './reports.js';
import { pickFlag } from './shell-word.js';

export interface Concern {
  /** Left out of the one line for all who were interrupted. */
  readonly entry?: GradeReport | Skipped;
  /** One printable line. */
  readonly text: string;
}

const MOST_NAMED = 5;
const LONGEST_QUOTE = 120;

const quote = (line: string = ''): string => shorten(line.trim(), LONGEST_QUOTE);
const nameSkipped = ({ submission, path }: Skipped): string => submission ?? basename(path);

function explainSkipped(entry: Skipped): string {
  // With candidates, the reason has the flags already. No pick mends a fault of the judge's.
  const needsFlag = entry.cause === 'submission' && !entry.candidates;
  const advice = needsFlag ? `; to grade a file of your choice: ${pickFlag(nameSkipped(entry), 'FILE')}` : '';
  return `not graded: ${entry.reason}${advice}`;
}

function explainCommonestFailure(tests: readonly TestReport[]): string[] {
  const [[test]] = [...groupBy(tests, (one) => one.verdict).values()].toSorted((a, b) => b.length - a.length);
  // In a report of the first release, stderr is in the message.
  const [message, ...rest] = filledLines(test.message);
  const telling = findTellingLine(test.stderr ?? rest.join('\n'));
  return [test.verdict, quote(message), telling === message ? '' : quote(telling)];
}

function explainZero({ tests, compileError, main }: GradeReport): string | undefined {
  if (tests.length === 0 || tests.some(({ verdict }) => isValid(verdict))) return undefined;
  const cause =
    compileError === null ? explainCommonestFailure(tests) : ['compile-error', quote(findErrorLine(compileError))];
  return [`no valid plan${main ? ` from ${main}` : ''}`, ...cause].filter(Boolean).join(': ');
}

/** Who has no mark, and then whose mark is doubtful. */
export function listConcerns({ submissions, skipped }: BatchReport): Concern[] {
  const concerns: Concern[] = skipped
    .filter(({ cause }) => cause !== 'interrupted')
    .map((entry) => ({ entry, text: explainSkipped(entry) }));
  const stopped = skipped.filter(({ cause }) => cause === 'interrupted').map(nameSkipped);
  if (stopped.length > 0)
    concerns.push({
      text: `${plural(stopped.length, 'submission')} not graded, as the run was interrupted: ${nameFew(stopped, MOST_NAMED)}`,
    });
  for (const entry of submissions) {
    const text = [explainZero(entry), entry.doubt].filter(Boolean).join('; ');
    if (text) concerns.push({ entry, text });
  }
  return concerns.map((concern) => ({ ...concern, text: printable(concern.text) }));
}

/** A printable line for each reason why entries of the download are nobody's work. */
export function summariseIgnored({ ignored = [] }: BatchReport): string[] {
  return [...groupBy(ignored, ({ reason }) => reason)].map(([reason, group]) => {
    const paths = group.map(({ path }) => path);
    return printable(`${nameFew(paths, MOST_NAMED)}: ${reason}`);
  });
}
