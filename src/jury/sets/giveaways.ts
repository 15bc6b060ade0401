import type { Park } from '../../problem/park.js';
import { findBundledEntry } from './test-files.js';

/**
 * Returns the reasons why a test gives its marks away in an exam. A bundled test is reported only under another name,
 * as under its own name it is recognisable.
 */
export function findGiveaways(name: string, park: Park, emptyPlanIsBest: boolean): string[] {
  const bundledName = findBundledEntry(park)?.name ?? name;
  const isRenamed = bundledName !== name && bundledName !== name.split('/').at(-1);
  return [
    ...(emptyPlanIsBest ? ['the empty plan scores 100%'] : []),
    ...(isRenamed ? ['the bundled set has the same park, with its answer'] : []),
  ];
}
