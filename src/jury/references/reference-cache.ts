// The cache must never change a score. So the only plan that it keeps for a park is the one that `solve` returns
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

const VERSION_1_SECTION = 'references-v1';
/** Format versions 2 to 4 share this section of the cache, and the certificates in it. */
const SECTION = 'references-v2';

function checksumOf(parkHash: string, { plan, upperBound }: StoredReference): string {
  return sha256(`${parkHash} ${upperBound} ${plan}`);
}

/** Reads a park's cached reference. An entry whose checksum or figures do not match its plan is a cache miss. */
function read(park: Park, version: StoredReference['formatVersion']): Solution | undefined {
  const parkHash = hashPark(park);
  const folder = version === 1 ? join(cacheRoot(), VERSION_1_SECTION) : cacheFolder(SECTION);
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
  saveEntry(SECTION, file, () => JSON.stringify(content));
}

/** Returns the cached plan from `solve`, with the tightest bound known. */
export function cachedReference(park: Park): Solution | undefined {
  return read(park, 4);
}

/**
 * Returns the reference cached in format versions 1 to 3. Those plans may differ from what `solve` returns, so callers
 * use the plan only if it is proven optimal, and otherwise take only the bound.
 */
export function legacyCachedReference(park: Park): Solution | undefined {
  const [first, second] = [read(park, 1), read(park, 2) ?? read(park, 3)];
  return first?.optimal || !second ? first : withBoundOf(second, first);
}

export function cachedCertificatePath(park: Park): string {
  return join(cacheFolder(SECTION), `${hashPark(park)}.proof.json`);
}

/** Caches a reference, which must be the plan that `solve` returns at effort 1. */
export function cacheReference(park: Park, { drops, captured, upperBound }: Solution): void {
  const parkHash = hashPark(park);
  const stored: StoredReference = { formatVersion: 4, plan: formatPlan(drops), captured, upperBound };
  write(`${parkHash}.json`, { ...stored, checksum: checksumOf(parkHash, stored) });
}

/** Caches the certificate and the bound of a finished proof. */
export function cacheProof(park: Park, proven: ProvenSolution): void {
  if (!proven.optimal) return;
  if (proven.certificate) write(`${hashPark(park)}.proof.json`, proven.certificate);
  const cached = cachedReference(park);
  if (cached && proven.upperBound < cached.upperBound) cacheReference(park, withBoundOf(cached, proven));
}
