import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { withFileError } from '../system/system-error.js';
import type { Language } from './languages/languages.js';
import { sourceFolderOf, type Snapshot } from './snapshot.js';

/** Writes a program from the languages table into the empty `folder`. No submission's text goes into it. */
export function writeFixedProgram(folder: string, { extensions }: Language, text: string): Snapshot {
  const top = sourceFolderOf(folder);
  const main = join(top, `Empty${extensions[0]}`);
  withFileError(`write in ${folder}`, () => {
    mkdirSync(top);
    writeFileSync(main, `${text}\n`);
  });
  const others = { linked: [], fallbackLinkSets: () => [], beside: [] };
  return {
    folder,
    top,
    shownAs: '',
    main,
    files: [main],
    ...others,
    hash: '',
    reachesNearbyFiles: false,
    dataFolder: top,
  };
}
