import { readFileSync } from 'node:fs';
import { packagePath } from '../system/package.js';

export interface ExportedTest {
  /** Safe on every system, and sorts in the set's order: a number, then what is plain of the test's name. */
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
  readonly memoryLimitMb: number;
}

/** Contents by path. */
export type Files = Record<string, string>;

type Protocol = 'TESTLIB' | 'CMS' | 'DMOJ' | 'KATTIS';

export type Exporter = (task: Task) => Files;

export function packageText(...parts: string[]): string {
  return readFileSync(packagePath(...parts), 'utf8');
}

/** judge/checker.cpp, set to speak one protocol with no compiler flags. */
export function checkerFor(protocol: Protocol, kattisPoints?: number): string {
  const points = kattisPoints === undefined ? '' : `#define KATTIS_POINTS ${kattisPoints}\n`;
  return `#define PROTOCOL ${protocol}\n${points}${packageText('judge', 'checker.cpp')}`;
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

/** The checker, the scored tests and the sample, as those systems take them. */
export function flatFiles(protocol: Protocol, task: Task): Files {
  return {
    'checker.cpp': checkerFor(protocol),
    ...testFiles('tests', weightedTests(task)),
    ...testFiles('sample', [task.sample]),
  };
}
