import { statSync } from 'node:fs';
import { join } from 'node:path';
import * as v from 'valibot';
import { BlackoutError } from '../../problem/error.js';
import type { Recipe } from '../../problem/generate/generate.js';
import { formatPark, formatPlan, type Park, type Plan } from '../../problem/park.js';
import { withFileError } from '../../system/system-error.js';
import { sha256 } from '../../system/hash.js';
import { readJson } from '../../system/read.js';
import { INTEGER } from '../../system/schema.js';

export const MANIFEST_FILE = 'manifest.json';
const FORMAT_VERSION = 1;

export interface ManifestEntry {
  readonly name: string;
  readonly subtask: number | null;
  /** How to make the park: a generator's recipe, or the park itself. */
  readonly recipe: Recipe | { readonly park: string };
  readonly note?: string;
  /** The hashes of the park and the plan as the judge formats them, so that line endings do not affect the hashes. */
  readonly parkSha256: string;
  readonly planSha256: string;
  readonly best: number;
  /**
   * The proof that `best + 1` T-Rexes cannot be held for `hours` hours; null if `best` is unproven. `hours` is 0 if no
   * more than `best` T-Rexes start off the border.
   */
  readonly proof: {
    readonly hours: number;
    /** Whether the proof has a certificate, NAME.proof.json. */
    readonly certified?: boolean;
  } | null;
}

export function hashPark(park: Park): string {
  return sha256(formatPark(park));
}

export function hashPlan(plan: Plan): string {
  return sha256(formatPlan(plan));
}

/** A test's name becomes a path when the set is rebuilt, so it must not lead out of the set's folder. */
function staysInFolder(name: string): boolean {
  return name.split(/[/\\]/).every((segment) => segment !== '' && segment !== '..' && !segment.includes(':'));
}

const ENTRY = v.object({
  name: v.pipe(v.string(), v.check(staysInFolder)),
  recipe: v.object({}),
  parkSha256: v.string(),
  planSha256: v.string(),
  best: INTEGER,
  proof: v.nullable(v.object({ hours: INTEGER })),
});

export function readManifest(path: string, content: unknown = readJson(path)): ManifestEntry[] {
  const { formatVersion, tests } = (content ?? {}) as { formatVersion?: unknown; tests?: unknown };
  if (typeof formatVersion === 'number' && formatVersion > FORMAT_VERSION) {
    throw new BlackoutError(`${path} has format version ${formatVersion}; upgrade blackout-judge to read it`);
  }
  if (formatVersion !== FORMAT_VERSION || !Array.isArray(tests)) {
    throw new BlackoutError(`${path} is not a test set's manifest: expected "formatVersion": 1 and a list "tests"`);
  }
  const broken = tests.findIndex((entry) => !v.is(ENTRY, entry));
  if (broken >= 0) throw new BlackoutError(`${path}: entry ${broken + 1} of "tests" has a missing or malformed field`);
  return tests as ManifestEntry[];
}

/** The entries of a folder's manifest, or undefined if it has none. */
export function manifestIn(folder: string): ManifestEntry[] | undefined {
  const path = join(folder, MANIFEST_FILE);
  // Reading a pipe would wait for ever.
  const isFile = withFileError(`read ${path}`, () => statSync(path, { throwIfNoEntry: false })?.isFile());
  const content = isFile ? readJson(path) : undefined;
  // Other tools also name a file manifest.json.
  return content instanceof Object && 'formatVersion' in content ? readManifest(path, content) : undefined;
}

export function formatManifest(tests: readonly ManifestEntry[]): string {
  return `${JSON.stringify({ formatVersion: FORMAT_VERSION, tests }, null, 2)}\n`;
}

/** Whether a manifest proves exactly this plan optimal for exactly this park. */
export function isProven(manifest: readonly ManifestEntry[] | undefined, parkHash: string, plan: Plan): boolean {
  return (
    manifest?.some((entry) => entry.proof && entry.parkSha256 === parkHash && entry.planSha256 === hashPlan(plan)) ??
    false
  );
}
