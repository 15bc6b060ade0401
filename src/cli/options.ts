import type { SubmissionSource } from '../grade/grade.js';
import type { GraderOptions } from '../grade/grader.js';
import type { Observer } from '../system/progress.js';
import { BlackoutError } from '../problem/error.js';
import type { Flags } from './flags.js';

/** The library's options that the flags stand for. Each function takes those that it knows. */
export function optionsOf(flags: Flags, observer: Observer): GraderOptions {
  const { tests, strict, jobs, sandbox, languages, prove, shard } = flags;
  if (flags['proof-time'] !== undefined && !prove && !flags.manifest)
    throw new BlackoutError('--proof-time goes with --prove');
  const limits = {
    timeLimitSeconds: flags['time-limit'],
    memoryLimitMb: flags['memory-limit'],
    proofSeconds: flags['proof-time'],
  };
  return { tests, subtasks: flags.subtask, strict, jobs, sandbox, languages, prove, shard, ...limits, ...observer };
}

export function submissionOf(path: string | undefined, { cmd }: Flags): SubmissionSource {
  if (path !== undefined && cmd !== undefined) throw new BlackoutError('give a submission or --cmd, not both');
  if (cmd !== undefined) return { command: cmd };
  if (path === undefined) throw new BlackoutError('give a submission, such as main.cpp, or a command with --cmd');
  return path;
}
