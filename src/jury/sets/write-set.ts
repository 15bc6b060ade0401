import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { removeFile } from '../../system/remove.js';
import { countCaptured } from '../../problem/simulate/capture.js';
import { formatPark, formatPlan } from '../../problem/park.js';
import { plural } from '../../problem/text.js';
import { withFileError } from '../../system/system-error.js';
import { listFiles } from '../../system/listing.js';
import { yieldToSignals, type Observer } from '../../system/progress.js';
import { refuseToReplace, requireWritableFile, requireWritableFolder, saveFile } from '../../system/write/write.js';
import { formatCertificate } from '../references/proof-files.js';
import { findGiveaways } from './giveaways.js';
import type { GeneratedTest } from './make-test.js';
import { formatManifest, MANIFEST_FILE, manifestIn, type ManifestEntry } from './manifest.js';

/** The tests of a set, made one at a time. */
export interface SetMaker {
  readonly count: number;
  /** The names that the tests may have, as far as those are known before the tests are made. */
  readonly names: readonly string[];
  readonly tests: AsyncIterable<GeneratedTest>;
}

export interface WrittenSet {
  readonly entries: readonly ManifestEntry[];
  /** The names of the tests that give marks away, by the reason. */
  readonly giveaways: ReadonlyMap<string, readonly string[]>;
}

/** The manifest is saved after every test up to this many, and from then on once for each batch of this many. */
const TESTS_PER_BATCH = 100;

function pathsOf(folder: string, name: string): string[] {
  return ['in', 'ans', 'proof.json'].map((extension) => join(folder, `${name}.${extension}`));
}

function writeTest(folder: string, { entry, park, solution }: GeneratedTest): void {
  const [input, answer, proof] = pathsOf(folder, entry.name);
  saveFile(answer, formatPlan(solution.drops));
  if (solution.optimal && solution.certificate) saveFile(proof, formatCertificate(solution.certificate));
  else withFileError(`remove ${proof}`, () => removeFile(proof));
  // The park is written last, as the .in file is what makes the test part of the set.
  saveFile(input, formatPark(park));
}

function entriesToReplace(folder: string): readonly ManifestEntry[] {
  try {
    return manifestIn(folder) ?? [];
  } catch {
    return [];
  }
}

export function describeLeftOver(folder: string, parks: readonly string[]): string {
  return `${folder} also holds ${plural(parks.length, 'other test')}, such as ${parks[0]}; remove them, or they will change the scores`;
}

/** Writes each test as soon as it is made, so that a run that stops early leaves a smaller set. */
export async function writeSet(
  folder: string,
  { count, names, tests }: SetMaker,
  { force, signal, onProgress, onNotice }: Observer & { readonly force?: boolean },
): Promise<WrittenSet> {
  const manifestPath = join(folder, MANIFEST_FILE);
  const paths = [manifestPath, ...names.flatMap((name) => pathsOf(folder, name))];
  requireWritableFolder(folder);
  if (force) paths.filter((path) => existsSync(path)).forEach(requireWritableFile);
  else refuseToReplace(paths);

  const entries: ManifestEntry[] = [];
  const giveaways = new Map<string, string[]>();
  // Until the set is whole, the old tests that are still there keep their recipes and proofs.
  const old = new Map(entriesToReplace(folder).map((entry) => [entry.name, entry]));
  const saveSoFar = (): void => saveFile(manifestPath, formatManifest([...entries, ...old.values()]));
  const reportProgress = (): void => onProgress?.({ activity: 'making tests', done: entries.length, total: count });
  try {
    reportProgress();
    for await (const test of tests) {
      const { name, best } = test.entry;
      signal?.throwIfAborted();
      if (!force) refuseToReplace(pathsOf(folder, name));
      writeTest(folder, test);
      entries.push(test.entry);
      old.delete(name);
      if (entries.length < TESTS_PER_BATCH || entries.length % TESTS_PER_BATCH === 0) saveSoFar();
      for (const reason of findGiveaways(name, test.park, countCaptured(test.park, []) >= best))
        giveaways.set(reason, [...(giveaways.get(reason) ?? []), name]);
      reportProgress();
      await yieldToSignals();
    }
  } catch (error) {
    if (entries.length > 0) {
      saveSoFar();
      onNotice?.(`stopped early; ${folder} has the first ${plural(entries.length, 'test')} of ${count}`);
    }
    throw error;
  }
  saveFile(manifestPath, formatManifest(entries));
  const written = new Set(entries.map(({ name }) => `${name}.in`));
  const others = listFiles(folder, () => false).files.filter((file) => /\.in$/i.test(file) && !written.has(file));
  if (others.length > 0) onNotice?.(describeLeftOver(folder, others));
  return { entries, giveaways };
}
