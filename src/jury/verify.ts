import { BlackoutError } from '../problem/error.js';
import type { Park } from '../problem/park.js';
import { parseParkWithWarnings } from '../problem/parse-park.js';
import { parsePlan } from '../problem/parse-plan.js';
import { describeRemark } from '../problem/scanner.js';
import { subtaskOf } from '../problem/task.js';
import { solutionOf, type Solution } from '../solve/solution.js';
import { solve } from '../solve/solve.js';
import { readLimited } from './test-files.js';
import { SystemError } from '../system/error.js';
import { parkOf } from './make-set.js';
import { hashPark, hashPlan, manifestIn, type ManifestEntry } from './manifest.js';
import { redoProof } from './prove.js';
import { combine } from './reference-cache.js';
import { proofOptionsOf, proveObserved, type ReferenceOptions } from './reference.js';
import { SCHEMA_VERSION } from '../results/reports.js';
import { findTests, type TestFiles } from './test-set.js';

export interface SetRemark {
  /** Null if it is about the set as a whole. */
  readonly test: string | null;
  readonly message: string;
}

interface VerifyReport {
  readonly schemaVersion: 1;
  readonly ok: boolean;
  readonly tests: number;
  /** How many tests have a plan that is optimal, by a recorded or a new proof. */
  readonly proven: number;
  /** How many of those were shown again in this run. */
  readonly confirmed: number;
  readonly problems: readonly SetRemark[];
  readonly warnings: readonly SetRemark[];
}

interface VerifyOptions extends ReferenceOptions {
  readonly strict?: boolean;
}

type Standing = 'unproven' | 'recorded' | 'confirmed';

/** Proofs over at most this many hours take a moment, and are always redone. */
const QUICK_HOURS = 6;
const SUBTASK_IN_NAME = /^(?:s|subtask[-_ ]?)([1-5])[-_/.]/i;

function requireTrueToManifest(entry: ManifestEntry, park: Park, answer: Solution | undefined): void {
  if (entry.parkSha256 !== hashPark(park))
    throw new BlackoutError('the park has changed since the manifest was written');
  if (entry.parkSha256 !== hashPark(parkOf(entry))) throw new BlackoutError("the manifest's recipe gives another park");
  if (!answer) throw new BlackoutError('the manifest lists a plan, but there is no .ans file');
  if (entry.planSha256 !== hashPlan(answer.drops))
    throw new BlackoutError('the plan has changed since the manifest was written');
  if (entry.best !== answer.captured)
    throw new BlackoutError(`the manifest says ${entry.best} are captured, but the plan captures ${answer.captured}`);
}

async function verifyProof(
  name: string,
  park: Park,
  answer: Solution,
  entry: ManifestEntry | undefined,
  options: VerifyOptions,
): Promise<Standing> {
  if (answer.optimal) return 'confirmed';
  if (entry?.proof) {
    const { hours } = entry.proof;
    if (hours > QUICK_HOURS && !options.prove) return 'recorded';
    const limits = proofOptionsOf(options);
    const status = await redoProof(park, answer.captured, hours, limits);
    if (status === 'infeasible') return 'confirmed';
    if (status === 'unknown')
      throw new BlackoutError(`the proof was not redone within ${limits.seconds} s; raise --proof-time`);
    throw new BlackoutError(`the proof does not hold: ${answer.captured + 1} T-Rexes can be held for ${hours} hours`);
  }
  if (!options.prove) return 'unproven';
  // Not by way of the cache: a proof that is only remembered has not been shown again.
  const best = await proveObserved(park, name, combine(park, answer, solve(park)), options);
  if (best.captured > answer.captured)
    throw new BlackoutError(`the plan captures ${answer.captured}, but another captures ${best.captured}`);
  return best.optimal ? 'confirmed' : 'unproven';
}

/** Throws the first problem of one test. `seen` has the name of each park so far, by its hash. */
async function verifyTest(
  files: TestFiles,
  entry: ManifestEntry | undefined,
  seen: Map<string, string>,
  warn: (message: string) => void,
  options: VerifyOptions,
): Promise<Standing> {
  const { name, inputPath, answerPath } = files;
  const { park, warnings } = parseParkWithWarnings(readLimited(inputPath), inputPath);
  for (const warning of warnings) warn(describeRemark(warning, inputPath));
  const twin = seen.get(hashPark(park));
  if (twin !== undefined) throw new BlackoutError(`it is a duplicate of ${twin}`);
  seen.set(hashPark(park), name);

  const subtask = subtaskOf(park);
  const claimed = entry ? entry.subtask : Number(SUBTASK_IN_NAME.exec(name)?.[1] ?? subtask) || null;
  if (claimed !== subtask)
    throw new BlackoutError(
      `it is filed under subtask ${claimed ?? 'none'}, but its S, W and T fit ${subtask ?? 'none'}`,
    );

  const parsed = answerPath === undefined ? undefined : parsePlan(park, readLimited(answerPath), options);
  if (parsed && !parsed.valid) throw new BlackoutError(describeRemark(parsed.fault, answerPath));
  for (const warning of parsed?.warnings ?? []) warn(describeRemark(warning, answerPath));
  const answer = parsed && solutionOf(park, parsed.plan);
  if (entry) requireTrueToManifest(entry, park, answer);
  return answer ? verifyProof(name, park, answer, entry, options) : 'unproven';
}

/** Checks a test set's parks, plans, manifest and proofs, and reports every test that is at fault. */
export async function verify(folder: string, options: VerifyOptions): Promise<VerifyReport> {
  const tests = findTests(folder);
  const problems: SetRemark[] = [];
  const warnings: SetRemark[] = [];
  const noting = async <Result>(test: string | null, work: () => Result): Promise<Awaited<Result> | undefined> => {
    try {
      return await work();
    } catch (error) {
      if (!(error instanceof BlackoutError || error instanceof SystemError)) throw error;
      problems.push({ test, message: error.message });
      return undefined;
    }
  };

  const manifest = await noting(null, () => manifestIn(folder));
  manifest?.forEach(({ name }, at) => {
    if (!tests.some((test) => test.name === name))
      problems.push({ test: name, message: 'the manifest lists it, but there is no .in file' });
    if (manifest.findIndex((entry) => entry.name === name) < at)
      problems.push({ test: name, message: 'the manifest lists it twice' });
  });
  const seen = new Map<string, string>();
  const standings: (Standing | undefined)[] = [];
  for (const files of tests) {
    const test = files.name;
    options.onProgress?.({ activity: 'verifying', done: standings.length, total: tests.length });
    const entry = manifest?.find(({ name }) => name === test);
    if (manifest && !entry) problems.push({ test, message: 'the manifest does not list it' });
    standings.push(
      await noting(test, () => verifyTest(files, entry, seen, (message) => warnings.push({ test, message }), options)),
    );
    options.signal?.throwIfAborted();
  }
  const confirmed = standings.filter((standing) => standing === 'confirmed').length;
  const proven = confirmed + standings.filter((standing) => standing === 'recorded').length;
  return {
    schemaVersion: SCHEMA_VERSION,
    ok: problems.length === 0,
    tests: tests.length,
    proven,
    confirmed,
    problems,
    warnings,
  };
}
