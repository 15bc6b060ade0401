import { packageText } from '../system/package.js';

export interface ExportedTest {
  /**
   * A file name that is safe on every system and sorts in the set's order: a number, then the letters and digits of the
   * test's name.
   */
  readonly id: string;
  readonly input: string;
  readonly answer: string;
}

export interface TestGroup {
  /** Null for a set in which no test fits a subtask. */
  readonly subtask: number | null;
  readonly points: number;
  readonly tests: readonly ExportedTest[];
}

export interface Task {
  readonly sample: ExportedTest;
  readonly groups: readonly TestGroup[];
  readonly timeLimitSeconds: number;
  /** A whole number, as contest systems want. */
  readonly memoryLimitMb: number;
  /** Whether a testlib checker scores from 0 to 100, instead of from 0 to 1. */
  readonly percent: boolean;
}

/** The content of each file, by its path. */
export type Files = Record<string, string>;

type Protocol = 'TESTLIB' | 'CMS' | 'DMOJ' | 'KATTIS';

export interface Format {
  files(task: Task): Files;
  /** Returns a warning about what would make the scores wrong without any error. Every export prints the warning. */
  caution?(task: Task): string;
}

type Macros = Record<string, string | number>;

/** Puts #define lines above a C++ source, so that it needs no compiler flags. */
export function withMacros(macros: Macros, source: string): string {
  return [...Object.entries(macros).map(([name, value]) => `#define ${name} ${value}`), source].join('\n');
}

export function checkerFor(protocol: Protocol, macros?: Macros): string {
  return withMacros({ PROTOCOL: protocol, ...macros }, packageText('judge', 'checker.cpp'));
}

export function testFiles(folder: string, tests: readonly ExportedTest[]): Files {
  return Object.fromEntries(
    tests.flatMap(({ id, input, answer }) => [
      [`${folder}/${id}.in`, input],
      [`${folder}/${id}.ans`, answer],
    ]),
  );
}

/** The scored tests as one list, for systems that cannot sum within a group. */
export function weightedTests({ groups }: Task): (ExportedTest & { readonly points: number })[] {
  return groups.flatMap(({ points, tests }) => tests.map((test) => ({ ...test, points: points / tests.length })));
}

/** The checker, the scored tests and the sample, laid out for systems that take a flat list of tests. */
export function flatFiles(checker: string, task: Task): Files {
  return {
    'checker.cpp': checker,
    ...testFiles('tests', weightedTests(task)),
    ...testFiles('sample', [task.sample]),
  };
}
