import { join } from 'node:path';
import { countCaptured } from '../../problem/simulate/capture.js';
import { BlackoutError } from '../../problem/error.js';
import type { Park } from '../../problem/park.js';
import { parseParkWithWarnings } from '../../problem/parse-park.js';
import { parsePlan } from '../../problem/parse/parse-plan.js';
import { formatDiagnostic } from '../../problem/parse/scanner.js';
import { subtaskOf } from '../../problem/task.js';
import { SCHEMA_VERSION } from '../../results/reports.js';
import { solutionOf, type ProvenSolution, type Solution } from '../../solve/solution.js';
import { SystemError } from '../../system/system-error.js';
import { saveFile } from '../../system/write/write.js';
import { formatCertificate, proofOf } from '../references/proof-files.js';
import { mapParks } from '../references/map-parks.js';
import { findGiveaways } from './giveaways.js';
import { formatManifest, hashPark, hashPlan, MANIFEST_FILE, manifestIn, type ManifestEntry } from './manifest.js';
import { parkOf } from './recipe.js';
import type { ReferenceOptions } from '../references/reference.js';
import { certificatePathOf, readLimited } from './test-files.js';
import { listTests, type TestFiles } from './test-set.js';
import { verifyProof, type ProofStatus } from './verify-proof.js';

export interface SetDiagnostic {
  /** The test's name; null if the diagnostic is about the set as a whole. */
  readonly test: string | null;
  readonly message: string;
}

interface VerifyReport {
  readonly schemaVersion: 1;
  readonly ok: boolean;
  readonly tests: number;
  /** How many tests have a plan that is optimal, by a recorded or a new proof. */
  readonly proven: number;
  /** How many of the proven tests had their proof checked in this run. */
  readonly confirmed: number;
  /** How many of the confirmed tests rest on a checked certificate, or capture every T-Rex off the border. */
  readonly certified: number;
  /** How many certificates this run added to the set. */
  readonly written: number;
  readonly problems: readonly SetDiagnostic[];
  readonly warnings: readonly SetDiagnostic[];
}

interface VerifyOptions extends ReferenceOptions {
  readonly strict?: boolean;
}

const SUBTASK_IN_NAME = /^(?:s|subtask[-_ ]?)([1-5])[-_/.]/i;

interface ExaminedTest {
  readonly files: TestFiles;
  readonly entry: ManifestEntry | undefined;
  readonly diagnostics: Record<'problems' | 'warnings', SetDiagnostic[]>;
  /** Absent if the test has a problem. */
  readonly status?: ProofStatus;
  readonly found?: ProvenSolution;
}

type AddDiagnostic = (message: string) => void;

function collectInto(list: SetDiagnostic[], test: string | null): AddDiagnostic {
  return (message) => void list.push({ test, message });
}

function requireMatchesManifest(entry: ManifestEntry, park: Park, answer: Solution | undefined): void {
  if (entry.parkSha256 !== hashPark(park))
    throw new BlackoutError('the park has changed since the manifest was written');
  if (entry.parkSha256 !== hashPark(parkOf(entry))) throw new BlackoutError("the manifest's recipe gives another park");
  if (!answer) throw new BlackoutError('the manifest lists a plan, but there is no .ans file');
  if (entry.planSha256 !== hashPlan(answer.drops))
    throw new BlackoutError('the plan has changed since the manifest was written');
  if (entry.best !== answer.captured)
    throw new BlackoutError(`the manifest says ${entry.best} are captured, but the plan captures ${answer.captured}`);
}

async function isEmptyPlanBest(park: Park, answer: Solution | undefined): Promise<boolean> {
  const byEmptyPlan = countCaptured(park, []);
  return (
    byEmptyPlan >= (answer ?? (await import('../../solve/solve.js')).solveUntil(park, byEmptyPlan + 1, 1)).captured
  );
}

