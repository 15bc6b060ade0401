import type { Park } from '../problem/park.js';
import { bundledEntryOf } from './test-files.js';

/** The ways in which a test gives its marks away in an exam. A bundled test under its own name is no surprise. */
export function giveawaysOf(name: string, park: Park, emptyPlanIsBest: boolean): string[] {
  const bundledName = bundledEntryOf(park)?.name ?? name;
  return [
    ...(emptyPlanIsBest ? ['the empty plan scores 100%'] : []),
    ...(bundledName === name.split('/').at(-1) || bundledName === name
      ? []
      : ['the bundled set has the same park, with its answer']),
  ];
}
