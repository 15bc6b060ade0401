import { expect } from 'vitest';
import { IDLE, pens, setOfPens, SHUT } from './pens.js';
import { workspace } from './workspace.js';

export const BATCH = ['batch', 'class', '--tests', 'set', '--journal', 'journal'];

/** A class of one, which is in the journal already. */
export async function recorded() {
  const place = workspace({
    ...setOfPens({ a: pens(1, 1), b: pens(1, 2) }),
    'class/ann/a.out': IDLE,
    'class/ann/b.out': SHUT,
  });
  const reused = async (...flags) =>
    Number(/reused (\d+)/.exec((await place.blackout([...BATCH, ...flags])).stderr)?.[1] ?? 0);
  expect([await reused(), await reused()]).toEqual([0, 1]);
  return { ...place, reused };
}
