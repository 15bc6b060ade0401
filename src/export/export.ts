import { chmodSync, existsSync } from 'node:fs';
import { join } from 'node:path';
import { withReferences, type ReferenceOptions } from '../jury/references/reference.js';
import { loadTestSet, selectTests, type Test } from '../jury/sets/test-set.js';
import { describeLeftOver } from '../jury/sets/write-set.js';
import { limitsOf } from '../problem/limits.js';
import { formatPlan, type Plan } from '../problem/park.js';
import { totalScores } from '../problem/score.js';
import { listFiles } from '../system/listing.js';
import { refuseToReplace, requireWritableFile, requireWritableFolder, saveFile } from '../system/write/write.js';
import { cms } from './cms.js';
import { dmoj } from './dmoj.js';
import { kattis } from './kattis.js';
import type { ExportedTest, Format, Task, TestGroup } from './exported-task.js';
import { testlib } from './testlib.js';

export const FORMATS: ReadonlyMap<string, Format> = new Map(Object.entries({ kattis, testlib, cms, dmoj }));

interface ExportOptions extends ReferenceOptions {
  readonly tests?: string;
  readonly subtasks?: readonly number[];
  readonly timeLimitSeconds?: number;
  readonly memoryLimitMb?: number;
  readonly percent?: boolean;
  readonly force?: boolean;
}

/** A test whose reference may not have been found yet. */
type TestToExport = Test & { readonly reference?: { readonly drops: Plan } };

function toExportedTest(id: string, { input, reference }: TestToExport): ExportedTest {
  return { id, input, answer: formatPlan(reference?.drops ?? []) };
}

/** Groups tests by subtask, with the points that `grade` awards for each group. */
function groupTests(tests: readonly TestToExport[]): TestGroup[] {
  const { subtasks, maxPoints } = totalScores(tests.map(({ subtask }) => ({ subtask, score: 0 })));
  let count = 0;
  const idOf = ({ name }: Test): string => {
    const plain = name.match(/[a-z0-9]+/gi) ?? [];
    return [String(++count).padStart(String(tests.length).length, '0'), ...plain]
      .join('-')
      .slice(0, 60)
      .replace(/-$/, '');
  };
  const groups = subtasks.length > 0 ? subtasks : [{ subtask: null, maxPoints }];
  return groups.map(({ subtask, maxPoints: points }) => ({
    subtask,
    points,
    tests: tests.filter((test) => test.subtask === subtask).map((test) => toExportedTest(idOf(test), test)),
  }));
}

function requireWritableFiles(folder: string, names: readonly string[], force: boolean): void {
  requireWritableFolder(folder);
  const paths = names.map((name) => join(folder, name));
  if (!force) refuseToReplace(paths);
  if (existsSync(folder)) paths.forEach(requireWritableFile);
}

/** Returns the tests left by an earlier export, which a contest system would treat as part of this export. */
function leftOverTests(folder: string, names: readonly string[]): string[] {
  const exportedNames = new Set(names);
  return ['data', 'tests']
    .filter((top) => names.some((name) => name.startsWith(`${top}/`)))
    .flatMap((top) => listFiles(join(folder, top), () => false).files.map((name) => `${top}/${name}`))
    .filter((name) => name.endsWith('.in') && !exportedNames.has(name));
}

function save(path: string, content: string): void {
  saveFile(path, content);
  try {
    if (content.startsWith('#!')) chmodSync(path, 0o755);
  } catch {
    // Some file systems have no modes. The mode only lets people try the script: contest systems set their own.
  }
}

/** Writes the task into a folder, and returns the number of files. */
export async function exportTask(format: Format, folder: string, options: ExportOptions): Promise<number> {
  const { timeLimitSeconds, memoryLimitMb } = limitsOf(options);
  const settings = { timeLimitSeconds, memoryLimitMb: Math.ceil(memoryLimitMb), percent: options.percent ?? false };
  const tests = selectTests(loadTestSet(options.tests, options), options.subtasks);
  const [sample] = await withReferences(
    loadTestSet().tests.filter(({ name }) => name === 'sample'),
    {},
  );
  const taskOf = (included: readonly TestToExport[]): Task => {
    return { sample: toExportedTest('sample', sample), groups: groupTests(included), ...settings };
  };

  // The files' names do not depend on the references, which can take minutes to find, so the folder is checked first.
  const names = Object.keys(format.files(taskOf(tests)));
  requireWritableFiles(folder, names, options.force ?? false);

  const hasSubtasks = tests.some(({ subtask }) => subtask !== null);
  const unscored = tests.filter(({ subtask, input }) => hasSubtasks && subtask === null && input !== sample.input);
  if (unscored.length > 0)
    options.onNotice?.(`left out, as they fit no subtask: ${unscored.map(({ name }) => name).join(', ')}`);
  const task = taskOf(await withReferences(tests, options));
  for (const [name, content] of Object.entries(format.files(task))) save(join(folder, name), content);

  const leftOver = leftOverTests(folder, names);
  if (leftOver.length > 0) options.onNotice?.(describeLeftOver(folder, leftOver));
  if (format.caution) options.onNotice?.(format.caution(task));
  return names.length;
}
