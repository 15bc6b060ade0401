// The rule for a class: every program that is handed in is run, and the best one counts, unless one is named main.
import { reaches } from '../../problem/score.js';

/** A candidate that was run. */
export interface RankedScore {
  readonly isFirstRanked: boolean;
  /** Whether it is named main, solution or blackout. */
  readonly isNamedMain: boolean;
  /** False for an executable, generated code or leftover outputs, which may come from an older version of the work. */
  readonly isSource: boolean;
  /** An unchanged file from our solutions/ never counts beside other work, but the coach hears if it scores more. */
  readonly isOurs?: boolean;
  /** From 0 to 100, or null if it prints no valid plan. */
  readonly score: number | null;
}

interface Decision<Entry> {
  /** Left out where the student gets no mark. */
  readonly counted?: Entry;
  /** A contender that scores more. The coach is asked about it. */
  readonly better?: Entry;
  /** Whether the coach is asked about the work that could not be used. */
  readonly asksAboutUnusable: boolean;
}

export const hasFullMarks = ({ score }: Pick<RankedScore, 'score'>): boolean => reaches(score ?? 0, 100);

const beats = (one: RankedScore, other: RankedScore | undefined): boolean =>
  !reaches(other?.score ?? 0, one.score ?? 0);

/** The best of those that print a plan. Of equals, it is the earliest. */
function findBest<Entry extends RankedScore>(contenders: readonly Entry[]): Entry | undefined {
  const printing = contenders.filter(({ score }) => score !== null);
  return printing.find((one) => !printing.some((other) => beats(other, one)));
}

/** The table in docs/languages.md. The contenders are in the order of their rank. */
export function decide<Entry extends RankedScore>(
  contenders: readonly Entry[],
  hasUnusableWork: boolean,
): Decision<Entry> {
  const own = contenders.filter(({ isOurs }) => !isOurs);
  const firstRanked = own.filter(({ isFirstRanked }) => isFirstRanked);
  const mayBeReplaced = !firstRanked.some(({ isNamedMain }) => isNamedMain);
  const leader =
    findBest(firstRanked) ?? (mayBeReplaced ? findBest(own.filter(({ isSource }) => isSource)) : undefined);
  const best = findBest(contenders);
  const better = best && beats(best, leader) ? best : undefined;
  return {
    counted: leader ?? (hasUnusableWork || own.some(({ score }) => score) ? undefined : own[0]),
    better,
    asksAboutUnusable: hasUnusableWork && !(leader && hasFullMarks(leader)),
  };
}
