import { cpSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { packagePath } from '../../../src/system/package.js';
import { IDLE, pens, setOfPens, SHUT } from '../../support/pens.js';
import { workspace } from '../../support/workspace.js';

const BATCH = ['batch', 'class', '--tests', 'set', '--journal', 'journal'];

/** A class of one, which is in the journal already. */
async function recorded() {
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

describe("a journal's result is not reused", () => {
  test('by another version of the judge', async () => {
    const { write, path, exec } = await recorded();
    for (const folder of ['dist', 'judge']) cpSync(packagePath(folder), path(`later/${folder}`), { recursive: true });
    const manifest = JSON.parse(readFileSync(packagePath('package.json'), 'utf8'));
    write({ 'later/package.json': JSON.stringify({ ...manifest, version: '99.0.0' }) });
    expect((await exec([process.execPath, 'later/dist/blackout.js', ...BATCH])).stderr).toContain('reused 0');
  });
});
