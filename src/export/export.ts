import { join } from 'node:path';
import { refuseToReplace, saveFile } from '../grade/files.js';
import { Grader, type GradeOptions, type ReadyTest } from '../grade/grader.js';
import { loadTestSet } from '../grade/test-set.js';
import { formatPlan } from '../problem/park.js';
import { totalScores } from '../problem/score.js';
import { exportCms } from './cms.js';
import { exportDmoj } from './dmoj.js';
import { exportKattis } from './kattis.js';
import type { ExportedTest, Exporter, Group } from './task.js';
import { exportTestlib } from './testlib.js';

export const EXPORTERS: ReadonlyMap<string, Exporter> = new Map([
  ['kattis', exportKattis],
  ['testlib', exportTestlib],
  ['cms', exportCms],
  ['dmoj', exportDmoj],
]);

function exported(id: string, { input, reference }: ReadyTest): ExportedTest {
  return { id, input, answer: formatPlan(reference.drops) };
}

/** Groups tests as `grade` weighs them. */
function groupTests(tests: readonly ReadyTest[]): Group[] {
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
export async function exportTask(
  exporter: Exporter,
  folder: string,
  options: GradeOptions & { readonly force?: boolean },
): Promise<number> {
  const grader = new Grader(options);
  const tests = await grader.withReferences(grader.selected);
  const groups = groupTests(tests);
  const [sample] = await grader.withReferences(loadTestSet().tests.filter(({ name }) => name === 'sample'));
  const unscored = tests.filter(
    ({ subtask, input }) => subtask === null && groups[0].subtask !== null && input !== sample.input,
  );
  if (unscored.length > 0)
    options.onNotice?.(`left out, as they fit no subtask: ${unscored.map(({ name }) => name).join(', ')}`);

  const { cpuSeconds: timeLimitSeconds, memoryMb: memoryLimitMb } = grader.setup.limits;
  const files = Object.entries(
    exporter({ sample: exported('sample', sample), groups, timeLimitSeconds, memoryLimitMb }),
  );
  if (!options.force) refuseToReplace(files.map(([path]) => join(folder, path)));
  for (const [path, content] of files) saveFile(join(folder, path), content);
  return files.length;
}
