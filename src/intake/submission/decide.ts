// The rule for a class: every program that is handed in is run, and the best one counts, unless one is named main.
// Then the best of main and its versions, such as main2, counts, and the coach is asked if another program beats it.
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
  /** A candidate that scores more than the counted one. The coach is asked about it. */
  readonly better?: Entry;
  /** Whether the coach is asked about the unusable files. */
  readonly asksAboutUnusable: boolean;
}

export const hasFullMarks = ({ score }: Pick<RankedScore, 'score'>): boolean => reaches(score ?? 0, 100);

const beats = (one: RankedScore, other: RankedScore | undefined): boolean =>
  !reaches(other?.score ?? 0, one.score ?? 0);

/** Returns the best candidate that prints a plan. The earliest candidate wins a tie. */
function findBest<Entry extends RankedScore>(candidates: readonly Entry[]): Entry | undefined {
  const printing = candidates.filter(({ score }) => score !== null);
  return printing.find((one) => !printing.some((other) => beats(other, one)));
}

/** Implements the table under "Which file is the program" in docs/submissions.md. `candidates` is in rank order. */
export function decide<Entry extends RankedScore>(
  candidates: readonly Entry[],
  hasUnusableFiles: boolean,
): Decision<Entry> {
  const own = candidates.filter(({ isBundled }) => !isBundled);
  const firstRanked = own.filter(({ isFirstRanked }) => isFirstRanked);
  const mayBeReplaced = !firstRanked.some(({ isNamedMain }) => isNamedMain);
  const leader =
    findBest(firstRanked) ?? (mayBeReplaced ? findBest(own.filter(({ isSource }) => isSource)) : undefined);
  const best = findBest(candidates);
  const better = best && beats(best, leader) ? best : undefined;
  // With no leader, the first candidate's 0 is the mark only if nothing else in the submission could deserve points.
  const mayDeservePoints = hasUnusableFiles || own.some(({ score }) => (score ?? 0) > 0);
  return {
    counted: leader ?? (mayDeservePoints ? undefined : own[0]),
    better,
    asksAboutUnusable: hasUnusableFiles && !(leader && hasFullMarks(leader)),
  };
}
