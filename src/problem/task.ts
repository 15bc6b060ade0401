import task from '../../judge/task.json' with { type: 'json' };
import { BlackoutError } from './error.js';
import type { Park } from './park.js';

export interface Subtask {
  readonly subtask: number;
  readonly points: number;
  readonly size: number;
  readonly dropsPerHour: number;
  readonly rexes: number;
}

export const SUBTASKS: readonly Subtask[] = task.subtasks;
export const TIME_LIMIT_SECONDS: number = task.timeLimitSeconds;
export const MEMORY_LIMIT_MB: number = task.memoryLimitMb;
export const MAX_SIZE: number = task.maxSize;
export const MAX_REXES: number = task.maxRexes;
export const MAX_FILE_BYTES: number = task.maxFileBytes;

/** The number of the subtask that a park's S, W and T fit, or null. */
export function subtaskOf(park: Park): number | null {
  const match = SUBTASKS.find(
    ({ size, dropsPerHour, rexes }) =>
      size === park.size && dropsPerHour === park.dropsPerHour && rexes === park.rexes.length,
  );
  return match?.subtask ?? null;
}

export function subtaskNumbered(number: number): Subtask {
  const match = SUBTASKS.find(({ subtask }) => subtask === number);
  if (!match) throw new BlackoutError(`there is no subtask ${number}: choose one from 1 to ${SUBTASKS.length}`);
  return match;
}
