// The rule for a class: every program that is handed in is run, and the best one counts, unless one is named main.
import { reaches } from '../../problem/score.js';

/** A candidate that was run. */
export interface RankedScore {
  readonly isFirstRanked: boolean;
  /** Whether the candidate is named main, solution or blackout. */
  readonly isNamedMain: boolean;
  /** False for an executable, generated code or leftover outputs, which may come from an older version of a source. */
  readonly isSource: boolean;
  /** A bundled solution never counts beside other candidates, but the coach is told if it scores more. */
  readonly isBundled?: boolean;
  /** The score from 0 to 100, or null if the candidate prints no valid plan. */
  readonly score: number | null;
}

interface Decision<Entry> {
  /** The candidate whose score is the mark, or undefined if the student gets no mark. */
  readonly counted?: Entry;
  /** A contender that scores more than the counted one. The coach is asked about it. */
  readonly better?: Entry;
  /** Whether the coach is asked about the unusable files. */
  readonly asksAboutUnusable: boolean;
}

export const hasFullMarks = ({ score }: Pick<RankedScore, 'score'>): boolean => reaches(score ?? 0, 100);

const beats = (one: RankedScore, other: RankedScore | undefined): boolean =>
  !reaches(other?.score ?? 0, one.score ?? 0);

/** Returns the best contender that prints a plan. The earliest contender wins a tie. */
function findBest<Entry extends RankedScore>(contenders: readonly Entry[]): Entry | undefined {
  const printing = contenders.filter(({ score }) => score !== null);
  return printing.find((one) => !printing.some((other) => beats(other, one)));
}

/** Implements the table under "Which file is the program" in docs/submissions.md. `contenders` is in rank order. */
export function decide<Entry extends RankedScore>(
  contenders: readonly Entry[],
  hasUnusableFiles: boolean,
): Decision<Entry> {
  const own = contenders.filter(({ isBundled }) => !isBundled);
  const firstRanked = own.filter(({ isFirstRanked }) => isFirstRanked);
  const mayBeReplaced = !firstRanked.some(({ isNamedMain }) => isNamedMain);
  const leader =
    findBest(firstRanked) ?? (mayBeReplaced ? findBest(own.filter(({ isSource }) => isSource)) : undefined);
  const best = findBest(contenders);
  const better = best && beats(best, leader) ? best : undefined;
  return {
    counted: leader ?? (hasUnusableFiles || own.some(({ score }) => score) ? undefined : own[0]),
    better,
    asksAboutUnusable: hasUnusableFiles && !(leader && hasFullMarks(leader)),
  };
}
