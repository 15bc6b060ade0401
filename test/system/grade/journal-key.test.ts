import { cpSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { packagePath } from '../../../src/system/package.js';
import { BATCH, recorded } from '../../support/journalled-class.js';

describe("a journal's result is not reused", () => {
  test('by another version of the judge', async () => {
    const { write, path, exec } = await recorded();
    for (const folder of ['dist', 'judge']) cpSync(packagePath(folder), path(`later/${folder}`), { recursive: true });
    const manifest = JSON.parse(readFileSync(packagePath('package.json'), 'utf8'));
    write({ 'later/package.json': JSON.stringify({ ...manifest, version: '99.0.0' }) });
    expect((await exec([process.execPath, 'later/dist/blackout.js', ...BATCH])).stderr).toContain('reused 0');
  });
});
