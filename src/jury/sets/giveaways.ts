import type { Park } from '../../problem/park.js';
import { findBundledEntry } from './test-files.js';

/** The ways in which a test gives its marks away in an exam. A bundled test under its own name is no surprise. */
export function findGiveaways(name: string, park: Park, emptyPlanIsBest: boolean): string[] {
  const bundledName = findBundledEntry(park)?.name ?? name;
  const isRenamed = bundledName !== name && bundledName !== name.split('/').at(-1);
  return [
    ...(emptyPlanIsBest ? ['the empty plan scores 100%'] : []),
    ...(isRenamed ? ['the bundled set has the same park, with its answer'] : []),
  ];
}
