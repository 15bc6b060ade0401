import { join } from 'node:path';
import { refuseToReplace, saveFile } from '../system/write.js';
import { MEMORY_LIMIT_MB, TIME_LIMIT_SECONDS } from '../problem/task.js';
import { withReferences, type ReadyTest, type ReferenceOptions } from '../jury/reference.js';
import { loadTestSet, selectTests } from '../jury/test-set.js';
import { formatPlan } from '../problem/park.js';
import { totalScores } from '../problem/score.js';
import { exportCms } from './cms.js';
import { exportDmoj } from './dmoj.js';
import { exportKattis } from './kattis.js';
import type { ExportedTest, Exporter, TestGroup } from './task.js';
import { exportTestlib } from './testlib.js';

export const EXPORTERS: ReadonlyMap<string, Exporter> = new Map([
  ['kattis', exportKattis],
  ['testlib', exportTestlib],
  ['cms', exportCms],
  ['dmoj', exportDmoj],
]);

interface ExportOptions extends ReferenceOptions {
  readonly tests?: string;
  readonly subtasks?: readonly number[];
  readonly timeLimitSeconds?: number;
  readonly memoryLimitMb?: number;
  readonly force?: boolean;
}

function exported(id: string, { input, reference }: ReadyTest): ExportedTest {
  return { id, input, answer: formatPlan(reference.drops) };
}

/** Groups tests as `grade` weighs them. */
function groupTests(tests: readonly ReadyTest[]): TestGroup[] {
  const { subtasks, maxPoints } = totalScores(tests.map(({ subtask }) => ({ subtask, score: 0 })));
  let count = 0;
  const idOf = ({ name }: ReadyTest): string => {
    const plain = name.match(/[a-z0-9]+/gi) ?? [];
    return [String(++count).padStart(String(tests.length).length, '0'), ...plain]
      .join('-')
      .slice(0, 60)
      .replace(/-$/, '');
  };
  return (subtasks.length > 0 ? subtasks : [{ subtask: null, maxPoints }]).map(({ subtask, maxPoints: points }) => {
    return {
      subtask,
      points,
      tests: tests.filter((test) => test.subtask === subtask).map((test) => exported(idOf(test), test)),
    };
  });
}

/** Writes the task into a folder, and gives the number of files. */
export async function exportTask(exporter: Exporter, folder: string, options: ExportOptions): Promise<number> {
  const tests = await withReferences(selectTests(loadTestSet(options.tests), options.subtasks), options);
  const groups = groupTests(tests);
  const [sample] = await withReferences(
    loadTestSet().tests.filter(({ name }) => name === 'sample'),
    options,
  );
  const unscored = tests.filter(
    ({ subtask, input }) => subtask === null && groups[0].subtask !== null && input !== sample.input,
  );
  if (unscored.length > 0)
    options.onNotice?.(`left out, as they fit no subtask: ${unscored.map(({ name }) => name).join(', ')}`);

  const { timeLimitSeconds = TIME_LIMIT_SECONDS, memoryLimitMb = MEMORY_LIMIT_MB } = options;
  const files = Object.entries(
    exporter({ sample: exported('sample', sample), groups, timeLimitSeconds, memoryLimitMb }),
  );
  if (!options.force) refuseToReplace(files.map(([path]) => join(folder, path)));
  for (const [path, content] of files) saveFile(join(folder, path), content);
  return files.length;
}
