// Builds the page data for each test.
import { gzipSync } from 'node:zlib';
import type { Certificate } from '../../problem/proof/certificate.js';
import { formatPark, formatPlan, inlandStarts, type Park, type Plan } from '../../problem/park.js';
import { subtaskOf } from '../../problem/task.js';
import type { Packed, PageTest } from '../page/data.js';

export interface ReferencedPark {
  readonly name: string;
  readonly park: Park;
  readonly reference: { readonly drops: Plan; readonly captured: number; readonly optimal: boolean };
}

export interface ReferenceDisplay {
  readonly hideReference: boolean;
  /** Receives the same test objects that the page is made from. Without this function, the page has no certificates. */
  findCertificate?(test: Omit<ReferencedPark, 'name'>): Certificate | undefined;
}

/** The limit on the total size of a page's packed certificates. The largest certificates are dropped first. */
export const MAX_PAGE_CERTIFICATE_BYTES = 256 * 1024;

/** Packed certificates are cached because every student's feedback page is made from the same tests. */
const certificateCache: WeakMap<ReferencedPark, Packed<Certificate> | undefined> = new WeakMap();

export function pack<Value>(value: Value): Packed<Value> {
  return gzipSync(JSON.stringify(value)).toString('base64');
}

function packedCertificate(test: ReferencedPark, options: ReferenceDisplay): Packed<Certificate> | undefined {
  // A certificate's routes and groups show where the reference's walls are, and which T-Rexes it gives up.
  if (options.hideReference || !options.findCertificate) return undefined;
  if (test.reference.captured === inlandStarts(test.park).length) return undefined;
  if (!certificateCache.has(test)) {
    const certificate = options.findCertificate(test);
    certificateCache.set(test, certificate && pack(certificate));
  }
  return certificateCache.get(test);
}

export function pageTests(tests: readonly ReferencedPark[], options: ReferenceDisplay): PageTest[] {
  const packed = tests.map((test) => packedCertificate(test, options));
  const sizeOf = (at: number): number => packed[at]?.length ?? 0;
  let bytes = 0;
  for (const at of [...tests.keys()].toSorted((a, b) => sizeOf(a) - sizeOf(b)))
    if ((bytes += sizeOf(at)) > MAX_PAGE_CERTIFICATE_BYTES) packed[at] = 'too-large';
  return tests.map(({ name, park, reference }, at) => ({
    name,
    subtask: subtaskOf(park),
    park: formatPark(park),
    best: reference.captured,
    optimal: reference.optimal,
    reference: options.hideReference ? null : formatPlan(reference.drops),
    certificate: packed[at],
  }));
}
