import type { Scorer } from '../intake/submission/choose.js';
import type { CandidateResult, Gradable } from '../intake/submission/submission.js';
import type { TestWithReference } from '../jury/references/reference.js';
import { isValid, reaches, totalScores } from '../problem/score.js';
import { explainFailures } from '../results/failure-cause.js';
import type { TestReport } from '../results/reports.js';
import { groupBy } from '../system/group-by.js';
import { gradeOnTests } from './grade-on-tests.js';
import type { Session } from './session.js';

/** Groups the tests by subtask, with the smallest parks first. Tests that are worth no points come last. */
function groupBySubtask(tests: readonly TestWithReference[]): TestWithReference[][] {
  const groups = [...groupBy(tests, ({ subtask }) => subtask ?? Infinity)];
  return groups.toSorted(([a], [b]) => a - b).map(([, group]) => group);
}

async function scoreGradable(
  session: Session,
  gradable: Gradable,
  toBeat: number | undefined,
): Promise<CandidateResult> {
  if (gradable.kind === 'program') session.rememberRuns(gradable.program);
  const tests = await session.withReferences(session.wholeSet.tests);
  const results = new Map<string, TestReport>();
  const scoreWith = (scoreOfRest: number): number =>
    totalScores(tests.map(({ name, subtask }) => results.get(name) ?? { subtask, score: scoreOfRest })).score;
  let failure: Omit<CandidateResult, 'score'> | undefined;
  let printsPlan = false;
  for (const group of toBeat === undefined ? [tests] : groupBySubtask(tests)) {
    const grading = await gradeOnTests(session, gradable, group, ({ result }) => results.set(result.name, result));
    session.observer.signal?.throwIfAborted();
    printsPlan ||= grading.results.some((result) => result && isValid(result.verdict));
    failure ??= explainFailures({ ...grading, tests: grading.results.filter((result) => result !== undefined) });
    if (!printsPlan && reaches(toBeat ?? 0, scoreWith(100))) break;
  }
  return printsPlan ? { score: scoreWith(0) } : { score: null, ...failure };
}

/** Scores candidates on the whole test set, so that a shard or a `--test` chooses as the full run would. */
export function makeScorer(session: Session, mayRunAll: boolean): Scorer {
  return {
    mayRunAll,
    score: (gradable, toBeat) => scoreGradable(session, gradable, toBeat),
    async listLinked(gradable) {
      const program = gradable.kind === 'program' ? await session.prepare(gradable.program) : undefined;
      return program && 'compileError' in program ? undefined : (program?.linked ?? []);
    },
  };
}
