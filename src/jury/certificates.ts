import { statSync } from 'node:fs';
import { checkCertificate, MAX_CERTIFICATE_BYTES, type Case, type Certificate } from '../problem/certificate.js';
import { BlackoutError } from '../problem/error.js';
import type { Park } from '../problem/park.js';
import type { ProvenSolution } from '../solve/solution.js';
import { attempt } from '../system/error.js';
import { onDisk } from '../system/listing.js';
import { readJson } from '../system/read.js';
import type { ManifestEntry } from './manifest.js';
import { cachedCertificatePath } from './reference-cache.js';
import { bundledPathOf, certificatePathOf } from './test-files.js';

interface Referenced {
  readonly park: Park;
  /** Where the park was read from. */
  readonly inputPath?: string;
  readonly reference: ProvenSolution;
}

/** Reads a certificate and checks it. It throws unless it holds. */
export function readCertificate(park: Park, path: string): Certificate {
  const stats = attempt(`read ${path}`, () => statSync(onDisk(path)));
  if (!stats.isFile()) throw new BlackoutError(`cannot read ${path}: it is not a regular file`);
  if (stats.size > MAX_CERTIFICATE_BYTES)
    throw new BlackoutError(
      `${path} is larger than ${MAX_CERTIFICATE_BYTES / 2 ** 20} MiB, the limit for a certificate`,
    );
  const data = readJson(path);
  checkCertificate(park, data);
  return data as Certificate;
}

/** A certificate for a park, from beside its file, the bundled set or the cache. Those that do not hold are passed over. */
export function storedCertificate(park: Park, inputPath?: string): Certificate | undefined {
  const beside = [inputPath, bundledPathOf(park)].filter((path) => path !== undefined).map(certificatePathOf);
  let tightest: Certificate | undefined;
  for (const path of new Set([...beside, cachedCertificatePath(park)])) {
    try {
      const found = readCertificate(park, path);
      if (!tightest || found.upperBound < tightest.upperBound) tightest = found;
    } catch {
      // `verify` says what is wrong with a certificate. Here it only goes unused.
    }
  }
  return tightest;
}

/** The checked certificate that shows a reference to be optimal. Grading reads no proof file until this is called. */
export function findCertificate({ park, inputPath, reference }: Referenced): Certificate | undefined {
  const certificate = (reference.optimal && reference.certificate) || storedCertificate(park, inputPath);
  return certificate?.upperBound === reference.captured ? certificate : undefined;
}

export function formatCertificate(certificate: Certificate): string {
  return `${JSON.stringify(certificate)}\n`;
}

function longestRoute(part: Case): number {
  if ('routes' in part) return part.routes.reduce((most, { steps }) => Math.max(most, steps.length), 0);
  return Math.max(longestRoute(part.wet), longestRoute(part.dry));
}

/** How a manifest records the grounds of a solution. */
export function proofOf({ optimal, certificate, proofHours = 0 }: ProvenSolution): ManifestEntry['proof'] {
  if (!optimal) return null;
  if (!certificate) return { hours: proofHours };
  return { hours: certificate.cases.reduce((most, part) => Math.max(most, longestRoute(part)), 0), certified: true };
}
