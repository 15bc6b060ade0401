import { statSync } from 'node:fs';
import {
  checkCertificate,
  MAX_CERTIFICATE_BYTES,
  type Case,
  type Certificate,
} from '../../problem/proof/certificate.js';
import { BlackoutError } from '../../problem/error.js';
import { inlandStarts, type Park } from '../../problem/park.js';
import type { ProvenSolution, Solution } from '../../solve/solution.js';
import { withFileError } from '../../system/system-error.js';
import { onDisk } from '../../system/file-names.js';
import { readJson } from '../../system/read.js';
import type { ManifestEntry } from '../sets/manifest.js';
import { cachedCertificatePath } from './reference-cache.js';
import { findBundledPath, certificatePathOf } from '../sets/test-files.js';

interface ParkWithReference {
  readonly park: Park;
  /** Where the park was read from. */
  readonly inputPath?: string;
  readonly reference: Solution;
}

/** Reads a certificate, and throws unless it is valid for the park. */
export function readCertificate(park: Park, path: string): Certificate {
  const stats = withFileError(`read ${path}`, () => statSync(onDisk(path)));
  if (!stats.isFile()) throw new BlackoutError(`cannot read ${path}: it is not a regular file`);
  if (stats.size > MAX_CERTIFICATE_BYTES)
    throw new BlackoutError(
      `${path} is larger than ${MAX_CERTIFICATE_BYTES / 2 ** 20} MiB, the limit for a certificate`,
    );
  const data = readJson(path);
  checkCertificate(park, data);
  return data as Certificate;
}

function* possibleCertificatePaths({ park, inputPath }: ParkWithReference): Generator<string> {
  if (inputPath !== undefined) yield certificatePathOf(inputPath);
  const bundled = findBundledPath(park);
  if (bundled !== undefined) yield certificatePathOf(bundled);
  yield cachedCertificatePath(park);
}

/**
 * Returns a checked certificate that proves a reference optimal, from beside its park, the bundled set or the cache. A
 * reference that captures every T-Rex off the border needs none. Grading reads no proof file until this is called.
 */
export function findCertificate(test: ParkWithReference): Certificate | undefined {
  const { park, reference } = test;
  if (reference.captured === inlandStarts(park).length) return undefined;
  for (const path of possibleCertificatePaths(test)) {
    try {
      const certificate = readCertificate(park, path);
      if (certificate.upperBound === reference.captured) return certificate;
    } catch {
      // `verify` reports what is wrong with a certificate. Here, a bad certificate is only skipped.
    }
  }
  return undefined;
}

export function formatCertificate(certificate: Certificate): string {
  return `${JSON.stringify(certificate)}\n`;
}

function longestRoute(proofCase: Case): number {
  if ('routes' in proofCase) return proofCase.routes.reduce((max, { steps }) => Math.max(max, steps.length), 0);
  return Math.max(longestRoute(proofCase.wet), longestRoute(proofCase.dry));
}

/** Returns the `proof` field of a solution's manifest entry. */
export function proofOf({ optimal, certificate, proofHours = 0 }: ProvenSolution): ManifestEntry['proof'] {
  if (!optimal) return null;
  if (!certificate) return { hours: proofHours };
  return {
    hours: certificate.cases.reduce((max, proofCase) => Math.max(max, longestRoute(proofCase)), 0),
    certified: true,
  };
}
