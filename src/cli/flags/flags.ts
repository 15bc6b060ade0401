import { MAX_SEED, PLACEMENTS } from '../../problem/generate/generate.js';
import { SUBTASKS } from '../../problem/task.js';
import { TERRAINS } from '../../problem/generate/terrain.js';
import type { Shard } from '../../results/reports.js';

/** Parses a flag's value. `read` returns undefined for a text that does not fit the description in `expected`. */
export interface ValueParser<Value> {
  readonly expected: string;
  /** The name that stands for the value in the help, such as FILE. */
  readonly placeholder: string;
  read(text: string): Value | undefined;
}

export interface Flag {
  readonly describe: string;
  /** The parser of the flag's value. A flag with no parser is a switch. */
  readonly kind?: ValueParser<unknown>;
  /**
   * Set if the flag may be repeated, which makes its value a list. With 'or-commas', values are also split at commas.
   */
  readonly repeats?: 'only-whole' | 'or-commas';
  /** Whether the flag names a path that the run writes to, which is never part of a submission. */
  readonly isWritten?: true;
}

function number(expected: string, fits: (value: number) => boolean): ValueParser<number> {
  return {
    expected,
    placeholder: 'N',
    read: (text) => (/^(\d+\.?\d*|\.\d+)$/.test(text) && fits(Number(text)) ? Number(text) : undefined),
  };
}

function wholeNumber(min: number, max: number): ValueParser<number> {
  return number(
    `a whole number from ${min} to ${max}`,
    (value) => Number.isInteger(value) && value >= min && value <= max,
  );
}

function oneOf<Name extends string>(names: readonly Name[]): ValueParser<Name> {
  return {
    expected: `one of ${names.join(', ')}`,
    placeholder: 'NAME',
    read: (text) => names.find((name) => name === text),
  };
}

const text = (expected: string, placeholder: string): ValueParser<string> => ({
  expected,
  placeholder,
  read: (given) => given || undefined,
});
const FILE = text('a file', 'FILE');
const FOLDER = text('a folder', 'DIR');
const POSITIVE = number('a number above 0', (value) => value > 0 && value < Infinity);
const SHARD: ValueParser<Shard> = {
  expected: 'I/N with I from 1 to N, such as 2/4',
  placeholder: 'I/N',
  read(given) {
    const [index, count] = /^\d{1,6}\/\d{1,6}$/.test(given) ? given.split('/').map(Number) : [0, 0];
    return index >= 1 && index <= count ? { index, count } : undefined;
  },
};

