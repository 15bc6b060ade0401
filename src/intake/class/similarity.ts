// Remarks on work that is alike. They change no score, and say what was seen rather than why.
import { readdirSync, readFileSync } from 'node:fs';
import { decodeText } from '../../problem/parse/encoding.js';
import type { Plan } from '../../problem/park.js';
import { sha256 } from '../../system/hash.js';
import { packagePath } from '../../system/package.js';
import { tokenize } from './tokens.js';

export interface SourceFile {
  readonly name: string;
  readonly content: Uint8Array;
}

const BUNDLED = 'solutions/';
/** A larger file is data rather than something typed, and is compared as it is. */
const MAX_READ_BYTES = 2 ** 20;
/** Good solvers often agree on a plan with fewer drops. */
const TELLING_DROPS = 8;
const TELLING_PLANS = 5;

function hashOfCode(files: readonly SourceFile[]): string | null {
  const hashes = files.flatMap(({ name, content }) => {
    if (content.length > MAX_READ_BYTES) return [sha256(content)];
    const tokens = tokenize(name, decodeText(content));
    return tokens.length > 0 ? [sha256(JSON.stringify(tokens))] : [];
  });
  return hashes.length > 0 ? sha256(hashes.toSorted().join()).slice(0, 16) : null;
}

let bundled: Map<string | null, string> | undefined;

/**
 * The same for sources that differ only in comments, spacing and the names of their files. It is a hash or, for a
 * program that comes with the judge, its path, such as solutions/starter.py. Null if the files hold no code.
 */
export function sourceFingerprint(files: readonly SourceFile[]): string | null {
  bundled ??= new Map(
    readdirSync(packagePath(BUNDLED), { withFileTypes: true })
      .filter((entry) => entry.isFile())
      .map(({ name }) => [hashOfCode([{ name, content: readFileSync(packagePath(BUNDLED, name)) }]), BUNDLED + name]),
  );
  const hash = hashOfCode(files);
  return hash && (bundled.get(hash) ?? hash);
}

export const isBundledFingerprint = (fingerprint: string | null): boolean => fingerprint?.startsWith(BUNDLED) ?? false;

/** A note for a program that comes with the judge, and was handed in unchanged. */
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

/** A note if more of a submission's valid plans equal the reference than chance would explain. */
export function referencePlansNote(pairs: readonly { readonly plan: Plan; readonly reference: Plan }[]): string[] {
  const same = pairs.filter(({ plan, reference }) => isSamePlan(plan, reference));
  const [long, longAndSame] = [pairs, same].map(
    (some) => some.filter(({ reference }) => reference.length >= TELLING_DROPS).length,
  );
  const drops = same.reduce((sum, { plan }) => sum + plan.length, 0);
  const telling =
    longAndSame >= TELLING_PLANS ||
    (longAndSame > 0 && 2 * longAndSame >= long && drops >= 2 * TELLING_DROPS) ||
    (same.length === pairs.length && drops >= 3 * TELLING_DROPS);
  return telling ? [`the same as the reference plans, drop for drop, in ${same.length} of ${pairs.length} tests`] : [];
}
