import { dirname, relative } from 'node:path';
import { textOf, type Execution, type Limits } from './execute/job.js';
import { restoreOriginalPaths, type Snapshot } from './snapshot.js';

/** Checked code is slower and larger. */
const SLOWER = 20;
const LARGER = 16;
const MAX_CALLERS = 8;

/** An abort, such as a failed assertion of the library, then also shows where it came from. */
export const SANITIZER_VARIABLES: Readonly<Record<string, string>> = {
  ASAN_OPTIONS: 'detect_leaks=0:handle_abort=1:handle_sigill=1:print_legend=0:color=never',
  UBSAN_OPTIONS: 'print_stacktrace=1:color=never',
};

export function relaxLimits(limits: Limits): Limits {
  return { ...limits, cpuSeconds: limits.cpuSeconds * SLOWER, memoryMb: limits.memoryMb * LARGER };
}

/** What went wrong, as the library's assertions, UBSan and ASan each say it. The first that matches is the clearest. */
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

/** The fault that a sanitiser reports, at the line of the program's own source that led to it, and the calls before that. */
export function sanitizerFinding(
  { stderr }: Execution,
  snapshot: Snapshot,
): { message: string; details: string } | undefined {
  const lines = textOf(stderr).split('\n');
  const at = FINDINGS.map((pattern) => lines.findLastIndex((line) => pattern.test(line))).find((found) => found >= 0);
  if (at === undefined) return undefined;
  const what = FINDINGS.map((pattern) => pattern.exec(lines[at])?.[1]).find(Boolean);
  const after = lines.slice(at + 1);
  // The trace of the fault ends at a blank line. Later ones say where the memory came from.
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
