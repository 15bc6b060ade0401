// test/released/v1/interface was recorded from version 1.0.0. It is never edited: mend the code that differs from it.
import { cpSync, readFileSync } from 'node:fs';
import { packagePath } from '../../src/system/package.js';
import { workspace } from './workspace.js';

export const releasedPath = (...parts) => packagePath('test', 'released', 'v1', ...parts);

export const recorded = (name) => readFileSync(releasedPath('interface', name), 'utf8');

/** A workspace with the files that the recorded runs were given. */
export function withRecordedInputs(files) {
  const place = workspace(files);
  cpSync(releasedPath('interface', 'inputs'), place.path('.'), { recursive: true });
  return place;
}
