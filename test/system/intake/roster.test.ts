import { readFileSync, statSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect } from 'vitest';
import { readRoster } from '../../../src/intake/class/roster.js';
import { SubmissionReader } from '../../../src/intake/submission/reader.js';
import { loadLanguages } from '../../../src/run/languages/languages.js';
import { listFiles } from '../../../src/system/listing.js';
import { testWith } from '../../support/tools.js';
import { workspace } from '../../support/workspace.js';

function contentOf(location) {
  if (statSync(location).isFile()) return readFileSync(location, 'utf8');
  const { files } = listFiles(location, () => false);
  return Object.fromEntries(files.map((file) => [file, readFileSync(join(location, file), 'utf8')]));
}

/** By name: each student, with their files or the reason why they have none. */
async function rosterIn({ path }, ...sources) {
  const reader = new SubmissionReader({
    languages: loadLanguages(),
    sandboxed: false,
    testFolder: path('one'),
    testNames: ['a'],
  });
  try {
    const { entries, skipped } = await readRoster(sources.map(path), reader);
    return Object.fromEntries([
      ...entries.map(({ name, student, location, notes }) => [name, { ...student, files: contentOf(location), notes }]),
      ...skipped.map(({ name, student, reason }) => [name, { ...student, reason }]),
    ]);
  } finally {
    reader.close();
  }
}

describe('one student never stops the class', () => {
  testWith('linux')('a link, a broken link and a pipe are named', async () => {
    const space = workspace({ 'class/amy.py': '' });
    symlinkSync('amy.py', space.path('class/bob.py'));
    symlinkSync('none', space.path('class/cat.py'));
    await space.exec(['mkfifo', 'class/dan.zip']);
    for (const sources of [['class'], ['class/amy.py', 'class/bob.py', 'class/cat.py', 'class/dan.zip']]) {
      expect(Object.values(await rosterIn(space, ...sources)).map(({ reason }) => reason)).toEqual([
        undefined,
        expect.stringContaining('link'),
        expect.stringContaining('link'),
        'it is neither a file nor a folder',
      ]);
    }
  });
});
