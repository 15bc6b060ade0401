import { statSync } from 'node:fs';
import type { SetupOptions } from '../grade/run-setup.js';
import type { ReferenceOptions } from '../jury/reference.js';
import type { GraderOptions } from '../grade/grader.js';
import type { Observer } from '../system/progress.js';
import { BlackoutError } from '../problem/error.js';
import { FLAGS, type FlagName, type Flags } from './flags.js';

// The library's options that each group of flags stands for.

export function proofOptionsOf(flags: Flags, observer: Observer): ReferenceOptions {
  const { prove, 'proof-time': proofSeconds } = flags;
  if (proofSeconds !== undefined && !prove && !flags.manifest && !flags.contest)
    throw new BlackoutError('--proof-time goes with --prove');
  return { prove, proofSeconds, ...observer };
}

export function runOptionsOf(flags: Flags, observer: Observer): SetupOptions {
  const { jobs, sandbox, languages, sanitize, 'time-limit': timeLimitSeconds, 'memory-limit': memoryLimitMb } = flags;
  return { jobs, sandbox, languages, sanitize, timeLimitSeconds, memoryLimitMb, ...observer };
}

export function gradingOptionsOf(flags: Flags, observer: Observer): GraderOptions {
  const { tests, subtask: subtasks, test: testNames, strict, shard } = flags;
  if (
    tests !== undefined &&
    !statSync(tests, { throwIfNoEntry: false })?.isDirectory() &&
    /\.in$|^(s\d-|sample$)/.test(tests)
  )
    throw new BlackoutError(`--tests takes a folder; to run one test, use --test ${tests}`);
  return {
    tests,
    subtasks,
    testNames,
    strict,
    shard,
    written: writtenBy(flags),
    named: [flags.baseline, flags.gradebook, flags.keep, flags.languages].filter((path) => path !== undefined),
    ...proofOptionsOf(flags, observer),
    ...runOptionsOf(flags, observer),
  };
}

/** What a command writes to, and so must not take for part of a submission. */
export function writtenBy(flags: Flags): string[] {
  return Object.entries(flags).flatMap(([name, path]) =>
    'isWritten' in FLAGS[name as FlagName] ? [String(path)] : [],
  );
}