/** Every flag is defined once, so it means the same in each command that takes it. */
export const FLAGS = {
  bail: { describe: 'Stop at the first test that has no valid plan' },
  baseline: { kind: FILE, describe: 'Compare with this JSON report; exit 1 if a test got worse' },
  certificate: { kind: FILE, describe: 'Write the proof to this file' },
  cmd: { kind: text('a command', 'COMMAND'), describe: 'Run this shell command as the program' },
  column: { kind: text('a heading', 'NAME'), describe: 'The column of the gradebook that takes the marks' },
  contest: { describe: 'Make a set for an exam: easy to hard, proven, and new each time' },
  count: { kind: wholeNumber(1, 100_000), describe: 'How many parks for each subtask' },
  csv: { isWritten: true, kind: FILE, describe: 'Write a spreadsheet to this file' },
  'decimal-comma': { describe: 'Write the spreadsheet with ; and decimal commas, as French Excel reads it' },
  effort: { kind: POSITIVE, describe: 'Multiply the work of the search (default 1)' },
  feedback: {
    isWritten: true,
    kind: text('a folder or a .zip', 'DIR'),
    describe: 'Write a page for each student to this folder or .zip',
  },
  force: { describe: 'Replace files that already exist' },
  gradebook: { kind: FILE, describe: 'Fill in a copy of this sheet from Moodle or Canvas, and write it to --csv' },
  hard: { describe: 'Go on from the seed to parks that the greedy and min-cut solvers both miss' },
  'hide-reference': { describe: 'Leave the reference plans out' },
  hour: { kind: wholeNumber(0, 1_000_000), describe: 'Print only this hour' },
  html: { isWritten: true, kind: FILE, describe: 'Write a self-contained page with replays to this file' },
  jobs: { kind: wholeNumber(1, 1024), describe: 'How many tests run at once (default: one for each core)' },
  journal: {
    isWritten: true,
    kind: FILE,
    describe: 'Record finished submissions in this file, and reuse those that have not changed',
  },
  json: { describe: 'Print the result as JSON' },
  junit: { isWritten: true, kind: FILE, describe: 'Write JUnit XML to this file' },
  keep: { kind: FOLDER, describe: "Save each test's output and stderr in this folder" },
  language: { kind: text('a language', 'NAME'), describe: 'The language of the starter (default cpp)' },
  languages: { kind: FILE, describe: 'Add or change languages with this JSON file' },
  manifest: { kind: FILE, describe: "Rebuild the set from this manifest's recipes" },
  markdown: { isWritten: true, kind: FILE, describe: 'Write Markdown to this file' },
  'memory-limit': { kind: POSITIVE, describe: 'Peak resident memory in MB (default 128)' },
  'min-score': {
    kind: number('a number from 0 to 100', (value) => value <= 100),
    describe: 'Exit 1 if a score is below this percentage',
  },
  out: { kind: FOLDER, describe: 'Write a test set, with plans and a manifest, to this folder' },
  percent: { describe: 'Make the testlib checker give 0 to 100, as Polygon wants' },
  pick: {
    kind: {
      expected: 'STUDENT=FILE',
      placeholder: 'STUDENT=FILE',
      read: (given) => (/.=/s.test(given) ? given : undefined),
    },
    repeats: 'only-whole',
    describe:
      "Grade this file of a student's submission, or this file on disk in its place; may be repeated. --journal remembers it, until STUDENT= clears it",
  },
  placement: { kind: oneOf(PLACEMENTS), describe: `Where the T-Rexes start: ${PLACEMENTS.join(', ')}` },
  'proof-time': { kind: POSITIVE, describe: 'Seconds to spend on each proof (default 120)' },
  prove: { describe: 'Prove that no plan captures more' },
  rex: { kind: wholeNumber(1, 1_000_000), describe: 'Show only this T-Rex, counted from 1' },
  sandbox: { describe: 'Compile and run in a sandbox; on for batch, unless --no-sandbox' },
  sanitize: { describe: 'Look for memory errors in C and C++; the score does not count' },
  save: { kind: FOLDER, describe: 'Where to save a park that is found (default stress-tests)' },
  seed: { kind: wholeNumber(0, MAX_SEED), describe: 'The first seed (default 1; random with --contest)' },
  shard: { kind: SHARD, describe: 'Grade only shard I of N; join the shards with merge' },
  strict: { describe: 'Make a plan with any warning invalid' },
  subtask: {
    kind: wholeNumber(1, SUBTASKS.length),
    repeats: 'or-commas',
    describe: 'Only this subtask; may be repeated',
  },
  terrain: { kind: oneOf(TERRAINS), describe: `The obstacles: ${TERRAINS.join(', ')}` },
  test: {
    kind: text('a name or a glob', 'NAME'),
    repeats: 'or-commas',
    describe: "Only this test: a name, a glob or a park's path; may be repeated",
  },
  tests: { kind: FOLDER, describe: 'Use the test set in this folder, not the bundled one' },
  'time-limit': { kind: POSITIVE, describe: 'CPU seconds for each test (default 1)' },
  tolerance: {
    kind: number('a number of points', (value) => value < Infinity),
    describe:
      'With --baseline, fail only if the total falls by more than this many points, or a test loses its valid plan',
  },
  watch: { describe: 'Grade again at each save' },
} as const satisfies Record<string, Flag>;

export type FlagName = keyof typeof FLAGS;

type ValueOf<Given> = Given extends { kind: ValueParser<infer Value> }
  ? Given extends { repeats: string }
    ? Value[]
    : Value
  : boolean;

export type Flags = { readonly [Name in FlagName]?: ValueOf<(typeof FLAGS)[Name]> };

export const PROOF_FLAGS: readonly FlagName[] = ['prove', 'proof-time'];
export const RUN_FLAGS: readonly FlagName[] = ['time-limit', 'memory-limit', 'jobs', 'sandbox', 'languages'];
export const REPORT_FLAGS: readonly FlagName[] = [
  'json',
  'csv',
  'decimal-comma',
  'junit',
  'markdown',
  'min-score',
  'baseline',
  'tolerance',
  'force',
];
export const GRADING_FLAGS: readonly FlagName[] = [
  'tests',
  'subtask',
  'test',
  'strict',
  ...RUN_FLAGS,
  ...PROOF_FLAGS,
  ...REPORT_FLAGS,
  'html',
  'hide-reference',
  'shard',
];
