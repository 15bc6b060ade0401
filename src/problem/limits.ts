import { BlackoutError } from './error.js';
import { MEMORY_LIMIT_MB, TIME_LIMIT_SECONDS } from './task.js';

interface TaskLimits {
  readonly timeLimitSeconds: number;
  readonly memoryLimitMb: number;
}

const MAX_TIME_LIMIT_SECONDS = 86_400;
const MAX_MEMORY_LIMIT_MB = 2 ** 20;

export function requirePositiveAtMost(what: string, value: number, max: number): number {
  if (!(value > 0 && value <= max)) throw new BlackoutError(`${what} must be above 0 and at most ${max}, not ${value}`);
  return value;
}

/** Returns the task's limits, with the user's overrides validated and applied. */
export function limitsOf({
  timeLimitSeconds = TIME_LIMIT_SECONDS,
  memoryLimitMb = MEMORY_LIMIT_MB,
}: Partial<TaskLimits>): TaskLimits {
  return {
    timeLimitSeconds: requirePositiveAtMost('the time limit in seconds', timeLimitSeconds, MAX_TIME_LIMIT_SECONDS),
    memoryLimitMb: requirePositiveAtMost('the memory limit in MB', memoryLimitMb, MAX_MEMORY_LIMIT_MB),
  };
}
