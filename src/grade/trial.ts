import { join } from 'node:path';
import type { Trial } from '../intake/submission/choose.js';
import type { Work } from '../intake/submission/work.js';
import { readLimited } from '../jury/sets/test-files.js';
import type { Test } from '../jury/sets/test-set.js';
import { parsePlan } from '../problem/parse/parse-plan.js';
import { Session } from './session.js';

/** The first test of each subtask, smallest first. Many a program is right for only one subtask. */
function sampleTests(tests: readonly Test[]): Test[] {
  const firsts = new Map(tests.toReversed().map((test) => [test.subtask, test]));
  return [...firsts.values()].toSorted((a, b) => a.park.size - b.park.size);
}

async function printsPlanOnAny(work: Work, tests: readonly Test[], session: Session): Promise<boolean> {
  if (work.kind === 'outputs')
    return tests.some(({ name, park }) => {
      const file = work.outputs.get(name);
      return file !== undefined && parsePlan(park, readLimited(join(work.folder, file))).valid;
    });
  const program = await session.prepare(work.program);
  if ('compileError' in program) return false;
  let isShown = false;
  // One run is enough for most programs.
  for (const some of [tests.slice(0, 1), tests.slice(1)]) {
    if (isShown || some.length === 0) break;
    const inputs = some.map(({ input }) => input);
    await session.run(work.program, program, inputs, (at, { failure, stdout }) => {
      isShown ||= !failure && parsePlan(some[at].park, stdout).valid;
    });
  }
  return isShown;
}

/** Tries candidates on the whole test set, so that a shard or a `--test` chooses as the full run would. */
export function makeTrial(session: Session, mayTryAll: boolean): Trial {
  return {
    mayTryAll,
    printsPlan(work, thoroughly) {
      const { tests } = session.testSet;
      const sample = work.kind === 'outputs' ? tests : sampleTests(tests);
      return printsPlanOnAny(work, thoroughly ? tests.filter((test) => !sample.includes(test)) : sample, session);
    },
  };
}
