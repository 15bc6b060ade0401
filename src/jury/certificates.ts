import { checkCertificate, type Certificate } from '../problem/certificate.js';
import type { Park } from '../problem/park.js';
import type { Solution } from '../solve/solution.js';
import { readJson } from '../system/read.js';

interface Referenced {
  readonly park: Park;
  /** Where the park was read from. */
  readonly inputPath?: string;
  readonly reference: Solution;
}

/** The certificate that shows a reference to be optimal, checked. Nothing reads a proof file until this is called. */
export function findCertificate({ park, inputPath, reference }: Referenced): Certificate | undefined {
  try {
    const data = readJson(`${inputPath?.replace(/\.in$/i, '')}.proof.json`);
    return checkCertificate(park, data).upperBound === reference.captured ? (data as Certificate) : undefined;
  } catch {
    return undefined;
  }
}