/** Throws the first problem of one test. `seen` has the name of each park so far, by its hash. */
async function verifyTest(
  files: TestFiles,
  entry: ManifestEntry | undefined,
  seen: Map<string, string>,
  warn: AddDiagnostic,
  options: VerifyOptions,
): Promise<{ status: ProofStatus; found?: ProvenSolution }> {
  const { name, inputPath, answerPath } = files;
  const { park, warnings } = parseParkWithWarnings(readLimited(inputPath), inputPath);
  for (const warning of warnings) warn(formatDiagnostic(warning, inputPath));
  const duplicateOf = seen.get(hashPark(park));
  if (duplicateOf !== undefined) throw new BlackoutError(`it is a duplicate of ${duplicateOf}`);
  seen.set(hashPark(park), name);

  const subtask = subtaskOf(park);
  const claimed = entry ? entry.subtask : Number(SUBTASK_IN_NAME.exec(name)?.[1] ?? subtask) || null;
  if (claimed !== subtask)
    throw new BlackoutError(
      `it is filed under subtask ${claimed ?? 'none'}, but its S, W and T fit ${subtask ?? 'none'}`,
    );

  const parsed = answerPath === undefined ? undefined : parsePlan(park, readLimited(answerPath), options);
  if (parsed && !parsed.valid) throw new BlackoutError(formatDiagnostic(parsed.fault, answerPath));
  for (const warning of parsed?.warnings ?? []) warn(formatDiagnostic(warning, answerPath));
  const answer = parsed && solutionOf(park, parsed.plan);
  if (entry) requireMatchesManifest(entry, park, answer);
  for (const reason of findGiveaways(name, park, await isEmptyPlanBest(park, answer)))
    warn(`it gives marks away, as ${reason}`);
  if (!answer) return { status: 'unproven' };
  return verifyProof(
    { name, park, answer, certificatePath: certificatePathOf(inputPath), proof: entry?.proof },
    warn,
    options,
  );
}

/** Saves a file, and only warns on failure: a set that cannot be written to is still valid. */
function trySaving(path: string, content: string, warn: AddDiagnostic): boolean {
  try {
    saveFile(path, content);
    return true;
  } catch (error) {
    if (!(error instanceof SystemError)) throw error;
    warn(error.message);
    return false;
  }
}

/** Checks a set's parks, plans, manifest and proofs, and reports every faulty test. New proofs are added to the set. */
export async function verify(folder: string, options: VerifyOptions): Promise<VerifyReport> {
  const { tests, unusedFileNotices } = listTests(folder);
  const problems: SetDiagnostic[] = [];
  const warnings: SetDiagnostic[] = unusedFileNotices.map((message) => ({ test: null, message }));
  const catchProblem = async <Result>(
    addProblem: AddDiagnostic,
    work: () => Result,
  ): Promise<Awaited<Result> | undefined> => {
    try {
      return await work();
    } catch (error) {
      if (!(error instanceof BlackoutError || error instanceof SystemError)) throw error;
      addProblem(error.message);
      return undefined;
    }
  };

  const manifest = await catchProblem(collectInto(problems, null), () => manifestIn(folder));
  manifest?.forEach(({ name }, at) => {
    if (!tests.some((test) => test.name === name))
      problems.push({ test: name, message: 'the manifest lists it, but there is no .in file' });
    if (manifest.findIndex((entry) => entry.name === name) < at)
      problems.push({ test: name, message: 'the manifest lists it twice' });
  });
  const seen = new Map<string, string>();
  const statuses: (ProofStatus | undefined)[] = [];
  let written = 0;
  // Tests are examined concurrently, so each collects its own diagnostics, which are then added in the tests' order.
  const examine = async (files: TestFiles): Promise<ExaminedTest> => {
    const entry = manifest?.find(({ name }) => name === files.name);
    const diagnostics: ExaminedTest['diagnostics'] = { problems: [], warnings: [] };
    const [addProblem, warn] = [
      collectInto(diagnostics.problems, files.name),
      collectInto(diagnostics.warnings, files.name),
    ];
    if (manifest && !entry) addProblem('the manifest does not list it');
    return {
      files,
      entry,
      diagnostics,
      ...(await catchProblem(addProblem, () => verifyTest(files, entry, seen, warn, options))),
    };
  };
  const reportProgress = (): void =>
    options.onProgress?.({ activity: 'verifying', done: statuses.length, total: tests.length });
  reportProgress();
  for await (const { files, entry, diagnostics, status, found } of mapParks(tests, examine, options.signal)) {
    problems.push(...diagnostics.problems);
    warnings.push(...diagnostics.warnings);
    const warn = collectInto(warnings, files.name);
    statuses.push(status);
    if (found?.certificate && trySaving(certificatePathOf(files.inputPath), formatCertificate(found.certificate), warn))
      written++;
    // Grading learns from the manifest that a plan is optimal. An entry that already has a proof is left as it is.
    if (found && manifest && entry && !entry.proof) {
      manifest[manifest.indexOf(entry)] = { ...entry, proof: proofOf(found) };
      trySaving(join(folder, MANIFEST_FILE), formatManifest(manifest), warn);
    }
    reportProgress();
    options.signal?.throwIfAborted();
  }
  const count = (wanted: ProofStatus): number => statuses.filter((status) => status === wanted).length;
  const certified = count('certified');
  const confirmed = certified + count('redone');
  const proven = confirmed + count('recorded');
  return {
    schemaVersion: SCHEMA_VERSION,
    ok: problems.length === 0,
    tests: tests.length,
    proven,
    confirmed,
    certified,
    written,
    problems,
    warnings,
  };
}
