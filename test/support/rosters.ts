import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { readRoster } from '../../src/intake/class/roster.js';
import { SubmissionReader } from '../../src/intake/submission/reader.js';
import { loadLanguages } from '../../src/run/languages/languages.js';
import { listFiles } from '../../src/system/listing.js';

function contentOf(location) {
  if (statSync(location).isFile()) return readFileSync(location, 'utf8');
  const { files } = listFiles(location, () => false);
  return Object.fromEntries(files.map((file) => [file, readFileSync(join(location, file), 'utf8')]));
}

/** By name: each student, with their files or the reason why they have none. */
export async function rosterIn({ path }, ...sources) {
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
