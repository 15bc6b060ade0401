import { dirname, relative } from 'node:path';
import { textOf, type Execution, type Limits } from './execute/job.js';
import { restoreOriginalPaths, type Snapshot } from './snapshot.js';

/** Sanitised code is slower and uses more memory, so its limits are multiplied by these factors. */
const TIME_FACTOR = 20;
const MEMORY_FACTOR = 16;
const MAX_CALLERS = 8;

/** With these options, an abort, such as a failed assertion in the standard library, also prints a stack trace. */
export const SANITIZER_VARIABLES: Readonly<Record<string, string>> = {
  ASAN_OPTIONS: 'detect_leaks=0:handle_abort=1:handle_sigill=1:print_legend=0:color=never',
  UBSAN_OPTIONS: 'print_stacktrace=1:color=never',
};

export function relaxLimits(limits: Limits): Limits {
  return { ...limits, cpuSeconds: limits.cpuSeconds * TIME_FACTOR, memoryMb: limits.memoryMb * MEMORY_FACTOR };
}

/** Patterns for the faults that the standard library, UBSan and ASan report, with the clearest message first. */
const FINDINGS = [
  /(Assertion [`'].*' failed)/,
  /: runtime error: (.+)/,
  /^ +what\(\): +(.+)/,
  /ERROR: AddressSanitizer: ([\w-]+)/,
];
const FRAME = /^\s*#\d+ 0x\w+ in (.+?):(\d+)(?::\d+)?$/;

/** A line of a stack trace as "main.cpp:12", if it is in the program's own source. */
function ownPlaceOf(line: string, snapshot: Snapshot): string | undefined {
  const [, where = '', number] = FRAME.exec(line.trimEnd()) ?? [];
  const names = snapshot.files.map((file) => ({ file, name: relative(dirname(snapshot.main), file) }));
  const own = names.find(
    ({ file, name }) => where.endsWith(file) || [' ', './'].some((before) => where.endsWith(before + name)),
  );
  return own && `${restoreOriginalPaths(own.file, snapshot)}:${number}`;
}

/**
 * Returns the fault that a sanitiser reports, with the line of the program's own source that led to it, and that line's
 * callers.
 */
export function sanitizerFinding(
  { stderr }: Execution,
  snapshot: Snapshot,
): { message: string; details: string } | undefined {
  const lines = textOf(stderr).split('\n');
  const at = FINDINGS.map((pattern) => lines.findLastIndex((line) => pattern.test(line))).find((found) => found >= 0);
  if (at === undefined) return undefined;
  const what = FINDINGS.map((pattern) => pattern.exec(lines[at])?.[1]).find(Boolean);
  const after = lines.slice(at + 1);
  // The trace of the fault ends at a blank line. Later traces say where the memory came from.
  const firstFrame = after.findIndex((line) => /^\s*#0 /.test(line));
  const end = after.findIndex((line, index) => index > firstFrame && line.trim() === '');
  const [place, ...callers] = after
    .slice(0, end < 0 ? undefined : end)
    .flatMap((line) => ownPlaceOf(line, snapshot) ?? []);
  const message = `${place ? `${place}: ` : ''}${what}`;
  return {
    message,
    details: [message, ...callers.slice(0, MAX_CALLERS).map((caller) => `  called from ${caller}`)].join('\n'),
  };
}
