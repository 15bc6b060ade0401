// Notes on submissions that resemble other code or plans. The notes change no score, and accuse nobody.
import { readdirSync, readFileSync } from 'node:fs';
import { decodeText } from '../../problem/parse/encoding.js';
import type { Plan } from '../../problem/park.js';
import { sha256 } from '../../system/hash.js';
import { packagePath } from '../../system/package.js';
import { tokenize } from './tokens.js';
import { lazy } from '../../system/memoize.js';

export interface SourceFile {
  readonly name: string;
  readonly content: Uint8Array;
}

const SOLUTIONS_FOLDER = 'solutions/';
/** A larger file is data rather than typed code, so its bytes are hashed without being tokenized. */
const MAX_TOKENIZED_BYTES = 2 ** 20;
/** Good solvers often agree by chance on a plan with fewer drops than this. */
const MIN_DISTINCTIVE_DROPS = 8;
const MIN_SUSPICIOUS_PLANS = 5;

function hashOfCode(files: readonly SourceFile[]): string | null {
  const hashes = files.flatMap(({ name, content }) => {
    if (content.length > MAX_TOKENIZED_BYTES) return [sha256(content)];
    const tokens = tokenize(name, decodeText(content));
    return tokens.length > 0 ? [sha256(JSON.stringify(tokens))] : [];
  });
  return hashes.length > 0 ? sha256(hashes.toSorted().join()).slice(0, 16) : null;
}

const bundledPathsByHash = lazy(
  () =>
    new Map(
      readdirSync(packagePath(SOLUTIONS_FOLDER), { withFileTypes: true })
        .filter((entry) => entry.isFile())
        .map(({ name }) => [
          hashOfCode([{ name, content: readFileSync(packagePath(SOLUTIONS_FOLDER, name)) }]),
          SOLUTIONS_FOLDER + name,
        ]),
    ),
);

/**
 * Returns a fingerprint that ignores comments, spacing and file names. It is a hash or, for a program that comes with
 * the judge, that program's path, such as solutions/starter.py. Returns null if the files hold no code.
 */
export function sourceFingerprint(files: readonly SourceFile[]): string | null {
  const hash = hashOfCode(files);
  return hash && (bundledPathsByHash().get(hash) ?? hash);
}

export const isBundledFingerprint = (fingerprint: string | null): boolean =>
  fingerprint?.startsWith(SOLUTIONS_FOLDER) ?? false;

/** Returns a note if the submission is an unchanged copy of a program that comes with the judge. */
export function bundledProgramNote(fingerprint: string | null): string[] {
  return isBundledFingerprint(fingerprint)
    ? [`the same as the judge's ${fingerprint}, but for comments and spacing`]
    : [];
}

function isSamePlan(plan: Plan, other: Plan): boolean {
  return (
    plan.length === other.length &&
    plan.every(({ column, row }, at) => column === other[at].column && row === other[at].row)
  );
}

/** Returns a note if more of a submission's valid plans equal the reference than chance would explain. */
export function referencePlansNote(pairs: readonly { readonly plan: Plan; readonly reference: Plan }[]): string[] {
  const same = pairs.filter(({ plan, reference }) => isSamePlan(plan, reference));
  const [long, longAndSame] = [pairs, same].map(
    (some) => some.filter(({ reference }) => reference.length >= MIN_DISTINCTIVE_DROPS).length,
  );
  const drops = same.reduce((sum, { plan }) => sum + plan.length, 0);
  const isSuspicious =
    longAndSame >= MIN_SUSPICIOUS_PLANS ||
    (longAndSame > 0 && 2 * longAndSame >= long && drops >= 2 * MIN_DISTINCTIVE_DROPS) ||
    (same.length === pairs.length && drops >= 3 * MIN_DISTINCTIVE_DROPS);
  return isSuspicious
    ? [`the same as the reference plans, drop for drop, in ${same.length} of ${pairs.length} tests`]
    : [];
}
