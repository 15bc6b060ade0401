// The cache must never change a score. So the only plan that it keeps for a park is the one that `solve` gives
// anyway. A proof adds its bound and its certificate, and never its plan.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { formatPlan, type Park } from '../../problem/park.js';
import { parsePlan } from '../../problem/parse/parse-plan.js';
import { solutionOf, withBoundOf, type ProvenSolution, type Solution } from '../../solve/solution.js';
import { saveEntry, useEntry } from '../../system/cache/cache-store.js';
import { cacheFolder, cacheRoot } from '../../system/cache/cache-folder.js';
import { sha256 } from '../../system/hash.js';
import { hashPark } from '../sets/manifest.js';

interface StoredReference {
  readonly formatVersion: 1 | 2 | 3 | 4;
  readonly plan: string;
  readonly captured: number;
  readonly upperBound: number;
  /** Since version 2. */
  readonly checksum?: string;
}

const FIRST_FOLDER = 'references-v1';
/** Versions 2 to 4 share it, and its certificates. */
const FOLDER = 'references-v2';

function checksumOf(parkHash: string, { plan, upperBound }: StoredReference): string {
  return sha256(`${parkHash} ${upperBound} ${plan}`);
}

/** An entry that is not true to its plan is a miss. */
function read(park: Park, version: StoredReference['formatVersion']): Solution | undefined {
  const parkHash = hashPark(park);
  const folder = version === 1 ? join(cacheRoot(), FIRST_FOLDER) : cacheFolder(FOLDER);
  return useEntry(join(folder, `${parkHash}.json`), (path) => {
    const stored = JSON.parse(readFileSync(path, 'utf8')) as StoredReference;
    const { formatVersion, plan, captured, upperBound, checksum } = stored;
    if (formatVersion !== version || (version > 1 && checksum !== checksumOf(parkHash, stored))) return undefined;
    const parsed = parsePlan(park, plan);
    if (!parsed.valid || !Number.isInteger(upperBound) || upperBound < captured) return undefined;
    const solution = solutionOf(park, parsed.plan, upperBound);
    return solution.captured === captured ? solution : undefined;
  });
}

function write(file: string, content: unknown): void {
  saveEntry(FOLDER, file, () => JSON.stringify(content));
}

/** The plan that `solve` gave, with the tightest bound known. */
export function cachedReference(park: Park): Solution | undefined {
  return read(park, 4);
}

/** Earlier versions kept other plans than today's `solve` gives, so only a proven one is used; the others give their bound. */
export function legacyCachedReference(park: Park): Solution | undefined {
  const [first, second] = [read(park, 1), read(park, 2) ?? read(park, 3)];
  return first?.optimal || !second ? first : withBoundOf(second, first);
}

export function cachedCertificatePath(park: Park): string {
  return join(cacheFolder(FOLDER), `${hashPark(park)}.proof.json`);
}

/** Only for the plan that `solve` gives at effort 1. */
export function cacheReference(park: Park, { drops, captured, upperBound }: Solution): void {
  const parkHash = hashPark(park);
  const stored: StoredReference = { formatVersion: 4, plan: formatPlan(drops), captured, upperBound };
  write(`${parkHash}.json`, { ...stored, checksum: checksumOf(parkHash, stored) });
}

/** Keeps what a finished proof has shown. */
export function cacheProof(park: Park, proven: ProvenSolution): void {
  if (!proven.optimal) return;
  if (proven.certificate) write(`${hashPark(park)}.proof.json`, proven.certificate);
  const cached = cachedReference(park);
  if (cached && proven.upperBound < cached.upperBound) cacheReference(park, withBoundOf(cached, proven));
}
