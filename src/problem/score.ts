import { subtaskNumbered } from './task.js';

export type Verdict =
  | 'accepted'
  | 'partial'
  | 'invalid'
  | 'missing'
  | 'compile-error'
  | 'runtime-error'
  | 'time-limit'
  | 'memory-limit'
  | 'output-limit';

export interface SubtaskScore {
  readonly subtask: number;
  readonly points: number;
  readonly maxPoints: number;
}

export interface Totals {
  /** 100 × points / maxPoints. */
  readonly score: number;
  readonly points: number;
  readonly maxPoints: number;
  readonly subtasks: readonly SubtaskScore[];
}

/** The result of one of the programs in a submission. */
export interface ProgramScore {
  readonly file: string;
  /** From 0 to 100, on the whole test set. It is null if the program printed no valid plan, or was not run. */
  readonly score: number | null;
  /** Why the program has no score. `hint` suggests a fix. */
  readonly cause?: string;
  readonly hint?: string;
  /** Whether the student's mark is this program's. */
  readonly counts?: boolean;
  /** The file to pass to `--pick` to choose this program, if picking it would be useful. */
  readonly pick?: string;
}

interface ScoredTest {
  readonly subtask: number | null;
  readonly score: number;
}

/** Whether the verdict is that of a valid plan. Any other verdict is a failure of the submission. */
export function isValid(verdict: Verdict): boolean {
  return verdict === 'accepted' || verdict === 'partial';
}

/** Whether the verdict is that of a program that did not compile, crashed or ran out of memory. */
export function isCrash(verdict: Verdict): boolean {
  return verdict === 'compile-error' || verdict === 'runtime-error' || verdict === 'memory-limit';
}

export function scorePlan(captured: number, best: number): { verdict: 'accepted' | 'partial'; score: number } {
  return captured >= best
    ? { verdict: 'accepted', score: 100 }
    : { verdict: 'partial', score: (100 * captured) / best };
}

/** Whether a score reaches a threshold. Sums of thirds may fall a rounding error short of their true value. */
export function reaches(score: number, threshold: number): boolean {
  return score >= threshold - 1e-9;
}

function pointsFor(tests: readonly ScoredTest[], maxPoints: number): number {
  return tests.length === 0 ? 0 : (maxPoints * tests.reduce((sum, test) => sum + test.score, 0)) / (100 * tests.length);
}

/** A subtask's tests share its points equally. Tests outside the subtasks count only if no test fits a subtask. */
export function totalScores(tests: readonly ScoredTest[]): Totals {
  const numbers = [...new Set(tests.map((test) => test.subtask))].filter((subtask) => subtask !== null);
  if (numbers.length === 0) {
    const points = pointsFor(tests, 100);
    return { score: points, points, maxPoints: 100, subtasks: [] };
  }
  const subtasks = numbers
    .toSorted((a, b) => a - b)
    .map((subtask) => {
      const maxPoints = subtaskNumbered(subtask).points;
      return {
        subtask,
        points: pointsFor(
          tests.filter((test) => test.subtask === subtask),
          maxPoints,
        ),
        maxPoints,
      };
    });
  const points = subtasks.reduce((sum, subtask) => sum + subtask.points, 0);
  const maxPoints = subtasks.reduce((sum, subtask) => sum + subtask.maxPoints, 0);
  return { score: (100 * points) / maxPoints, points, maxPoints, subtasks };
}

/** Formats a score with up to two decimals, and never rounds it up to full marks. */
export function formatScore(score: number, full: number = 100): string {
  if (reaches(score, full)) return String(full);
  const rounded = Number(score.toFixed(2));
  return String(rounded < full ? rounded : Math.floor(score * 100) / 100);
}
