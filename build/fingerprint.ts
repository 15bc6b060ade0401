// dist/ records a hash of all that it was built from, so that the tests can tell whether it is current.
import { createHash } from 'node:crypto';
import { existsSync, readFileSync } from 'node:fs';
import glob from 'fast-glob';

export const FINGERPRINT_FILE = 'dist/sources.sha256';
const SOURCES = ['src/**', 'build/**', 'judge/*.json', 'build.ts', 'package*.json', 'tsconfig.json'];

export function fingerprintSources(): string {
  const hash = createHash('sha256');
  for (const path of glob.sync(SOURCES).toSorted()) hash.update(`${path}\0`).update(readFileSync(path)).update('\0');
  return hash.digest('hex');
}

export function isBuildCurrent(): boolean {
  return existsSync(FINGERPRINT_FILE) && readFileSync(FINGERPRINT_FILE, 'utf8') === fingerprintSources();
}
